/* Standby, power, starting up, and displays and links that come and go. */
#include "base/array.h"
#include "support/each_profile.h"
#include "support/rig.h"

#include <string.h>

/* Only a status confirms a write to a display that then falls silent. */
static const char *verdict_of_off(const struct profile *profile)
{
    return profile->codec->receipt == RECEIPT_STATUS ? "ACK" : "SENT";
}

static struct rig *in_standby(const char *profile)
{
    struct rig *rig = rig_new();

    sim_set(rig_add(rig, profile, 1), "power", "OFF");
    rig_warm_up(rig);
    return rig;
}

static const char *other_input(const struct rig *rig)
{
    return rig->displays[0].profile->input_reports != NULL ? "digital2" : "hdmi2";
}

static void give_mac(struct rig *rig)
{
    static char host[] = "127.0.0.1";

    rig->displays[0].wake.host = host;
}

START_TEST(standby_is_online_and_refuses_after_a_fresh_read)
{
    struct rig *rig = in_standby(profiles[_i]->name);

    rig_run(rig, 600000);
    ck_assert_int_eq(rig->states[0]->presence, PRESENCE_ONLINE);

    const long reads = sim_reads(rig->sims[0], "power");
    ck_result(rig_do(rig, 0, "input", other_input(rig)), "NAV standby");
    ck_assert_int_eq(sim_reads(rig->sims[0], "power"), reads + 1);

    sim_set(rig->sims[0], "power", "ON");
    ck_result(rig_do(rig, 0, "input", other_input(rig)), "ACK");
    ck_no_offence(rig);
}
END_TEST

START_TEST(values_stay_in_standby_and_are_read_on_waking)
{
    struct rig *rig = in_standby(profiles[_i]->name);

    ck_assert_str_eq(rig_state(rig, 0, "input"), "null");
    ck_result(rig_await(rig, rig_get(rig, 0, NULL)), "ACK");
    ck_result(rig_do(rig, 0, "power", "toggle"), "ACK");
    rig_run(rig, 180000);
    ck_assert_uint_eq(rig->states[0]->full_reads, 2);
    ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
    rig_run(rig, 60000);
    ck_assert_str_eq(rig_state(rig, 0, "power"), "OFF");
    ck_shows(rig, 0, "input");
    ck_no_offence(rig);
}
END_TEST

START_TEST(power_that_is_so_already_is_not_written)
{
    struct rig *rig = rig_quiet(profiles[_i]->name);
    const struct result result = rig_do(rig, 0, "power", "ON");

    ck_result(result, "ACK");
    ck_assert_int_eq(result.attempts, 0);
    ck_assert_int_eq(sim_writes(rig->sims[0], "power"), 0);
}
END_TEST

START_TEST(on_is_written_unread_to_a_display_last_seen_off)
{
    struct rig *rig = in_standby(profiles[_i]->name);

    rig_set(rig, 0, "power", "ON");
    rig_run_to_frame(rig);
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "ON");
}
END_TEST

START_TEST(a_display_that_is_silent_in_standby_can_be_woken)
{
    struct rig *rig = rig_quiet(profiles[_i]->name);

    sim_traits(rig->sims[0])->silent_in_standby = true;
    ck_result(rig_do(rig, 0, "power", "OFF"), verdict_of_off(profiles[_i]));
    rig_run(rig, 60000);
    ck_assert_int_eq(rig->states[0]->presence, PRESENCE_OFFLINE);
    ck_assert_str_eq(rig_state(rig, 0, "power"), "OFF");
    ck_result(rig_do(rig, 0, "power", "ON"), "ACK");

    /* Switched off by hand, so it was last seen on, and the read before ON gets no answer. */
    rig_run(rig, 120000);
    sim_set(rig->sims[0], "power", "OFF");
    ck_result(rig_do(rig, 0, "power", "ON"), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "ON");
}
END_TEST

START_TEST(commands_behind_on_wait_out_a_slow_start)
{
    struct rig *rig = in_standby(profiles[_i]->name);

    sim_traits(rig->sims[0])->boot_ms = 30000;
    const unsigned on = rig_set(rig, 0, "power", "ON");
    ck_result(rig_do(rig, 0, "input", other_input(rig)), "ACK");
    ck_result(rig_await(rig, on), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "input"), other_input(rig));
    ck_assert_uint_eq(rig->times_offline[0], 0);
    ck_no_offence(rig);
}
END_TEST

START_TEST(a_starting_display_may_answer_power_before_the_rest)
{
    struct rig *rig = in_standby("agneovo-qm");

    sim_add_fault(rig->sims[0],
                  (struct sim_fault){.kind = SIM_LOSE_REQUEST, .times = 12, .property = "input"});
    rig_set(rig, 0, "power", "ON");
    ck_result(rig_do(rig, 0, "input", "hdmi2"), "ACK");
    ck_assert_uint_eq(rig->times_offline[0], 0);
}
END_TEST

START_TEST(a_starting_display_may_still_report_standby)
{
    struct rig *rig = in_standby("agneovo-qm");

    sim_add_fault(rig->sims[0], (struct sim_fault){.kind = SIM_IGNORE_WRITE, .times = 1});
    rig_set(rig, 0, "power", "ON");
    const unsigned input = rig_set(rig, 0, "input", "hdmi2");
    rig_run(rig, 10000);
    sim_set(rig->sims[0], "power", "ON");
    ck_result(rig_await(rig, input), "ACK");
    ck_no_offence(rig);
}
END_TEST

START_TEST(a_start_that_never_ends_is_offline_after_40_s)
{
    struct rig *rig = in_standby("agneovo-qm");

    sim_traits(rig->sims[0])->boot_ms = 600000;
    const unsigned on = rig_set(rig, 0, "power", "ON");
    const unsigned input = rig_set(rig, 0, "input", "hdmi2");
    rig_run(rig, 39900);
    ck_result(rig_await(rig, on), "ACK");
    ck_assert_uint_eq(rig->times_offline[0], 0);
    ck_result(rig_await(rig, input), "NAV offline");
    ck_assert_int_lt(rig_find(rig, input)->result.elapsed_ms, 45000);
}
END_TEST

START_TEST(repeating_on_does_not_keep_a_dead_display_online)
{
    struct rig *rig = in_standby("agneovo-qm");

    sim_traits(rig->sims[0])->dead = true;
    for (int i = 0; i < 10; i++) {
        rig_set(rig, 0, "power", "ON");
        rig_run(rig, 10000);
    }
    ck_assert_int_eq(rig->states[0]->presence, PRESENCE_OFFLINE);
}
END_TEST

START_TEST(a_command_expires_while_its_display_is_not_ready)
{
    struct rig *rig = in_standby("iiyama-extended");

    rig->displays[0].command_ttl_ms = 5000;
    rig_set(rig, 0, "power", "ON");
    const struct result result = rig_do(rig, 0, "input", "hdmi2");
    ck_result(result, "NAV expired");
    ck_assert(result.elapsed_ms >= 5000 && result.elapsed_ms < 5700);
    rig_run(rig, 60000);
    ck_assert_int_eq(sim_writes(rig->sims[0], "input"), 0);
}
END_TEST

START_TEST(time_spent_on_other_commands_does_not_count)
{
    struct rig *rig = rig_quiet("iiyama-extended");
    unsigned last = 0;

    rig->displays[0].command_ttl_ms = 2000;
    for (int i = 0; i < 30; i++) {
        last = rig_set(rig, 0, i % 2 == 0 ? "volume" : "contrast", "up");
    }
    const struct result result = rig_await(rig, last);
    ck_result(result, "ACK");
    ck_assert_int_gt(result.elapsed_ms, 30000);
}
END_TEST

START_TEST(off_goes_out_once_though_its_answer_is_lost)
{
    struct rig *rig = rig_quiet(profiles[_i]->name);

    sim_traits(rig->sims[0])->off_wakes = true;
    sim_add_fault(rig->sims[0],
                  (struct sim_fault){.kind = SIM_LOSE_REPLY, .times = 1, .access = SIM_WRITES});
    ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
    ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
    ck_assert_int_eq(sim_writes(rig->sims[0], "power"), 1);
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "OFF");
    ck_no_offence(rig);
}
END_TEST

START_TEST(a_remote_key_is_sent_only_when_power_has_just_read_on)
{
    struct rig *rig = rig_quiet("iiyama-basic");

    sim_set(rig->sims[0], "power", "OFF");
    ck_result(rig_do(rig, 0, "key", "volume_up"), "NAV standby");
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "OFF");
}
END_TEST

START_TEST(an_offline_display_is_probed_at_a_doubling_back_off_without_polling)
{
    static const int64_t waits_ms[] = {1000, 2000, 4000, 8000, 16000, 30000, 30000};
    struct rig *rig = rig_new();

    sim_traits(rig_add(rig, "agneovo-qm", 1))->dead = true;
    rig->displays[0].poll_interval_ms = 0;
    rig_warm_up(rig);
    ck_assert_uint_eq(rig->frame_count, 3);
    for (size_t i = 0; i < ARRAY_SIZE(waits_ms); i++) {
        const int64_t timed_out_ms = rig->frames[rig->frame_count - 1].at_ms + 510;

        rig_run_to_frame(rig);
        ck_assert_int_ge(rig->now_ms - timed_out_ms, waits_ms[i]);
        ck_assert_int_le(rig->now_ms - timed_out_ms, waits_ms[i] * 105 / 100);
    }
    sim_traits(rig->sims[0])->dead = false;
    rig_run(rig, 35000);
    ck_assert_int_eq(rig->states[0]->presence, PRESENCE_ONLINE);
    ck_assert_uint_eq(rig->note_count, 2);
}
END_TEST

START_TEST(commands_to_an_offline_display_bring_one_probe_forward)
{
    struct rig *rig = rig_new();

    sim_traits(rig_add(rig, "agneovo-qm", 1))->dead = true;
    rig_warm_up(rig);
    rig_run(rig, 100000);
    rig_run_to_frame(rig);
    rig_run(rig, 2000);

    const size_t sent = rig->frame_count;
    const unsigned first = rig_set(rig, 0, "volume", "3");
    ck_result(rig_do(rig, 0, "power", "OFF"), "NAV offline");
    ck_result(rig_await(rig, first), "NAV offline");
    ck_assert_uint_eq(rig->frame_count, sent + 1);

    sim_traits(rig->sims[0])->dead = false;
    const struct result result = rig_do(rig, 0, "volume", "3");
    ck_result(result, "ACK");
    ck_assert_int_lt(result.elapsed_ms, 1000);
}
END_TEST

START_TEST(identity_is_polled_only_until_two_reads_agree)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "agneovo-va", 1);

    rig_warm_up(rig);
    rig_run(rig, 3600000);
    ck_assert_int_eq(sim_reads(sim, "serial"), 2);
    sim_traits(sim)->dead = true;
    rig_run(rig, 60000);
    sim_set(sim, "serial", "SWAPPED");
    sim_traits(sim)->dead = false;
    rig_run(rig, 60000);
    ck_assert_str_eq(rig_state(rig, 0, "serial"), "SWAPPED");
}
END_TEST

START_TEST(a_missing_serial_port_is_tried_at_least_every_5_s)
{
    struct rig *rig = rig_new();

    rig->link.kind = LINK_SERIAL;
    rig_add(rig, "agneovo-va", 1);
    rig->displays[0].poll_interval_ms = 0;
    rig_warm_up(rig);
    rig->unplugged = true;
    for (int second = 0; second < 600; second++) {
        rig_run(rig, 1000);
        ck_assert(second < 2 || rig->now_ms - rig->last_open_ms <= 5000);
    }
    ck_assert_uint_eq(rig->times_offline[0], 1);
    ck_assert_uint_lt(rig->failed_opens, 200);
    ck_result(rig_do(rig, 0, "volume", "3"), "NAV offline");
    rig->unplugged = false;
    rig_run(rig, 5100);
    ck_assert_int_eq(rig->states[0]->presence, PRESENCE_ONLINE);
}
END_TEST

START_TEST(on_waits_for_a_link_that_is_down)
{
    struct rig *rig = in_standby("agneovo-qm");

    rig->unplugged = true;
    rig_run(rig, 100000);
    const struct result result = rig_do(rig, 0, "power", "ON");
    ck_result(result, "NAV expired");
    ck_assert_int_eq(result.elapsed_ms, 60001);

    const unsigned on = rig_set(rig, 0, "power", "ON");
    rig_run(rig, 30000);
    rig->unplugged = false;
    ck_assert_int_lt(rig_await(rig, on).elapsed_ms, 31200 + rig->displays[0].power_settle_ms);
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "ON");
    ck_assert_uint_eq(rig->wakes, 0);
}
END_TEST

START_TEST(wake_on_lan_opens_a_port_that_is_shut_in_standby)
{
    struct rig *rig = rig_quiet(profiles[_i]->name);

    give_mac(rig);
    rig->shut_in_standby = true;
    rig->wake_takes_ms = 8000;
    sim_set(rig->sims[0], "power", "OFF");
    rig_run(rig, 100000);
    ck_result(rig_do(rig, 0, "input", other_input(rig)), "NAV offline");
    ck_assert_uint_eq(rig->wakes, 0);

    const unsigned on = rig_set(rig, 0, "power", "ON");
    ck_result(rig_do(rig, 0, "input", other_input(rig)), "ACK");
    ck_result(rig_await(rig, on), "ACK");

    /* They go on until it answers, which a projector may do only when its lamp has lit. */
    ck_assert(rig->wakes >= 1 &&
              rig->wakes <= 3 + profile_power(profiles[_i])->set->timeout_ms / 10000);
}
END_TEST

START_TEST(a_display_that_closes_after_each_reply_stays_online)
{
    struct rig *rig = rig_new();

    rig_add(rig, profiles[_i]->name, 1);
    rig->closes_after_reply = true;
    rig_warm_up(rig);
    ck_assert_int_eq(rig_do(rig, 0, "input", other_input(rig)).attempts, 1);
    rig_run(rig, 600000);
    ck_assert_uint_eq(rig->times_offline[0], 0);
    ck_assert_uint_eq(rig->states[0]->stats.retries, 0);
}
END_TEST

START_TEST(a_close_that_crosses_the_next_frame_costs_no_retry)
{
    struct rig *rig = rig_new();

    rig_add(rig, "agneovo-qm", 1);
    rig->displays[0].poll_interval_ms = 0;
    rig->displays[0].command_gap_ms = 0;
    rig_warm_up(rig);
    const unsigned volume = rig_set(rig, 0, "volume", "3");
    rig_run_to_frame(rig);
    rig_run_to_frame(rig);
    rig_hang_up(rig);
    ck_assert_int_eq(rig_await(rig, volume).attempts, 1);
    ck_assert_uint_eq(rig->states[0]->stats.retries, 0);
}
END_TEST

START_TEST(a_connection_on_which_nothing_answers_is_opened_again)
{
    struct rig *rig = rig_new();

    rig_add(rig, "agneovo-qm", 1);
    rig_add(rig, "agneovo-qm", 2);
    rig_warm_up(rig);
    sim_traits(rig->sims[0])->dead = true;
    rig_run(rig, 60000);
    ck_assert_uint_eq(rig->opens, 1);
    sim_traits(rig->sims[1])->dead = true;
    rig_run(rig, 60000);
    ck_assert_uint_gt(rig->opens, 1);
}
END_TEST

START_TEST(a_shared_link_is_open_only_for_an_exchange)
{
    struct rig *rig = rig_new();

    rig_add(rig, profiles[_i]->name, 1);
    rig->link.persistent = false;
    rig->displays[0].poll_interval_ms = 0;
    rig_warm_up(rig);
    ck_result(rig_do(rig, 0, "input", other_input(rig)), "ACK");
    rig_run(rig, 60000);
    ck_assert(!rig->is_open);
    ck_assert_uint_eq(rig->opens, rig->frame_count);
    ck_assert_uint_eq(rig->times_offline[0], 0);
}
END_TEST

START_TEST(a_successor_inherits_settle_times)
{
    struct rig *rig = in_standby("iiyama-extended");
    struct scheduler *old = rig->scheduler;

    rig_set(rig, 0, "power", "ON");
    rig_run_to_frame(rig);
    if (_i == 1) {
        rig_run(rig, 1000);
    }
    scheduler_stop(old, rig->now_ms);
    ck_assert_int_gt(scheduler_quiet_until(old), rig->now_ms + 13000);
    rig->is_open = false;
    rig->states[0] = NULL;
    rig_start(rig);
    scheduler_inherit(rig->scheduler, old);
    scheduler_free(old);
    ck_result(rig_do(rig, 0, "input", "hdmi2"), "ACK");
    ck_no_offence(rig);
}
END_TEST

START_TEST(a_write_keeps_its_author_through_a_reload)
{
    struct rig *rig = rig_quiet("samsung-mdc");
    struct scheduler *old = rig->scheduler;

    rig_set(rig, 0, "input", "hdmi2");
    rig_run(rig, 1000);
    scheduler_stop(old, rig->now_ms);
    rig->is_open = false;
    rig_start(rig);
    scheduler_inherit(rig->scheduler, old);
    scheduler_free(old);
    rig_run(rig, 60000);
    ck_assert_str_eq(rig_events(rig, 0), "input null > hdmi2 by command");
}
END_TEST

START_TEST(off_is_not_resent_unread_after_a_hang_up)
{
    struct rig *rig = rig_quiet("agneovo-qm");

    sim_traits(rig->sims[0])->off_wakes = true;
    const unsigned off = rig_set(rig, 0, "power", "OFF");
    rig_run_to_frame(rig);
    rig_run_to_frame(rig);
    rig_hang_up(rig);
    ck_result(rig_await(rig, off), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "OFF");
}
END_TEST

START_TEST(off_succeeds_though_the_port_shuts)
{
    struct rig *rig = rig_quiet(profiles[_i]->name);

    rig->shut_in_standby = true;
    ck_result(rig_do(rig, 0, "power", "OFF"), verdict_of_off(profiles[_i]));
    ck_assert_str_eq(rig_state(rig, 0, "power"), "OFF");
}
END_TEST

START_TEST(wake_on_lan_replaces_a_connection_that_went_dead_unclosed)
{
    struct rig *rig = in_standby("agneovo-qm");

    give_mac(rig);
    sim_traits(rig->sims[0])->dead = true;
    rig_run(rig, _i == 0 ? 0 : 100000);
    const unsigned on = rig_set(rig, 0, "power", "ON");
    rig_run(rig, 15000);
    ck_assert_uint_gt(rig->wakes, 0);
    for (const unsigned opens = rig->opens; rig->opens == opens && rig_find(rig, on) == NULL;) {
        rig_run_to_frame(rig);
    }
    sim_traits(rig->sims[0])->dead = false;
    ck_result(rig_await(rig, on), "ACK");
}
END_TEST

START_TEST(a_lagging_report_of_standby_decides_nothing)
{
    struct rig *rig = in_standby(profiles[_i]->name);

    sim_add_fault(rig->sims[0], (struct sim_fault){.kind = SIM_IGNORE_WRITE, .access = SIM_WRITES});
    const unsigned on = rig_set(rig, 0, "power", "ON");
    rig_run_to_frame(rig);
    const unsigned off = rig_set(rig, 0, "power", "OFF");
    rig_run(rig, 20000);
    sim_clear_faults(rig->sims[0]);
    sim_set(rig->sims[0], "power", "ON");
    ck_result(rig_await(rig, on), "ACK");
    ck_result(rig_await(rig, off), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "OFF");
}
END_TEST

START_TEST(a_remote_key_needs_more_than_an_unreadable_power)
{
    struct rig *rig = in_standby("iiyama-basic");

    sim_add_fault(rig->sims[0], (struct sim_fault){.kind = SIM_REPLACE_REPLY,
                                                   .bytes = "31 30 34 38 76 50 38 0D"});
    ck_result(rig_do(rig, 0, "key", "volume_up"), "NAV standby");
}
END_TEST

START_TEST(power_is_not_merged_across_the_commands_that_need_it)
{
    struct rig *rig = rig_quiet("agneovo-qm");

    ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
    const unsigned on = rig_set(rig, 0, "power", "ON");
    const unsigned input = rig_set(rig, 0, "input", "hdmi2");
    const unsigned volume = rig_set(rig, 0, "volume", "3");
    const unsigned off = rig_set(rig, 0, "power", "OFF");

    ck_result(rig_await(rig, on), "ACK");
    ck_result(rig_await(rig, input), "ACK");
    ck_result(rig_await(rig, volume), "ACK");
    ck_result(rig_await(rig, off), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "OFF");
}
END_TEST

START_TEST(a_flood_of_power_and_settings_does_not_fill_the_queue)
{
    struct rig *rig = rig_quiet("agneovo-qm");
    unsigned last = 0;

    for (int i = 0; i < 500; i++) {
        rig_set(rig, 0, "power", i % 2 ? "ON" : "OFF");
        last = rig_set(rig, 0, "volume", i % 2 ? "7" : "8");
    }
    ck_result(rig_await(rig, last), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "volume"), "7");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("scheduler: power and presence");
    TCase *tcase = suite_case(suite, "power");

    tcase_add_profile_test(tcase, standby_is_online_and_refuses_after_a_fresh_read, NULL);
    tcase_add_profile_test(tcase, values_stay_in_standby_and_are_read_on_waking, NULL);
    tcase_add_profile_test(tcase, power_that_is_so_already_is_not_written, NULL);
    tcase_add_profile_test(tcase, on_is_written_unread_to_a_display_last_seen_off, NULL);
    tcase_add_profile_test(tcase, a_display_that_is_silent_in_standby_can_be_woken, NULL);
    tcase_add_profile_test(tcase, commands_behind_on_wait_out_a_slow_start, NULL);
    tcase_add_test(tcase, a_starting_display_may_answer_power_before_the_rest);
    tcase_add_test(tcase, a_starting_display_may_still_report_standby);
    tcase_add_test(tcase, a_start_that_never_ends_is_offline_after_40_s);
    tcase_add_test(tcase, repeating_on_does_not_keep_a_dead_display_online);
    tcase_add_test(tcase, a_command_expires_while_its_display_is_not_ready);
    tcase_add_test(tcase, time_spent_on_other_commands_does_not_count);
    tcase_add_profile_test(tcase, off_goes_out_once_though_its_answer_is_lost, NULL);
    tcase_add_test(tcase, a_remote_key_is_sent_only_when_power_has_just_read_on);
    tcase_add_test(tcase, an_offline_display_is_probed_at_a_doubling_back_off_without_polling);
    tcase_add_test(tcase, commands_to_an_offline_display_bring_one_probe_forward);
    tcase_add_test(tcase, identity_is_polled_only_until_two_reads_agree);
    tcase_add_test(tcase, a_missing_serial_port_is_tried_at_least_every_5_s);
    tcase_add_test(tcase, on_waits_for_a_link_that_is_down);
    tcase_add_profile_test(tcase, wake_on_lan_opens_a_port_that_is_shut_in_standby, NULL);
    tcase_add_profile_test(tcase, a_display_that_closes_after_each_reply_stays_online, NULL);
    tcase_add_test(tcase, a_close_that_crosses_the_next_frame_costs_no_retry);
    tcase_add_test(tcase, a_connection_on_which_nothing_answers_is_opened_again);
    tcase_add_profile_test(tcase, a_shared_link_is_open_only_for_an_exchange, NULL);
    tcase_add_loop_test(tcase, a_successor_inherits_settle_times, 0, 2);
    tcase_add_test(tcase, a_write_keeps_its_author_through_a_reload);
    tcase_add_test(tcase, off_is_not_resent_unread_after_a_hang_up);
    tcase_add_profile_test(tcase, off_succeeds_though_the_port_shuts, NULL);
    tcase_add_loop_test(tcase, wake_on_lan_replaces_a_connection_that_went_dead_unclosed, 0, 2);
    tcase_add_profile_test(tcase, a_lagging_report_of_standby_decides_nothing, NULL);
    tcase_add_test(tcase, a_remote_key_needs_more_than_an_unreadable_power);
    tcase_add_test(tcase, power_is_not_merged_across_the_commands_that_need_it);
    tcase_add_test(tcase, a_flood_of_power_and_settings_does_not_fill_the_queue);
    return suite;
}
