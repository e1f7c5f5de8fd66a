#include "link/device/report.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    NOTE_SIZE = 256
};

void report_store(struct report *report, size_t property, const struct value *value)
{
    const struct value stored = value_store_get(report->state.store, property);
    struct cause *cause = cause_find(report->state.causes, property);
    struct value next = *value;

    if (cause != NULL) {
        cause->has_value = true;
    }
    if (!next.has_maximum) {
        next.has_maximum = stored.has_maximum;
        next.maximum = stored.maximum;
    }
    report->changed |=
        !value_equal(&report->display->profile->properties[property], &stored, &next) ||
        stored.has_maximum != next.has_maximum || stored.maximum != next.maximum;
    value_store_put(report->state.store, property, &next);
}

void report_forget_maximum(struct report *report, size_t property)
{
    struct value value = value_store_get(report->state.store, property);

    value.has_maximum = false;
    value_store_put(report->state.store, property, &value);
}

void report_written(struct report *report, const struct property *property,
                    const struct request *request)
{
    const struct profile *profile = report->display->profile;

    if (property->type != TYPE_ACTION) {
        cause_add(&report->state.causes, property_index(profile, property), request);
        return;
    }
    for (const char *const *name = property->affects; name != NULL && *name != NULL; name++) {
        const size_t affected = property_index(profile, profile_property(profile, *name));

        cause_add(&report->state.causes, affected, request);
    }
}

void report_send(struct report *report, const struct request *request, struct result *result,
                 int64_t now_ms)
{
    const enum presence presence = power_presence(report->power);
    const bool changed = report->changed || report->state.presence != presence;

    if (request != NULL) {
        result->elapsed_ms = now_ms - request->arrived_ms;
    }
    report->state.presence = presence;
    report->changed = false;
    report->listener->report(report->listener->context, report->index, &report->state, changed,
                             result);
    cause_drop(&report->state.causes, presence == PRESENCE_OFFLINE);
}

void report_note(const struct report *report, enum log_level level, const char *format, ...)
{
    char text[NOTE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);
    report->listener->note(report->listener->context, report->index, level, text);
}
