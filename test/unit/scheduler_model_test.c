/* What owners of real displays have reported, against the manuals or beyond them. */
#include "base/array.h"
#include "support/loaded.h"
#include "support/rig.h"

#include <string.h>

/* One display, with its profile as this key of the config adapts it. */
static struct rig *with_key(const char *profile, const char *key)
{
    const struct config *config =
        load_valid(textf("[display a]\nprofile = %s\nlink = /dev/a\n%s\n", profile, key));
    struct rig *rig = rig_new();

    rig_add(rig, profile, 1);
    rig->displays[0].profile = config->displays[0].settings->profile;
    return rig;
}

static struct result get(struct rig *rig, const char *property)
{
    return rig_await(rig, rig_get(rig, 0, property));
}

START_TEST(an_older_samsung_is_reached_as_255)
{
    static const char section[] = "[display a]\nprofile = samsung-mdc\nlink = /dev/a\nid = %d\n";
    struct rig *rig = rig_new();

    ck_assert_uint_eq(load_valid(textf(section, 255))->displays[0].settings->id, 255);
    assert_contains(load_text(textf(section, 254)).errors,
                    "id takes 0 to 253, 255 or broadcast for samsung-mdc, not '254'");

    rig_add(rig, "samsung-mdc", 255);
    rig_warm_up(rig);
    ck_assert_mem_eq(rig->frames[0].bytes, "\xAA\x11\xFF\x00\x10", 5);
    ck_result(rig_do(rig, 0, "volume", "7"), "ACK");
    ck_assert_str_eq(rig_held(rig, 0, "volume"), "7");
}
END_TEST

START_TEST(a_lone_lg_may_answer_as_id_0_in_standby)
{
    struct rig *rig = rig_new();

    sim_traits(rig_add(rig, "lg-signage", 1))->id_0_in_standby = true;
    sim_set(rig->sims[0], "power", "OFF");
    rig_start(rig);
    rig_run(rig, 120000);
    ck_assert_str_eq(rig_state(rig, 0, "power"), "OFF");
    ck_result(rig_do(rig, 0, "power", "ON"), "ACK");
    ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
    rig_run(rig, 120000);
    ck_assert_uint_eq(rig->times_offline[0], 0);
    ck_assert_str_eq(rig->notes, "");
}
END_TEST

START_TEST(on_a_chain_id_0_is_nobodys_and_is_not_advised)
{
    struct rig *rig = rig_new();

    sim_traits(rig_add(rig, "lg-signage", 1))->id_0_in_standby = true;
    rig_add(rig, "lg-signage", 2);
    sim_set(rig->sims[0], "power", "OFF");
    rig_start(rig);
    rig_run(rig, 120000);
    ck_assert_str_eq(rig_state(rig, 0, "power"), "null");
    ck_assert_str_eq(rig_state(rig, 1, "power"), "ON");
    assert_contains(rig->notes, "need a link of their own");
    assert_lacks(rig->notes, "check the monitor ID");
}
END_TEST

static const struct {
    const char *key;
    const char *input;
} lg_twins[] = {
    {"inputs = hdmi1, hdmi2: 99", "hdmi2"},
    {"inputs = hdmi1, hdmi3: 97", "hdmi3"},
    {"inputs = hdmi1, hdmi2, player: 99", "player"},
};

START_TEST(an_lgs_other_codes_are_read_back_under_their_twins)
{
    struct rig *rig = with_key("lg-signage", lg_twins[_i].key);

    sim_traits(rig->sims[0])->pc_mode = true;
    rig_keep(rig, 0, "input", lg_twins[_i].input);
    rig_start(rig);
    rig_run(rig, 1200000);
    ck_assert_str_eq(rig_state(rig, 0, "input"), lg_twins[_i].input);
    ck_assert_int_eq(sim_writes(rig->sims[0], "input"), 1);
}
END_TEST

static struct rig *samsung_in_wall(void)
{
    struct rig *rig = rig_new();

    sim_traits(rig_add(rig, "samsung-mdc", 1))->mode_locks = true;
    sim_set(rig->sims[0], "tiling", "ON");
    sim_set(rig->sims[0], "tiling_position", "6");
    rig_warm_up(rig);
    return rig;
}

static bool has_sent(const struct rig *rig, const char *bytes)
{
    for (size_t i = 0; i < rig->frame_count; i++) {
        if (rig->frames[i].size == strlen(bytes) &&
            memcmp(rig->frames[i].bytes, bytes, strlen(bytes)) == 0) {
            return true;
        }
    }
    return false;
}

START_TEST(a_smaller_wall_moves_the_position_to_its_last_tile)
{
    struct rig *rig = samsung_in_wall();

    rig_events(rig, 0);
    ck_result(rig_do(rig, 0, "tiling_h_monitors", "2"), "ACK");
    ck_assert(has_sent(rig, "\xAA\x89\x01\x02\x22\x04\xB2"));
    assert_contains(rig_events(rig, 0), "tiling_position 6 > 4 by command");

    /* A position that is asked for is never replaced by another. */
    ck_result(rig_do(rig, 0, "tiling_position", "1"), "ACK");
    ck_result(rig_do(rig, 0, "tiling_position", "5"), "NAV refused");
    ck_assert_str_eq(rig_held(rig, 0, "tiling_position"), "1");
}
END_TEST

START_TEST(samsungs_columns_are_the_low_half_of_their_byte)
{
    struct rig *rig = samsung_in_wall();

    ck_result(rig_do(rig, 0, "tiling_h_monitors", "5"), "ACK");
    ck_assert(has_sent(rig, "\xAA\x89\x01\x02\x25\x06\xB7"));
}
END_TEST

START_TEST(an_lg_reports_its_layout_without_being_sent_dd_ff)
{
    struct rig *rig = rig_quiet("lg-signage");

    ck_assert_str_eq(rig_state(rig, 0, "tiling_layout"), "off");
    ck_assert(rig_do(rig, 0, "tiling_layout", "5x2").verified);
    ck_assert(has_sent(rig, "dd 01 52\r"));
    ck_assert_str_eq(rig_state(rig, 0, "tiling_h_monitors"), "5");
    ck_assert(!has_sent(rig, "dd 01 ff\r"));
}
END_TEST

START_TEST(schedules_follow_the_inputs_of_the_config)
{
    struct rig *rig = with_key("iiyama-prolite", "inputs = hdmi1: 06, usb_c: 0F, player: 16");
    const struct property *row = profile_property(rig->displays[0].profile, "schedule_1");

    rig_warm_up(rig);
    ck_result(rig_do(rig, 0, "schedule_1", "input=usb_c"), "ACK");
    assert_contains(rig_held(rig, 0, "schedule_1"), "hdmi3");
    assert_contains(rig_state(rig, 0, "schedule_1"), "usb_c");
    ck_result(rig_do(rig, 0, "schedule_1", "input=hdmi1"), "ACK");
    assert_contains(rig_held(rig, 0, "schedule_1"), "hdmi2");

    ck_assert_ptr_null(option_find(row->options, "hdmi2"));
    ck_assert_ptr_null(option_find(row->options, "player")); /* it would need a playlist */
    ck_assert_str_eq(option_by_code(row->options, 0x16)->name, "player");
    ck_assert_str_eq(option_by_code(row->options, 0x00)->name, "none");
    ck_assert_uint_eq(option_find(row->options, "dvi")->code, 0x0E); /* as saved files have it */
}
END_TEST

static const struct {
    const char *profile;
    const char *row;
    const char *own; /* an option that input lacks */
} followers[] = {
    {"agneovo-qm", "schedule_7", "autoplay1"},
    {"agneovo-va", "schedule_1", NULL},
    {"iiyama-extended", "pip_input", NULL},
    {"iiyama-prolite", "schedule_1", NULL},
    {"nec", "schedule_1", "last"},
    {"philips-sicp", "schedule_1", NULL},
};

/* By the config's key, and by a file. */
START_TEST(every_list_of_inputs_follows)
{
    const char *name = followers[_i].profile;
    const char *file =
        temp_write("own.ini", textf("[profile]\nformat = 1\nextends = %s\n[property input]\n"
                                    "options = hdmi1: 7A, dock: 7B, pc: 05, player: 19\n",
                                    name));
    const struct config *config =
        load_valid(textf("[display a]\nprofile = %s\nlink = /dev/a\ninputs = hdmi1: 7A, dock: 7B\n"
                         "[display b]\nprofile = %s\nlink = /dev/b\n",
                         name, file));

    for (size_t i = 0; i < config->display_count; i++) {
        const struct option_code *options =
            profile_property(config->displays[i].settings->profile, followers[_i].row)->options;

        ck_assert_uint_eq(option_find(options, "hdmi1")->code, 0x7A);
        ck_assert_uint_eq(option_find(options, "dock")->code, 0x7B);
        ck_assert(followers[_i].own == NULL || option_find(options, followers[_i].own) != NULL);
    }
}
END_TEST

START_TEST(necs_hours_go_beyond_its_half_hours)
{
    struct rig *rig = rig_new();
    const bool has_minutes = _i == 0;

    sim_traits(rig_add(rig, "nec", 1))->no_minutes = !has_minutes;
    sim_set(rig->sims[0], "operating_hours", has_minutes ? "70000" : "32000");
    rig_warm_up(rig);
    ck_assert_str_eq(rig_state(rig, 0, "operating_hours"), has_minutes ? "70000" : "32000");
    ck_assert_str_eq(rig->notes, "");
    ck_no_offence(rig);
}
END_TEST

START_TEST(an_nec_that_answers_the_minutes_with_null_has_half_hours)
{
    struct rig *rig = rig_new();

    rig_add(rig, "nec", 1);
    rig->displays[0].on_demand = true;
    rig_start(rig);
    ck_result(get(rig, "power"), "ACK");
    sim_add_fault(rig->sims[0],
                  (struct sim_fault){SIM_PARSE_ERROR, .property = "operating_hours", .times = 2});
    ck_result(get(rig, "operating_hours"), "ACK");
    ck_assert_str_eq(rig_state(rig, 0, "operating_hours"), "1234");

    /* They end at 32,767 h, which is not passed off as the count. */
    sim_set(rig->sims[0], "operating_hours", "40000");
    get(rig, "operating_hours");
    ck_assert_str_eq(rig_state(rig, 0, "operating_hours"), "null");
}
END_TEST

/* 65,535 minutes are 1092 h 15 min. */
START_TEST(a_carry_between_the_two_reads_is_noticed)
{
    struct rig *rig = rig_quiet("nec");

    sim_set(rig->sims[0], "operating_hours", "1092");
    sim_set(rig->sims[0], "operating_minutes", "15");
    const unsigned ticket = rig_get(rig, 0, "operating_hours");

    rig_run_to_frame(rig);
    rig_run(rig, 100);
    sim_set(rig->sims[0], "operating_minutes", "16");
    ck_assert_int_eq(rig_await(rig, ticket).value.number, 1092);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("scheduler: models");
    TCase *tcase = suite_case(suite, "models");

    tcase_add_test(tcase, an_older_samsung_is_reached_as_255);
    tcase_add_test(tcase, a_lone_lg_may_answer_as_id_0_in_standby);
    tcase_add_test(tcase, on_a_chain_id_0_is_nobodys_and_is_not_advised);
    tcase_add_loop_test(tcase, an_lgs_other_codes_are_read_back_under_their_twins, 0,
                        ARRAY_SIZE(lg_twins));
    tcase_add_test(tcase, a_smaller_wall_moves_the_position_to_its_last_tile);
    tcase_add_test(tcase, samsungs_columns_are_the_low_half_of_their_byte);
    tcase_add_test(tcase, an_lg_reports_its_layout_without_being_sent_dd_ff);
    tcase_add_test(tcase, schedules_follow_the_inputs_of_the_config);
    tcase_add_loop_test(tcase, every_list_of_inputs_follows, 0, ARRAY_SIZE(followers));
    tcase_add_loop_test(tcase, necs_hours_go_beyond_its_half_hours, 0, 2);
    tcase_add_test(tcase, an_nec_that_answers_the_minutes_with_null_has_half_hours);
    tcase_add_test(tcase, a_carry_between_the_two_reads_is_noticed);
    return suite;
}
