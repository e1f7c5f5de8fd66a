#include "base/clock.h"
#include "bridge/telemetry.h"
#include "mqtt/json.h"
#include "mqtt/render.h"
#include "support/harness.h"

#include <stdlib.h>

static const char *printed(cJSON *item)
{
    return harness_defer(free, json_finish(item));
}

START_TEST(a_result_has_every_key)
{
    const struct request request = {
        .property = profile_property(profile_find("agneovo-qm"), "volume"),
        .intent.value = {.known = true, .number = 20},
        .id = {REQUEST_ID_NUMBER, "12345678901234567891"},
    };
    const struct result result = result_of(&request, STATUS_TIMEOUT);

    ck_assert_str_eq(
        printed(render_result("lobby", &result, INT64_C(1772352000120))),
        "{\"name\":\"lobby\",\"property\":\"volume\",\"value\":20,\"status\":\"TIMEOUT\","
        "\"ok\":false,\"verified\":false,\"reason\":null,\"message\":null,\"code\":null,"
        "\"attempts\":0,"
        "\"elapsed_ms\":0,\"request_id\":12345678901234567891,\"group\":null,"
        "\"time\":\"2026-03-01T08:00:00.120Z\"}");
}
END_TEST

START_TEST(state_has_a_key_for_all_but_actions)
{
    struct value values[PROPERTY_MAX] = {0};
    const struct display_state state = {.values = values};

    for (const struct profile *const *profile = profiles; *profile != NULL; profile++) {
        const struct display_settings display = display_settings_default(*profile);
        const char *text = printed(render_state(&display, "b", &state, 0, NULL));

        assert_contains(text, "\"online\":false,\"phase\":\"unknown\",\"last_changed\":null");
        assert_contains(text, "\"last_result\":null}");
        for (size_t i = 0; i < (*profile)->property_count; i++) {
            const struct property *property = &(*profile)->properties[i];
            ck_assert_uint_eq(count_text(text, textf("\"%s\":null", property->name)),
                              property->type != TYPE_ACTION);
        }
    }
}
END_TEST

START_TEST(properties_offer_only_what_can_be_used)
{
    const char *ifp = printed(render_properties(profile_find("agneovo-ifp"), false, NULL));
    const char *broadcast = printed(render_properties(profile_find("agneovo-qm"), true, NULL));

    assert_contains(ifp,
                    "\"volume\":{\"type\":\"number\",\"access\":\"rw\",\"min\":0,\"max\":100,");
    assert_contains(
        ifp, "\"force_power_off\":{\"type\":\"action\",\"access\":\"w\",\"destructive\":true}");
    assert_contains(ifp, "\"hdmi_front\"");
    assert_lacks(ifp, "\"vga\"");
    assert_contains(broadcast, "\"power\":{\"type\":\"switch\",\"access\":\"w\"}");
    assert_lacks(broadcast, "\"temperature\"");
}
END_TEST

START_TEST(telemetry_reaches_each_display_once_an_interval_in_few_wake_ups)
{
    struct telemetry_rota rota = telemetry_rota(60000, 5003, 0);
    const int64_t began_ms = rota.due_ms;
    size_t covered = 0;
    size_t first = 0;
    size_t end = 0;

    while (rota.due_ms < began_ms + 60000) {
        const int64_t now_ms = rota.due_ms;

        ck_assert(!telemetry_take_share(&rota, now_ms - 1, &first, &end));
        ck_assert(telemetry_take_share(&rota, now_ms, &first, &end));
        ck_assert_uint_eq(first, covered);
        ck_assert_uint_le(end - first, 251);
        ck_assert_int_gt(rota.due_ms - now_ms, 1000);
        covered = end;
    }
    ck_assert_uint_eq(covered, 5003);
    ck_assert_int_eq(telemetry_rota(0, 1, 0).due_ms, CLOCK_NEVER);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("render");
    TCase *tests = e2e_case(suite, "render");

    tcase_add_test(tests, a_result_has_every_key);
    tcase_add_test(tests, state_has_a_key_for_all_but_actions);
    tcase_add_test(tests, properties_offer_only_what_can_be_used);
    tcase_add_test(tests, telemetry_reaches_each_display_once_an_interval_in_few_wake_ups);
    return suite;
}
