/* Holds one display's state, and passes it, results and log lines to the scheduler's listener. */
#ifndef LINK_DEVICE_REPORTER_H
#define LINK_DEVICE_REPORTER_H

#include "link/attribution.h"
#include "link/device/power.h"
#include "link/scheduler/scheduler.h"

struct reporter {
    const struct display_settings *display;
    const struct power *power;
    const struct scheduler_listener *listener;
    size_t index;

    struct display_state state;
    bool changed;     /* in something other than a value, since it was last sent */
    int64_t asked_ms; /* when the last exchange began: its report may be as old as that */
};

/* Stores what a read has shown, or what none ever will. If the value comes without a maximum, the
 * stored maximum stays. */
void reporter_store(struct reporter *reporter, size_t property, const struct value *value);

/* The same for a value that has been acknowledged, and has yet to be read. */
void reporter_assume(struct reporter *reporter, size_t property, const struct value *value);

void reporter_forget_maximum(struct reporter *reporter, size_t property);

/* Sends the state, and the result if there is one. Given its request, the result is timed. */
void reporter_send(struct reporter *reporter, const struct request *request, struct result *result,
                   int64_t now_ms);

void reporter_note(const struct reporter *reporter, enum log_level level, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
