/* The read after a write, and the result, event and kept value that rest on it. */
#include "base/array.h"
#include "support/each_profile.h"
#include "support/rig.h"

#include <string.h>

static void fault(struct rig *rig, struct sim_fault fault)
{
    ck_assert(sim_add_fault(rig->sims[0], fault));
}

static void by_hand(struct rig *rig, const char *property, const char *value)
{
    sim_bus_advance_us(rig->bus, rig->now_ms * 1000);
    ck_assert(sim_set(rig->sims[0], property, value));
}

/* Polled as usual, with this setting as a display has it from the start. */
static struct rig *display_with(const char *profile, const char *property, const char *value)
{
    struct rig *rig = rig_new();

    ck_assert(sim_set(rig_add(rig, profile, 1), property, value));
    return rig;
}

static struct rig *warm(const char *profile, const char *property, const char *value)
{
    struct rig *rig = display_with(profile, property, value);

    rig_warm_up(rig);
    return rig;
}

static void expect(struct result result, const char *verdict, bool verified, const char *value)
{
    ck_assert_str_eq(rig_verdict(&result), verdict);
    ck_assert_int_eq(result.verified, verified);
    ck_assert_str_eq(rig_text(result.property, &result.value), value);
}

static const char *other_input(const struct rig *rig)
{
    const struct option_code *option = profile_property(rig->displays[0].profile, "input")->options;

    while (strcmp(option->name, rig_held(rig, 0, "input")) == 0) {
        option++;
    }
    return option->name;
}

START_TEST(on_every_model_a_write_is_verified_and_an_ignored_one_is_not_applied)
{
    struct rig *rig = rig_quiet(profiles[_i]->name);
    const char *input = other_input(rig);

    fault(rig, (struct sim_fault){SIM_IGNORE_WRITE, .access = SIM_WRITES});
    const struct result result = rig_do(rig, 0, "input", input);
    expect(result, "NAV not_applied", false, input);
    ck_assert(!result.took_other);
    ck_assert_int_eq(result.attempts, 3);
    ck_assert_ptr_nonnull(strstr(result.message, rig_held(rig, 0, "input")));
    ck_shows(rig, 0, "input");
    rig_run(rig, 60000);
    ck_assert_str_eq(rig_events(rig, 0), "");

    sim_clear_faults(rig->sims[0]);
    fault(rig, (struct sim_fault){SIM_IGNORE_WRITE, .times = 1, .access = SIM_WRITES});
    expect(rig_do(rig, 0, "input", input), "ACK", true, input);
    ck_assert_str_eq(rig_held(rig, 0, "input"), input);
    ck_assert_ptr_nonnull(strstr(rig_events(rig, 0), " by command"));
    ck_no_offence(rig);
}
END_TEST

static const struct {
    struct sim_fault fault;
    const char *written, *verdict;
    bool verified;
    const char *value, *events;
    int attempts;
} habits[] = {
    {{SIM_APPLY_LATE, .amount = 900}, "25", "ACK", true, "25", "volume 12 > 25 by command", 1},
    {{SIM_APPLY_LATE, .amount = 2000}, "25", "ACK", true, "25", "volume 12 > 25 by command", 2},
    {{SIM_ROUND, .amount = 2}, "25", "ACK", true, "26", "volume 12 > 26 by command", 1},
    {{SIM_CLAMP, .amount = 20},
     "25",
     "NAV not_applied",
     false,
     "25",
     "volume 12 > 20 by display",
     1},
    {{.kind = SIM_IGNORE_WRITE}, "13", "NAV not_applied", false, "13", "", 3},
    {{SIM_REFUSE, .times = 1, .access = SIM_READS},
     "25",
     "ACK",
     false,
     "25",
     "volume 12 > 25 by command",
     1},
    {{SIM_LOSE_REQUEST, .times = 1, .access = SIM_READS},
     "25",
     "ACK",
     false,
     "25",
     "volume 12 > 25 by command",
     1},
    {{SIM_LOSE_REPLY, .access = SIM_WRITES},
     "25",
     "ACK",
     true,
     "25",
     "volume 12 > 25 by command",
     3},
    {{SIM_LOSE_REQUEST, .access = SIM_WRITES}, "25", "TIMEOUT", false, "25", "", 3},
};

START_TEST(each_habit_of_a_display_gets_its_result_and_its_event)
{
    struct rig *rig = display_with("agneovo-ifp", "volume", "12");
    struct sim_fault habit = habits[_i].fault;

    rig->displays[0].poll_interval_ms = 0;
    rig_warm_up(rig);
    habit.property = "volume";
    fault(rig, habit);
    const struct result result = rig_do(rig, 0, "volume", habits[_i].written);
    expect(result, habits[_i].verdict, habits[_i].verified, habits[_i].value);
    ck_assert_int_eq(result.took_other, habit.kind == SIM_CLAMP);

    rig_run(rig, 60000);
    ck_shows(rig, 0, "volume");
    ck_assert_str_eq(rig_events(rig, 0), habits[_i].events);
    ck_assert_int_eq(result.attempts, habits[_i].attempts);
    ck_assert_uint_eq(rig->result_count, 1);
}
END_TEST

START_TEST(a_number_that_was_rounded_back_to_where_it_was_is_acknowledged_as_read)
{
    struct rig *rig = display_with("agneovo-ifp", "volume", "12");

    /* Direct commands know no old value, so 26 may be where it was. */
    rig->displays[0].on_demand = true;
    rig_start(rig);
    fault(rig, (struct sim_fault){SIM_ROUND, .amount = 2});
    expect(rig_do(rig, 0, "volume", "25"), "ACK", false, "26");
    ck_assert_int_eq(sim_writes(rig->sims[0], "volume"), 1);
}
END_TEST

START_TEST(a_late_reply_is_not_taken_for_that_of_a_lost_write)
{
    struct rig *rig = warm("agneovo-ifp", "volume", "12");

    fault(rig, (struct sim_fault){SIM_LATE_REPLY, .times = 1, .access = SIM_WRITES,
                                  .amount = 1500 + 20 * _i});
    fault(rig, (struct sim_fault){SIM_LOSE_REQUEST, .property = "contrast", .access = SIM_WRITES});
    rig_set(rig, 0, "volume", "20");
    const struct result result = rig_do(rig, 0, "contrast", "7");
    ck_assert(!result_is_ok(&result));
}
END_TEST

START_TEST(a_kept_value_that_is_rounded_or_recoded_is_not_written_for_ever)
{
    const char *property = _i == 0 ? "volume" : "input";
    const char *kept = _i == 0 ? "25" : "hdmi2";
    const char *moved = _i == 0 ? "12" : "hdmi1";
    struct rig *rig = display_with("agneovo-ifp", property, moved);

    fault(rig, _i == 0 ? (struct sim_fault){SIM_ROUND, .amount = 2}
                       : (struct sim_fault){SIM_OTHER_CODE, .property = "input", .value = "hdmi2"});
    rig_keep(rig, 0, property, kept);
    rig_warm_up(rig);
    rig_run(rig, 3600000);
    ck_assert_int_eq(sim_writes(rig->sims[0], property), 1);
    expect(rig->results[0].result, "ACK", _i == 0, _i == 0 ? "26" : "hdmi2");
    ck_assert_ptr_nonnull(strstr(rig_events(rig, 0), " by keep"));

    by_hand(rig, property, moved);
    rig_run(rig, 3600000);
    ck_assert_int_eq(sim_writes(rig->sims[0], property), 2);
}
END_TEST

START_TEST(a_value_that_was_not_applied_is_not_kept)
{
    struct rig *rig = display_with("agneovo-ifp", "input", "hdmi1");

    rig_keep(rig, 0, "input", "hdmi1");
    rig_warm_up(rig);
    fault(rig, (struct sim_fault){SIM_IGNORE_WRITE, .times = 3});
    ck_result(rig_do(rig, 0, "input", "hdmi2"), "NAV not_applied");
    rig_run(rig, 60000);
    ck_assert_str_eq(rig_held(rig, 0, "input"), "hdmi1");
}
END_TEST

START_TEST(state_shows_the_acknowledged_value_during_a_settle_time)
{
    struct rig *rig = warm("nec", "input", "hdmi1");
    const unsigned ticket = rig_set(rig, 0, "input", "dvi");

    rig_run(rig, 5000);
    ck_assert_ptr_null(rig_find(rig, ticket));
    ck_assert_str_eq(rig_state(rig, 0, "input"), "dvi");
    ck_assert_str_eq(rig_events(rig, 0), "");
    expect(rig_await(rig, ticket), "ACK", true, "dvi");
    ck_assert_str_eq(rig_events(rig, 0), "input hdmi1 > dvi by command");
}
END_TEST

START_TEST(a_newer_value_spares_the_read_and_the_clock_has_none)
{
    struct rig *rig = warm("iiyama-extended", "volume", "12");
    const unsigned first = rig_set(rig, 0, "volume", "20");

    while (sim_writes(rig->sims[0], "volume") == 0) {
        rig_run_to_frame(rig);
    }
    const long reads = sim_reads(rig->sims[0], "volume");
    expect(rig_do(rig, 0, "volume", "30"), "ACK", true, "30");
    expect(rig_await(rig, first), "ACK", false, "20");
    ck_assert_int_eq(sim_reads(rig->sims[0], "volume"), reads + 1);

    const struct result result = rig_do(rig, 0, "clock", "now");
    ck_result(result, "ACK");
    ck_assert(!result.verified);
}
END_TEST

START_TEST(a_reply_that_takes_9_s_is_no_timeout)
{
    struct rig *rig = warm("samsung-mdc", "input", "hdmi1");

    sim_traits(rig->sims[0])->work_ms = 9000;
    expect(rig_do(rig, 0, "input", "hdmi2"), "ACK", true, "hdmi2");
    ck_assert_uint_eq(rig->times_offline[0], 0);
}
END_TEST

START_TEST(an_ignored_on_is_repeated_but_no_off)
{
    struct rig *rig = warm("samsung-mdc", "power", "OFF");

    fault(rig, (struct sim_fault){SIM_IGNORE_WRITE, .times = 1});
    struct result result = rig_do(rig, 0, "power", "ON");
    expect(result, "ACK", true, "ON");
    ck_assert_int_eq(result.attempts, 2);
    ck_assert_str_eq(rig_events(rig, 0), "power OFF > ON by command");

    fault(rig, (struct sim_fault){.kind = SIM_IGNORE_WRITE});
    result = rig_do(rig, 0, "power", "OFF");
    expect(result, "NAV not_applied", false, "OFF");
    ck_assert_int_eq(result.attempts, 1);
    ck_assert_int_eq(rig->states[0]->phase, DISPLAY_ON);
    rig_run(rig, 5000);
    ck_shows(rig, 0, "signal");
    ck_assert_str_eq(rig_events(rig, 0), "");
    ck_no_offence(rig);
}
END_TEST

START_TEST(a_model_may_ask_for_a_second_off)
{
    static struct profile profile;
    struct rig *rig = display_with("samsung-mdc", "power", "ON");

    profile = *rig->displays[0].profile;
    profile.repeats_off = true;
    rig->displays[0].profile = &profile;
    rig_warm_up(rig);
    fault(rig, (struct sim_fault){SIM_IGNORE_WRITE, .times = 1});
    expect(rig_do(rig, 0, "power", "OFF"), "ACK", true, "OFF");
}
END_TEST

START_TEST(an_on_that_never_shows_is_not_applied_within_40_s)
{
    struct rig *rig = warm(_i == 0 ? "nec" : "lg-signage", "power", "OFF");

    fault(rig, (struct sim_fault){.kind = SIM_IGNORE_WRITE});
    const struct result result = rig_do(rig, 0, "power", "ON");
    expect(result, "NAV not_applied", false, "ON");
    ck_assert(result.elapsed_ms > 38000 && result.elapsed_ms < 41000);
    rig_run(rig, 2000);
    ck_assert_int_eq(rig->states[0]->phase, DISPLAY_STANDBY);
    ck_assert_str_eq(rig_events(rig, 0), "");
}
END_TEST

/* It is deaf while it starts, silent in standby, or shuts its port there. */
START_TEST(after_20_s_of_silence_the_acknowledgement_of_power_stands)
{
    const char *power = _i == 0 ? "ON" : "OFF";
    struct rig *rig = warm("agneovo-qm", "power", _i == 0 ? "OFF" : "ON");

    sim_traits(rig->sims[0])->boot_ms = 35000;
    sim_traits(rig->sims[0])->silent_in_standby = _i == 1;
    rig->shut_in_standby = _i == 2;
    const struct result result = rig_do(rig, 0, "power", power);
    expect(result, "ACK", false, power);
    ck_assert(result.elapsed_ms >= 19000 && result.elapsed_ms <= 21000);
    ck_assert_str_eq(rig_state(rig, 0, "power"), power);

    rig_run(rig, 60000);
    ck_assert_str_eq(rig_events(rig, 0),
                     _i == 0 ? "power OFF > ON by command" : "power ON > OFF by command");
}
END_TEST

START_TEST(an_on_does_not_wait_for_the_read_of_a_silent_off)
{
    struct rig *rig = warm("agneovo-qm", "power", "ON");

    sim_traits(rig->sims[0])->silent_in_standby = true;
    const unsigned off = rig_set(rig, 0, "power", "OFF");
    rig_run(rig, 4000);
    ck_assert_int_lt(rig_do(rig, 0, "power", "ON").elapsed_ms, 5000);
    expect(rig_await(rig, off), "ACK", false, "OFF");
}
END_TEST

START_TEST(only_a_target_or_a_side_effect_is_credited_to_a_command)
{
    struct rig *rig = display_with("samsung-mdc", "input", "hdmi1");

    sim_set(rig->sims[0], "mute", "ON");
    sim_set(rig->sims[0], "volume", "12");
    rig->displays[0].allow_raw = true;
    rig_warm_up(rig);

    fault(rig, (struct sim_fault){SIM_LOSE_REQUEST, .times = 3, .access = SIM_WRITES});
    const unsigned lost = rig_set(rig, 0, "input", "hdmi2");
    rig_run(rig, 2000);
    by_hand(rig, "input", "vga");
    ck_result(rig_await(rig, lost), "TIMEOUT");
    rig_run(rig, 20000);
    ck_assert_str_eq(rig_events(rig, 0), "input hdmi1 > vga by display");

    ck_result(rig_do(rig, 0, "raw", "14 18"), "ACK");
    rig_run(rig, 20000);
    ck_assert_str_eq(rig_events(rig, 0), "input vga > dvi by command");

    ck_result(rig_do(rig, 0, "volume", "20"), "ACK");
    rig_run(rig, 20000);
    ck_assert_str_eq(rig_events(rig, 0), "volume 12 > 20 by command; mute ON > OFF by command");

    by_hand(rig, "mute", "ON");
    by_hand(rig, "input", "hdmi2");
    rig_run(rig, 20000);
    ck_assert_str_eq(rig_events(rig, 0), "input dvi > hdmi2 by display; mute OFF > ON by display");
}
END_TEST

START_TEST(steps_that_wait_side_by_side_share_one_write)
{
    static const char *const steps[] = {"up", "up", "up", "down", "down", "down", "down"};
    struct rig *rig = warm("agneovo-ifp", "volume", "99");

    for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
        rig_set(rig, 0, "volume", steps[i]);
    }
    for (unsigned ticket = 1; ticket <= ARRAY_SIZE(steps); ticket++) {
        expect(rig_await(rig, ticket), "ACK", true, "96"); /* two were lost at the top */
    }
    ck_assert_int_eq(sim_writes(rig->sims[0], "volume"), 1);
    ck_assert_uint_eq(rig->result_count, ARRAY_SIZE(steps));
}
END_TEST

static void note_input(void *context, const struct sim_write *write)
{
    char *inputs = context;

    if (strcmp(write->name, "contrast") == 0) {
        strncat(inputs, sim_get(write->display, "input"), 8);
    }
}

START_TEST(no_input_is_merged_across_a_setting_nor_a_setting_across_an_input)
{
    struct rig *rig = warm("samsung-mdc", "input", "hdmi1");
    char inputs[32] = "";

    sim_bus_observe(rig->bus, note_input, inputs);
    rig_set(rig, 0, "input", "hdmi2");
    rig_set(rig, 0, "contrast", "33");
    rig_set(rig, 0, "input", "hdmi4");
    const unsigned replaced = rig->last_ticket;
    rig_set(rig, 0, "input", "hdmi3");
    ck_result(rig_do(rig, 0, "contrast", "44"), "ACK");
    ck_assert_str_eq(inputs, "hdmi2hdmi3");
    ck_result(rig_await(rig, replaced), "SUPERSEDED");
    expect(rig_await(rig, 1), "ACK", true, "hdmi2");
}
END_TEST

START_TEST(a_picture_mode_is_set_for_each_input_but_a_repeated_batch_merges)
{
    struct rig *rig = warm("samsung-mdc", "input", "hdmi1");

    rig_set(rig, 0, "picture_mode", "wall_text");
    for (int i = 0; i < 5; i++) {
        rig_set(rig, 0, "input", "hdmi2");
        rig_set(rig, 0, "picture_mode", "wall_text");
    }
    ck_result(rig_await(rig, rig->last_ticket), "ACK");
    ck_assert_int_eq(sim_writes(rig->sims[0], "picture_mode"), 2);
    ck_assert_int_eq(sim_writes(rig->sims[0], "input"), 1);
}
END_TEST

START_TEST(a_value_that_is_there_under_its_other_code_is_no_failure)
{
    struct rig *rig = warm("agneovo-ifp", "input", "hdmi1");

    fault(rig, (struct sim_fault){SIM_OTHER_CODE, .property = "input", .value = "hdmi2"});
    fault(rig, (struct sim_fault){SIM_REFUSE, .times = 1, .skip = _i, .access = SIM_READS});
    for (int i = 0; i < 2; i++) {
        expect(rig_do(rig, 0, "input", "hdmi2"), "ACK", false, "hdmi2");
        rig_run(rig, 20000);
    }
    ck_assert_int_eq(sim_writes(rig->sims[0], "input"), 2);
}
END_TEST

START_TEST(a_broadcast_waits_for_the_read_and_is_not_undone)
{
    struct rig *rig = display_with("agneovo-qm", "input", "hdmi1");

    rig_add(rig, "agneovo-qm", RIG_BROADCAST);
    rig_warm_up(rig);
    const unsigned own = rig_set(rig, 0, "input", "hdmi2");
    while (sim_writes(rig->sims[0], "input") == 0) {
        rig_run_to_frame(rig);
    }
    ck_result(rig_do(rig, 1, "input", "hdmi1"), "SENT");
    expect(rig_await(rig, own), "ACK", true, "hdmi2");
    rig_run(rig, 20000);
    ck_assert_str_eq(rig_held(rig, 0, "input"), "hdmi1");
}
END_TEST

START_TEST(a_refused_retry_does_not_deny_a_write_whose_answer_was_lost)
{
    const bool arrives = _i == 0;
    struct rig *rig = warm("nec", "volume", "10");

    fault(rig, (struct sim_fault){arrives ? SIM_LOSE_REPLY : SIM_LOSE_REQUEST, .times = 1,
                                  .property = "volume", .access = SIM_WRITES});
    const unsigned ticket = rig_set(rig, 0, "volume", "20");
    while (sim_faults_struck(rig->sims[0]) == 0) {
        rig_run_to_frame(rig);
    }
    fault(rig, (struct sim_fault){SIM_REFUSE, .property = "volume", .access = SIM_WRITES});
    expect(rig_await(rig, ticket), arrives ? "ACK" : "NAV unsupported", arrives, "20");
    ck_assert_str_eq(rig_events(rig, 0), arrives ? "volume 10 > 20 by command" : "");
}
END_TEST

START_TEST(a_late_refusal_of_a_read_does_not_deny_the_next_write)
{
    struct rig *rig = rig_quiet("viewsonic");

    rig->displays[0].retries = 0;
    fault(rig, (struct sim_fault){SIM_REFUSE, .property = "brightness"});
    fault(rig, (struct sim_fault){SIM_LATE_REPLY, .property = "brightness", .amount = 5500});
    fault(rig, (struct sim_fault){SIM_LOSE_REPLY, .property = "volume", .access = SIM_WRITES});
    rig_get(rig, 0, "brightness");
    rig_run_to_frame(rig);
    expect(rig_do(rig, 0, "volume", "43"), "ACK", true, "43");
}
END_TEST

START_TEST(a_report_that_was_slow_to_come_does_not_end_the_wait_for_a_target)
{
    struct rig *rig = warm("optoma", "input", "hdmi1");

    fault(rig, (struct sim_fault){SIM_APPLY_LATE, .property = "input", .amount = 900});
    const unsigned ticket = rig_set(rig, 0, "input", "hdmi2");
    while (sim_faults_struck(rig->sims[0]) == 0) {
        rig_run_to_frame(rig);
    }
    fault(rig, (struct sim_fault){SIM_OTHER_CODE, .property = "input", .value = "hdmi1"});
    fault(rig, (struct sim_fault){SIM_LATE_REPLY, .times = 1, .skip = 1, .property = "input",
                                  .amount = 3500});
    rig_await(rig, ticket);
    rig_run(rig, 60000);
    ck_assert_ptr_nonnull(strstr(rig_events(rig, 0), "> hdmi2 by command"));
}
END_TEST

/* Not polled, with a broadcast address. After a silence, its next news is read twice. */
static struct rig *just_switched_off(const char *profile)
{
    struct rig *rig = display_with(profile, "power", "ON");

    rig_add(rig, profile, RIG_BROADCAST);
    rig->displays[0].poll_interval_ms = 0;
    rig_warm_up(rig);
    fault(rig, (struct sim_fault){SIM_LOSE_REPLY, .times = 1});
    rig_await(rig, rig_get(rig, 0, "volume"));
    rig_run(rig, 5000);
    by_hand(rig, "power", "OFF");
    return rig;
}

START_TEST(a_command_waits_while_a_report_of_standby_is_in_doubt)
{
    struct rig *rig = just_switched_off("samsung-mdc");

    /* The first broadcast brings on a poll, and the second cuts it short. */
    rig_do(rig, 1, "volume", "20");
    rig_run_to_frame(rig);
    rig_set(rig, 1, "volume", "21");
    rig_run_to_frame(rig);
    ck_result(rig_do(rig, 0, "contrast", "40"), "NAV standby");
    ck_no_offence(rig);
}
END_TEST

START_TEST(a_poll_waits_while_a_summary_of_standby_is_in_doubt)
{
    struct rig *rig = just_switched_off("samsung-mdc");

    rig_do(rig, 1, "volume", "20");
    rig_run_to_frame(rig);
    fault(rig, (struct sim_fault){SIM_LOSE_REQUEST, .times = 1});
    rig_run(rig, 30000);
    ck_assert_str_eq(rig_state(rig, 0, "power"), "OFF");
    ck_no_offence(rig);
}
END_TEST

START_TEST(a_row_that_has_had_a_value_is_back_one_full_poll_after_its_silence)
{
    struct rig *rig = warm("nec", "contrast", "40");
    const int64_t full_poll_ms = rig->displays[0].full_poll_interval_ms;

    fault(rig, (struct sim_fault){SIM_LOSE_REPLY, .property = "contrast"});
    rig_run(rig, (12 + _i) * full_poll_ms);
    ck_assert_str_eq(rig_state(rig, 0, "contrast"), "null");
    sim_clear_faults(rig->sims[0]);
    rig_run(rig, 2 * full_poll_ms);
    ck_assert_str_eq(rig_state(rig, 0, "contrast"), "40");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("verify");
    TCase *tcase = suite_case(suite, "verify");

    tcase_add_loop_test(tcase, on_every_model_a_write_is_verified_and_an_ignored_one_is_not_applied,
                        0, profile_count());
    tcase_add_loop_test(tcase, each_habit_of_a_display_gets_its_result_and_its_event, 0,
                        ARRAY_SIZE(habits));
    tcase_add_test(tcase, a_number_that_was_rounded_back_to_where_it_was_is_acknowledged_as_read);
    tcase_add_loop_test(tcase, a_late_reply_is_not_taken_for_that_of_a_lost_write, 0, 30);
    tcase_add_loop_test(tcase, a_kept_value_that_is_rounded_or_recoded_is_not_written_for_ever, 0,
                        2);
    tcase_add_test(tcase, a_value_that_was_not_applied_is_not_kept);
    tcase_add_test(tcase, state_shows_the_acknowledged_value_during_a_settle_time);
    tcase_add_test(tcase, a_newer_value_spares_the_read_and_the_clock_has_none);
    tcase_add_test(tcase, a_reply_that_takes_9_s_is_no_timeout);
    tcase_add_test(tcase, an_ignored_on_is_repeated_but_no_off);
    tcase_add_test(tcase, a_model_may_ask_for_a_second_off);
    tcase_add_loop_test(tcase, an_on_that_never_shows_is_not_applied_within_40_s, 0, 2);
    tcase_add_loop_test(tcase, after_20_s_of_silence_the_acknowledgement_of_power_stands, 0, 3);
    tcase_add_test(tcase, an_on_does_not_wait_for_the_read_of_a_silent_off);
    tcase_add_test(tcase, only_a_target_or_a_side_effect_is_credited_to_a_command);
    tcase_add_test(tcase, steps_that_wait_side_by_side_share_one_write);
    tcase_add_test(tcase, no_input_is_merged_across_a_setting_nor_a_setting_across_an_input);
    tcase_add_test(tcase, a_picture_mode_is_set_for_each_input_but_a_repeated_batch_merges);
    tcase_add_loop_test(tcase, a_value_that_is_there_under_its_other_code_is_no_failure, 0, 2);
    tcase_add_test(tcase, a_broadcast_waits_for_the_read_and_is_not_undone);
    tcase_add_loop_test(tcase, a_refused_retry_does_not_deny_a_write_whose_answer_was_lost, 0, 2);
    tcase_add_test(tcase, a_late_refusal_of_a_read_does_not_deny_the_next_write);
    tcase_add_test(tcase, a_report_that_was_slow_to_come_does_not_end_the_wait_for_a_target);
    tcase_add_test(tcase, a_poll_waits_while_a_summary_of_standby_is_in_doubt);
    tcase_add_test(tcase, a_command_waits_while_a_report_of_standby_is_in_doubt);
    tcase_add_loop_test(tcase, a_row_that_has_had_a_value_is_back_one_full_poll_after_its_silence,
                        0, 3);
    return suite;
}
