/* The habits of Samsung, LG, Philips, ProLite and NEC displays that show in what is sent when. */
#include "support/rig.h"

#include <string.h>

static struct rig *alone(const char *profile)
{
    struct rig *rig = rig_new();

    rig_add(rig, profile, 1);
    return rig;
}

static void watch(struct rig *rig, const char *name)
{
    const struct profile *profile = rig->displays[0].profile;

    property_set_add(&rig->displays[0].watch,
                     property_index(profile, profile_property(profile, name)));
}

/* Samsung's frames hold their command in the second byte. */
static size_t count_commands(const struct rig *rig, size_t from, uint8_t command)
{
    size_t count = 0;

    for (size_t i = from; i < rig->frame_count; i++) {
        count += rig->frames[i].bytes[1] == command;
    }
    return count;
}

START_TEST(samsungs_status_is_the_whole_poll)
{
    struct rig *rig = alone("samsung-mdc");
    const bool with_signal = _i == 1;

    rig->displays[0].full_poll_interval_ms = 0;
    if (with_signal) {
        watch(rig, "signal");
    }
    rig_warm_up(rig);
    sim_set(rig->sims[0], "volume", "3");
    sim_set(rig->sims[0], "input", "dvi");
    rig_run(rig, 10000);
    ck_shows(rig, 0, "volume");
    ck_shows(rig, 0, "input");

    const size_t from = rig->frame_count;
    const size_t frames = rig_frames_within(rig, 500000);
    const size_t polls = count_commands(rig, from, 0x00);
    ck_assert(polls >= 90 && polls <= 100);
    /* The faults, and two rows that can blank the picture, are read in every sixth round. */
    const size_t faults = count_commands(rig, from, 0x0D);
    const size_t blanks = count_commands(rig, from, 0xF9);
    ck_assert(blanks >= 15 && blanks <= 17);
    ck_assert_uint_eq(frames - polls, faults + 2 * blanks);
    ck_assert_uint_ge(faults, with_signal ? polls : blanks);
    ck_assert_uint_le(faults, with_signal ? polls + blanks : blanks);
}
END_TEST

START_TEST(without_the_status_each_row_is_polled_by_itself)
{
    struct rig *rig = alone("samsung-mdc");

    sim_traits(rig->sims[0])->no_status = true;
    sim_traits(rig->sims[0])->ignores_lacking = _i;
    rig_warm_up(rig);
    sim_set(rig->sims[0], "volume", "3");
    rig_run(rig, 600000);
    ck_shows(rig, 0, "volume");
    ck_assert_uint_eq(count_commands(rig, 0, 0x00), 2);
    ck_assert_str_eq(rig->notes, "");
}
END_TEST

START_TEST(a_value_that_is_not_available_is_null_and_no_fault)
{
    struct rig *rig = alone("samsung-mdc");

    rig_warm_up(rig);
    sim_set(rig->sims[0], "volume", "255");
    rig_run(rig, 10000);
    ck_assert_str_eq(rig_state(rig, 0, "volume"), "null");
    sim_set(rig->sims[0], "volume", "9");
    rig_run(rig, 6000);
    ck_assert_str_eq(rig_state(rig, 0, "volume"), "9");
    ck_assert_uint_eq(rig->states[0]->stats.retries, 0);
    ck_assert_str_eq(rig->notes, "");
}
END_TEST

START_TEST(an_input_is_read_back_under_its_pc_code)
{
    struct rig *rig = rig_quiet(_i == 0 ? "samsung-mdc" : "lg-signage");

    sim_traits(rig->sims[0])->pc_mode = true;
    ck_result(rig_do(rig, 0, "input", "hdmi2"), "ACK");
    rig_run(rig, 10000);
    ck_assert_int_gt(sim_reads(rig->sims[0], "input"), 1);
    ck_assert_str_eq(rig_state(rig, 0, "input"), "hdmi2");
}
END_TEST

START_TEST(samsung_takes_mute_right_behind_a_volume)
{
    struct rig *rig = rig_quiet("samsung-mdc");

    ck_result(rig_do(rig, 0, "mute", "ON"), "ACK");
    ck_result(rig_do(rig, 0, "volume", "3"), "ACK");
    rig_run(rig, 3000);
    ck_assert_str_eq(rig_state(rig, 0, "mute"), "OFF");

    rig_set(rig, 0, "volume", "4");
    ck_result(rig_do(rig, 0, "mute", "ON"), "ACK");
}
END_TEST

START_TEST(samsung_gets_a_new_connection_after_on_and_after_two_silences)
{
    struct rig *rig = rig_quiet("samsung-mdc");

    sim_traits(rig->sims[0])->on_ends_session = true;
    ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
    ck_result(rig_do(rig, 0, "power", "ON"), "ACK");
    ck_result(rig_do(rig, 0, "volume", "3"), "ACK");
    ck_assert_uint_eq(rig->opens, 2);
    ck_assert_uint_eq(rig->states[0]->stats.retries, 0);

    rig_run(rig, 10000);
    sim_add_fault(rig->sims[0], (struct sim_fault){SIM_LOSE_REQUEST, .times = 2});
    ck_result(rig_do(rig, 0, "contrast", "3"), "ACK");
    ck_assert_uint_eq(rig->opens, 3);
}
END_TEST

START_TEST(a_restart_is_waited_for_as_on_is)
{
    static const char *const makes[] = {"samsung-mdc", "lg-signage", "philips-sicp"};
    struct rig *rig = alone(makes[_i]);

    rig_warm_up(rig);
    sim_traits(rig->sims[0])->boot_ms = 30000;
    ck_result(rig_do(rig, 0, "restart", "PRESS"), "ACK");
    const struct result result = rig_do(rig, 0, "input", "hdmi2");
    ck_result(result, "ACK");
    ck_assert_int_ge(result.elapsed_ms, 29000);
    ck_assert_uint_eq(rig->times_offline[0], 0);
    ck_assert_int_eq(sim_writes(rig->sims[0], "restart"), 1);
}
END_TEST

START_TEST(an_lg_may_take_a_minute_to_start)
{
    struct rig *rig = rig_quiet("lg-signage");

    sim_traits(rig->sims[0])->boot_ms = 55000;
    ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
    ck_result(rig_do(rig, 0, "power", "ON"), "ACK");
    rig_run(rig, 70000);
    ck_assert_uint_eq(rig->times_offline[0], 0);
}
END_TEST

/* kg and mg both get a reply that begins with g. */
START_TEST(a_late_reply_of_an_lg_does_not_pass_for_the_next)
{
    struct rig *rig = alone("lg-signage");

    rig->link.kind = _i == 0 ? LINK_TCP : LINK_SERIAL;
    rig->displays[0].poll_interval_ms = 0;
    rig->displays[0].retries = 0;
    sim_set(rig->sims[0], "contrast", "11");
    sim_set(rig->sims[0], "backlight", "77");
    rig_warm_up(rig);
    sim_add_fault(rig->sims[0], (struct sim_fault){SIM_LATE_REPLY, .times = 1, .amount = 3900});
    rig_get(rig, 0, "contrast");
    ck_assert_int_eq(rig_await(rig, rig_get(rig, 0, "backlight")).value.number, 77);
    ck_assert_uint_eq(rig->opens, _i == 0 ? 2 : 1);
    ck_no_offence(rig);
}
END_TEST

START_TEST(replies_to_a_broadcast_are_left_to_pass)
{
    const char *profile = _i == 0 ? "lg-signage" : "nec";
    struct rig *rig = alone(profile);
    struct sim_traits *traits = sim_traits(rig->sims[0]);

    rig_add(rig, profile, RIG_BROADCAST);
    rig->displays[0].poll_interval_ms = 0;
    rig_warm_up(rig);
    traits->answers_broadcast = true;
    traits->reply_delay_ms = _i == 0 ? 1500 : 400;
    ck_result(rig_do(rig, 1, "mute", "ON"), "SENT");
    rig_run(rig, 10000);
    ck_assert_str_eq(rig_state(rig, 0, "mute"), "ON");
    ck_no_offence(rig);
}
END_TEST

START_TEST(an_nec_is_on_and_takes_commands_while_it_answers_power_with_null)
{
    struct rig *rig = alone("nec");

    sim_set(rig->sims[0], "power", "OFF");
    rig_warm_up(rig);
    ck_result(rig_do(rig, 0, "power", "ON"), "ACK");
    const struct result result = rig_do(rig, 0, "input", "hdmi2");
    ck_result(result, "ACK");
    ck_assert_int_lt(result.elapsed_ms, 20000);
    for (int s = 0; s < 120; s++) {
        rig_run(rig, 1000);
        ck_assert_str_eq(rig_state(rig, 0, "power"), "ON");
    }
    ck_shows(rig, 0, "model");
    ck_assert_str_eq(rig->notes, "");
    ck_no_offence(rig);
}
END_TEST

START_TEST(an_nec_that_answers_everything_with_null_after_on_is_waited_for)
{
    struct rig *rig = alone("nec");

    sim_set(rig->sims[0], "power", "OFF");
    rig_warm_up(rig);
    ck_result(rig_do(rig, 0, "power", "ON"), "ACK");
    sim_add_fault(rig->sims[0], (struct sim_fault){.kind = SIM_PARSE_ERROR});
    const unsigned input = _i == 1 ? rig_set(rig, 0, "input", "hdmi2") : 0;
    rig_run(rig, 60000);
    sim_clear_faults(rig->sims[0]);
    rig_run(rig, 120000);

    ck_assert(input == 0 || rig_await(rig, input).status == STATUS_ACK);
    ck_shows(rig, 0, "volume");
    ck_shows(rig, 0, "model");
    ck_assert_str_eq(rig->notes, "");
}
END_TEST

START_TEST(a_null_is_asked_once_more_after_a_second)
{
    struct rig *rig = rig_quiet("nec");

    sim_add_fault(rig->sims[0], (struct sim_fault){SIM_PARSE_ERROR, .times = 1});
    const struct result result =
        _i == 0 ? rig_do(rig, 0, "key", "menu")
                : rig_await(rig, rig_get(rig, 0, _i == 1 ? "volume" : "power"));
    ck_result(result, "ACK");
    ck_assert_int_ge(result.elapsed_ms, 1000);
    ck_assert_int_eq(sim_writes(rig->sims[0], "key"), _i == 0);
}
END_TEST

START_TEST(a_write_that_gets_null_owes_no_settle_time)
{
    struct rig *rig = rig_quiet("nec");

    sim_add_fault(rig->sims[0],
                  (struct sim_fault){SIM_PARSE_ERROR, .times = 1, .access = SIM_WRITES});
    const struct result result =
        _i == 0 ? rig_do(rig, 0, "input", "dvi") : rig_do(rig, 0, "power", "OFF");
    ck_result(result, "ACK");
    ck_assert_int_eq(result.attempts, 2);
    ck_assert_int_lt(result.elapsed_ms, 5000 + (_i == 0 ? 10000 : 15000)); /* one settle time */
    ck_no_offence(rig);
}
END_TEST

START_TEST(keep_power_does_not_fight_a_display_that_dozes)
{
    struct rig *rig = alone("nec");

    sim_traits(rig->sims[0])->busy_ms = 0;
    rig_keep(rig, 0, "power", "ON");
    rig_warm_up(rig);
    for (int minute = 0; minute < 30; minute++) {
        ck_assert(sim_set(rig->sims[0], "power_state", "power_save"));
        rig_run(rig, 60000);
    }
    ck_assert_int_ge(sim_writes(rig->sims[0], "power"), 5);
    ck_assert_int_le(sim_writes(rig->sims[0], "power"), 6);
}
END_TEST

static void log_schedule(void *context, const struct sim_write *write)
{
    strncat(context, write->text, 1);
}

START_TEST(a_prolite_schedule_is_enabled_anew_when_its_times_change)
{
    struct rig *rig = rig_quiet("iiyama-prolite");
    char flags[8] = "";

    sim_bus_observe(rig->bus, log_schedule, flags);
    ck_result(rig_do(rig, 0, "schedule_1", "enabled=1 on=6:31 input=hdmi1 days=mon"), "ACK");
    ck_result(rig_do(rig, 0, "schedule_1", "days=tue"), "ACK");
    ck_assert_str_eq(flags, "dee");
    ck_shows(rig, 0, "schedule_1");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("scheduler: traps");
    TCase *tcase = suite_case(suite, "traps");

    tcase_add_loop_test(tcase, samsungs_status_is_the_whole_poll, 0, 2);
    tcase_add_loop_test(tcase, without_the_status_each_row_is_polled_by_itself, 0, 2);
    tcase_add_test(tcase, a_value_that_is_not_available_is_null_and_no_fault);
    tcase_add_loop_test(tcase, an_input_is_read_back_under_its_pc_code, 0, 2);
    tcase_add_test(tcase, samsung_takes_mute_right_behind_a_volume);
    tcase_add_test(tcase, samsung_gets_a_new_connection_after_on_and_after_two_silences);
    tcase_add_loop_test(tcase, a_restart_is_waited_for_as_on_is, 0, 3);
    tcase_add_test(tcase, an_lg_may_take_a_minute_to_start);
    tcase_add_loop_test(tcase, a_late_reply_of_an_lg_does_not_pass_for_the_next, 0, 2);
    tcase_add_loop_test(tcase, replies_to_a_broadcast_are_left_to_pass, 0, 2);
    tcase_add_test(tcase, an_nec_is_on_and_takes_commands_while_it_answers_power_with_null);
    tcase_add_loop_test(tcase, an_nec_that_answers_everything_with_null_after_on_is_waited_for, 0,
                        2);
    tcase_add_loop_test(tcase, a_null_is_asked_once_more_after_a_second, 0, 3);
    tcase_add_loop_test(tcase, a_write_that_gets_null_owes_no_settle_time, 0, 2);
    tcase_add_test(tcase, keep_power_does_not_fight_a_display_that_dozes);
    tcase_add_test(tcase, a_prolite_schedule_is_enabled_anew_when_its_times_change);
    return suite;
}
