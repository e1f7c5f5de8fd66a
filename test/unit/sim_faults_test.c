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
    tcase_add_test(tcase, random_faults_follow_the_seed_and_the_rate);
    return suite;
}
