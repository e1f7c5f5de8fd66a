/* What real displays do to their controllers, in each framing, and the variants of a model. */
#include "base/array.h"
#include "codecs/framings/text.h"
#include "support/each_profile.h"
#include "support/rig.h"

#include <string.h>

static struct result get(struct rig *rig, const char *property)
{
    return rig_await(rig, rig_get(rig, 0, property));
}

START_TEST(noise_echo_and_split_replies_cost_no_retry)
{
    static const struct sim_fault faults[] = {
        {.kind = SIM_NOISE, .bytes = "00 00"},
        {.kind = SIM_NOISE, .bytes = "49 4E 46 4F 31 0D"},
        {.kind = SIM_NOISE, .bytes = "21 00 00 00 FF"},
        /* Each of these begins a frame that never ends. */
        {.kind = SIM_NOISE, .bytes = "21 01 00 00 27 01"},
        {.kind = SIM_NOISE, .bytes = "EA 07 01 20"},
        {.kind = SIM_NOISE, .bytes = "31 30 34 38 76 42 30"},
        {.kind = SIM_NOISE, .bytes = "02 49 59 41 41 44 35 30 02"},
        {.kind = SIM_NOISE, .amount = 200},
        {.kind = SIM_ECHO},
        {.kind = SIM_TRICKLE},
        {.kind = SIM_DOUBLE_REPLY},
    };

    for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
        /* A line has no start byte, so text in front of it spoils it. */
        if (profiles[_i]->raw != NULL && i > 0 && faults[i].kind == SIM_NOISE) {
            continue;
        }
        struct rig *rig = rig_quiet(profiles[_i]->name);

        ck_assert(sim_add_fault(rig->sims[0], faults[i]));
        ck_result(rig_do(rig, 0, profile_level(profiles[_i]), "23"), "ACK");
        sim_set(rig->sims[0], profile_level(profiles[_i]), "13");
        ck_assert_int_eq(get(rig, profile_level(profiles[_i])).value.number, 13);
        ck_assert_uint_eq(rig->states[0]->stats.retries, 0);
    }
}
END_TEST

START_TEST(a_late_report_is_not_taken_for_power)
{
    struct rig *rig = rig_quiet(profiles[_i]->name);

    /* It arrives glued to the answer to the read of power. */
    rig->displays[0].retries = 0;
    sim_set(rig->sims[0], profile_level(profiles[_i]), "0");
    const int late_ms = profiles[_i]->timeout_ms < 5000 ? 5000 : 3 * profiles[_i]->timeout_ms;
    sim_add_fault(rig->sims[0],
                  (struct sim_fault){.kind = SIM_LATE_REPLY, .times = 1, .amount = late_ms});
    const int64_t due_ms = rig->now_ms + late_ms;
    ck_result(get(rig, profile_level(profiles[_i])), "TIMEOUT");
    rig_run(rig, due_ms - rig->now_ms);
    const struct result result = get(rig, "power");
    ck_assert_str_eq(rig_text(result.property, &result.value), "ON");
}
END_TEST

START_TEST(a_late_status_does_not_acknowledge_the_next_write)
{
    struct rig *rig = rig_quiet("agneovo-va");

    sim_add_fault(rig->sims[0],
                  (struct sim_fault){.kind = SIM_LATE_REPLY, .times = 2, .amount = 900});
    sim_add_fault(
        rig->sims[0],
        (struct sim_fault){.kind = SIM_LOSE_REQUEST, .property = "aspect", .access = SIM_WRITES});
    const unsigned volume = rig_set(rig, 0, "volume", "3");
    ck_result(rig_do(rig, 0, "aspect", "real"), "TIMEOUT");
    ck_result(rig_await(rig, volume), "ACK");
}
END_TEST

START_TEST(a_late_schedule_is_not_filed_under_the_next_page)
{
    struct rig *rig = rig_quiet("agneovo-qm");

    sim_set(rig->sims[0], "schedule_1", "enabled 01:01 - vga mon once");
    sim_set(rig->sims[0], "schedule_2", "enabled 02:02 - usb tue once");
    sim_traits(rig->sims[0])->reply_delay_ms = 300;
    sim_add_fault(rig->sims[0],
                  (struct sim_fault){.kind = SIM_LATE_REPLY, .times = 1, .amount = 400});
    rig_get(rig, 0, "schedule_1");
    ck_result(get(rig, "schedule_2"), "ACK");
    ck_assert_str_eq(rig_state(rig, 0, "schedule_2"), "enabled 02:02 - usb tue once");
}
END_TEST

START_TEST(another_ids_answer_is_not_taken_and_the_log_names_it)
{
    const bool names_id =
        profiles[_i]->max_id > 0 && text_names_sender(profile_power(profiles[_i])->get);
    struct rig *rig = rig_new();

    sim_add_fault(rig_add(rig, profiles[_i]->name, 1),
                  (struct sim_fault){.kind = names_id ? SIM_WRONG_ID : SIM_LOSE_REPLY});
    rig_start(rig);
    rig_run(rig, 600000);
    ck_assert_str_eq(rig_state(rig, 0, "power"), "null");
    ck_assert_uint_eq(rig->note_count, 1);
    ck_assert_ptr_nonnull(strstr(rig->notes, names_id                          ? "ID 2 answered"
                                             : profile_needs_tcp(profiles[_i]) ? "but silent"
                                                                               : "the cable"));
}
END_TEST

START_TEST(a_short_report_gives_the_fields_it_has)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "agneovo-qm", 1);

    sim_add_fault(sim, (struct sim_fault){.kind = SIM_REPLACE_REPLY,
                                          .property = "volume",
                                          .access = SIM_READS,
                                          .bytes = "21 01 00 00 04 01 45 32 52"});
    sim_add_fault(sim, (struct sim_fault){.kind = SIM_REPLACE_REPLY,
                                          .property = "tint",
                                          .access = SIM_READS,
                                          .bytes = "21 01 00 00 08 01 33 64 00 32 32 00 7E"});
    rig->displays[0].poll_interval_ms = 0;
    rig_warm_up(rig);
    ck_assert_str_eq(rig_state(rig, 0, "volume"), "50");
    ck_assert_str_eq(rig_state(rig, 0, "audio_out_volume"), "null");
    ck_assert_str_eq(rig_state(rig, 0, "tint"), "0");
    ck_assert_str_eq(rig_state(rig, 0, "gamma"), "null");
    ck_result(rig_do(rig, 0, "gamma", "mode1"), "NAV unsupported");

    static const uint8_t write[] = {0x08, 0x01, 0x32, 0x64, 0x00, 0x07, 0x32, 0x00};
    rig_set(rig, 0, "contrast", "7");
    for (int frame = 0; frame < 3; frame++) { /* a short record is read twice */
        rig_run_to_frame(rig);
    }
    ck_assert_mem_eq(rig->frames[rig->frame_count - 1].bytes + 5, write, sizeof(write));
}
END_TEST

START_TEST(the_vas_short_record_is_completed_from_its_manual)
{
    static const uint8_t write[] = {0x0A, 0x01, 0x32, 0x05, 0x11, 0x12, 0x37, 0x37, 0x37, 0x03};
    struct rig *rig = rig_quiet("agneovo-va");

    sim_add_fault(rig->sims[0], (struct sim_fault){.kind = SIM_REPLACE_REPLY,
                                                   .times = 1,
                                                   .bytes = "21 01 00 00 06 01 33 10 11 12 07"});
    ck_result(rig_do(rig, 0, "backlight", "5"), "ACK");
    ck_assert_mem_eq(rig->frames[rig->frame_count - 2].bytes + 5, write, sizeof(write));
}
END_TEST

START_TEST(a_short_parameter_is_null_and_without_a_maximum_is_not_written)
{
    struct rig *rig = rig_new();

    sim_add_fault(rig_add(rig, "iiyama-extended", 1),
                  (struct sim_fault){.kind = SIM_SHORT_REPORT, .property = "volume", .amount = 10});
    rig_warm_up(rig);
    ck_assert_str_eq(rig_state(rig, 0, "volume"), "null");
    ck_result(rig_do(rig, 0, "volume", "5"), "NAV unsupported");
}
END_TEST

START_TEST(a_refused_watched_row_is_null_logged_once_and_asked_in_every_sixth_round)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, _i == 0 ? "agneovo-qm" : "iiyama-extended", 1);

    rig_warm_up(rig);
    sim_add_fault(sim, (struct sim_fault){.kind = SIM_REFUSE, .property = "volume"});
    rig_run(rig, 3600000);
    ck_assert_str_eq(rig_state(rig, 0, "volume"), "null");
    ck_assert_uint_eq(rig->times_offline[0], 0);
    ck_assert_uint_eq(rig->note_count, 1);
    ck_assert_uint_ge(sim_faults_struck(sim), 100);
    ck_assert_uint_le(sim_faults_struck(sim), 120 + 13);

    sim_clear_faults(sim);
    rig_run(rig, 40000);
    sim_set(sim, "volume", "4");
    rig_run(rig, 12000);
    ck_assert_str_eq(rig_state(rig, 0, "volume"), "4");
}
END_TEST

START_TEST(a_read_that_is_never_answered_does_not_stop_the_rest)
{
    struct rig *rig = rig_new();

    sim_add_fault(rig_add(rig, profiles[_i]->name, 1),
                  (struct sim_fault){.kind = SIM_LOSE_REQUEST, .property = "input"});
    rig_warm_up(rig);
    rig_run(rig, 600000);
    ck_assert_str_eq(rig_state(rig, 0, "input"), "null");
    ck_shows(rig, 0, profile_level(profiles[_i]));
    ck_assert_uint_eq(rig->times_offline[0], 0);
}
END_TEST

START_TEST(without_a_checksum_an_unlikely_value_must_stay_to_be_believed)
{
    struct rig *rig = rig_quiet("agneovo-vw");

    sim_set(rig->sims[0], "contrast", "40");
    sim_add_fault(
        rig->sims[0],
        (struct sim_fault){.kind = SIM_REPLACE_REPLY, .times = 1, .bytes = "EA 07 01 20 61 A8 0D"});
    ck_assert_int_eq(get(rig, "contrast").value.number, 40);
    sim_set(rig->sims[0], "input", "unknown_0x02");
    ck_result(get(rig, "input"), "ACK");
    ck_assert_str_eq(rig_state(rig, 0, "input"), "unknown_0x02");
}
END_TEST

START_TEST(a_maximum_is_read_before_the_first_write)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "iiyama-extended", 1);

    sim_set_max(sim, "sharpness", 24);
    sim_set_max(sim, "h_resolution", 4096);
    rig_start(rig);
    const struct result result = rig_do(rig, 0, "sharpness", "25");
    ck_result(result, "NACK out_of_range");
    ck_assert_ptr_nonnull(strstr(result.message, "0 to 24"));
    ck_assert_int_eq(rig_do(rig, 0, "sharpness", "50%").value.number, 12);
    ck_result(rig_do(rig, 0, "h_resolution", "1920"), "ACK");
    ck_no_offence(rig);
}
END_TEST

START_TEST(page_02_is_left_alone_where_its_layout_is_another)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "iiyama-extended", 1);

    sim_traits(sim)->low_page_2 = true;
    sim_set(sim, "temperature", "-7");
    rig_start(rig);
    ck_result(rig_do(rig, 0, "tiling", "ON"), "NAV unsupported");
    ck_result(rig_do(rig, 0, "still_capture", "PRESS"), "NAV unsupported");
    ck_result(rig_do(rig, 0, "contrast", "3"), "ACK");
    rig_run(rig, 1000000);
    ck_assert_uint_eq(rig->states[0]->full_reads, 1);
    ck_assert_str_eq(rig_state(rig, 0, "temperature"), "-7");
    ck_shows(rig, 0, "temperature_2");
    ck_assert_str_eq(rig_state(rig, 0, "gamma"), "null");
    ck_assert_uint_eq(rig->note_count, 1);
    ck_no_offence(rig);
}
END_TEST

START_TEST(a_layout_check_that_fails_is_tried_again_later)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "iiyama-extended", 1);

    sim_add_fault(sim, (struct sim_fault){.kind = _i == 0 ? SIM_REFUSE : SIM_LOSE_REPLY,
                                          .property = "monitor_id"});
    rig_warm_up(rig);
    ck_assert_uint_le(sim_faults_struck(sim), 3);
    ck_shows(rig, 0, "temperature");
    ck_result(rig_do(rig, 0, "tiling", "ON"), _i == 0 ? "NAV unsupported" : "TIMEOUT");
    ck_assert_int_eq(sim_writes(sim, "tiling"), 0);
    sim_clear_faults(sim);
    ck_result(rig_do(rig, 0, "tiling", "ON"), "ACK");
}
END_TEST

START_TEST(text_is_plain_or_hex_pairs_as_the_model_name_is)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "iiyama-extended", 1);

    sim_traits(sim)->hex_text = _i == 1;
    sim_set(sim, "serial", "31323334");
    rig->displays[0].on_demand = true;
    rig_start(rig);
    ck_result(get(rig, "serial"), "ACK");
    ck_assert_str_eq(rig_state(rig, 0, "serial"), "31323334");
    ck_shows(rig, 0, "model");
    ck_result(rig_do(rig, 0, "asset_tag", "A long tag that fills all of it."), "ACK");
    ck_result(rig_do(rig, 0, "asset_tag", "4142"), "ACK");
    ck_assert_str_eq(sim_get(sim, "asset_tag"), "4142");
    ck_assert_str_eq(get(rig, "asset_tag").value.text, "4142");

    sim_add_fault(sim, (struct sim_fault){.kind = SIM_SHORT_REPORT, .amount = 10});
    ck_result(rig_do(rig, 0, "asset_tag", "x"), "NAV unsupported");
    ck_no_offence(rig);
}
END_TEST

START_TEST(the_time_is_taken_anew_for_a_retry)
{
    struct rig *rig = rig_quiet("iiyama-extended");

    ck_assert_str_eq(rig_do(rig, 0, "clock", "now").value.text, "2026-03-01T08:00");
    rig_run(rig, 2000);
    sim_add_fault(rig->sims[0],
                  (struct sim_fault){.kind = SIM_LOSE_REQUEST, .times = 1, .access = SIM_WRITES});
    ck_assert_str_eq(rig_do(rig, 0, "clock", "now").value.text, "2026-03-01T08:01");
    ck_assert_str_eq(sim_get(rig->sims[0], "clock"), "2026-03-01T08:01");
}
END_TEST

START_TEST(every_reply_header_and_start_byte_is_understood)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "iiyama-extended", 16);

    sim_traits(sim)->header = (enum sim_header)_i;
    sim_traits(sim)->start_byte_01 = true;
    rig->displays[0].start_byte = 0x01;
    rig_warm_up(rig);
    ck_result(rig_do(rig, 0, "brightness", "8"), "ACK");
    ck_assert_uint_eq(rig->states[0]->stats.retries, 0);
    ck_no_offence(rig);
}
END_TEST

START_TEST(every_form_of_acknowledgement_is_understood)
{
    struct rig *rig = rig_quiet("agneovo-ifp");

    sim_traits(rig->sims[0])->generic_ack = _i == 1;
    sim_traits(rig->sims[0])->status_before_report = true;
    ck_result(rig_do(rig, 0, "volume", "65"), "ACK");
    ck_assert_int_eq(get(rig, "volume").value.number, 65);
}
END_TEST

START_TEST(not_ready_is_no_refusal)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "iiyama-extended", 1);

    rig_warm_up(rig);
    sim_add_fault(sim,
                  (struct sim_fault){.kind = SIM_PARSE_ERROR, .times = 3, .property = "volume"});
    sim_set(sim, "volume", "4");
    rig_run(rig, 25000);
    ck_assert_str_eq(rig_state(rig, 0, "volume"), "4");
    ck_assert_uint_eq(rig->note_count, 0);
}
END_TEST

START_TEST(a_maximum_that_a_write_may_move_is_read_again)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "iiyama-extended", 1);

    sim_set_max(sim, "tiling_position", 4);
    rig_warm_up(rig);
    rig_set(rig, 0, "tiling_h_monitors", "5");
    sim_set_max(sim, "tiling_position", 10);
    ck_result(rig_do(rig, 0, "tiling_position", "9"), "ACK");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("scheduler: quirks");
    TCase *tcase = suite_case(suite, "quirks");

    tcase_add_profile_test(tcase, noise_echo_and_split_replies_cost_no_retry, profile_has_level);
    tcase_add_profile_test(tcase, a_late_report_is_not_taken_for_power, profile_has_level);
    tcase_add_test(tcase, a_late_status_does_not_acknowledge_the_next_write);
    tcase_add_test(tcase, a_late_schedule_is_not_filed_under_the_next_page);
    tcase_add_profile_test(tcase, another_ids_answer_is_not_taken_and_the_log_names_it,
                           profile_has_level);
    tcase_add_test(tcase, a_short_report_gives_the_fields_it_has);
    tcase_add_test(tcase, the_vas_short_record_is_completed_from_its_manual);
    tcase_add_test(tcase, a_short_parameter_is_null_and_without_a_maximum_is_not_written);
    tcase_add_loop_test(
        tcase, a_refused_watched_row_is_null_logged_once_and_asked_in_every_sixth_round, 0, 2);
    tcase_add_profile_test(tcase, a_read_that_is_never_answered_does_not_stop_the_rest,
                           profile_has_level);
    tcase_add_test(tcase, without_a_checksum_an_unlikely_value_must_stay_to_be_believed);
    tcase_add_test(tcase, a_maximum_is_read_before_the_first_write);
    tcase_add_test(tcase, page_02_is_left_alone_where_its_layout_is_another);
    tcase_add_loop_test(tcase, a_layout_check_that_fails_is_tried_again_later, 0, 2);
    tcase_add_loop_test(tcase, text_is_plain_or_hex_pairs_as_the_model_name_is, 0, 2);
    tcase_add_test(tcase, the_time_is_taken_anew_for_a_retry);
    tcase_add_loop_test(tcase, every_reply_header_and_start_byte_is_understood, 0,
                        SIM_HEADER_ID_ZERO + 1);
    tcase_add_loop_test(tcase, every_form_of_acknowledgement_is_understood, 0, 2);
    tcase_add_test(tcase, not_ready_is_no_refusal);
    tcase_add_test(tcase, a_maximum_that_a_write_may_move_is_read_again);
    return suite;
}
