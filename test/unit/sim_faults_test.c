/* How the simulated displays misbehave on request. */
#include "base/array.h"
#include "support/sim_lab.h"

#include <stdio.h>
#include <string.h>

START_TEST(a_write_may_be_lost_ignored_or_unanswered)
{
    static const enum sim_fault_kind without_effect[] = {SIM_LOSE_REQUEST, SIM_PARSE_ERROR,
                                                         SIM_REFUSE, SIM_IGNORE_WRITE};

    lab_start(lab_framings[_i].profile);
    for (size_t i = 0; i < ARRAY_SIZE(without_effect); i++) {
        lab_fault((struct sim_fault){without_effect[i], .times = 1});
        lab_ask(lab_framings[_i].set_off);
        ck_assert_str_eq(lab_ask(lab_framings[_i].get), lab_framings[_i].on);
    }
    lab_fault((struct sim_fault){.kind = SIM_LOSE_REPLY});
    ck_assert_str_eq(lab_ask(lab_framings[_i].set_off), "");
    ck_assert_int_eq(sim_writes(lab.display, "power"), 1);
    lab_expect_no_offence();
}
END_TEST

START_TEST(a_reply_may_be_damaged)
{
    static const enum sim_fault_kind kinds[] = {SIM_CORRUPT_REPLY, SIM_FLIP_BIT, SIM_WRONG_ID};

    lab_start(lab_framings[_i].profile);
    for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
        lab_fault((struct sim_fault){kinds[i], .times = 1});
        const char *damaged = lab_ask(lab_framings[_i].get);
        ck_assert_uint_eq(strlen(damaged), strlen(lab_framings[_i].on));
        ck_assert_str_ne(damaged, lab_framings[_i].on);
    }
    lab_fault((struct sim_fault){SIM_SHORT_REPORT, .times = 1});
    ck_assert_uint_lt(strlen(lab_ask(lab_framings[_i].get)), strlen(lab_framings[_i].on));
    ck_assert_uint_gt(lab.reply_size, 0);
    ck_assert_str_eq(lab_ask(lab_framings[_i].get), lab_framings[_i].on);
    ck_assert_uint_eq(sim_faults_struck(lab.display), 4);
}
END_TEST

START_TEST(a_reply_may_have_company)
{
    const char *on = lab_framings[_i].on;
    char expected[LAB_TEXT_SIZE];

    lab_start(lab_framings[_i].profile);
    lab_fault((struct sim_fault){.kind = SIM_ECHO});
    lab_fault((struct sim_fault){SIM_NOISE, .bytes = "21 00 00 00 ff"});
    lab_fault((struct sim_fault){.kind = SIM_DOUBLE_REPLY});
    snprintf(expected, sizeof expected, "%s 21 00 00 00 FF %s %s", lab_framings[_i].get, on, on);
    ck_assert_str_eq(lab_ask(lab_framings[_i].get), expected);
    sim_clear_faults(lab.display);
    ck_assert_str_eq(lab_ask(lab_framings[_i].get), on);
}
END_TEST

START_TEST(a_late_reply_meets_the_next_and_is_no_overlap)
{
    lab_start("agneovo-qm");
    lab_set("audio_out_volume", "22");
    lab_set("volume", "22");
    lab_fault((struct sim_fault){SIM_LATE_REPLY, .times = 1, .amount = 700});
    lab.pause_ms = 700;
    ck_assert_str_eq(lab_a6(1, "45"), "");
    ck_assert_str_eq(lab_ask(A6_GET_POWER), "21 01 00 00 05 01 45 16 16 61 " A6_ON);
    lab_expect_no_offence();
}
END_TEST

START_TEST(a_reply_may_trickle)
{
    lab_start("agneovo-qm");
    lab_fault((struct sim_fault){SIM_TRICKLE, .amount = 5});
    ck_assert_str_eq(lab_ask(A6_GET_POWER), "21");
    ck_assert_int_eq(sim_bus_next_ms(lab.bus), lab.now_ms + 5);
    lab.now_ms += 10;
    ck_assert_str_eq(lab_take(), "01 00");
}
END_TEST

START_TEST(a_fault_picks_its_exchanges)
{
    lab_start("agneovo-qm");
    lab_fault((struct sim_fault){SIM_REFUSE, .property = "bass", .access = SIM_READS, .skip = 1,
                                 .times = 1});
    lab_fault((struct sim_fault){SIM_REFUSE, .access = SIM_WRITES, .amount = 2});
    ck_assert_str_eq(lab_a6(1, "43"), "43 0E 12");
    ck_assert_str_eq(lab_a6(1, "19"), "19 02");
    ck_assert_str_eq(lab_a6(1, "42 01 01"), "00 02");
    ck_assert_str_eq(lab_ask("A6 01 00 00 00 03 01 43 E6"), A6_REFUSED);
    ck_assert_str_eq(lab_a6(1, "43"), "43 0E 12");

    lab_fault((struct sim_fault){SIM_REPLACE_REPLY, .bytes = "494E464F310D"});
    ck_assert_str_eq(lab_ask(A6_GET_POWER), "49 4E 46 4F 31 0D");
    ck_assert(!sim_add_fault(lab.display, (struct sim_fault){SIM_REFUSE, .property = "mute"}));
    ck_assert(!sim_add_fault(lab.display, (struct sim_fault){SIM_NOISE, .bytes = "2"}));
}
END_TEST

START_TEST(after_a_short_report_a_write_has_as_many_fields)
{
    lab_start("agneovo-qm");
    lab_fault((struct sim_fault){SIM_SHORT_REPORT, .property = "volume", .amount = 1});
    lab_set("volume", "50");
    ck_assert_str_eq(lab_ask("A6 01 00 00 00 03 01 45 E0"), "21 01 00 00 04 01 45 32 52");
    ck_assert_str_eq(lab_a6(1, "44 07"), "00 00");
    ck_assert_str_eq(sim_get(lab.display, "volume"), "7");
    ck_assert_str_eq(sim_get(lab.display, "audio_out_volume"), "22");
}
END_TEST

START_TEST(a_late_write_lands_at_its_own_time)
{
    lab_start("lg-signage");
    sim_keep_history(lab.display);
    lab_fault((struct sim_fault){SIM_APPLY_LATE, .amount = 800});
    ck_assert_str_eq(lab_basic("kf 01 19\r"), "f 01 OK19x");

    const int64_t written_ms = lab.now_ms;
    lab.pause_ms = 799;
    ck_assert_str_eq(lab_basic("kf 01 ff\r"), "f 01 OK0cx");
    ck_assert_str_eq(lab_basic("kf 01 ff\r"), "f 01 OK19x");
    ck_assert_str_eq(sim_change_at(lab.display, "volume", written_ms + 799)->text, "12");
    ck_assert_int_eq(sim_change_at(lab.display, "volume", lab.now_ms)->at_ms, written_ms + 800);
    ck_assert(!sim_had(lab.display, "volume", "25", 0, written_ms + 799));
    ck_assert(sim_had(lab.display, "volume", "12", written_ms + 800, lab.now_ms));
    ck_assert(!sim_had(lab.display, "volume", "12", written_ms + 801, lab.now_ms));
}
END_TEST

START_TEST(a_newer_write_does_not_overtake_a_late_one)
{
    lab_start("lg-signage");
    lab.pause_ms = 100;
    lab_fault((struct sim_fault){SIM_APPLY_LATE, .times = 1});
    lab_basic("kf 01 19\r");
    lab_basic("kf 01 1a\r");
    lab.pause_ms = 1000;
    ck_assert_str_eq(lab_basic("kf 01 ff\r"), "f 01 OK1ax");
    ck_assert_int_eq(sim_writes(lab.display, "volume"), 2);
}
END_TEST

START_TEST(a_write_may_leave_another_value)
{
    lab_start("lg-signage");
    lab_fault((struct sim_fault){SIM_ROUND, .property = "volume"});
    lab_fault((struct sim_fault){SIM_CLAMP, .amount = 60});
    lab_fault((struct sim_fault){SIM_SUBSTITUTE, .property = "input", .value = "vga"});
    ck_assert_str_eq(lab_basic("kf 01 17\r"), "f 01 OK17x");
    ck_assert_str_eq(sim_get(lab.display, "volume"), "25");
    lab_basic("kg 01 50\r");
    ck_assert_str_eq(sim_get(lab.display, "contrast"), "60");
    lab_basic("kg 01 17\r");
    ck_assert_str_eq(sim_get(lab.display, "contrast"), "23");
    lab_basic("xb 01 91\r");
    ck_assert_str_eq(sim_get(lab.display, "input"), "vga");
    ck_assert_uint_eq(sim_faults_struck(lab.display), 3);
    ck_assert(!sim_add_fault(lab.display, (struct sim_fault){SIM_SUBSTITUTE, .value = "vga"}));
}
END_TEST

START_TEST(a_choice_may_read_as_another_code)
{
    lab_start("lg-signage");
    lab_fault(
        (struct sim_fault){SIM_OTHER_CODE, .property = "input", .value = "hdmi2", .amount = 0xB7});
    lab_fault((struct sim_fault){SIM_OTHER_CODE, .property = "aspect"});
    ck_assert_str_eq(lab_basic("xb 01 ff\r"), "b 01 OK90x");
    lab_basic("xb 01 91\r");
    ck_assert_str_eq(lab_basic("xb 01 ff\r"), "b 01 OKb7x");
    ck_assert_str_eq(sim_get(lab.display, "input"), "hdmi2");
    ck_assert_str_eq(lab_basic("kc 01 ff\r"), "c 01 OK03x");
    lab_set("aspect", "normal");
    ck_assert_str_eq(lab_basic("kc 01 ff\r"), "c 01 OK05x");
}
END_TEST

static void expect_last_change(const char *name, const char *text, enum sim_author author)
{
    const struct sim_change *change = sim_change_at(lab.display, name, lab.now_ms);

    ck_assert_str_eq(change->text, text);
    ck_assert_int_eq(change->author, author);
}

START_TEST(the_history_names_who_changed_what)
{
    lab_start("lg-signage");
    sim_keep_history(lab.display);
    ck_assert_str_eq(sim_history(lab.display, 0)->name, "power");
    lab_fault((struct sim_fault){SIM_DISTURB, .property = "volume", .other = "contrast"});
    lab_fault((struct sim_fault){SIM_DISTURB, .property = "mute", .other = "osd"});
    lab_basic("kf 01 19\r");
    lab_basic("ke 01 00\r");
    lab_set("input", "vga");
    expect_last_change("volume", "25", SIM_BY_WRITE);
    expect_last_change("contrast", "88", SIM_BY_SIDE_EFFECT);
    expect_last_change("osd", "OFF", SIM_BY_SIDE_EFFECT);
    expect_last_change("input", "vga", SIM_BY_HAND);
    expect_last_change("tint", "49", SIM_BY_ITSELF);
}
END_TEST

static uint64_t losses_under(uint64_t seed)
{
    uint64_t pattern = 0;

    sim_bus_seed(lab.bus, seed);
    for (int i = 0; i < 64; i++) {
        pattern = pattern << 1 | (*lab_ask(A6_GET_POWER) == '\0');
    }
    return pattern;
}

START_TEST(random_faults_follow_the_seed_and_the_rate)
{
    lab_start("agneovo-qm");
    lab_fault((struct sim_fault){SIM_LOSE_REPLY, .per_mille = 250});
    const uint64_t first = losses_under(7);
    ck_assert_uint_ne(losses_under(8), first);
    ck_assert_uint_eq(losses_under(7), first);
    ck_assert_uint_gt(sim_faults_struck(lab.display), 3 * 64 / 8);
    ck_assert_uint_lt(sim_faults_struck(lab.display), 3 * 64 * 3 / 8);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sim faults");
    TCase *tcase = lab_case(suite, "faults");

    tcase_add_loop_test(tcase, a_write_may_be_lost_ignored_or_unanswered, 0, LAB_FRAMINGS);
    tcase_add_loop_test(tcase, a_reply_may_be_damaged, 0, LAB_FRAMINGS);
    tcase_add_loop_test(tcase, a_reply_may_have_company, 0, LAB_FRAMINGS);
    tcase_add_test(tcase, a_late_reply_meets_the_next_and_is_no_overlap);
    tcase_add_test(tcase, a_reply_may_trickle);
    tcase_add_test(tcase, a_fault_picks_its_exchanges);
    tcase_add_test(tcase, after_a_short_report_a_write_has_as_many_fields);
    tcase_add_test(tcase, a_late_write_lands_at_its_own_time);
    tcase_add_test(tcase, a_newer_write_does_not_overtake_a_late_one);
    tcase_add_test(tcase, a_write_may_leave_another_value);
    tcase_add_test(tcase, a_choice_may_read_as_another_code);
    tcase_add_test(tcase, the_history_names_who_changed_what);
    tcase_add_test(tcase, random_faults_follow_the_seed_and_the_rate);
    return suite;
}
