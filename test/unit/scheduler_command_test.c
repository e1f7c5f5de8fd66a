/* Commands on one display: order, merging, retries, reads before and after, and their results. */
#include "base/array.h"
#include "link/queue.h"
#include "support/rig.h"

#include <stdio.h>
#include <string.h>

static void fault(struct rig *rig, enum sim_fault_kind kind, int times, enum sim_access access)
{
    ck_assert(sim_add_fault(rig->sims[0],
                            (struct sim_fault){.kind = kind, .times = times, .access = access}));
}

START_TEST(an_ack_carries_value_code_and_attempts)
{
    struct rig *rig = rig_quiet("agneovo-ifp");
    const struct result result = rig_do(rig, 0, "volume", "20");

    ck_result(result, "ACK");
    ck_assert_str_eq(result.property_name, "volume");
    ck_assert_int_eq(result.value.number, 20);
    ck_assert_int_eq(result.code, 0);
    ck_assert_int_eq(result.attempts, 1);
    ck_assert(result.verified);
    ck_assert_int_eq(result.elapsed_ms,
                     RIG_REPLY_DELAY_MS + rig->displays[0].command_gap_ms + RIG_REPLY_DELAY_MS);
    ck_assert_str_eq(rig_state(rig, 0, "volume"), "20");
    ck_assert_str_eq(sim_get(rig->sims[0], "volume"), "20");
}
END_TEST

START_TEST(a_newer_value_replaces_a_waiting_one_and_goes_to_the_back)
{
    struct rig *rig = rig_quiet("agneovo-ifp");
    const unsigned old = rig_set(rig, 0, "volume", "10");
    const unsigned between = rig_set(rig, 0, "contrast", "33");
    const unsigned newer = rig_set(rig, 0, "volume", "11");

    ck_result(rig_await(rig, newer), "ACK");
    ck_result(rig_await(rig, old), "SUPERSEDED");
    ck_assert_int_lt(rig_find(rig, between)->at_ms, rig_find(rig, newer)->at_ms);
    ck_assert_int_eq(sim_writes(rig->sims[0], "volume"), 1);
}
END_TEST

START_TEST(a_repeated_value_keeps_its_place)
{
    struct rig *rig = rig_quiet("agneovo-ifp");
    const unsigned old = rig_set(rig, 0, "volume", "10");
    const unsigned between = rig_set(rig, 0, "contrast", "33");
    const unsigned repeat = rig_set(rig, 0, "volume", "10");

    ck_result(rig_await(rig, between), "ACK");
    ck_result(rig_await(rig, old), "SUPERSEDED");
    ck_assert_int_lt(rig_find(rig, repeat)->at_ms, rig_find(rig, between)->at_ms);
}
END_TEST

START_TEST(a_repeated_value_still_has_the_last_word_over_a_step)
{
    struct rig *rig = rig_quiet("agneovo-ifp");

    rig_set(rig, 0, "volume", "10");
    rig_set(rig, 0, "volume", "up");
    rig_set(rig, 0, "volume", "10");
    rig_run(rig, 5000);
    ck_assert_str_eq(sim_get(rig->sims[0], "volume"), "10");
}
END_TEST

START_TEST(keys_steps_and_toggles_are_never_merged)
{
    struct rig *rig = rig_quiet("agneovo-ifp");

    sim_set(rig->sims[0], "contrast", "40");
    for (int i = 0; i < 3; i++) {
        rig_set(rig, 0, "key", "menu");
        rig_set(rig, 0, "contrast", "up");
        rig_set(rig, 0, "mute", "toggle");
    }
    rig_run(rig, 5000);
    ck_assert_int_eq(sim_writes(rig->sims[0], "key/menu"), 3);
    ck_assert_int_eq(sim_writes(rig->sims[0], "mute"), 3);
    ck_assert_str_eq(sim_get(rig->sims[0], "contrast"), "43");
}
END_TEST

START_TEST(a_full_queue_refuses_but_still_merges)
{
    struct rig *rig = rig_quiet("agneovo-ifp");

    rig_set(rig, 0, "volume", "1");
    for (int i = 1; i < QUEUE_MAX; i++) {
        rig_set(rig, 0, "key", "up");
    }
    ck_assert_uint_eq(rig->result_count, 0);

    const unsigned extra = rig_set(rig, 0, "key", "up");
    const unsigned merged = rig_set(rig, 0, "volume", "2");
    ck_result(rig_await(rig, extra), "NAV queue_full");
    ck_result(rig_await(rig, merged), "ACK");
    ck_assert_int_eq(sim_writes(rig->sims[0], "key"), QUEUE_MAX - 1);
}
END_TEST

static const enum sim_fault_kind passing_faults[] = {SIM_LOSE_REQUEST, SIM_LOSE_REPLY,
                                                     SIM_CORRUPT_REPLY, SIM_PARSE_ERROR};

START_TEST(silence_corruption_and_parse_errors_are_retried)
{
    static const char *const settings[][2] = {
        {"agneovo-va", "volume"}, {"iiyama-basic", "backlight"}, {"iiyama-extended", "volume"}};

    for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
        struct rig *rig = rig_quiet(settings[i][0]);

        fault(rig, passing_faults[_i], 2, SIM_WRITES);
        const struct result result = rig_do(rig, 0, settings[i][1], "20");
        ck_result(result, "ACK");
        ck_assert_int_eq(result.attempts, 3);
        ck_assert_uint_eq(rig->states[0]->stats.retries, 2);
        ck_no_offence(rig);
    }
}
END_TEST

START_TEST(a_key_goes_out_again_only_after_a_parse_error)
{
    const bool parse_error = passing_faults[_i] == SIM_PARSE_ERROR;
    struct rig *rig = rig_quiet("agneovo-ifp");

    fault(rig, passing_faults[_i], 1, SIM_WRITES);
    const struct result result = rig_do(rig, 0, "key", "ok");
    ck_result(result, parse_error ? "ACK" : "TIMEOUT");
    ck_assert_int_eq(result.attempts, parse_error ? 2 : 1);
    ck_assert_int_eq(sim_writes(rig->sims[0], "key"), passing_faults[_i] != SIM_LOSE_REQUEST);
}
END_TEST

static const struct {
    const char *profile;
    int status;
    const char *verdict;
    int attempts;
} refusals[] = {
    {"agneovo-va", 1, "NACK over_limit", 1},      {"agneovo-va", 2, "NACK under_limit", 1},
    {"agneovo-va", 3, "NAV cancelled", 1},        {"agneovo-qm", 4, "NACK parse_error", 3},
    {"agneovo-ifp", 3, "NACK cancelled", 1},      {"agneovo-ifp", 4, "NAV parse_error", 3},
    {"iiyama-extended", 1, "NAV unsupported", 1},
};

START_TEST(a_refusal_is_reported_under_its_manuals_name)
{
    struct rig *rig = rig_quiet(refusals[_i].profile);

    sim_add_fault(rig->sims[0], (struct sim_fault){.kind = SIM_REFUSE,
                                                   .access = SIM_WRITES,
                                                   .amount = refusals[_i].status});
    const struct result result = rig_do(rig, 0, "volume", "21");
    ck_result(result, refusals[_i].verdict);
    ck_assert_int_eq(result.code, refusals[_i].status);
    ck_assert_int_eq(result.attempts, refusals[_i].attempts);
    ck_shows(rig, 0, "volume");
}
END_TEST

START_TEST(a_record_is_read_just_before_it_is_written)
{
    struct rig *rig = rig_quiet("agneovo-qm");

    sim_set(rig->sims[0], "sharpness", "90");
    ck_result(rig_do(rig, 0, "contrast", "12"), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "sharpness"), "90");
    ck_assert_str_eq(rig_state(rig, 0, "sharpness"), "90");
}
END_TEST

START_TEST(a_record_that_cannot_be_read_is_not_written)
{
    struct rig *rig = rig_quiet("agneovo-qm");

    sim_add_fault(rig->sims[0], (struct sim_fault){.kind = SIM_LOSE_REPLY, .property = "contrast"});
    const struct result result = rig_do(rig, 0, "contrast", "12");
    ck_result(result, "TIMEOUT");
    ck_assert_int_eq(result.attempts, 0);
    ck_assert_ptr_nonnull(strstr(result.message, "nothing was written"));

    sim_set(rig->sims[0], "power", "OFF");
    ck_result(rig_do(rig, 0, "volume", "12"), "NAV standby");

    sim_set(rig->sims[0], "power", "ON");
    ck_result(rig_await(rig, rig_get(rig, 0, "power")), "ACK");
    sim_traits(rig->sims[0])->dead = true;
    ck_result(rig_do(rig, 0, "volume", "12"), "NAV offline");
    ck_assert_int_eq(sim_writes(rig->sims[0], "contrast") + sim_writes(rig->sims[0], "volume"), 0);
}
END_TEST

START_TEST(a_step_starts_from_a_fresh_read_and_a_retry_resends_its_value)
{
    struct rig *rig = rig_quiet("agneovo-va");

    sim_set(rig->sims[0], "volume", "28");
    fault(rig, SIM_LOSE_REPLY, 1, SIM_WRITES);
    ck_assert_int_eq(rig_do(rig, 0, "volume", "up").value.number, 29);
    ck_assert_str_eq(sim_get(rig->sims[0], "volume"), "29");
    ck_result(rig_do(rig, 0, "volume", "up"), "ACK");
    ck_result(rig_do(rig, 0, "volume", "up"), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "volume"), "30");
    ck_no_offence(rig);
}
END_TEST

START_TEST(without_a_status_the_read_back_decides)
{
    struct rig *rig = rig_quiet(_i == 0 ? "agneovo-vw" : "iiyama-basic");

    ck_result(rig_do(rig, 0, "backlight", "13"), "ACK");
    fault(rig, SIM_IGNORE_WRITE, 0, SIM_WRITES);
    ck_result(rig_do(rig, 0, "backlight", "14"), "NAV not_applied");
    ck_assert_str_eq(rig_state(rig, 0, "backlight"), "13");
    fault(rig, SIM_LOSE_REPLY, 0, SIM_READS);
    ck_result(rig_do(rig, 0, "backlight", "15"), "TIMEOUT");
    ck_no_offence(rig);
}
END_TEST

START_TEST(what_cannot_be_read_is_sent)
{
    struct rig *rig = rig_quiet("agneovo-vw");

    ck_assert_str_eq(rig_state(rig, 0, "brightness"), "null");
    ck_result(rig_do(rig, 0, "brightness", "40"), "SENT");
    ck_assert_str_eq(rig_state(rig, 0, "brightness"), "40");
    ck_result(rig_do(rig, 0, "brightness", "up"), "NACK write_only");
    ck_result(rig_await(rig, rig_get(rig, 0, "brightness")), "NACK write_only");
    ck_result(rig_do(rig_quiet("iiyama-basic"), 0, "key", "av_mute"), "SENT");
}
END_TEST

START_TEST(a_wrong_request_sends_nothing)
{
    struct rig *rig = rig_quiet("agneovo-va");
    const size_t sent = rig->frame_count;

    ck_result(rig_do(rig, 0, "loudness", "1"), "NACK unknown_property");
    ck_assert_ptr_nonnull(strstr(rig_do(rig, 0, "volme", "1").message, "did you mean 'volume'?"));
    ck_result(rig_do(rig, 0, "mute", "ON"), "NAV unsupported");
    ck_result(rig_do(rig, 0, "temperature", "1"), "NACK read_only");
    ck_result(rig_do(rig, 0, "factory_reset", "PRESS"), "NACK not_allowed");
    ck_result(rig_do(rig, 0, "volume", "31"), "NACK out_of_range");

    const struct result result = rig_do(rig, 0, "input", "vga");
    ck_result(result, "NACK bad_value");
    ck_assert_str_eq(result.message, "input takes one of hdmi1, hdmi2, hdmi3, usb.");
    ck_assert_uint_eq(rig->frame_count, sent);
}
END_TEST

START_TEST(a_key_and_a_reset_are_followed_by_reads)
{
    struct rig *rig = rig_quiet("agneovo-ifp");

    sim_set(rig->sims[0], "volume", "77");
    ck_result(rig_do(rig, 0, "key", "menu"), "ACK");
    rig_run(rig, 1000);
    ck_assert_str_eq(rig_state(rig, 0, "volume"), "77");

    rig = rig_quiet("agneovo-va");
    rig->displays[0].allow_destructive = true;
    ck_result(rig_do(rig, 0, "factory_reset", "PRESS"), "ACK");
    sim_set(rig->sims[0], "bass", "3");
    rig_run(rig, 10000);
    ck_assert_str_eq(rig_state(rig, 0, "bass"), "3");
}
END_TEST

START_TEST(a_read_of_everything_yields_to_commands_and_has_one_result)
{
    struct rig *rig = rig_quiet("agneovo-qm");

    sim_set(rig->sims[0], "language", "russian");
    const unsigned all = rig_get(rig, 0, NULL);
    rig_run(rig, 200);
    ck_result(rig_do(rig, 0, "volume", "3"), "ACK");
    ck_assert_ptr_null(rig_find(rig, all));

    const unsigned second = rig_get(rig, 0, NULL);
    const struct result result = rig_await(rig, all);
    ck_result(result, "ACK");
    ck_assert_str_eq(result.property_name, "");
    ck_assert_str_eq(rig_state(rig, 0, "language"), "russian");

    sim_add_fault(rig->sims[0], (struct sim_fault){.kind = SIM_LOSE_REPLY, .property = "language"});
    ck_result(rig_await(rig, second), "TIMEOUT");
    ck_assert_uint_eq(rig->result_count, 3);
}
END_TEST

START_TEST(stopping_ends_every_command)
{
    struct rig *rig = rig_quiet("agneovo-ifp");

    fault(rig, SIM_LOSE_REPLY, 0, SIM_WRITES);
    const unsigned in_flight = rig_set(rig, 0, "volume", "1");
    const unsigned waiting = rig_set(rig, 0, "mute", "ON");
    rig_run_to_frame(rig);
    scheduler_stop(rig->scheduler, rig->now_ms);
    ck_result(rig_find(rig, in_flight)->result, "TIMEOUT");
    ck_result(rig_find(rig, waiting)->result, "NAV stopping");
}
END_TEST

START_TEST(a_schedule_changes_only_in_the_keys_given)
{
    struct rig *rig = rig_quiet("agneovo-va");

    ck_assert(sim_set(rig->sims[0], "schedule_3", "enabled 06:30 22:00 usb mon,sun weekly tag3"));
    const struct result result = rig_do(rig, 0, "schedule_3", "off=null");
    ck_assert_str_eq(rig_text(result.property, &result.value),
                     "enabled 06:30 - usb mon,sun weekly");
    ck_assert_str_eq(sim_get(rig->sims[0], "schedule_3"),
                     "enabled 06:30 - usb mon,sun weekly tag3");

    rig = rig_quiet("iiyama-extended");
    ck_assert(sim_set(rig->sims[0], "schedule_7", "enabled 06:30 22:00 last mon daily"));
    ck_result(rig_do(rig, 0, "schedule_7", "on=7:00"), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "schedule_7"), "enabled 07:00 22:00 last mon daily");
    ck_assert_str_eq(rig_state(rig, 0, "schedule_7"),
                     "enabled 07:00 22:00 last mon,tue,wed,thu,fri,sat,sun weekly");
    ck_result(rig_do(rig, 0, "schedule_7", "days=sat"), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "schedule_7"), "enabled 07:00 22:00 last sat weekly");
}
END_TEST

static size_t encode_all_but_input(const struct query *query, uint8_t frame[FRAME_MAX])
{
    const struct property *input = profile_property(profile_find("agneovo-qm"), "input");

    return query->message == input->get || query->message == input->set
               ? 0
               : codec_a6.encode(query, frame);
}

START_TEST(a_query_that_does_not_fit_its_framing_is_refused)
{
    static struct codec codec;
    static struct profile profile;
    struct rig *rig = rig_new();

    rig_add(rig, "agneovo-qm", 1);
    codec = codec_a6;
    codec.encode = encode_all_but_input;
    profile = *rig->displays[0].profile;
    profile.codec = &codec;
    rig->displays[0].profile = &profile;
    rig_warm_up(rig);

    const struct result result = rig_do(rig, 0, "input", "hdmi2");
    ck_result(result, "NACK bad_value");
    ck_assert_uint_eq(result.attempts, 0);
    ck_result(rig_do(rig, 0, "volume", "3"), "ACK");
    ck_assert_uint_eq(rig->times_offline[0], 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("scheduler: commands");
    TCase *tcase = suite_case(suite, "commands");

    tcase_add_test(tcase, an_ack_carries_value_code_and_attempts);
    tcase_add_test(tcase, a_newer_value_replaces_a_waiting_one_and_goes_to_the_back);
    tcase_add_test(tcase, a_repeated_value_keeps_its_place);
    tcase_add_test(tcase, a_repeated_value_still_has_the_last_word_over_a_step);
    tcase_add_test(tcase, keys_steps_and_toggles_are_never_merged);
    tcase_add_test(tcase, a_full_queue_refuses_but_still_merges);
    tcase_add_loop_test(tcase, silence_corruption_and_parse_errors_are_retried, 0,
                        ARRAY_SIZE(passing_faults));
    tcase_add_loop_test(tcase, a_key_goes_out_again_only_after_a_parse_error, 0,
                        ARRAY_SIZE(passing_faults));
    tcase_add_loop_test(tcase, a_refusal_is_reported_under_its_manuals_name, 0,
                        ARRAY_SIZE(refusals));
    tcase_add_test(tcase, a_record_is_read_just_before_it_is_written);
    tcase_add_test(tcase, a_record_that_cannot_be_read_is_not_written);
    tcase_add_test(tcase, a_step_starts_from_a_fresh_read_and_a_retry_resends_its_value);
    tcase_add_loop_test(tcase, without_a_status_the_read_back_decides, 0, 2);
    tcase_add_test(tcase, what_cannot_be_read_is_sent);
    tcase_add_test(tcase, a_wrong_request_sends_nothing);
    tcase_add_test(tcase, a_key_and_a_reset_are_followed_by_reads);
    tcase_add_test(tcase, a_read_of_everything_yields_to_commands_and_has_one_result);
    tcase_add_test(tcase, stopping_ends_every_command);
    tcase_add_test(tcase, a_schedule_changes_only_in_the_keys_given);
    tcase_add_test(tcase, a_query_that_does_not_fit_its_framing_is_refused);
    return suite;
}
