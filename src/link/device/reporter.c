#include "link/device/reporter.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    NOTE_SIZE = 256
};

void reporter_store(struct reporter *reporter, size_t property, const struct value *value)
{
    const struct value stored = value_store_get(reporter->state.store, property);
    struct attribution *attribution = attribution_find(reporter->state.attributions, property);
    struct value next = *value;

    if (attribution != NULL) {
        attribution->has_value = true;
    }
    if (!next.has_maximum) {
        next.has_maximum = stored.has_maximum;
        next.maximum = stored.maximum;
    }
    reporter->changed |=
        !value_equal(&reporter->display->profile->properties[property], &stored, &next) ||
        stored.has_maximum != next.has_maximum || stored.maximum != next.maximum;
    value_store_put(reporter->state.store, property, &next);
}

void reporter_forget_maximum(struct reporter *reporter, size_t property)
{
    struct value value = value_store_get(reporter->state.store, property);

    value.has_maximum = false;
    value_store_put(reporter->state.store, property, &value);
}

void reporter_attribute(struct reporter *reporter, const struct property *property,
                        const struct request *request)
{
    const struct profile *profile = reporter->display->profile;

    if (property->type != TYPE_ACTION) {
        attribution_add(&reporter->state.attributions, property_index(profile, property), request);
        return;
    }
    for (const char *const *name = property->affects; name != NULL && *name != NULL; name++) {
        const size_t affected = property_index(profile, profile_property(profile, *name));

        attribution_add(&reporter->state.attributions, affected, request);
    }
}

void reporter_send(struct reporter *reporter, const struct request *request, struct result *result,
                   int64_t now_ms)
{
    const enum presence presence = power_presence(reporter->power);
    const enum display_phase phase = power_display_phase(reporter->power);
    const bool changed =
        reporter->changed || reporter->state.presence != presence || reporter->state.phase != phase;

    if (request != NULL) {
        result->elapsed_ms = now_ms - request->arrived_ms;
    }
    reporter->state.presence = presence;
    reporter->state.phase = phase;
    reporter->changed = false;
    reporter->listener->update(reporter->listener->context, reporter->index, &reporter->state,
                               changed, result);
    attribution_drop(&reporter->state.attributions, presence == PRESENCE_OFFLINE);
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
