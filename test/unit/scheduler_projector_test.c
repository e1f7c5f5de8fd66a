/* A PJLink projector's warming and cooling, and the reports that lag behind a write of power. */
#include "support/rig.h"

static struct rig *projector(const char *power)
{
    struct rig *rig = rig_new();

    sim_set(rig_add(rig, "pjlink", 1), "power", power);
    rig_warm_up(rig);
    return rig;
}

static void expect_power_for(struct rig *rig, const char *power, int64_t duration_ms)
{
    for (int64_t ms = 0; ms < duration_ms; ms += 500) {
        rig_run(rig, 500);
        ck_assert_str_eq(rig_state(rig, 0, "power"), power);
    }
}

START_TEST(a_command_waits_for_the_end_of_warming)
{
    struct rig *rig = projector("OFF");

    sim_traits(rig->sims[0])->warm_ms = 50000;
    ck_result(rig_do(rig, 0, "power", "ON"), "ACK");
    const unsigned input = rig_set(rig, 0, "input", "digital2");
    expect_power_for(rig, "ON", 35000);
    ck_assert_str_eq(rig_state(rig, 0, "power_state"), "warming");

    const struct result result = rig_await(rig, input);
    ck_result(result, "ACK");
    ck_assert_int_eq(result.attempts, 1);
    ck_assert_int_lt(result.elapsed_ms, 42000 + 5000);
    ck_no_offence(rig);
}
END_TEST

START_TEST(a_projector_that_is_first_met_while_busy_cooling_is_not_starting)
{
    struct rig *rig = rig_quiet("benq-projector");
    struct scheduler *old = rig->scheduler;

    rig_do(rig, 0, "power", "OFF");
    scheduler_stop(old, rig->now_ms);
    rig->is_open = false;
    rig_start(rig);
    scheduler_free(old);
    rig_run(rig, 10000);
    ck_assert_int_eq(rig->states[0]->presence, PRESENCE_ONLINE);
    ck_assert_int_eq(rig->states[0]->phase, DISPLAY_UNKNOWN);
    rig_run(rig, 60000);
    ck_assert_int_eq(rig->states[0]->phase, DISPLAY_STANDBY);
}
END_TEST

START_TEST(on_waits_for_the_end_of_cooling)
{
    struct rig *rig = projector("ON");

    sim_traits(rig->sims[0])->cool_ms = _i == 0 ? 40000 : 90000;
    ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
    const unsigned on = rig_set(rig, 0, "power", "ON");
    expect_power_for(rig, "OFF", 25000);
    ck_assert_str_eq(rig_state(rig, 0, "power_state"), "cooling");

    const struct result result = rig_await(rig, on);
    ck_result(result, _i == 0 ? "ACK" : "NAV expired");
    ck_assert_int_lt(result.elapsed_ms, 64000);
    rig_run(rig, 120000);
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), _i == 0 ? "ON" : "OFF");
}
END_TEST

START_TEST(a_command_waits_for_a_change_that_no_poll_has_seen)
{
    static const struct {
        const char *from, *change, *property, *value, *result;
    } cases[] = {
        {"ON", "cooling", "power", "ON", "ACK"},
        {"ON", "cooling", "input", "digital2", "NAV standby"},
        {"OFF", "warming", "power", "OFF", "ACK"},
        {"OFF", "warming", "input", "digital2", "ACK"},
    };
    struct rig *rig = projector(cases[_i].from);

    ck_assert(sim_set(rig->sims[0], "power_state", cases[_i].change));
    const struct result result = rig_do(rig, 0, cases[_i].property, cases[_i].value);
    ck_result(result, cases[_i].result);
    ck_assert_int_ge(result.elapsed_ms, 20000);
}
END_TEST

START_TEST(power_can_be_read_meanwhile)
{
    struct rig *rig = projector("ON");

    sim_set(rig->sims[0], "power_state", "cooling");
    rig_run(rig, 6000);
    const struct result result = rig_await(rig, rig_get(rig, 0, "power_state"));
    ck_assert_str_eq(rig_text(result.property, &result.value), "cooling");
    ck_assert_uint_le(rig_frames_within(rig, 10000), 11);
    ck_shows(rig, 0, "input");
}
END_TEST

/* It acknowledges, and goes on reporting what it was: for 20 s, or for good. */
START_TEST(an_old_report_of_power_is_believed_only_after_30_s)
{
    const char *old = _i % 2 ? "ON" : "OFF";
    const char *new = _i % 2 ? "OFF" : "ON";
    const bool follows = _i < 2;
    struct rig *rig = projector(old);

    sim_add_fault(rig->sims[0], (struct sim_fault){SIM_IGNORE_WRITE, .times = 1});
    const unsigned ticket = rig_set(rig, 0, "power", new);
    expect_power_for(rig, new, 20000);
    if (follows) {
        sim_set(rig->sims[0], "power", new);
    }
    expect_power_for(rig, new, 8500);
    ck_result(rig_await(rig, ticket), follows ? "ACK" : "NAV not_applied");
    ck_assert_int_le(rig_find(rig, ticket)->result.elapsed_ms, 40000);
    ck_assert_str_eq(rig_state(rig, 0, "power"), follows ? new : old);
}
END_TEST

START_TEST(a_row_that_says_not_now_is_null_but_stays_watched)
{
    struct rig *rig = projector("ON");

    sim_add_fault(rig->sims[0], (struct sim_fault){SIM_REPLACE_REPLY, .property = "input",
                                                   .bytes = "25 32 49 4E 50 54 3D 45 52 52 33 0D"});
    rig_run(rig, 60000);
    ck_assert_str_eq(rig_state(rig, 0, "input"), "null");
    sim_clear_faults(rig->sims[0]);
    rig_run(rig, 7000);
    ck_shows(rig, 0, "input");
}
END_TEST

START_TEST(a_device_that_only_greets_and_hangs_up_is_offline_and_dialled_once_a_second)
{
    struct rig *rig = rig_new();

    rig_add(rig, "pjlink", 1);
    rig->closes_after_greeting = true;
    rig_start(rig);
    rig_run(rig, 300000);
    ck_assert_int_eq(rig->states[0]->presence, PRESENCE_OFFLINE);
    ck_assert_uint_le(rig->opens, 300);
}
END_TEST

START_TEST(on_is_sent_whole_to_a_device_that_falls_silent_after_cooling)
{
    struct rig *rig = projector("ON");

    sim_set(rig->sims[0], "power_state", "cooling");
    rig_set(rig, 0, "power", "ON");
    rig_run(rig, sim_traits(rig->sims[0])->cool_ms - 1);
    sim_traits(rig->sims[0])->silent_in_standby = true;
    rig_run(rig, 120000);
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "ON");
    ck_no_offence(rig);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("scheduler: projectors");
    TCase *tcase = suite_case(suite, "projector");

    tcase_add_test(tcase, a_command_waits_for_the_end_of_warming);
    tcase_add_loop_test(tcase, on_waits_for_the_end_of_cooling, 0, 2);
    tcase_add_loop_test(tcase, a_command_waits_for_a_change_that_no_poll_has_seen, 0, 4);
    tcase_add_test(tcase, a_projector_that_is_first_met_while_busy_cooling_is_not_starting);
    tcase_add_test(tcase, power_can_be_read_meanwhile);
    tcase_add_loop_test(tcase, an_old_report_of_power_is_believed_only_after_30_s, 0, 4);
    tcase_add_test(tcase, a_row_that_says_not_now_is_null_but_stays_watched);
    tcase_add_test(tcase,
                   a_device_that_only_greets_and_hangs_up_is_offline_and_dialled_once_a_second);
    tcase_add_test(tcase, on_is_sent_whole_to_a_device_that_falls_silent_after_cooling);
    return suite;
}
