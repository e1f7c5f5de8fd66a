#include "base/array.h"
#include "bridge/attention.h"
#include "mqtt/json.h"
#include "mqtt/state_reader.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

enum circumstance {
    EXPECTED_ON = 1 << 0,
    REMEMBERED = 1 << 1,
};

static const struct {
    const char *profile;
    const char *state;
    enum display_phase phase;
    unsigned circumstances;
    const char *attention;
} cases[] = {
    {"samsung-mdc", "{}", DISPLAY_UNKNOWN, EXPECTED_ON, "[]"},
    {"samsung-mdc", "{'power':'ON','signal':'ON','fan_status':'ok'}", DISPLAY_ON, EXPECTED_ON,
     "[]"},
    {"samsung-mdc", "{'power':'ON','signal':'OFF'}", DISPLAY_ON, 0, "['no_signal']"},
    {"samsung-mdc", "{'power':'ON','signal':'OFF'}", DISPLAY_STARTING, EXPECTED_ON, "[]"},
    {"samsung-mdc", "{'power':'ON','energy_saving':'screen_off'}", DISPLAY_ON, 0, "['blank']"},
    {"samsung-mdc", "{'power':'ON','energy_saving':'low'}", DISPLAY_ON, 0, "[]"},
    {"lg-signage", "{'power':'ON','pm_mode':'screen_off'}", DISPLAY_ON, 0, "[]"},
    {"pjlink", "{'power':'ON','av_mute':'ON'}", DISPLAY_ON, 0, "['blank']"},
    {"samsung-mdc", "{'power':'ON','backlight_power':'OFF','signal':'OFF','fan_status':'error'}",
     DISPLAY_ON, 0, "['problem','no_signal','blank']"},
    {"samsung-mdc", "{'power':'ON','backlight_power':'OFF','signal':'OFF','fan_status':'error'}",
     DISPLAY_ON, REMEMBERED, "[]"},

    {"samsung-mdc", "{'power':'OFF','backlight_power':'OFF'}", DISPLAY_STANDBY, 0, "[]"},
    {"samsung-mdc", "{'power':'OFF'}", DISPLAY_STANDBY, EXPECTED_ON, "['off_in_hours']"},
    {"samsung-mdc", "{'power':'OFF'}", DISPLAY_STARTING, EXPECTED_ON, "[]"},
    {"pjlink", "{'power':'OFF','lamp_status':'error'}", DISPLAY_STOPPING, EXPECTED_ON,
     "['problem','off_in_hours']"},

    {"samsung-mdc", "{'silent':true}", DISPLAY_OFFLINE, 0, "['offline']"},
    {"samsung-mdc", "{'silent':true,'power':'ON','signal':'OFF'}", DISPLAY_OFFLINE, 0,
     "['offline']"},
    {"samsung-mdc", "{'silent':true,'power':'OFF'}", DISPLAY_OFFLINE, 0, "[]"},
    {"samsung-mdc", "{'silent':true,'power':'OFF'}", DISPLAY_OFFLINE, REMEMBERED, "[]"},
    {"samsung-mdc", "{'silent':true,'power':'OFF'}", DISPLAY_OFFLINE, EXPECTED_ON, "['offline']"},
};

static char *with_double_quotes(const char *text)
{
    char *copy = strdup(text);

    for (char *quote = copy; (quote = strchr(quote, '\'')) != NULL;) {
        *quote = '"';
    }
    return copy;
}

START_TEST(the_reasons_follow_from_the_state)
{
    const struct display_settings display = {.profile = profile_find(cases[_i].profile)};
    struct value values[PROPERTY_MAX] = {0};
    struct display_state state = {.values = values, .phase = cases[_i].phase};
    char *payload = with_double_quotes(cases[_i].state);
    char *wanted = with_double_quotes(cases[_i].attention);

    ck_assert(state_read(&display, payload, strlen(payload), &state));
    for (size_t i = 0; cases[_i].circumstances & REMEMBERED && i < PROPERTY_MAX; i++) {
        property_set_add(&state.remembered, i);
    }
    char *found = json_finish(attention_render(
        attention_of(display.profile, &state, cases[_i].circumstances & EXPECTED_ON)));

    ck_assert_str_eq(found, wanted);
    free(found);
    free(wanted);
    free(payload);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("attention");

    tcase_add_loop_test(suite_case(suite, "attention"), the_reasons_follow_from_the_state, 0,
                        ARRAY_SIZE(cases));
    return suite;
}
