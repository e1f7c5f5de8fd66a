/* One display's openings and closings, on a fake clock. All times here are UTC; Berlin's differ. */
#include "base/clock.h"
#include "base/text.h"
#include "bridge/plan/edges.h"
#include "support/calendars.h"

#define SCHOOL "mon-fri 07:30-18:00"

enum {
    MINUTE_S = 60,
    HOUR_S = 3600,
};

/* A display that follows hours, and the part of hours.c. */
struct room {
    struct edges edges;
    struct edges_moment moment;
    const struct calendar *calendar;
    zone_offset *zone;
    int64_t clock_s;

    bool is_away;
    bool is_on;
    unsigned attempts;
    unsigned openings; /* after which at_open followed */
    unsigned closings;
};

static void send_due(struct room *room)
{
    if (!edges_take_due(&room->edges, room->moment.now_ms)) {
        return;
    }
    room->attempts++;
    if (room->is_away) {
        edges_failed(&room->edges, false, !room->is_on, room->moment.now_ms);
        return;
    }
    room->is_on = room->edges.last.opens;
    room->closings += !room->is_on;
    room->openings += edges_succeeded(&room->edges);
}

static void follow(struct room *room)
{
    struct edges_moment moment;

    room->moment.utc_s = edges_steady_time(room->moment.utc_s, room->clock_s);
    const struct calendar_position position =
        calendar_locate(room->calendar, room->moment.utc_s, room->zone);
    moment = room->moment;
    moment.position = edges_clock_is_set(moment.utc_s) ? &position : NULL;
    edges_follow(&room->edges, &moment);
}

static void look(struct room *room)
{
    follow(room);
    send_due(room);
}

static void give_hours(struct room *room, const char *name, const char *open, const char *closed)
{
    room->calendar = calendar_of(open, closed);
    room->moment.name_hash = text_hash(TEXT_HASH_START, name);
    room->moment.hours_hash = text_hash(text_hash(TEXT_HASH_START, open), closed);
    look(room);
}

static struct room room_at(const char *time)
{
    return (struct room){.moment = {.display = "room", .catch_up_ms = INT64_C(30000) * MINUTE_S},
                         .zone = berlin(),
                         .clock_s = utc_of(time)};
}

static struct room school_at(const char *time)
{
    struct room room = room_at(time);

    give_hours(&room, "school", SCHOOL, "");
    return room;
}

static void run_in_steps(struct room *room, const char *until, int64_t step_s)
{
    for (const int64_t until_s = utc_of(until); room->clock_s < until_s;) {
        room->clock_s += step_s;
        room->moment.now_ms += step_s * 1000;
        look(room);
    }
}

static void run(struct room *room, const char *until)
{
    run_in_steps(room, until, MINUTE_S);
}

static void jump(struct room *room, const char *to)
{
    room->clock_s = utc_of(to);
    look(room);
}

static void come_back(struct room *room)
{
    room->is_away = false;
    edges_note_presence(&room->edges, true, room->moment.now_ms);
    send_due(room);
}

START_TEST(four_years_have_each_edge_once)
{
    struct room school = room_at("2027-01-01 00:00");
    struct room bar = room_at("2027-01-01 12:00");

    /* 2027 to 2030 have 1,043 weekdays. 29 February 2028 is one, and so are 3 of the May Days. */
    give_hours(&school, "school", SCHOOL, "02-29, 05-01");
    run_in_steps(&school, "2031-01-01 00:00", INT64_C(6) * HOUR_S);
    ck_assert_uint_eq(school.openings, 1043 - 1 - 3);
    ck_assert_uint_eq(school.closings, school.openings);

    /* It closes in the hour that summer time skips and repeats. */
    give_hours(&bar, "bar", "20:00-02:30", "");
    run_in_steps(&bar, "2031-01-01 12:00", HOUR_S);
    ck_assert_uint_eq(bar.openings, 4 * 365 + 1);
    ck_assert_uint_eq(bar.closings, bar.openings);
}
END_TEST

START_TEST(a_start_catches_up_only_within_catch_up)
{
    struct room never = room_at("2027-01-04 06:30");

    ck_assert_uint_eq(school_at("2027-01-04 06:59").openings, 1);
    ck_assert_uint_eq(school_at("2027-01-04 17:29").closings, 1);
    ck_assert_uint_eq(school_at("2027-01-04 07:01").attempts, 0);
    ck_assert_int_eq(school_at("2027-01-04 07:01").edges.expected, EXPECT_ON);

    never.moment.catch_up_ms = 0;
    give_hours(&never, "school", SCHOOL, "");
    ck_assert_uint_eq(never.attempts, 0);
    run(&never, "2027-01-04 17:00");
    ck_assert_uint_eq(never.closings, 1);
}
END_TEST

START_TEST(a_machine_that_boots_in_1970_waits_for_the_time)
{
    struct room room = school_at("1970-01-01 00:00");

    run_in_steps(&room, "1970-01-03 00:00", HOUR_S);
    ck_assert_uint_eq(room.attempts, 0);
    ck_assert_int_eq(room.edges.expected, EXPECT_NOTHING);
    jump(&room, "2027-01-04 11:00");
    ck_assert_uint_eq(room.openings, 1);

    jump(&room, "1970-01-01 00:00");
    jump(&room, "2027-01-04 11:05");
    ck_assert_uint_eq(room.attempts, 1);
}
END_TEST

START_TEST(a_jump_ahead_counts_only_the_newest_edge)
{
    struct room room = school_at("2027-01-04 12:00");

    jump(&room, "2027-01-06 12:00");
    ck_assert_uint_eq(room.openings, 1);
    jump(&room, "2027-01-20 22:00");
    ck_assert_uint_eq(room.closings, 1);
    ck_assert_uint_eq(room.attempts, 2);
}
END_TEST

START_TEST(a_step_back_repeats_nothing_and_a_correction_blocks_nothing)
{
    struct room room = school_at("2030-01-07 17:05");

    jump(&room, "2030-01-07 16:00");
    ck_assert_int_eq(room.edges.expected, EXPECT_OFF);
    run(&room, "2030-01-07 18:00");
    ck_assert_uint_eq(room.attempts, 1);

    jump(&room, "2027-01-04 06:00");
    ck_assert_uint_eq(room.attempts, 1);
    run(&room, "2027-01-04 06:30");
    ck_assert_uint_eq(room.openings, 1);
}
END_TEST

START_TEST(an_opening_is_owed_until_the_display_is_back)
{
    struct room room = school_at("2027-01-04 06:00");

    room.is_away = true;
    run(&room, "2027-01-04 06:30");
    ck_assert_int_le(edges_due_ms(&room.edges) - room.moment.now_ms, 5250);
    run(&room, "2027-01-04 11:00");
    const unsigned attempts = room.attempts;
    run(&room, "2027-01-04 12:00");
    ck_assert_uint_eq(room.attempts - attempts, 60 / 5);

    come_back(&room);
    ck_assert_uint_eq(room.openings, 1);
    ck_assert_int_eq(edges_due_ms(&room.edges), CLOCK_NEVER);
}
END_TEST

START_TEST(an_owed_opening_ends_with_the_closing_or_a_command)
{
    struct room room = school_at("2027-01-04 06:00");

    room.is_away = true;
    run(&room, "2027-01-04 17:00");
    ck_assert_int_eq(edges_due_ms(&room.edges), CLOCK_NEVER); /* it was last seen off */

    run(&room, "2027-01-05 08:00");
    edges_overrule(&room.edges);
    come_back(&room);
    run(&room, "2027-01-05 12:00");
    ck_assert_uint_eq(room.openings + room.closings, 0);
}
END_TEST

START_TEST(a_closing_is_owed_for_catch_up_only)
{
    struct room room = school_at("2027-01-04 06:30");

    room.is_away = true;
    run(&room, _i == 0 ? "2027-01-04 17:29" : "2027-01-04 17:31");
    come_back(&room);
    run(&room, "2027-01-04 20:00");
    ck_assert_uint_eq(room.closings, _i == 0);
}
END_TEST

START_TEST(only_the_newest_command_s_result_counts)
{
    struct room room = school_at("2027-01-04 06:00");

    for (int day = 4; day <= 5; day++) {
        room.clock_s = utc_of(textf("2027-01-0%d 12:00", day));
        follow(&room);
        ck_assert(edges_take_due(&room.edges, 0));
    }
    edges_failed(&room.edges, true, true, 0);
    ck_assert_int_eq(edges_due_ms(&room.edges), CLOCK_NEVER);
    ck_assert(edges_succeeded(&room.edges));
}
END_TEST

START_TEST(a_reload_repeats_an_edge_only_for_other_hours)
{
    struct room room = school_at("2027-01-04 06:40");

    give_hours(&room, "school", SCHOOL, "");
    give_hours(&room, "renamed", SCHOOL, "");
    give_hours(&room, "renamed", SCHOOL, "05-01");
    ck_assert_uint_eq(room.attempts, 1);

    give_hours(&room, "renamed", "07:35-18:00", "");
    ck_assert_uint_eq(room.openings, 2);
    give_hours(&room, "other", "07:35-19:00", "");
    ck_assert_uint_eq(room.openings, 3);
    give_hours(&room, "other", "05:00-06:00", "");
    ck_assert_uint_eq(room.attempts, 3);
    ck_assert_int_eq(room.edges.expected, EXPECT_OFF);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("edges");
    TCase *tests = e2e_case(suite, "edges");

    tcase_add_test(tests, four_years_have_each_edge_once);
    tcase_add_test(tests, a_start_catches_up_only_within_catch_up);
    tcase_add_test(tests, a_machine_that_boots_in_1970_waits_for_the_time);
    tcase_add_test(tests, a_jump_ahead_counts_only_the_newest_edge);
    tcase_add_test(tests, a_step_back_repeats_nothing_and_a_correction_blocks_nothing);
    tcase_add_test(tests, an_opening_is_owed_until_the_display_is_back);
    tcase_add_test(tests, an_owed_opening_ends_with_the_closing_or_a_command);
    tcase_add_loop_test(tests, a_closing_is_owed_for_catch_up_only, 0, 2);
    tcase_add_test(tests, only_the_newest_command_s_result_counts);
    tcase_add_test(tests, a_reload_repeats_an_edge_only_for_other_hours);
    return suite;
}
