/* What single rows of the tables promise, through the scheduler and against the simulator. */
#include "support/rig.h"

START_TEST(samsungs_longest_firmware_is_shown_whole)
{
    static const char firmware[] = "T-GFSLE2AKUC-1037.2;0123456789;0123456789;01234567";
    struct rig *rig = rig_new();

    sim_set(rig_add(rig, "samsung-mdc", 1), "firmware", firmware);
    rig_warm_up(rig);
    ck_assert_str_eq(rig_state(rig, 0, "firmware"), firmware);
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

    tcase_add_test(tcase, samsungs_longest_firmware_is_shown_whole);
    tcase_add_test(tcase, an_lg_layout_shows_in_the_tiling_rows);
    tcase_add_test(tcase, an_old_philips_is_sent_no_key);
    tcase_add_test(tcase, a_philips_schedule_without_a_tag_is_written_without_one);
    tcase_add_test(tcase, a_missing_nec_sensor_does_not_show_another);
    tcase_add_test(tcase, an_older_nec_acknowledges_a_key);
    return suite;
}
