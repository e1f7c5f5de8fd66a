/* The link itself: when to open and close it, and what has happened on the present connection. */
#ifndef LINK_SCHEDULER_LINK_STATE_H
#define LINK_SCHEDULER_LINK_STATE_H

#include "link/backoff.h"
#include "link/login/login.h"
#include "link/scheduler/exchange.h"
#include "link/scheduler/observation.h"

enum link_phase {
    LINK_CLOSED,   /* opened when there is something to send, unless it is down */
    LINK_OPENING,  /* a name lookup or a connect is under way */
    LINK_GREETING, /* connected, and the login is under way */
    LINK_OPEN,
    LINK_CLOSING, /* connected, but of no further use */
};

struct link_state {
    const struct link_settings *link;
    enum link_phase phase;
    bool down;          /* the last attempt failed, and the next is made only at open_at_ms */
    int64_t open_at_ms; /* when to open it, even with nothing to send */
    int64_t hurried_ms; /* while it is down, the earliest that a command may open it */
    struct backoff retries;

    struct login *login; /* NULL for a link without one */
    struct observation observation;
    int64_t answered_ms; /* last on this connection, or INT64_MIN */
    unsigned silences;   /* in a row, on this connection */
};

/* link must outlive it. */
struct link_state link_state_new(const struct link_settings *link, int64_t start_ms);
void link_state_free(struct link_state *state);

/* Each tells how the login stands, and WAITING if it has no news. A link without one is READY as
 * soon as it is connected. */
enum login_status link_state_connected(struct link_state *state, int64_t now_ms);
enum login_status link_state_received(struct link_state *state, const uint8_t *bytes, size_t size,
                                      int64_t now_ms);
enum login_status link_state_check_deadline(struct link_state *state, int64_t now_ms);
enum login_status link_state_lost(struct link_state *state, bool in_exchange, int64_t now_ms);

void link_state_ready(struct link_state *state);
void link_state_exchanged(struct link_state *state, const struct exchange *exchange,
                          int64_t now_ms);

/* These give up the connection, if there is one. */
void link_state_drop(struct link_state *state);
void link_state_failed(struct link_state *state, bool awaited, int64_t now_ms);
void link_state_denied(struct link_state *state, bool for_good, int64_t now_ms);
void link_state_reopen(struct link_state *state, int64_t at_ms);

/* The config has been read again: a login that was barred gets one more try. */
void link_state_forgive(struct link_state *state, int64_t now_ms);

/* A command has come: a link that is down gets one attempt ahead of time. */
void link_state_hurry(struct link_state *state);

/* When to close an open link that has had nothing to send since then; may be CLOCK_NEVER. */
int64_t link_state_idle_limit(const struct link_state *state, int64_t since_ms);

#endif
