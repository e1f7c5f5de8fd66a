/* What is to be read from one display without a command of its own, and when. */
#ifndef LINK_SCHEDULER_PLAN_H
#define LINK_SCHEDULER_PLAN_H

#include "config/settings.h"

enum pass_kind {
    PASS_READ_BACK,
    PASS_SWEEP, /* for a request to read everything */
    PASS_POWER,
    PASS_WATCHED,
    PASS_REST,
    PASS_COUNT,
};

struct pass {
    struct property_set unread;
    int64_t due_ms;
};

struct plan {
    const struct display_settings *display;
    const struct value *values;
    struct pass passes[PASS_COUNT];
    struct property_set readable;
    struct property_set in_standby;
    struct property_set refused; /* left to the full poll until a read succeeds */
    struct property_set unread_since_online;
};

/* Nothing is due until plan_restart(). Both pointers must outlive the plan. */
struct plan plan_new(const struct display_settings *display, const struct value *values);

/* Everything is due now, identity included. */
void plan_restart(struct plan *plan, int64_t now_ms);

void plan_read_back(struct plan *plan, size_t property);
void plan_sweep(struct plan *plan);

/* CLOCK_NEVER if the pass has nothing that may be read in this power state. */
int64_t plan_due(const struct plan *plan, enum pass_kind kind, bool awake);

/* For a pass that is due. */
size_t plan_next(const struct plan *plan, enum pass_kind kind, bool awake);

/* A property was read, or given up for this time. Returns true if that ends a full poll. */
bool plan_done(struct plan *plan, size_t property, int64_t now_ms);

/* Call before plan_done(). Returns true if this differs from the read before. */
bool plan_set_refused(struct plan *plan, size_t property, bool refused, int64_t now_ms);

/* Whether all that this power state allows has been read since plan_restart(). */
bool plan_has_read_all(const struct plan *plan, bool awake);

#endif
