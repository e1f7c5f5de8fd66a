/* Opening hours as people write them, and where their edges lie. */
#include "base/array.h"
#include "base/memory.h"
#include "calendar/dates.h"
#include "calendar/intervals.h"
#include "support/calendars.h"

#include <stdlib.h>
#include <time.h>

struct writing {
    const char *written;
    const char *meant; /* or a part of the problem */
};

static const char *printed(void (*print)(FILE *, const struct calendar *),
                           const struct calendar *calendar)
{
    char *text = NULL;
    size_t size = 0;
    FILE *file = memory_check(open_memstream(&text, &size));

    print(file, calendar);
    fclose(file);
    return harness_defer(free, text);
}

static const struct writing intervals[] = {
    {"mon-fri 07:30-18:00, sat 09:00-13:00", "mon-fri 07:30-18:00, sat 09:00-13:00"},
    {"Mo-Fr 7:30 – 18:00; Sa 9-13", "mon-fri 07:30-18:00, sat 09:00-13:00"},
    {"MONDAY to Friday: 7.30am to 6 p.m.", "mon-fri 07:30-18:00"},
    {"Mon. — Thurs.\u00A00730-1800", "mon-thu 07:30-18:00"},
    {"mon, wed & fri 8h30-12h, 13:00:00-17:00:00",
     "mon,wed,fri 08:30-12:00, mon,wed,fri 13:00-17:00"},
    {"Sat/Sun 12am-12pm", "sat-sun 00:00-12:00"},
    {"fri-mon 20:00-02:00", "mon,fri-sun 20:00-02:00"},
    {"weekdays 8-18 weekends 22:00-0:00", "mon-fri 08:00-18:00, sat-sun 22:00-24:00"},
    {"20:00-2:00", "daily 20:00-02:00"},
    {"daily 09:00-05:00,", "daily 09:00-05:00"},
    {"every day 00:00-24:00", "daily 00:00-24:00"},
    {"24/7", "daily 00:00-24:00"},
    {"tue 9-12, 2027-01-11 18:00-23:00", "tue 09:00-12:00, 2027-01-11 18:00-23:00"},
    {"24.12.2027: 9-12, 13-14", "2027-12-24 09:00-12:00, 2027-12-24 13:00-14:00"},
    {"1 May 2027, 2028/2/29 6pm-1am", "2027-05-01 18:00-01:00, 2028-02-29 18:00-01:00"},
    {"2040-12-27..2041-01-02 1000-1600", "2040-12-27..2041-01-02 10:00-16:00"},
    {"7.30..18.00", "daily 07:30-18:00"},
};

START_TEST(days_and_times_are_read_as_people_write_them)
{
    const char *once = printed(intervals_print, calendar_of(intervals[_i].written, ""));

    ck_assert_str_eq(once, intervals[_i].meant);
    ck_assert_str_eq(printed(intervals_print, calendar_of(once, "")), once);
}
END_TEST

static const struct writing wrong_intervals[] = {
    {"", "expected days and times"},
    {"mon-fri", "the times are missing"},
    {"mon 8:00-9:00, sat", "the times are missing"},
    {"Di-Do 8:00-9:00", "the days are mon, tue"},
    {"mon-fry 8:00-9:00", "the days are mon, tue"},
    {"s 8:00-9:00", "the days are mon, tue"},
    {"mon 8:00", "two times of day"},
    {"mon 8:00-25:00", "two times of day"},
    {"mon 8:60-9:00", "two times of day"},
    {"mon 8:0-9:00", "two times of day"},
    {"mon 24:00-02:00", "two times of day"},
    {"mon 8:00-24:01", "two times of day"},
    {"mon 8am-13pm", "two times of day"},
    {"mon 8:00-9:00:30", "expected days or times"},
    {"mon 9-5", "morning or evening"},
    {"mon 7:30-6:00", "morning or evening"},
    {"mon 1-5pm", "morning or evening"},
    {"mon 08:00-08:00", "it ends when it begins"},
    {"2027-01-11", "the times are missing"},
    {"2027-02-30 18:00-23:00", "no such day"},
    {"11.01.2027 18:00-23:00", "ambiguous"},
    {"24 Dec 10:00-14:00", "needs its year"},
    {"Mon 2027-01-11 18:00-23:00", "a date stands alone"},
};

START_TEST(a_wrong_interval_gets_its_cause)
{
    struct calendar calendar = {0};
    const char *text = wrong_intervals[_i].written;
    const char *problem = intervals_parse(&text, &calendar);

    calendar_free(&calendar);
    ck_assert_ptr_nonnull(problem);
    assert_contains(problem, wrong_intervals[_i].meant);
}
END_TEST

static const struct writing dates[] = {
    {"2026-12-21..2027-01-04, 05-01", "2026-12-21..2027-01-04, 05-01"},
    {"2026/12/21 – 2027.1.4; 5-1", "2026-12-21..2027-01-04, 05-01"},
    {"2026-12-21-2027-01-04", "2026-12-21..2027-01-04"},
    {"12-24 to 01-02, 02-29, 2028-02-29", "12-24..01-02, 02-29, 2028-02-29"},
    {"21.12.2026, 12/21/2026, 21-12-2026, 1.1.2027",
     "2026-12-21, 2026-12-21, 2026-12-21, 2027-01-01"},
    {"24.12. - 26.12., 24.12...26.12.", "12-24..12-26, 12-24..12-26"},
    {"1 May, Dec 24-26 Dec, 3. October 2026, sept 1 2026",
     "05-01, 12-24..12-26, 2026-10-03, 2026-09-01"},
};

START_TEST(dates_are_read_as_people_write_them)
{
    const char *once = printed(dates_print, calendar_of("24/7", dates[_i].written));

    ck_assert_str_eq(once, dates[_i].meant);
    ck_assert_str_eq(printed(dates_print, calendar_of("24/7", once)), once);
}
END_TEST

static const struct writing wrong_dates[] = {
    {"01/02/2027", "ambiguous, as day or month could be first; write YYYY-MM-DD"},
    {"01.05.", "ambiguous"},
    {"01-05-2027", "ambiguous"},
    {"05/01", "ambiguous"},
    {"24-12", "no such day"},
    {"2027-02-29", "no such day"},
    {"2100-02-29", "no such day"},
    {"04-31", "no such day"},
    {"26-12-21", "no such day"},
    {"12-11-26", "not a date"},
    {"21.12.26", "not a date"},
    {"2026", "not a date"},
    {"easter", "not a date"},
    {"2026-12-21..", "not a date"},
    {"2026-12-21..01-04", "both ends"},
    {"2027-01-04..2026-12-21", "ends before it begins"},
};

START_TEST(a_wrong_date_gets_its_cause)
{
    struct calendar calendar = {0};
    const char *text = wrong_dates[_i].written;
    const char *problem = dates_parse(&text, &calendar);

    calendar_free(&calendar);
    ck_assert_ptr_nonnull(problem);
    assert_contains(problem, wrong_dates[_i].meant);
}
END_TEST

/* In 2027 Berlin skips 02:00 to 03:00 on 28 March, and repeats that hour on 31 October. */
static const struct {
    const char *open;
    const char *closed;
    const char *now;
    const char *last; /* these three are UTC */
    const char *next;
} positions[] = {
    {"mon-fri 07:30-18:00", "", "2027-01-08 06:30", "ON 2027-01-08 06:30", "OFF 2027-01-08 17:00"},
    {"mon-fri 07:30-18:00", "", "2027-01-08 17:00", "OFF 2027-01-08 17:00", "ON 2027-01-11 06:30"},
    {"mon-fri 07:30-18:00", "", "2027-03-27 12:00", "OFF 2027-03-26 17:00", "ON 2027-03-29 05:30"},
    {"8-12, 12-15, 14-16", "", "2027-01-08 11:30", "ON 2027-01-08 07:00", "OFF 2027-01-08 15:00"},
    {"mon-wed 0-24", "", "2027-01-05 12:00", "ON 2027-01-03 23:00", "OFF 2027-01-06 23:00"},
    {"sun 20:00-02:00", "", "2027-01-04 00:30", "ON 2027-01-03 19:00", "OFF 2027-01-04 01:00"},
    {"20:00-02:00", "01-04", "2027-01-04 00:30", "ON 2027-01-03 19:00", "OFF 2027-01-04 01:00"},
    {"20:00-02:00", "01-04", "2027-01-05 00:30", "OFF 2027-01-04 01:00", "ON 2027-01-05 19:00"},
    {"8-16", "12-24..01-02", "2026-12-31 12:00", "OFF 2026-12-23 15:00", "ON 2027-01-03 07:00"},
    {"24/7", "02-29", "2027-03-01 12:00", "ON 2024-02-29 23:00", "OFF 2028-02-28 23:00"},
    {"24/7", "", "2027-03-01 12:00", "none", "none"},
    {"8-16", "01-01..12-31", "2027-03-01 12:00", "none", "none"},
    {"02:30-04:00", "", "2027-03-28 00:59", "OFF 2027-03-27 03:00", "ON 2027-03-28 01:00"},
    {"02:30-04:00", "", "2027-03-28 01:00", "ON 2027-03-28 01:00", "OFF 2027-03-28 02:00"},
    {"02:10-02:50", "", "2027-03-28 01:00", "OFF 2027-03-28 01:00", "ON 2027-03-29 00:10"},
    {"22:00-02:30", "", "2027-10-31 00:10", "ON 2027-10-30 20:00", "OFF 2027-10-31 00:30"},
    {"22:00-02:30", "", "2027-10-31 01:10", "OFF 2027-10-31 00:30", "ON 2027-10-31 21:00"},
    {"8-16, 2027-01-11 18-23", "01-11", "2027-01-11 12:00", "OFF 2027-01-10 15:00",
     "ON 2027-01-11 17:00"},
    {"8-16, 2027-01-11 16-02", "", "2027-01-11 20:00", "ON 2027-01-11 07:00",
     "OFF 2027-01-12 01:00"},
    {"2027-01-11 18-23", "", "2027-06-01 12:00", "OFF 2027-01-11 22:00", "none"},
    {"8-16", "", "2040-02-29 12:00", "ON 2040-02-29 07:00", "OFF 2040-02-29 15:00"},
};

static const char *edge_text(struct edge edge)
{
    return edge.exists ? textf("%s %s", edge.opens ? "ON" : "OFF", utc_text(edge.utc_s)) : "none";
}

START_TEST(a_moment_lies_between_its_edges)
{
    const struct calendar_position position = calendar_locate(
        calendar_of(positions[_i].open, positions[_i].closed), utc_of(positions[_i].now), berlin());

    ck_assert_str_eq(edge_text(position.last), positions[_i].last);
    ck_assert_str_eq(edge_text(position.next), positions[_i].next);
    ck_assert(!position.last.exists || position.is_open == position.last.opens);
}
END_TEST

/* The cues are at 01:00, 17:00 and 23:00 in Berlin. */
static const struct {
    const char *open;
    const char *now;
    const char *due; /* its number, and from when it counts */
    const char *until;
} cues[] = {
    {"09:00-20:00", "2027-01-08 15:59", "0 2027-01-08 08:00", "2027-01-08 16:00"},
    {"09:00-20:00", "2027-01-08 16:00", "1 2027-01-08 16:00", "2027-01-08 19:00"},
    {"09:00-20:00", "2027-01-08 22:00", "none", "2027-01-09 08:00"},
    {"18:00-02:00", "2027-01-08 17:00", "1 2027-01-08 17:00", "2027-01-08 22:00"},
    {"18:00-02:00", "2027-01-08 23:30", "2 2027-01-08 22:00", "2027-01-09 00:00"},
    {"12:00-02:00", "2027-01-08 12:00", "none", "2027-01-08 16:00"},
    {"24/7", "2027-01-08 23:30", "2 2027-01-08 22:00", "2027-01-09 00:00"},
};

START_TEST(the_last_cue_of_the_day_is_due_while_it_is_open)
{
    struct calendar calendar = *calendar_of(cues[_i].open, "");

    calendar.cues = (uint16_t[]){60, 17 * 60, 23 * 60};
    calendar.cue_count = 3;
    const struct calendar_position position =
        calendar_locate(&calendar, utc_of(cues[_i].now), berlin());

    ck_assert_str_eq(position.cue.exists
                         ? textf("%zu %s", position.cue.number, utc_text(position.cue.utc_s))
                         : "none",
                     cues[_i].due);
    ck_assert_str_eq(utc_text(position.until_s), cues[_i].until);
}
END_TEST

START_TEST(dates_and_days_agree_with_the_c_library)
{
    for (int32_t day = 0; day < 140 * 366; day++) {
        const struct date date = date_of_day(day);
        const time_t midnight = (time_t)((int64_t)day * 86400);
        struct tm civil;

        if (day_of_date(date) != day ||
            (midnight / 86400 == day && gmtime_r(&midnight, &civil) != NULL &&
             (civil.tm_year + 1900) * 10000 + (civil.tm_mon + 1) * 100 + civil.tm_mday !=
                 date_order(date))) {
            ck_abort_msg("day %d is not %d", day, date_order(date));
        }
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("calendar");
    TCase *tests = e2e_case(suite, "calendar");

    tcase_add_loop_test(tests, days_and_times_are_read_as_people_write_them, 0,
                        ARRAY_SIZE(intervals));
    tcase_add_loop_test(tests, a_wrong_interval_gets_its_cause, 0, ARRAY_SIZE(wrong_intervals));
    tcase_add_loop_test(tests, dates_are_read_as_people_write_them, 0, ARRAY_SIZE(dates));
    tcase_add_loop_test(tests, a_wrong_date_gets_its_cause, 0, ARRAY_SIZE(wrong_dates));
    tcase_add_loop_test(tests, a_moment_lies_between_its_edges, 0, ARRAY_SIZE(positions));
    tcase_add_loop_test(tests, the_last_cue_of_the_day_is_due_while_it_is_open, 0,
                        ARRAY_SIZE(cues));
    tcase_add_test(tests, dates_and_days_agree_with_the_c_library);
    return suite;
}
