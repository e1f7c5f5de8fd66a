/*
 * Carries out a scheduler's actions on a transport, and supplies its time. It logs the scheduler's
 * notes, and at debug level every frame. One thread at a time.
 */
#ifndef LINK_DRIVER_H
#define LINK_DRIVER_H

#include "link/doorbell.h"
#include "link/scheduler.h"

struct driver;

struct driver_listener {
    void *context;

    /* As a scheduler's. */
    void (*report)(void *context, size_t display, const struct display_state *state, bool changed,
                   const struct result *result);

    /* At the start of an outage, with its cause, and at its end, with NULL. A TCP connection that
     * ends is none, as long as the next one opens. */
    void (*outage)(void *context, const char *cause);
};

/* link and doorbell must outlive the driver. Nothing is sent unasked before start_ms. */
struct driver *driver_new(const struct link_settings *link, struct doorbell *doorbell,
                          const struct driver_listener *listener, int64_t start_ms);
void driver_free(struct driver *driver);

/* For submitting commands and asking about settle times. */
struct scheduler *driver_scheduler(const struct driver *driver);

/* Carries out one action. A wait ends early for input and the doorbell, and is skipped if a command
 * has just ended, so that the caller can act on its result. */
void driver_step(struct driver *driver);

/* Ends every command and closes the link. No step may follow. */
void driver_stop(struct driver *driver);

#endif
