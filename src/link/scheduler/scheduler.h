/*
 * Every decision about one link: what to send, when, and what came of it. It does no I/O and reads
 * no clock; its caller moves bytes and supplies the time, from one thread.
 *
 * The caller loops: scheduler_next() and do as it says; on ACTION_WAIT, sleep until the deadline or
 * until there is something to tell.
 */
#ifndef LINK_SCHEDULER_SCHEDULER_H
#define LINK_SCHEDULER_SCHEDULER_H

#include "base/log.h"
#include "link/request.h"
#include "link/scheduler/observation.h"
#include "link/state.h"

struct scheduler;
struct tap;

/* Called from within the functions below; they must not call back in. */
struct scheduler_listener {
    void *context;

    /* changed is false if only the stats moved. result is NULL unless a command has ended. */
    void (*update)(void *context, size_t display, const struct display_state *state, bool changed,
                   const struct result *result);
    void (*note)(void *context, size_t display, enum log_level level, const char *text);
};

enum action_kind {
    ACTION_WAIT,
    ACTION_OPEN,  /* repeated until scheduler_opened() or scheduler_open_failed() */
    ACTION_CLOSE, /* needs no answer */
    ACTION_SEND,  /* in one write; scheduler_lost() if it fails */
    ACTION_WAKE,  /* send the display's Wake-on-LAN packet */
};

struct action {
    enum action_kind kind;
    int64_t until_ms;     /* ACTION_WAIT, ACTION_OPEN; may be CLOCK_NEVER */
    size_t display;       /* ACTION_SEND, ACTION_WAKE */
    const uint8_t *frame; /* ACTION_SEND; valid until the next call */
    size_t size;
    bool logs_in;    /* ACTION_SEND: it is part of a login, and no request */
    bool starts_tls; /* ACTION_SEND: this frame and all that follows travel inside TLS */
};

/* link must outlive the scheduler. Nothing is sent unasked before start_ms. */
struct scheduler *scheduler_new(const struct link_settings *link,
                                const struct scheduler_listener *listener, int64_t start_ms);
void scheduler_free(struct scheduler *scheduler);

/* tap must outlive the scheduler. */
void scheduler_tap(struct scheduler *scheduler, const struct tap *tap);

struct action scheduler_next(struct scheduler *scheduler, int64_t now_ms);

/* The request has passed request_address() and request_parse(). It gets exactly one result. */
void scheduler_submit(struct scheduler *scheduler, size_t display, const struct request *request,
                      int64_t now_ms);

/* Whether commands wait for the display to start up. */
bool scheduler_is_starting(const struct scheduler *scheduler, size_t display, int64_t now_ms);

void scheduler_opened(struct scheduler *scheduler, int64_t now_ms);
void scheduler_open_failed(struct scheduler *scheduler, int64_t now_ms);

/* Pass all that arrives, whenever it does: what was not asked for is discarded. */
void scheduler_received(struct scheduler *scheduler, const uint8_t *bytes, size_t size,
                        int64_t now_ms);

/* The far end is gone, and the caller has closed its own. */
void scheduler_lost(struct scheduler *scheduler, int64_t now_ms);

/* What the far end has done on the last connection since its last answer. */
const struct observation *scheduler_observation(const struct scheduler *scheduler);

/* Overwrites what a log must not show of bytes that pass now. False if it may show none. */
bool scheduler_conceal(const struct scheduler *scheduler, uint8_t *bytes, size_t size);

/* The config has been read again: a login that was barred gets one more try. */
void scheduler_forgive_login(struct scheduler *scheduler);

/* Ends every command. Only scheduler_quiet_until() and scheduler_inherit() may follow. */
void scheduler_stop(struct scheduler *scheduler, int64_t now_ms);

void scheduler_follow_hours(struct scheduler *scheduler, size_t display, enum hours_phase phase);

/* When every gap and settle time has passed. */
int64_t scheduler_quiet_until(const struct scheduler *scheduler);

/* Takes over the waits and kept values of a stopped scheduler of the same link. */
void scheduler_inherit(struct scheduler *scheduler, const struct scheduler *predecessor);

#endif
