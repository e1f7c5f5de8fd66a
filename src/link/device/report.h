/* What is known of one display, and the way out for its state, results and log lines. */
#ifndef LINK_DEVICE_REPORT_H
#define LINK_DEVICE_REPORT_H

#include "link/cause.h"
#include "link/device/power.h"
#include "link/scheduler/scheduler.h"

struct report {
    const struct display_settings *display;
    const struct power *power;
    const struct scheduler_listener *listener;
    size_t index;

    struct display_state state;
    bool changed; /* since it was last sent */
};

/* Takes over the value; a maximum that it lacks stays. */
void report_store(struct report *report, size_t property, const struct value *value);

void report_forget_maximum(struct report *report, size_t property);

/* The request has been written, so the next value of what it changes is its doing. */
void report_written(struct report *report, const struct property *property,
                    const struct request *request);

/* Sends the state, and the result if there is one. Given its request, the result is timed. */
void report_send(struct report *report, const struct request *request, struct result *result,
                 int64_t now_ms);

void report_note(const struct report *report, enum log_level level, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
