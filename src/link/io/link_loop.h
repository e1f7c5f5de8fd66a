/*
 * Carries out a scheduler's actions on a transport, and supplies its time. It logs the scheduler's
 * notes, and at debug level every frame. One thread at a time.
 */
#ifndef LINK_IO_LINK_LOOP_H
#define LINK_IO_LINK_LOOP_H

#include "link/io/wakeup.h"
#include "link/scheduler/scheduler.h"

struct link_loop;

struct link_loop_listener {
    void *context;

    /* See struct scheduler_listener. */
    void (*update)(void *context, size_t display, const struct display_state *state, bool changed,
                   const struct result *result);

    /* Called with a cause when an outage begins, and with NULL when it ends. A lost TCP
     * connection is no outage if the next one opens. */
    void (*outage)(void *context, const char *cause);
};

/* link and wakeup must outlive the loop. Nothing is sent unasked before start_ms. */
struct link_loop *link_loop_new(const struct link_settings *link, struct wakeup *wakeup,
                                const struct link_loop_listener *listener, int64_t start_ms);
void link_loop_free(struct link_loop *loop);

/* For submitting commands and asking about settle times. */
struct scheduler *link_loop_scheduler(const struct link_loop *loop);

/* Whether the link has ever been open. */
bool link_loop_has_opened(const struct link_loop *loop);

/* Carries out one action. A wait ends early for input and the wakeup, and is skipped if a command
 * has just ended, so that the caller can act on its result. */
void link_loop_step(struct link_loop *loop);

/* Ends every command and closes the link. No step may follow. */
void link_loop_stop(struct link_loop *loop);

#endif
