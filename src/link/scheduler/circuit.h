/* When to open and close the link itself. */
#ifndef LINK_SCHEDULER_CIRCUIT_H
#define LINK_SCHEDULER_CIRCUIT_H

#include "config/settings.h"
#include "link/scheduler/backoff.h"

enum circuit_state {
    CIRCUIT_CLOSED, /* opened when there is something to send */
    CIRCUIT_DOWN,   /* opening has failed, and is tried again only at open_at_ms */
    CIRCUIT_OPEN,
};

struct circuit {
    enum circuit_state state;
    int64_t open_at_ms; /* when to open it, even with nothing to send */
    int64_t failed_ms;
    struct backoff retries;
    bool must_close;
};

struct circuit circuit_new(const struct link_settings *link, int64_t start_ms);

void circuit_opened(struct circuit *circuit);
void circuit_open_failed(struct circuit *circuit, bool awaited, int64_t now_ms);
void circuit_lost(struct circuit *circuit, int64_t now_ms);
void circuit_closed(struct circuit *circuit);

/* A command has come: a link that is down gets one attempt ahead of time. */
void circuit_hurry(struct circuit *circuit);

#endif
