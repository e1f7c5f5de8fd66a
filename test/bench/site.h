/* A bridge on a broker of its own, with every display read in full and announced. */
#ifndef BENCH_SITE_H
#define BENCH_SITE_H

#include "bench/stage.h"
#include "bench/watcher.h"

struct site {
    struct broker *broker;
    struct simulator *simulator;
    struct watcher *watcher;
    struct child *bridge;
};

/* defaults are further keys for the displays. */
struct site site_start(const struct profile *profile, size_t displays, const char *defaults);
void site_stop(const struct site *site);

#endif
