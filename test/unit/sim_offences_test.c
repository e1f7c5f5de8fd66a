/* What the simulated displays count as an offence, and what they let pass. */
#include "base/array.h"
#include "support/frames.h"
#include "support/sim_lab.h"

#include <stdio.h>
#include <string.h>

START_TEST(a6_refuses_what_its_manual_lacks)
{
    static const struct {
        const char *profile;
        const char *request;
        const char *reply;
        enum sim_offence offence;
    } cases[] = {
        {"agneovo-qm", "44 20 16", "00 01", SIM_UNDEFINED},
        {"agneovo-qm", "44 05", "00 04", SIM_MALFORMED},
        {"agneovo-qm", "34 05", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "A0", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "00 00", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "A1 01", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "5B 08", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "5A 01 06 1E 16 00 0D FE 00", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "5A 11 18 00 16 00 0D FE 00", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "5A 11 06 1E 16 00 0D FE 01", "00 03", SIM_UNDEFINED},
        {"agneovo-va", "C1 02", "00 03", SIM_UNDEFINED},
        {"agneovo-va", "32 32 37 64", "00 04", SIM_MALFORMED},
        {"agneovo-ifp", "18 02", "00 03", SIM_UNDEFINED},
        {"agneovo-ifp", "1C 03", "00 04", SIM_UNDEFINED},
        {"agneovo-ifp", "33", "00 03", SIM_UNDEFINED},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        lab_tear_down();
        lab_set_up();
        lab_start(cases[i].profile);
        ck_assert_str_eq(lab_a6(1, cases[i].request), cases[i].reply);
        lab_expect_one_offence(cases[i].offence);
    }
}
END_TEST

START_TEST(iiyama_refuses_what_its_manual_lacks)
{
    static const struct {
        const char *head;
        const char *request;
        const char *reply;
        enum sim_offence offence;
    } cases[] = {
        {"A0C", "0014", "0100140000000000", SIM_UNDEFINED},
        {"A0C", "001E", "01001E0000000000", SIM_UNDEFINED},
        {"A0E", "00600002", "0100600000120002", SIM_UNDEFINED},
        {"A0E", "00FC0004", "0100FC0000780004", SIM_UNDEFINED},
        {"A0E", "023E0002", "01023E00000A0002", SIM_UNDEFINED},
        {"A0E", "02780001", "0102780000000001", SIM_UNDEFINED},
        {"A0C", "008c", "BE", SIM_MALFORMED},
        {"A1C", "0010", "BE", SIM_MALFORMED},
        {"A0G", "0010", "BE", SIM_MALFORMED},
        {"A0A", "C299", "BE", SIM_UNDEFINED},
        {"A0A", "C203D60002", "01C203D60002", SIM_UNDEFINED},
        {"A0A", "C21218021E02173B00", "C3120118021E02173B00", SIM_UNDEFINED},
        {"A0A", "C21400061E1600037F06", "C3140100061E1600037F06", SIM_UNDEFINED},
        {"A0A", "C214000", "BE", SIM_MALFORMED},
        {"*0C", "0010", "", SIM_UNDEFINED},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        lab_tear_down();
        lab_set_up();
        lab_start("iiyama-extended");
        ck_assert_str_eq(lab_iya(cases[i].head, cases[i].request), cases[i].reply);
        lab_expect_one_offence(cases[i].offence);
    }
}
END_TEST

START_TEST(the_other_framings_refuse_by_silence)
{
    lab_start("agneovo-vw");
    ck_assert_str_eq(lab_ask("EA 07 01 67 60 00 0D"), "");
    lab_ask("EA 07 01 73 50 02 0D");
    lab_ask("EA 07 01 73 61 65 0D");
    lab_ask("EA 07 FD 67 AD 00 0D");
    ck_assert_uint_eq(sim_bus_offences_of(lab.bus, SIM_UNDEFINED), 4);
    ck_assert_str_eq(sim_get(lab.display, "contrast"), "62");

    lab_tear_down();
    lab_set_up();
    lab_start("iiyama-basic");
    ck_assert_str_eq(lab_basic("1048_r4\r"), "");
    ck_assert_str_eq(lab_basic("1048_b101\r"), "");
    ck_assert_str_eq(lab_basic("1048_b50\r"), "");
    ck_assert_str_eq(lab_basic("1048vl\r"), "");
    ck_assert_uint_eq(sim_bus_offences_of(lab.bus, SIM_UNDEFINED), 4);
}
END_TEST

START_TEST(a_wrong_checksum_is_malformed)
{
    lab_start("agneovo-qm");
    ck_assert_str_eq(lab_ask("A6 01 00 00 00 03 01 19 BD"), A6_NOT_PARSED);
    ck_assert_str_eq(sim_bus_last_offence(lab.bus),
                     "malformed: ID 1: wrong checksum: A6 01 00 00 00 03 01 19 BD");
}
END_TEST

START_TEST(a_record_may_carry_back_what_it_could_not_choose)
{
    lab_start("agneovo-qm");
    lab_set("sharpness", "80");
    lab_set("gamma", "unknown_0x02");
    ck_assert_str_eq(lab_a6(1, "32 10 33 3E 50 22 2D 02"), "00 00");
    lab_expect_no_offence();
    ck_assert_str_eq(lab_a6(1, "32 10 33 3E 51 22 2D 02"), "00 01");
}
END_TEST

START_TEST(stray_bytes_and_unfinished_frames_are_malformed)
{
    char hex[LAB_TEXT_SIZE];

    lab_start(lab_framings[_i].profile);
    snprintf(hex, sizeof hex, "00 FF %s", lab_framings[_i].get);
    ck_assert_str_eq(lab_ask(hex), lab_framings[_i].on);
    lab_expect_one_offence(SIM_MALFORMED);

    snprintf(hex, sizeof hex, "%.11s", lab_framings[_i].get);
    ck_assert_str_eq(lab_ask(hex), "");
    ck_assert_str_eq(lab_ask(lab_framings[_i].get), lab_framings[_i].on);
    ck_assert_uint_eq(sim_bus_offences_of(lab.bus, SIM_MALFORMED), 2);
}
END_TEST

START_TEST(a_request_may_come_byte_by_byte)
{
    uint8_t bytes[FRAME_CAPACITY];
    const size_t size = frames_parse_hex(lab_framings[_i].get, bytes, sizeof bytes);

    lab_start(lab_framings[_i].profile);
    lab.pause_ms = 1;
    for (size_t i = 0; i < size; i++) {
        lab_send_bytes(bytes + i, 1);
    }
    ck_assert_str_eq(lab_take(), lab_framings[_i].on);
    lab_expect_no_offence();
}
END_TEST

START_TEST(damaged_requests_never_stop_a_display)
{
    lab_start(sim_profile_name((size_t)_i));
    for (size_t row = 0; row < frames_count(); row++) {
        for (size_t bit = 0; bit < frames_row(row)->size * 8; bit++) {
            struct frame_row frame = *frames_row(row);

            frame.bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
            lab_send_bytes(frame.bytes, frame.size);
            lab_take();
        }
    }
    ck_assert_uint_gt(sim_bus_offences(lab.bus), frames_count());
    ck_assert_int_eq(sim_bus_next_ms(lab.bus), SIM_NEVER);
}
END_TEST

START_TEST(standby_is_an_offence_only_once_it_was_reported)
{
    lab_start("agneovo-qm");
    lab_set("power", "OFF");
    ck_assert_str_eq(lab_a6(1, "45"), "");
    lab_fault((struct sim_fault){SIM_LOSE_REPLY, .times = 1});
    lab_a6(1, "19");
    lab_a6(1, "45");
    lab_expect_no_offence();

    ck_assert_str_eq(lab_a6(1, "19"), "19 01");
    ck_assert_str_eq(lab_a6(1, "45"), "");
    lab_expect_one_offence(SIM_IN_STANDBY);

    lab_fault((struct sim_fault){SIM_LOSE_REQUEST, .times = 1});
    lab_a6(1, "18 02");
    lab_a6(1, "45");
    lab_expect_one_offence(SIM_IN_STANDBY);
}
END_TEST

START_TEST(iiyama_tells_its_model_in_standby)
{
    lab_start("iiyama-extended");
    lab_iya("A0A", "C203D6000F");
    ck_assert_str_eq(lab_iya("A0A", "01D6"), "0200D6000004000F");
    ck_assert_str_eq(sim_get(lab.display, "power"), "OFF");
    ck_assert_str_eq(lab_iya("A0A", "C217"), "C317LH5564S");
    lab_expect_no_offence();
    ck_assert_str_eq(lab_iya("A0C", "0062"), "");
    lab_expect_one_offence(SIM_IN_STANDBY);
}
END_TEST

START_TEST(a_remote_key_in_standby_only_wakes)
{
    lab_start("iiyama-basic");
    lab_basic("1048\"\r");
    lab_basic("1048r06\r");
    lab_expect_one_offence(SIM_IN_STANDBY);
    ck_assert_str_eq(sim_get(lab.display, "power"), "ON");
    ck_assert_int_eq(sim_writes(lab.display, "key"), 0);
}
END_TEST

START_TEST(the_ifp_has_no_way_back_from_a_forced_off)
{
    lab_start("agneovo-ifp");
    ck_assert_str_eq(lab_a6(1, "18 01"), "18 00");
    ck_assert_str_eq(lab_a6(1, "A8 01"), "");
    lab_set("power", "ON");
    ck_assert_str_eq(lab_a6(1, "A9"), "A9 01");
}
END_TEST

START_TEST(sending_before_the_reply_is_an_overlap)
{
    lab_start("agneovo-qm");
    sim_traits(lab.display)->reply_delay_ms = 20;
    lab.pause_ms = 19;
    ck_assert_str_eq(lab_ask(A6_GET_POWER), "");
    lab_ask(A6_GET_POWER);
    lab_expect_one_offence(SIM_OVERLAP);

    sim_bus_hang_up(lab.bus);
    lab_ask(A6_GET_POWER);
    lab_expect_one_offence(SIM_OVERLAP);
}
END_TEST

START_TEST(the_gap_holds_for_the_whole_link)
{
    lab_start("iiyama-extended");
    sim_bus_add(lab.bus, "iiyama-extended", 2);
    lab.pause_ms = 600;
    lab_iya("A0A", "01D6");
    lab_iya("Z0A", "01D6");
    lab_expect_no_offence();
    lab.pause_ms = 599;
    ck_assert_str_eq(lab_iya("B0A", "01D6"), "0200D60000040001");
    lab_expect_one_offence(SIM_TOO_EARLY);
}
END_TEST

static const struct {
    const char *head;
    const char *request;
    int wait_ms;
} waits[] = {
    {"A0A", "C203D60001", 14000}, {"*0A", "C203D60004", 14000}, {"A0A", "C203D6000F", 15000},
    {"A0E", "00600012", 5000},    {"A0A", "0C", 1800},          {"A0A", "0D", 1800},
    {"A0E", "001E0001", 6000},    {"A0E", "00040001", 30000},   {"A0E", "00060001", 30000},
};

START_TEST(a_wait_holds_for_its_display)
{
    lab_start("iiyama-extended");
    sim_bus_line(lab.bus)->gap_ms = 0;
    lab_iya(waits[_i].head, waits[_i].request);
    lab.pause_ms = waits[_i].wait_ms - 1;
    lab_iya("B0A", "01D6");
    lab_expect_no_offence();

    lab.pause_ms = 0;
    lab_iya("A0A", "01D6");
    lab_expect_one_offence(SIM_TOO_EARLY);
    sim_bus_line(lab.bus)->waive_waits = true;
    lab_iya("A0A", "01D6");
    sim_bus_line(lab.bus)->waive_waits = false;
    lab.pause_ms = 1;
    lab_iya("A0A", "01D6");
    lab_expect_one_offence(SIM_TOO_EARLY);
}
END_TEST

START_TEST(a_broadcast_reaches_those_whose_manual_has_it)
{
    lab_start("agneovo-qm");
    struct sim_display *second = sim_bus_add(lab.bus, "agneovo-qm", 2);
    struct sim_display *va = sim_bus_add(lab.bus, "agneovo-va", 3);

    ck_assert_str_eq(lab_a6(0, "18 01"), "");
    ck_assert_str_eq(sim_get(lab.display, "power"), "OFF");
    ck_assert_str_eq(sim_get(second, "power"), "OFF");
    ck_assert_str_eq(sim_get(va, "power"), "ON");
    lab_expect_no_offence();
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sim offences");
    TCase *tcase = lab_case(suite, "offences");

    tcase_add_test(tcase, a6_refuses_what_its_manual_lacks);
    tcase_add_test(tcase, iiyama_refuses_what_its_manual_lacks);
    tcase_add_test(tcase, the_other_framings_refuse_by_silence);
    tcase_add_test(tcase, a_wrong_checksum_is_malformed);
    tcase_add_test(tcase, a_record_may_carry_back_what_it_could_not_choose);
    tcase_add_loop_test(tcase, stray_bytes_and_unfinished_frames_are_malformed, 0, LAB_FRAMINGS);
    tcase_add_loop_test(tcase, a_request_may_come_byte_by_byte, 0, LAB_FRAMINGS);
    tcase_add_loop_test(tcase, damaged_requests_never_stop_a_display, 0, lab_profile_count());
    tcase_add_test(tcase, standby_is_an_offence_only_once_it_was_reported);
    tcase_add_test(tcase, iiyama_tells_its_model_in_standby);
    tcase_add_test(tcase, a_remote_key_in_standby_only_wakes);
    tcase_add_test(tcase, the_ifp_has_no_way_back_from_a_forced_off);
    tcase_add_test(tcase, sending_before_the_reply_is_an_overlap);
    tcase_add_test(tcase, the_gap_holds_for_the_whole_link);
    tcase_add_loop_test(tcase, a_wait_holds_for_its_display, 0, ARRAY_SIZE(waits));
    tcase_add_test(tcase, a_broadcast_reaches_those_whose_manual_has_it);
    return suite;
}
