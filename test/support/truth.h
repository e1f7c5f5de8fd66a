/*
 * Judges results and events by what a simulated display truly had; see sim_keep_history(). Each
 * returns NULL, or what is untrue. The text lasts until the next call.
 */
#ifndef SUPPORT_TRUTH_H
#define SUPPORT_TRUTH_H

#include "support/rig.h"

/* A verified value is one that the display had while the command ran. One that was not applied is
 * one that it lacked when it was last read. */
const char *truth_of_result(const struct rig *rig, const struct rig_result *entry);

/* What the test knows beside the display's history. */
struct event_context {
    const char *text;      /* the new value, as the simulator calls it */
    int64_t since_ms;      /* the property's last event */
    bool may_be_commanded; /* a change by hand could not be told from a command's */
    bool may_be_bent; /* nor a written value, which the display has limited, from one by hand */
};

/* The display has had the new value since the last event, and the author is who caused that. */
const char *truth_of_event(const struct rig *rig, size_t display, const struct event *event,
                           const struct event_context *known);

#endif
