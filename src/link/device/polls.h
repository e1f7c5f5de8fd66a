/* What is to be read from one display without a command of its own, and when. */
#ifndef LINK_DEVICE_POLLS_H
#define LINK_DEVICE_POLLS_H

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

struct polls {
    const struct display_settings *display;
    const struct value *values;
    struct pass passes[PASS_COUNT];
    struct property_set readable;
    struct property_set in_standby;
    struct property_set refused; /* left to the full poll until a read succeeds */
    struct property_set unread_since_online;
    bool sweep_has_gap;
    enum {
        READ_NOTHING,
        READ_IN_STANDBY,
        READ_ALL,
    } full_read;
};

/* Nothing is due until polls_restart(). Both pointers must outlive the polls. */
struct polls polls_new(const struct display_settings *display, const struct value *values);

/* Everything is due now, identity included. */
void polls_restart(struct polls *polls, int64_t now_ms);

void polls_read_back(struct polls *polls, size_t property);

void polls_begin_sweep(struct polls *polls);

/* Returns whether every read of it was answered. */
bool polls_end_sweep(struct polls *polls);
void polls_missed(struct polls *polls, size_t property);

/* CLOCK_NEVER if the pass has nothing that may be read in this power state. */
int64_t polls_due(const struct polls *polls, enum pass_kind kind);

/* For a pass that is due. */
size_t polls_next(const struct polls *polls, enum pass_kind kind);

/* A property was read, or given up for this time. Returns true if that ends a full poll. */
bool polls_done(struct polls *polls, size_t property, int64_t now_ms);

/* Call before polls_done(). Returns true if this differs from the read before. */
bool polls_set_refused(struct polls *polls, size_t property, bool refused, int64_t now_ms);

/* True once when all that standby allows has been read, and once when all has. */
bool polls_claim_full_read(struct polls *polls);

#endif
