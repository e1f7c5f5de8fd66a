/* Polling, pacing, chains, broadcasts and kept settings. */
#include "base/array.h"
#include "support/each_profile.h"
#include "support/rig.h"

#include <stdio.h>
#include <string.h>

static struct rig *chain(const char *profile, int length)
{
    struct rig *rig = rig_new();

    for (int id = 1; id <= length; id++) {
        rig_add(rig, profile, id);
    }
    return rig;
}

static void stop_polling(struct rig *rig)
{
    for (size_t i = 0; i < rig->link.display_count; i++) {
        rig->displays[i].poll_interval_ms = 0;
    }
}

static size_t frames_to(const struct rig *rig, size_t display, size_t first)
{
    size_t count = 0;

    for (size_t i = first; i < rig->frame_count; i++) {
        count += rig->frames[i].display == display;
    }
    return count;
}

START_TEST(intervals_are_kept_as_minimums)
{
    struct rig *rig = chain("agneovo-qm", 1);

    rig_start(rig);
    rig_run(rig, 3600000);
    ck_assert_int_le(sim_reads(rig->sims[0], "power"), 721);
    ck_assert_int_ge(sim_reads(rig->sims[0], "power"), 670);
    ck_assert_int_le(sim_reads(rig->sims[0], "volume"), 721);
    ck_assert_int_ge(sim_reads(rig->sims[0], "volume"), 660);
    ck_assert_int_eq(sim_reads(rig->sims[0], "tint"), 12);
    ck_no_offence(rig);
}
END_TEST

START_TEST(without_polling_the_link_is_silent_after_the_full_read)
{
    struct rig *rig = rig_quiet("iiyama-extended");

    ck_assert_int_eq(scheduler_next(rig->scheduler, rig->now_ms).until_ms, INT64_MAX);
}
END_TEST

START_TEST(power_that_is_not_watched_is_read_at_each_full_poll)
{
    struct rig *rig = chain("agneovo-qm", 1);

    rig->displays[0].watch = (struct property_set){0};
    sim_set(rig->sims[0], "power", "OFF");
    rig_warm_up(rig);
    sim_set(rig->sims[0], "power", "ON");
    rig_run(rig, 290000);
    ck_assert_str_eq(rig_state(rig, 0, "power"), "OFF");
    rig_run(rig, 30000);
    ck_shows(rig, 0, "volume");
}
END_TEST

START_TEST(a_one_off_scheduler_reads_nothing_unasked)
{
    struct rig *rig = chain("agneovo-ifp", 1);

    rig->displays[0].on_demand = true;
    rig_start(rig);
    rig_run(rig, 60000);
    ck_assert_uint_eq(rig->frame_count, 0);
    ck_result(rig_await(rig, rig_get(rig, 0, "volume")), "ACK");
    rig_run(rig, 60000);
    ck_assert_uint_eq(rig->frame_count, 2);
}
END_TEST

START_TEST(one_due_poll_runs_after_four_command_exchanges)
{
    static const uint8_t key_code = 0xFD;
    struct rig *rig = chain("agneovo-ifp", 1);
    char pattern[16] = "";

    rig_start(rig);
    rig_run(rig, 100);
    const size_t first = rig->frame_count;
    for (int i = 0; i < 12; i++) {
        rig_set(rig, 0, "key", "up");
    }
    rig_run(rig, 2000);
    for (size_t i = 0; i < 14; i++) {
        pattern[i] = rig->frames[first + i].bytes[7] == key_code ? 'C' : 'p';
    }
    ck_assert_str_eq(pattern, "CCCCpCCCCpCCCC");
}
END_TEST

START_TEST(power_is_known_after_the_first_exchange)
{
    struct rig *rig = chain("iiyama-extended", 1);

    rig_start(rig);
    rig_run(rig, RIG_REPLY_DELAY_MS);
    ck_assert_uint_eq(rig->frame_count, 1);
    ck_assert_str_eq(rig_state(rig, 0, "power"), "ON");
}
END_TEST

START_TEST(a_dragged_slider_lands_within_3_s_whenever_it_starts)
{
    for (int64_t start_ms = 0; start_ms < 20000; start_ms += 170) {
        struct rig *rig = chain("iiyama-extended", 1);
        char text[VALUE_TEXT_SIZE];
        unsigned last = 0;

        rig_start(rig);
        rig_run(rig, start_ms);
        const int64_t began_ms = rig->now_ms;
        for (int level = 1; level <= 50; level++) {
            snprintf(text, sizeof(text), "%d", level);
            last = rig_set(rig, 0, "volume", text);
            rig_run(rig, 10);
        }
        ck_result(rig_await(rig, last), "ACK");
        ck_assert_int_le(rig->now_ms - began_ms, 3000);
        ck_assert_uint_eq(rig->result_count, 50);
        ck_no_offence(rig);
    }
}
END_TEST

static const struct {
    const char *property;
    const char *value;
    int64_t wait_ms;
} waits[] = {
    {"volume", "3", 600},
    {"power", "OFF", 14000},
    {"input", "hdmi2", 5000},
    {"save_settings", "PRESS", 1800},
    {"auto_adjust", "PRESS", 6000},
    {"factory_reset", "PRESS", 30000},
    {"force_power_off", "1", 15000},
};

START_TEST(iiyamas_waits_are_kept_and_no_longer)
{
    struct rig *rig = rig_quiet("iiyama-extended");

    rig->displays[0].allow_destructive = true;
    rig_set(rig, 0, waits[_i].property, waits[_i].value);
    while (sim_writes(rig->sims[0], waits[_i].property) == 0) {
        rig_run_to_frame(rig);
    }
    const int64_t answered_ms = rig->now_ms + RIG_REPLY_DELAY_MS;
    rig_get(rig, 0, "power");
    rig_run_to_frame(rig);
    ck_assert_int_gt(rig->now_ms - answered_ms, waits[_i].wait_ms);
    ck_assert_int_le(rig->now_ms - answered_ms, waits[_i].wait_ms + 100);
    ck_no_offence(rig);
}
END_TEST

START_TEST(a_settle_time_does_not_hold_up_the_neighbours)
{
    struct rig *rig = chain("iiyama-extended", 2);

    stop_polling(rig);
    rig_warm_up(rig);
    rig_set(rig, 0, "power", "OFF");
    rig_run(rig, 2000);
    ck_assert_int_eq(sim_writes(rig->sims[0], "power"), 1);
    ck_assert_int_lt(rig_do(rig, 1, "volume", "3").elapsed_ms, 700);
}
END_TEST

START_TEST(displays_take_turns_and_an_offline_one_goes_last)
{
    struct rig *rig = chain("agneovo-ifp", 3);
    char order[8] = "";

    stop_polling(rig);
    sim_traits(rig->sims[0])->dead = true;
    rig_warm_up(rig);
    rig_run(rig, 100000);
    rig_run_to_frame(rig);
    rig_run(rig, 2000);
    for (size_t i = 0; i < 6; i++) {
        rig_set(rig, i / 2, "key", "up");
    }
    rig_run(rig, 5000);
    ck_assert_uint_eq(rig->result_count, 6);
    for (size_t i = 0; i < 6; i++) {
        order[i] = (char)('1' + rig->results[i].display);
    }
    ck_assert_msg(strcmp(order, "232311") == 0 || strcmp(order, "323211") == 0, "%s", order);
}
END_TEST

START_TEST(a_chain_of_26_with_three_dead_serves_all_that_live)
{
    static const char *const command[][2] = {{"power", "ON"}, {"input", "hdmi2"}, {"volume", "10"}};
    enum {
        LENGTH = 26,
        FRESH_MS = 60000
    };
    struct rig *rig = chain("iiyama-extended", LENGTH);
    unsigned tickets[LENGTH][ARRAY_SIZE(command)];
    long power_reads[LENGTH] = {0};

    for (size_t i = 0; i < LENGTH; i++) {
        sim_traits(rig->sims[i])->dead = i % 9 == 4;
        sim_set(rig->sims[i], "power", "OFF");
    }
    rig_start(rig);
    rig_run(rig, 60000);
    for (size_t i = 0; i < LENGTH * ARRAY_SIZE(command); i++) {
        tickets[i / 3][i % 3] = rig_set(rig, i / 3, command[i % 3][0], command[i % 3][1]);
    }
    for (size_t i = 0; i < LENGTH * ARRAY_SIZE(command); i++) {
        const struct result result = rig_await(rig, tickets[i / 3][i % 3]);
        const bool dead = sim_traits(rig->sims[i / 3])->dead;

        ck_assert_msg((result.status == STATUS_ACK) == !dead, "%zu: %s", i, rig_verdict(&result));
        ck_assert(dead ||
                  strcmp(sim_get(rig->sims[i / 3], command[i % 3][0]), command[i % 3][1]) == 0);
        ck_assert_int_lt(result.elapsed_ms, 220000); /* eight exchanges each, and polls */
    }
    rig_run(rig, 60000);

    /* Every power reading is renewed within FRESH_MS, all through the full read. */
    const size_t first = rig->frame_count;
    for (int window = 0; window < 90; window++) {
        for (size_t i = 0; i < LENGTH; i++) {
            power_reads[i] = sim_reads(rig->sims[i], "power");
        }
        rig_run(rig, FRESH_MS);
        for (size_t i = 0; i < LENGTH; i++) {
            ck_assert(i % 9 == 4 || sim_reads(rig->sims[i], "power") > power_reads[i]);
        }
    }
    for (size_t i = 0; i < LENGTH; i++) {
        if (i % 9 == 4) {
            ck_assert_uint_le(frames_to(rig, i, first), 90 * FRESH_MS / 30000);
        } else {
            ck_shows(rig, i, "schedule_7");
        }
    }
    ck_no_offence(rig);
}
END_TEST

static bool has_broadcast(const struct profile *profile)
{
    return profile->has_broadcast;
}

START_TEST(a_broadcast_reaches_the_chain_which_is_then_read_again)
{
    struct rig *rig = chain(profiles[_i]->name, 2);

    rig_add(rig, profiles[_i]->name, RIG_BROADCAST);
    stop_polling(rig);
    sim_set(rig->sims[0], "input", "hdmi1");
    rig_keep(rig, 0, "input", "hdmi1");
    rig_warm_up(rig);
    ck_assert_int_eq(rig->states[2]->presence, PRESENCE_ONLINE);

    /* The broadcast must wait for this settle time, and the neighbours for the broadcast's. */
    ck_result(rig_do(rig, 1, "power", "OFF"), "ACK");
    ck_result(rig_do(rig, 2, "power", "ON"), "SENT");
    ck_result(rig_do(rig, 2, "input", "hdmi2"), "SENT");
    rig_run(rig, 60000);
    for (size_t i = 0; i < 3; i++) {
        ck_assert_str_eq(rig_state(rig, i, "power"), "ON");
        ck_assert_str_eq(rig_state(rig, i, "input"), "hdmi2");
    }
    ck_no_offence(rig);

    rig->unplugged = true;
    ck_result(rig_do(rig, 2, "input", "hdmi1"), "NAV offline");
    ck_assert_int_eq(rig->states[2]->presence, PRESENCE_OFFLINE);
}
END_TEST

START_TEST(a_broadcast_has_nothing_that_needs_a_read)
{
    struct rig *rig = chain("iiyama-extended", 1);

    rig_add(rig, "iiyama-extended", RIG_BROADCAST);
    rig_start(rig);
    ck_result(rig_do(rig, 1, "contrast", "3"), "NAV unsupported");
    ck_result(rig_do(rig, 1, "tiling", "ON"), "NAV unsupported");
    ck_result(rig_do(rig, 1, "clock", "now"), "NAV unsupported");
    ck_result(rig_do(rig, 1, "power", "toggle"), "NACK write_only");
    ck_result(rig_await(rig, rig_get(rig, 1, NULL)), "NACK write_only");
}
END_TEST

START_TEST(a_kept_setting_is_put_back_until_a_command_changes_it)
{
    struct rig *rig = chain("agneovo-ifp", 1);

    rig_keep(rig, 0, "contrast", "50%");
    sim_set(rig->sims[0], "contrast", "50");
    rig_warm_up(rig);
    sim_set(rig->sims[0], "contrast", "9");
    rig_run(rig, 6000);
    ck_assert_str_eq(sim_get(rig->sims[0], "contrast"), "50");
    ck_assert_uint_eq(rig->result_count, 1);
    ck_assert_str_eq(rig->results[0].result.id.text, "keep");

    ck_result(rig_do(rig, 0, "contrast", "up"), "ACK");
    sim_set(rig->sims[0], "contrast", "9");
    rig_run(rig, 12000);
    ck_assert_str_eq(sim_get(rig->sims[0], "contrast"), "51");

    scheduler_follow_hours(rig->scheduler, 0, HOURS_OPENING);
    rig_run(rig, 6000);
    ck_assert_str_eq(sim_get(rig->sims[0], "contrast"), "50");
}
END_TEST

START_TEST(kept_power_rests_while_closed_and_an_opening_resets_what_is_kept)
{
    struct rig *rig = chain("agneovo-ifp", 1);

    rig_keep(rig, 0, "power", "ON");
    rig_keep(rig, 0, "contrast", "50");
    rig_warm_up(rig);
    ck_result(rig_do(rig, 0, "contrast", "9"), "ACK");
    scheduler_follow_hours(rig->scheduler, 0, HOURS_CLOSED);
    sim_set(rig->sims[0], "power", "OFF");
    rig_run(rig, 60000);
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "OFF");

    scheduler_follow_hours(rig->scheduler, 0, HOURS_OPENING);
    rig_run(rig, 60000);
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "ON");
    ck_assert_str_eq(sim_get(rig->sims[0], "contrast"), "50");
}
END_TEST

START_TEST(keeping_backs_off_while_it_fails)
{
    struct rig *rig = chain("agneovo-ifp", 1);

    rig_keep(rig, 0, "input", "hdmi3");
    sim_set(rig->sims[0], "input", "hdmi1");
    sim_add_fault(rig->sims[0], (struct sim_fault){.kind = _i == 0 ? SIM_REFUSE : SIM_IGNORE_WRITE,
                                                   .access = SIM_WRITES});
    rig_start(rig);
    rig_run(rig, 3600000);
    ck_assert_uint_ge(rig->result_count, 12);
    ck_assert_uint_le(rig->result_count, 20);
}
END_TEST

START_TEST(only_power_is_kept_in_standby)
{
    struct rig *rig = chain("agneovo-ifp", 2);

    rig_keep(rig, 0, "input", "hdmi3");
    rig_keep(rig, 1, "power", "ON");
    sim_set(rig->sims[0], "input", "hdmi1");
    sim_set(rig->sims[0], "power", "OFF");
    sim_set(rig->sims[1], "power", "OFF");
    rig_start(rig);
    rig_run(rig, 60000);
    ck_assert_uint_eq(rig->result_count, 1);
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "OFF");
    ck_assert_str_eq(sim_get(rig->sims[1], "power"), "ON");
}
END_TEST

START_TEST(endless_noise_does_not_block_the_link)
{
    static const uint8_t noise[] = {0x21, 0x00};
    struct rig *rig = rig_quiet("agneovo-ifp");

    scheduler_received(rig->scheduler, noise, sizeof(noise), rig->now_ms);
    const unsigned volume = rig_set(rig, 0, "volume", "3");
    for (int i = 0; i < 40; i++) { /* for a write and its read */
        rig_run(rig, 10);
        scheduler_received(rig->scheduler, noise, sizeof(noise), rig->now_ms);
    }
    ck_assert_ptr_nonnull(rig_find(rig, volume));
}
END_TEST

START_TEST(a_broadcast_does_not_come_between_a_read_and_its_write)
{
    struct rig *rig = chain("agneovo-qm", 1);

    rig_add(rig, "agneovo-qm", RIG_BROADCAST);
    stop_polling(rig);
    rig_warm_up(rig);
    const unsigned volume = rig_set(rig, 0, "volume", "3");
    rig_run_to_frame(rig);
    ck_result(rig_do(rig, 1, "power", "OFF"), "SENT");
    ck_result(rig_await(rig, volume), "ACK");
}
END_TEST

START_TEST(a_waiting_keep_does_not_undo_a_broadcast)
{
    struct rig *rig = chain("agneovo-qm", 1);

    rig_add(rig, "agneovo-qm", RIG_BROADCAST);
    rig_keep(rig, 0, "input", "hdmi1");
    rig_warm_up(rig);
    rig_run(rig, 1000);
    sim_set(rig->sims[0], "input", "vga");
    for (const long reads = sim_reads(rig->sims[0], "input");
         sim_reads(rig->sims[0], "input") == reads;) {
        rig_run_to_frame(rig);
    }
    ck_result(rig_do(rig, 1, "input", "hdmi2"), "SENT");
    rig_run(rig, 60000);
    ck_assert_str_eq(sim_get(rig->sims[0], "input"), "hdmi2");
}
END_TEST

START_TEST(an_offline_display_woken_by_broadcast_is_found_as_it_comes_up)
{
    struct rig *rig = chain("agneovo-qm", 1);

    rig_add(rig, "agneovo-qm", RIG_BROADCAST);
    *sim_traits(rig->sims[0]) =
        (struct sim_traits){.silent_in_standby = true, .boot_ms = 30000 + 500 * _i};
    sim_set(rig->sims[0], "power", "OFF");
    rig->displays[0].power_settle_ms = 10000;
    rig_warm_up(rig);
    ck_result(rig_do(rig, 1, "power", "ON"), "SENT");

    const size_t sent = rig->frame_count;
    rig_run(rig, 9900);
    ck_assert_uint_eq(rig->frame_count, sent);
    const struct result result = rig_do(rig, 0, "input", "hdmi2");
    ck_result(result, "ACK");
    ck_assert_int_lt(result.elapsed_ms, 25000 + 500 * _i);
}
END_TEST

START_TEST(watching_goes_on_after_standby_though_power_is_not_watched)
{
    struct rig *rig = chain("agneovo-qm", 1);

    property_set_remove(&rig->displays[0].watch, POWER_PROPERTY);
    rig->displays[0].full_poll_interval_ms = 0;
    rig_warm_up(rig);
    sim_set(rig->sims[0], "power", "OFF");
    rig_run(rig, 60000);
    sim_set(rig->sims[0], "power", "ON");
    sim_set(rig->sims[0], "volume", "1");
    rig_run(rig, 12000);
    ck_shows(rig, 0, "volume");
}
END_TEST

START_TEST(a_broadcast_that_cannot_be_sent_is_neither_shown_nor_kept)
{
    struct rig *rig = chain("agneovo-vw", 1);

    rig_add(rig, "agneovo-vw", RIG_BROADCAST);
    sim_set(rig->sims[0], "input", "hdmi1");
    rig_keep(rig, 0, "input", "hdmi1");
    rig_warm_up(rig);
    rig->sends_fail = true;
    ck_result(rig_do(rig, 1, "input", "hdmi2"), "TIMEOUT");
    ck_result(rig_do(rig, 1, "brightness", "30"), "TIMEOUT");
    ck_assert_str_eq(rig_state(rig, 0, "brightness"), "null");

    rig->sends_fail = false;
    rig_run(rig, 120000);
    ck_assert_str_eq(sim_get(rig->sims[0], "input"), "hdmi1");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("scheduler: polls and chains");
    TCase *tcase = suite_case(suite, "link");

    tcase_add_test(tcase, intervals_are_kept_as_minimums);
    tcase_add_test(tcase, without_polling_the_link_is_silent_after_the_full_read);
    tcase_add_test(tcase, power_that_is_not_watched_is_read_at_each_full_poll);
    tcase_add_test(tcase, a_one_off_scheduler_reads_nothing_unasked);
    tcase_add_test(tcase, one_due_poll_runs_after_four_command_exchanges);
    tcase_add_test(tcase, power_is_known_after_the_first_exchange);
    tcase_add_test(tcase, a_dragged_slider_lands_within_3_s_whenever_it_starts);
    tcase_add_loop_test(tcase, iiyamas_waits_are_kept_and_no_longer, 0, ARRAY_SIZE(waits));
    tcase_add_test(tcase, a_settle_time_does_not_hold_up_the_neighbours);
    tcase_add_test(tcase, displays_take_turns_and_an_offline_one_goes_last);
    tcase_add_test(tcase, a_chain_of_26_with_three_dead_serves_all_that_live);
    tcase_add_profile_test(tcase, a_broadcast_reaches_the_chain_which_is_then_read_again,
                           has_broadcast);
    tcase_add_test(tcase, a_broadcast_has_nothing_that_needs_a_read);
    tcase_add_test(tcase, a_kept_setting_is_put_back_until_a_command_changes_it);
    tcase_add_test(tcase, kept_power_rests_while_closed_and_an_opening_resets_what_is_kept);
    tcase_add_loop_test(tcase, keeping_backs_off_while_it_fails, 0, 2);
    tcase_add_test(tcase, only_power_is_kept_in_standby);
    tcase_add_test(tcase, endless_noise_does_not_block_the_link);
    tcase_add_test(tcase, a_broadcast_does_not_come_between_a_read_and_its_write);
    tcase_add_test(tcase, a_waiting_keep_does_not_undo_a_broadcast);
    tcase_add_loop_test(tcase, an_offline_display_woken_by_broadcast_is_found_as_it_comes_up, 0,
                        20);
    tcase_add_test(tcase, watching_goes_on_after_standby_though_power_is_not_watched);
    tcase_add_test(tcase, a_broadcast_that_cannot_be_sent_is_neither_shown_nor_kept);
    return suite;
}
