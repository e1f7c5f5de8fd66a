#include "link/device/reporter.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    NOTE_SIZE = 256,
    APPLY_MS = 3000, /* how long after its write a value may still appear */
    LONG_OUTAGE_MS = 600000,
};

static void put(struct reporter *reporter, size_t property, const struct value *value)
{
    struct value next = *value;

    if (!next.has_maximum) {
        const struct value stored = value_store_get(reporter->state.store, property);

        next.has_maximum = stored.has_maximum;
        next.maximum = stored.maximum;
    }
    value_store_put(reporter->state.store, property, &next);
    property_set_add(&reporter->state.stored, property);
}

void reporter_store(struct reporter *reporter, size_t property, const struct value *value)
{
    put(reporter, property, value);
    property_set_remove(&reporter->state.assumed, property);
    if (value->known) {
        const int64_t patience_ms =
            reporter->power->state == POWER_STARTING ? power_start_ms(reporter->power) : APPLY_MS;

        attribution_credit(reporter->state.attributions, reporter->display->profile, property,
                           value, reporter->asked_ms - patience_ms);
    }
}

void reporter_assume(struct reporter *reporter, size_t property, const struct value *value)
{
    put(reporter, property, value);
    property_set_add(&reporter->state.assumed, property);
}

void reporter_forget_maximum(struct reporter *reporter, size_t property)
{
    struct value value = value_store_get(reporter->state.store, property);

    value.has_maximum = false;
    value_store_put(reporter->state.store, property, &value);
}

void reporter_send(struct reporter *reporter, const struct request *request, struct result *result,
                   int64_t now_ms)
{
    const enum presence presence = power_presence(reporter->power);
    const enum display_phase phase = power_display_phase(reporter->power);
    const bool changed = reporter->changed || !property_set_is_empty(&reporter->state.stored) ||
                         reporter->state.presence != presence || reporter->state.phase != phase;

    if (request != NULL) {
        result->elapsed_ms = now_ms - request->arrived_ms;
    }
    reporter->state.presence = presence;
    reporter->state.phase = phase;
    reporter->changed = false;

    reporter->listener->update(reporter->listener->context, reporter->index, &reporter->state,
                               changed, result);
    reporter->state.stored = (struct property_set){0};

    /* After a long outage, anyone may have changed them. */
    if (presence == PRESENCE_OFFLINE) {
        attribution_close_side_effects(reporter->state.attributions, now_ms - LONG_OUTAGE_MS);
    }
    attribution_sweep(&reporter->state.attributions);
}

void reporter_note(const struct reporter *reporter, enum log_level level, const char *format, ...)
{
    char text[NOTE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);
    reporter->listener->note(reporter->listener->context, reporter->index, level, text);
}
