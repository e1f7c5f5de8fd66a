/* One display's openings, closings and cues, on a fake clock. 2027-01-04 is a Monday. */
#include "base/array.h"
#include "support/loaded.h"
#include "support/room.h"

#define SCHOOL "[hours h]\nopen = mon-fri 07:30-18:00\n"
#define AT_OPEN "at_open = volume: 7, input: hdmi2\n"
#define FOLLOWS ROOM_DISPLAY "hours = h\n"
#define MON "2027-01-04 "
#define TUE "2027-01-05 "

#define ck_power(room, power) ck_assert_str_eq(room_has(room, "power"), power)

static void add_fault(const struct room *room, enum sim_fault_kind kind, const char *property,
                      int times)
{
    ck_assert(sim_add_fault(
        room->sim, (struct sim_fault){kind, times, .property = property, .access = SIM_WRITES}));
}

static void restart(struct room *room, const char *at)
{
    room_kill(room);
    room_run(room, at);
    room_revive(room);
    room_run_for(room, 60000);
}

/* Counts the openings and the closings of four years in Berlin, looked at every few hours. */
static void count_edges(const char *section, int64_t step_s, unsigned counts[2])
{
    const struct hours_config *hours = load_valid(section)->hours;
    zone_offset *zone = berlin();
    struct edges edges = {0};

    for (int64_t utc_s = utc_of("2027-01-01 04:00"), end_s = utc_of("2031-01-01 04:00");
         utc_s <= end_s; utc_s += step_s) {
        const struct calendar_position position = calendar_locate(&hours->calendar, utc_s, zone);

        edges_look(&edges, &position, utc_s);
        counts[position.is_open] += edges_follow(&edges, hours, &position, utc_s).edge;
    }
}

START_TEST(four_years_have_each_edge_once)
{
    unsigned school[2] = {0};
    unsigned bar[2] = {0};

    /* 2027 to 2030 have 1,043 weekdays. 29 February 2028 is one, and so are 3 of the May Days. */
    count_edges(SCHOOL "closed = 02-29, 05-01\n", INT64_C(6) * 3600, school);
    ck_assert_uint_eq(school[true], 1043 - 1 - 3);
    ck_assert_uint_eq(school[false], school[true]);

    /* It closes in the hour that summer time skips and repeats. */
    count_edges("[hours bar]\nopen = 20:00-02:30\n", 3600, bar);
    ck_assert_uint_eq(bar[true], 4 * 365 + 1);
    ck_assert_uint_eq(bar[false], bar[true]);
}
END_TEST

static const struct {
    const char *keys;
    const char *start;
    unsigned writes;
} starts[] = {
    {"", MON "07:59", 1},
    {"", MON "18:29", 1},
    {"", MON "08:01", 0},
    {"catch_up = 0\n", MON "07:30", 0},
    {"catch_up = 5h\n", MON "12:00", 1},
};

START_TEST(a_start_without_a_record_catches_up_only_within_catch_up)
{
    struct room *room = room_start(textf(SCHOOL "%s" FOLLOWS, starts[_i].keys), starts[_i].start);

    room_run_for(room, 600000);
    ck_assert_uint_eq(room->writes, starts[_i].writes);
    room_run(room, TUE "07:31");
    ck_power(room, "ON");
}
END_TEST

START_TEST(an_edge_is_tried_until_a_read_shows_it)
{
    /* An NEC calls every refusal "unsupported". */
    struct room *room = room_start(
        textf(SCHOOL AT_OPEN ROOM_DISPLAY_OF("%s") "hours = h\n", _i < 2 ? "samsung-mdc" : "nec"),
        MON "07:00");

    add_fault(room, SIM_IGNORE_WRITE, "power", _i == 0 ? 1 : 7);
    add_fault(room, SIM_REFUSE, "input", _i == 0 ? 1 : 4);
    room_run(room, MON "08:00");
    ck_assert_str_eq(room_shows(room), "ON hdmi2 7");

    add_fault(room, SIM_IGNORE_WRITE, "power", _i == 0 ? 1 : 3);
    room_run(room, MON "18:15");
    ck_power(room, "OFF");
    ck_assert(plan_is_idle(&room->plan));
}
END_TEST

START_TEST(a_setting_that_went_to_the_wrong_input_is_written_again)
{
    struct room *room =
        room_start(SCHOOL "at_open = contrast: 33, input: hdmi2\n" FOLLOWS, MON "07:29");

    add_fault(room, SIM_REFUSE, "input", 3);
    room_run(room, MON "07:45");
    ck_assert_str_eq(room_has(room, "input"), "hdmi2");
    ck_assert_str_eq(room_has(room, "contrast"), "33");
    ck_assert_int_eq(sim_writes(room->sim, "contrast"), 2);
}
END_TEST

START_TEST(a_refused_setting_ends_by_a_person_or_with_catch_up)
{
    struct room *room = room_start(SCHOOL AT_OPEN FOLLOWS, MON "07:29");

    add_fault(room, SIM_REFUSE, "volume", 0);
    room_run(room, MON "07:33");
    if (_i == 0) {
        room_command(room, "volume", "9");
    } else if (_i == 1) {
        sim_set(room->sim, "volume", "9");
    } else {
        room_run(room, MON "08:02");
    }
    sim_clear_faults(room->sim);
    room_run(room, MON "12:00");
    ck_assert_str_eq(room_shows(room), _i < 2 ? "ON hdmi2 9" : "ON hdmi2 12");
}
END_TEST

START_TEST(a_setting_is_done_when_the_display_takes_another_value_or_lacks_it)
{
    struct room *room = room_start(
        textf(SCHOOL "at_open = volume: 90, sharpness: 5\n" ROOM_DISPLAY_OF("%s") "hours = h\n",
              _i == 0 ? "nec" : "philips-sicp"),
        MON "07:00");

    sim_set(room->sim, "power", "ON");
    ck_assert(sim_add_fault(room->sim, (struct sim_fault){SIM_CLAMP, .property = "volume"}));
    ck_assert(sim_lack(room->sim, "sharpness"));
    room_run(room, MON "07:32");
    ck_assert_int_eq(sim_writes(room->sim, "volume"), 1);
    ck_assert(plan_is_idle(&room->plan));
}
END_TEST

START_TEST(an_opening_is_owed_until_the_display_is_back_or_someone_commands_power)
{
    struct room *room = room_start(SCHOOL AT_OPEN FOLLOWS, MON "07:00");

    room->rig->unplugged = true;
    room_run(room, MON "11:00");
    const unsigned writes = room->writes;
    room_run(room, MON "12:00");
    ck_assert_uint_ge(room->writes - writes, 9);
    ck_assert_uint_le(room->writes - writes, 12);

    if (_i == 1) {
        room_command(room, "power", "OFF");
        room_run(room, MON "12:02");
    }
    room->rig->unplugged = false;
    room_run(room, MON "12:10");
    ck_assert_str_eq(room_shows(room), _i == 0 ? "ON hdmi2 7" : "OFF hdmi1 12");
    sim_set(room->sim, "power", "OFF");
    restart(room, MON "12:20");
    ck_power(room, "OFF");
}
END_TEST

START_TEST(a_closing_is_owed_for_catch_up_only)
{
    struct room *room = room_start(SCHOOL FOLLOWS, MON "07:30");

    room_run(room, MON "17:00");
    room->rig->unplugged = true;
    room_run(room, _i == 0 ? MON "18:27" : MON "18:31");
    room->rig->unplugged = false;
    room_run(room, MON "20:00");
    ck_power(room, _i == 0 ? "OFF" : "ON");
}
END_TEST

START_TEST(a_restart_repeats_no_edge)
{
    struct room *room = room_start(SCHOOL FOLLOWS, MON "07:29");

    room_run(room, MON "07:35");
    sim_set(room->sim, "power", "OFF");
    restart(room, MON "07:40");
    ck_power(room, "OFF");

    room_run(room, MON "18:05");
    sim_set(room->sim, "power", "ON");
    restart(room, MON "18:10");
    restart(room, MON "18:15");
    ck_power(room, "ON");
}
END_TEST

START_TEST(a_missed_opening_is_made_up_unless_catch_up_is_set)
{
    struct room *room =
        room_start(_i == 0 ? SCHOOL FOLLOWS : SCHOOL "catch_up = 30m\n" FOLLOWS, MON "07:00");

    restart(room, MON "08:05");
    ck_power(room, _i == 0 ? "ON" : "OFF");

    sim_set(room->sim, "power", "ON");
    restart(room, MON "19:00");
    ck_power(room, "ON");
}
END_TEST

START_TEST(a_broker_that_comes_late_still_tells_of_a_missed_opening)
{
    struct room *room = room_start(SCHOOL FOLLOWS, MON "07:00");

    room_kill(room);
    room_run(room, MON "09:00");
    room_revive_alone(room);
    room_run(room, MON "09:10");
    ck_power(room, "OFF");
    room_recall(room);
    room_run(room, MON "09:11");
    ck_power(room, "ON");
}
END_TEST

START_TEST(a_machine_that_boots_in_1970_waits_for_the_time)
{
    struct room *room = room_start(SCHOOL FOLLOWS, "1970-01-01 07:00");

    room_run(room, "1970-01-01 09:00");
    ck_assert_int_eq(room->plan.edges.expected, EXPECT_NOTHING);
    ck_assert_uint_eq(room->writes, 0);
    room_step_clock(room, MON "11:00");
    room_run(room, MON "11:05");
    ck_power(room, "ON");

    room_step_clock(room, "1970-01-01 00:00");
    room_kill(room);
    room_revive(room);
    room_step_clock(room, MON "11:10");
    ck_assert_uint_eq(room->writes, 1);
}
END_TEST

START_TEST(a_jump_ahead_counts_only_the_newest_edge)
{
    struct room *room = room_start(SCHOOL FOLLOWS, MON "12:00");

    room_step_clock(room, "2027-01-06 12:00");
    room_run_for(room, 60000);
    ck_power(room, "ON");
    room_step_clock(room, "2027-01-20 22:00");
    room_run_for(room, 60000);
    ck_power(room, "OFF");
    ck_assert_uint_eq(room->writes, 2);
}
END_TEST

START_TEST(a_clock_that_was_fast_at_the_start_costs_no_opening)
{
    struct room *room = room_start(SCHOOL FOLLOWS, MON "09:29");

    room_step_clock(room, MON "07:29");
    ck_assert_uint_eq(room->writes, 0);
    room_run(room, MON "07:31");
    ck_power(room, "ON");
}
END_TEST

START_TEST(after_a_step_back_the_real_time_counts)
{
    struct room *room =
        room_start(_i == 0 ? SCHOOL FOLLOWS : SCHOOL FOLLOWS "keep_power = ON\n", MON "17:00");

    room_run(room, MON "18:10");
    ck_power(room, "OFF");
    room_step_clock(room, MON "16:10");
    room_run(room, MON "16:12");
    ck_power(room, "ON");
    room_run(room, MON "18:01");
    ck_power(room, "OFF");
}
END_TEST

START_TEST(a_step_back_within_a_minute_undoes_nothing)
{
    struct room *room = room_start(SCHOOL FOLLOWS, MON "07:29");

    room_run_for(room, 90000);
    room_step_clock(room, MON "07:29");
    ck_assert_int_eq(room->plan.edges.expected, EXPECT_ON);
    room_run(room, MON "07:40");
    ck_assert_uint_eq(room->writes, 1);
}
END_TEST

START_TEST(a_record_from_the_future_is_dropped)
{
    struct room *room = room_start(SCHOOL FOLLOWS, "2030-01-07 18:05");

    room_run_for(room, 60000);
    room_kill(room);
    room->wall_offset_ms -= (utc_of("2030-01-07 18:06") - utc_of(MON "12:00")) * 1000;
    room_revive(room);
    room_run(room, TUE "07:29");
    ck_power(room, "OFF");
    room_run(room, TUE "07:31");
    ck_power(room, "ON");
}
END_TEST

START_TEST(a_reload_that_turns_the_hours_takes_effect_now)
{
    struct room *room = room_start(SCHOOL FOLLOWS, MON "17:59");

    room_run_for(room, 80000);
    room_reload(room, "[hours h]\nopen = 07:30-20:00\n" FOLLOWS);
    room_run(room, MON "19:00");
    ck_power(room, "ON");

    room_reload(room, SCHOOL FOLLOWS);
    room_run(room, MON "19:01");
    ck_power(room, "OFF");
    room_reload(room, "[hours h]\nopen = 24/7\n" FOLLOWS);
    room_run(room, MON "19:02");
    ck_power(room, "ON");
}
END_TEST

START_TEST(any_other_reload_repeats_only_a_new_and_recent_edge)
{
    struct room *room = room_start(SCHOOL FOLLOWS, MON "07:40");

    room_run_for(room, 60000);
    room_reload(room, SCHOOL FOLLOWS);
    room_reload(room, "[hours renamed]\nopen = 07:30-19:00\n" ROOM_DISPLAY "hours = renamed\n");
    ck_assert_uint_eq(room->writes, 1);
    room_reload(room, "[hours h]\nopen = 07:35-18:00\n" FOLLOWS);
    ck_assert_uint_eq(room->writes, 2);

    room_run(room, MON "12:00");
    room_reload(room, ROOM_DISPLAY);
    ck_assert_int_eq(room->plan.edges.expected, EXPECT_NOTHING);
    room_reload(room, "[hours h]\nopen = 05:00-06:00\n" FOLLOWS);
    ck_assert_uint_eq(room->writes, 2);
}
END_TEST

#define MUSEUM                                                                        \
    "[scene dim]\nset = volume: 3\n[scene night]\nset = volume: 1\n"                  \
    "[hours h]\nopen = tue-sun 10:00-21:00, 2027-01-04 18:00-23:00\nclosed = 01-04\n" \
    "at_open = volume: 9\nat = 20:00 night, 17:00 dim\n" FOLLOWS

START_TEST(cues_come_while_it_is_open_and_an_opening_sets_the_last_that_is_due)
{
    struct room *room = room_start(MUSEUM, MON "12:00");

    room_run(room, MON "17:59");
    ck_assert_uint_eq(room->writes, 0);
    room_run(room, MON "18:05");
    ck_assert_str_eq(room_shows(room), "ON hdmi1 3");
    ck_assert_str_eq(plan_scene(&room->plan), "dim");
    room_run(room, MON "20:05");
    ck_assert_str_eq(room_shows(room), "ON hdmi1 1");
    room_run(room, MON "23:05");
    ck_assert_str_eq(plan_scene(&room->plan), NO_SCENE);
    room_run(room, TUE "16:59");
    ck_assert_str_eq(room_shows(room), "ON hdmi1 9");

    restart(room, TUE "19:00");
    ck_assert_str_eq(room_shows(room), "ON hdmi1 3");
    sim_set(room->sim, "volume", "5");
    restart(room, TUE "19:10");
    ck_assert_str_eq(room_shows(room), "ON hdmi1 5");
    ck_assert_str_eq(plan_scene(&room->plan), "dim");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("plan hours");
    TCase *tests = e2e_case(suite, "hours");

    tcase_add_test(tests, four_years_have_each_edge_once);
    tcase_add_loop_test(tests, a_start_without_a_record_catches_up_only_within_catch_up, 0,
                        ARRAY_SIZE(starts));
    tcase_add_loop_test(tests, an_edge_is_tried_until_a_read_shows_it, 0, 3);
    tcase_add_test(tests, a_setting_that_went_to_the_wrong_input_is_written_again);
    tcase_add_loop_test(tests, a_refused_setting_ends_by_a_person_or_with_catch_up, 0, 3);
    tcase_add_loop_test(tests, a_setting_is_done_when_the_display_takes_another_value_or_lacks_it,
                        0, 2);
    tcase_add_loop_test(
        tests, an_opening_is_owed_until_the_display_is_back_or_someone_commands_power, 0, 2);
    tcase_add_loop_test(tests, a_closing_is_owed_for_catch_up_only, 0, 2);
    tcase_add_test(tests, a_restart_repeats_no_edge);
    tcase_add_loop_test(tests, a_missed_opening_is_made_up_unless_catch_up_is_set, 0, 2);
    tcase_add_test(tests, a_broker_that_comes_late_still_tells_of_a_missed_opening);
    tcase_add_test(tests, a_machine_that_boots_in_1970_waits_for_the_time);
    tcase_add_test(tests, a_jump_ahead_counts_only_the_newest_edge);
    tcase_add_test(tests, a_clock_that_was_fast_at_the_start_costs_no_opening);
    tcase_add_loop_test(tests, after_a_step_back_the_real_time_counts, 0, 2);
    tcase_add_test(tests, a_step_back_within_a_minute_undoes_nothing);
    tcase_add_test(tests, a_record_from_the_future_is_dropped);
    tcase_add_test(tests, a_reload_that_turns_the_hours_takes_effect_now);
    tcase_add_test(tests, any_other_reload_repeats_only_a_new_and_recent_edge);
    tcase_add_test(tests, cues_come_while_it_is_open_and_an_opening_sets_the_last_that_is_due);
    return suite;
}
