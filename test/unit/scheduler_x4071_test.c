/* iiyama-extended on the one real display that there is evidence of, and what it taught. */
#include "support/rig.h"

#include <string.h>

static struct rig *x4071(void)
{
    struct rig *rig = rig_new();

    sim_traits(rig_add(rig, "iiyama-extended", 1))->x4071 = true;
    rig->displays[0].allow_raw = true;
    rig_warm_up(rig);
    return rig;
}

START_TEST(it_works_with_no_setting)
{
    struct rig *rig = x4071();

    ck_assert_int_eq(rig->states[0]->presence, PRESENCE_ONLINE);
    ck_shows(rig, 0, "model");
    ck_shows(rig, 0, "picture_mode");
    ck_assert_str_eq(rig_state(rig, 0, "temperature"), "null");
    ck_result(rig_do(rig, 0, "volume", "3"), "ACK");
    ck_result(rig_do(rig, 0, "tiling", "ON"), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "tiling"), "ON");
    ck_no_offence(rig);
}
END_TEST

START_TEST(silence_on_the_sensor_selector_does_not_cost_page_02)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "iiyama-extended", 1);

    sim_add_fault(sim, (struct sim_fault){.kind = SIM_LOSE_REPLY, .property = "sensor"});
    rig->displays[0].on_demand = _i == 1;
    if (rig->displays[0].on_demand) {
        rig_start(rig);
    } else {
        rig_warm_up(rig);
        ck_shows(rig, 0, "gamma");
    }
    ck_result(rig_do(rig, 0, "tiling", "ON"), "ACK");
    ck_assert_str_eq(sim_get(sim, "tiling"), "ON");
    ck_result(rig_do(rig, 0, "pip_mode", "off"), "TIMEOUT");
    ck_assert_int_eq(sim_writes(sim, "pip_mode"), 0);
    ck_no_offence(rig);
}
END_TEST

START_TEST(the_monitor_id_may_have_a_higher_maximum_than_the_manuals)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "iiyama-extended", 1);

    /* 02/3F is 1, of 100. */
    sim_add_fault(sim,
                  (struct sim_fault){SIM_REPLACE_REPLY, .property = "monitor_id",
                                     .bytes = "02 49 59 41 41 44 31 32 02 30 30 30 32 33 46 30 "
                                              "30 30 30 36 34 30 30 30 31 03 0E 0D"});
    sim_traits(sim)->x4071 = true;
    rig_warm_up(rig);
    ck_result(rig_do(rig, 0, "tiling", "ON"), "ACK");
}
END_TEST

START_TEST(settings_with_other_codes_are_left_to_raw)
{
    struct rig *rig = x4071();

    ck_result(rig_do(rig, 0, "pip_mode", "off"), "NAV unsupported");
    ck_result(rig_do(rig, 0, "language", "german"), "NAV unsupported");
    ck_assert_str_eq(rig_state(rig, 0, "pip_mode"), "null");
    ck_assert_int_eq(sim_writes(rig->sims[0], "pip_mode") + sim_writes(rig->sims[0], "language"),
                     0);

    ck_result(rig_do(rig, 0, "raw", "E 02 73 0001"), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "pip_mode"), "pip");
}
END_TEST

START_TEST(an_opcode_that_it_lacks_is_not_retried_after_the_first_read)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "iiyama-extended", 1);

    sim_traits(sim)->x4071 = true;
    sim_lack(sim, "tint");
    rig_warm_up(rig);
    const uint64_t retries = rig->states[0]->stats.retries;

    rig_run(rig, 3600000);
    ck_assert_uint_eq(rig->states[0]->stats.retries, retries);
    ck_assert_str_eq(rig_state(rig, 0, "tint"), "null");
}
END_TEST

START_TEST(an_unlikely_value_behind_a_constant_check_byte_must_stay_to_be_believed)
{
    struct rig *rig = x4071();

    sim_add_fault(rig->sims[0],
                  (struct sim_fault){SIM_REPLACE_REPLY, .times = 1, .property = "input",
                                     .bytes = "02 49 59 41 41 44 31 32 02 30 30 30 30 36 30 30 30 "
                                              "30 30 31 32 30 30 37 37 03 0E 0D"});
    const struct result result = rig_await(rig, rig_get(rig, 0, "input"));
    ck_assert_str_eq(rig_text(result.property, &result.value), rig_held(rig, 0, "input"));
    ck_assert_uint_eq(sim_faults_struck(rig->sims[0]), 1);
    ck_assert_int_lt(result.elapsed_ms, rig->displays[0].timeout_ms);
}
END_TEST

START_TEST(a_display_that_computes_its_check_bytes_is_held_to_them)
{
    struct rig *rig = rig_quiet("iiyama-extended");

    sim_traits(rig->sims[0])->x4071 = true;
    ck_result(rig_await(rig, rig_get(rig, 0, "volume")), "TIMEOUT");
}
END_TEST

START_TEST(the_reply_to_a_clock_write_may_lack_the_weekday)
{
    const struct result result = rig_do(x4071(), 0, "clock", "2026-03-04T08:00");

    ck_result(result, "ACK");
    ck_assert_int_eq(result.attempts, 1);
}
END_TEST

START_TEST(the_silence_after_on_also_follows_the_remote_control)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, _i == 0 ? "iiyama-basic" : "iiyama-extended", 1);

    sim_set(sim, "power", "OFF");
    if (_i == 2) {
        rig->displays[0].power_settle_ms = 1000;
    }
    rig_warm_up(rig);
    sim_set(sim, "power", "ON");
    while (strcmp(rig_state(rig, 0, "power"), "ON") != 0) {
        rig_run(rig, 10);
    }
    const bool quiet = rig_frames_within(rig, 14000) == 0;
    ck_assert(quiet == (_i < 2));
    ck_assert(quiet == (sim_bus_offences_of(rig->bus, SIM_TOO_EARLY) == 0));
}
END_TEST

START_TEST(volume_brightness_and_language_can_be_broadcast)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "iiyama-extended", 1);

    rig_add(rig, "iiyama-extended", RIG_BROADCAST);
    rig_warm_up(rig);
    ck_result(rig_do(rig, 1, "volume", "25%"), "SENT");
    ck_result(rig_do(rig, 1, "brightness", "100"), "SENT");
    ck_result(rig_do(rig, 1, "language", "french"), "SENT");
    ck_result(rig_do(rig, 1, "brightness", "101"), "NACK out_of_range");
    ck_assert_str_eq(sim_get(sim, "volume"), "25");
    ck_assert_str_eq(sim_get(sim, "brightness"), "100");
    ck_assert_str_eq(sim_get(sim, "language"), "french");
}
END_TEST

START_TEST(a_broadcast_keeps_the_silence_after_the_remote_control)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "iiyama-extended", 1);

    rig_add(rig, "iiyama-extended", RIG_BROADCAST);
    sim_set(sim, "power", "OFF");
    rig_warm_up(rig);
    sim_set(sim, "power", "ON");
    ck_result(rig_await(rig, rig_get(rig, 0, "power")), "ACK");
    ck_assert_int_ge(rig_do(rig, 1, "mute", "ON").elapsed_ms, 14000);
    ck_no_offence(rig);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("scheduler: a real iiyama");
    TCase *tcase = suite_case(suite, "x4071");

    tcase_add_test(tcase, it_works_with_no_setting);
    tcase_add_loop_test(tcase, silence_on_the_sensor_selector_does_not_cost_page_02, 0, 2);
    tcase_add_test(tcase, the_monitor_id_may_have_a_higher_maximum_than_the_manuals);
    tcase_add_test(tcase, settings_with_other_codes_are_left_to_raw);
    tcase_add_test(tcase, an_opcode_that_it_lacks_is_not_retried_after_the_first_read);
    tcase_add_test(tcase, an_unlikely_value_behind_a_constant_check_byte_must_stay_to_be_believed);
    tcase_add_test(tcase, a_display_that_computes_its_check_bytes_is_held_to_them);
    tcase_add_test(tcase, the_reply_to_a_clock_write_may_lack_the_weekday);
    tcase_add_loop_test(tcase, the_silence_after_on_also_follows_the_remote_control, 0, 3);
    tcase_add_test(tcase, volume_brightness_and_language_can_be_broadcast);
    tcase_add_test(tcase, a_broadcast_keeps_the_silence_after_the_remote_control);
    return suite;
}
