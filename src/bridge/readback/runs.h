/*
 * Tells an earlier run of this bridge from a clash with a copy of its disk on another machine,
 * which has the same ID and instance. Both leave a list that is not this run's, but only the copy
 * goes on publishing it.
 */
#ifndef BRIDGE_READBACK_RUNS_H
#define BRIDGE_READBACK_RUNS_H

#include <cjson/cJSON.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    RUN_SIZE = 17,

    /* A copy that our login has thrown off the broker is back after its back-off, which grows while
     * two bridges keep doing that to each other. */
    CLASH_SHOWS_MS = 3000,
    SLOW_CLASH_SHOWS_MS = 10000,
};

struct runs {
    char own[RUN_SIZE]; /* differs for each process */
    int64_t session;
    bool has_published;
    bool clashes;
    uint64_t other_hash;   /* of the other run whose list was read last, or 0 */
    int64_t other_session; /* in the first list of that run that was read */
};

enum author {
    AUTHOR_THIS_RUN,
    AUTHOR_EARLIER_RUN, /* as far as can be told yet */
    AUTHOR_CLASH,
};

struct runs runs_new(void);

/* Adds the keys that the functions below read. clashes: another bridge is known to have our ID. */
void runs_add_to_list(struct runs *runs, cJSON *list, bool stopped, bool clashes);

/* For a list with our ID and instance. */
enum author runs_author(struct runs *runs, const cJSON *list, bool retained);

/* How long a session must last without a sign of the list's author before the clean-up starts. */
int64_t runs_cleanup_delay_ms(const cJSON *list);

#endif
