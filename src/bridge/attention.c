#include "bridge/attention.h"

#include "base/array.h"
#include "codecs/profiles/catalogue.h"

#include <string.h>

static bool is_off(const struct property *property, const struct value *value)
{
    return value_is_listed(property, value) && !value_is_on(property, value);
}

static unsigned of_value(const struct property *property, const struct value *value, bool is_on)
{
    if (value_is_problem(property, value)) {
        return ATTENTION_PROBLEM;
    }
    if (!is_on || property->options == NULL) {
        return 0;
    }
    if (strcmp(property->name, "signal") == 0) {
        return is_off(property, value) ? ATTENTION_NO_SIGNAL : 0;
    }
    return value_is_blank(property, value) ? ATTENTION_BLANK : 0;
}

/* Many displays shut their port in standby. The power may be a remembered one, or each restart at
 * night would raise the alarm for all of those. */
static unsigned of_power(const struct profile *profile, const struct display_state *state,
                         bool is_expected_on)
{
    const struct property *power = profile_power(profile);
    const struct value *value = &state->values[POWER_PROPERTY];

    if (state->silent) {
        return is_off(power, value) && !is_expected_on ? 0 : ATTENTION_OFFLINE;
    }
    if (!is_expected_on || (state->phase != DISPLAY_STANDBY && state->phase != DISPLAY_STOPPING)) {
        return 0;
    }
    const bool sleeps_for_want_of_signal =
        is_off(power, value) &&
        option_by_code(power->options, value->number)->phase == PHASE_NO_SIGNAL;

    return ATTENTION_OFF_IN_HOURS | (sleeps_for_want_of_signal ? ATTENTION_NO_SIGNAL : 0U);
}

unsigned attention_of(const struct profile *profile, const struct display_state *state,
                      bool is_expected_on)
{
    unsigned attention = of_power(profile, state, is_expected_on);

    for (size_t i = 0; i < profile->property_count; i++) {
        if (state->values[i].known && !property_set_has(&state->remembered, i)) {
            attention |=
                of_value(&profile->properties[i], &state->values[i], state->phase == DISPLAY_ON);
        }
    }
    return attention;
}

cJSON *attention_render(unsigned attention)
{
    static const char *const names[] = {"offline", "problem", "off_in_hours", "no_signal", "blank"};
    cJSON *array = cJSON_CreateArray();

    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        if (attention >> i & 1) {
            cJSON_AddItemToArray(array, cJSON_CreateStringReference(names[i]));
        }
    }
    return array;
}
