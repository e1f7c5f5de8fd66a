/* What single rows of the tables promise, through the scheduler and against the simulator. */
#include "support/rig.h"

START_TEST(samsung_takes_mute_right_after_volume)
{
    struct rig *rig = rig_quiet("samsung-mdc");

    sim_traits(rig->sims[0])->mute_lock_ms = 2000;
    ck_result(rig_do(rig, 0, "mute", "ON"), "ACK");
    ck_result(rig_do(rig, 0, "volume", "30"), "ACK");
    ck_result(rig_do(rig, 0, "mute", "ON"), "ACK");
    ck_assert_str_eq(rig_held(rig, 0, "mute"), "ON");

    ck_result(rig_do(rig, 0, "volume", "31"), "ACK");
    rig_run(rig, 10000);
    ck_assert_str_eq(rig_state(rig, 0, "mute"), "OFF");
}
END_TEST

START_TEST(an_input_in_pc_mode_keeps_its_name)
{
    struct rig *rig = rig_quiet(_i == 0 ? "samsung-mdc" : "lg-signage");

    sim_traits(rig->sims[0])->pc_mode = true;
    ck_result(rig_do(rig, 0, "input", "hdmi2"), "ACK");
    ck_result(rig_await(rig, rig_get(rig, 0, "input")), "ACK");
    ck_assert_str_eq(rig_state(rig, 0, "input"), "hdmi2");
}
END_TEST

START_TEST(an_lg_layout_shows_in_the_tiling_rows)
{
    struct rig *rig = rig_quiet("lg-signage");

    ck_result(rig_do(rig, 0, "tiling_layout", "3x2"), "ACK");
    rig_run(rig, 10000);
    ck_assert_str_eq(rig_state(rig, 0, "tiling"), "ON");
    ck_assert_str_eq(rig_state(rig, 0, "tiling_h_monitors"), "3");
    ck_assert_str_eq(rig_state(rig, 0, "tiling_v_monitors"), "2");
    ck_no_offence(rig);
}
END_TEST

START_TEST(an_old_philips_is_sent_no_key)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "philips-sicp", 1);

    ck_assert(sim_set(sim, "protocol_version", "V2.03"));
    rig_warm_up(rig);
    const size_t frames = rig->frame_count;

    ck_result(rig_do(rig, 0, "key", "ok"), "NAV unsupported");
    for (size_t i = frames; i < rig->frame_count; i++) {
        ck_assert_uint_ne(rig->frames[i].bytes[3], 0xFE);
    }
    ck_assert_int_eq(sim_writes(sim, "key"), 0);
}
END_TEST

START_TEST(a_philips_schedule_without_a_tag_is_written_without_one)
{
    struct rig *rig = rig_quiet("philips-sicp");

    sim_traits(rig->sims[0])->untagged_schedules = true;
    ck_result(rig_do(rig, 0, "schedule_1", "on=05:45"), "ACK");
    ck_shows(rig, 0, "schedule_1");
    ck_no_offence(rig);
}
END_TEST

START_TEST(a_missing_nec_sensor_does_not_show_another)
{
    struct rig *rig = rig_new();

    ck_assert(sim_lack(rig_add(rig, "nec", 1), "temperature_3"));
    rig_warm_up(rig);
    ck_shows(rig, 0, "temperature_2");
    ck_assert_str_eq(rig_state(rig, 0, "temperature_3"), "null");
}
END_TEST

START_TEST(an_older_nec_acknowledges_a_key)
{
    struct rig *rig = rig_quiet("nec");

    sim_traits(rig->sims[0])->old_key_reply = true;
    ck_result(rig_do(rig, 0, "key", "menu"), "ACK");
    ck_assert_int_eq(sim_writes(rig->sims[0], "key/menu"), 1);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("rules of single models");
    TCase *tcase = suite_case(suite, "rules");

    tcase_add_test(tcase, samsung_takes_mute_right_after_volume);
    tcase_add_loop_test(tcase, an_input_in_pc_mode_keeps_its_name, 0, 2);
    tcase_add_test(tcase, an_lg_layout_shows_in_the_tiling_rows);
    tcase_add_test(tcase, an_old_philips_is_sent_no_key);
    tcase_add_test(tcase, a_philips_schedule_without_a_tag_is_written_without_one);
    tcase_add_test(tcase, a_missing_nec_sensor_does_not_show_another);
    tcase_add_test(tcase, an_older_nec_acknowledges_a_key);
    return suite;
}
