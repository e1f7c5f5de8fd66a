/* When to open and close the link itself. */
#ifndef LINK_SCHEDULER_LINK_STATE_H
#define LINK_SCHEDULER_LINK_STATE_H

#include "config/settings.h"
#include "link/backoff.h"

enum link_phase {
    LINK_CLOSED, /* opened when there is something to send */
    LINK_DOWN,   /* opening has failed, and is tried again only at open_at_ms */
    LINK_OPEN,
};

struct link_state {
    enum link_phase phase;
    int64_t open_at_ms; /* when to open it, even with nothing to send */
    int64_t failed_ms;
    struct backoff retries;
    bool must_close;
};

struct link_state link_state_new(const struct link_settings *link, int64_t start_ms);

void link_state_opened(struct link_state *state);
void link_state_open_failed(struct link_state *state, bool awaited, int64_t now_ms);
void link_state_lost(struct link_state *state, int64_t now_ms);

/* A command has come: a link that is down gets one attempt ahead of time. */
void link_state_hurry(struct link_state *state);

#endif
