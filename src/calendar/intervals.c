#include "calendar/intervals.h"

#include "base/memory.h"
#include "calendar/dates.h"
#include "calendar/tokens.h"

#include <ctype.h>

enum {
    INTERVALS_MAX = 100,
    WORKING_DAYS = 0x1F,
    NOON = 12,
};

static const char *const day_names[WEEK_DAYS] = {"mondays", "tuesdays",  "wednesdays", "thursdays",
                                                 "fridays", "saturdays", "sundays"};

struct written_time {
    int minutes; /* after midnight */
    bool has_am_or_pm;
    bool has_leading_zero;
};

/* The weekdays, or else the dates, to which the next times belong. */
struct occasions {
    struct interval at[INTERVALS_MAX];
    size_t count;
};

static const char too_many[] = "there are more than 100 intervals";

static bool take_day(const char **text, size_t *day)
{
    return take_name(text, day_names, WEEK_DAYS, 2, day);
}

/* A day, a range that may run over Sunday, or a word for several. Returns 0 for anything else. */
static unsigned take_days(const char **text)
{
    size_t day = 0;

    if (take_word(text, "daily") || take_word(text, "every day") || take_word(text, "everyday")) {
        return EVERY_DAY;
    }
    if (take_word(text, "weekdays")) {
        return WORKING_DAYS;
    }
    if (take_word(text, "weekends") || take_word(text, "weekend")) {
        return EVERY_DAY & ~WORKING_DAYS;
    }
    if (!take_day(text, &day)) {
        return 0;
    }
    size_t last = day;
    if (take_dash(text) && !take_day(text, &last)) {
        return 0;
    }
    unsigned days = 1U << day;
    while (day != last) {
        day = (day + 1) % WEEK_DAYS;
        days |= 1U << day;
    }
    return days;
}

/* 7, 7:30, 07:30:00, 7.30, 7h30 or 0730, with or without am or pm. */
static bool take_time(const char **text, struct written_time *time)
{
    int hour = 0;
    int minute = 0;

    time->has_leading_zero = **text == '0';
    const size_t digits = take_digits(text, &hour);
    const char mark = (char)tolower((unsigned char)**text);

    if (digits == 4) {
        minute = hour % 100;
        hour /= 100;
    } else if (digits == 0 || digits == 3) {
        return false;
    } else if ((mark == ':' || mark == '.' || mark == 'h') && isdigit((unsigned char)(*text)[1])) {
        ++*text;
        if (take_digits(text, &minute) != 2) {
            return false;
        }
        take_word(text, ":00");
    }
    const bool is_pm = take_word(text, "pm") || take_word(text, "p.m.");
    time->has_am_or_pm = is_pm || take_word(text, "am") || take_word(text, "a.m.");
    if (time->has_am_or_pm && (hour == 0 || hour > NOON)) {
        return false;
    }
    take_word(text, "h");
    time->minutes = (time->has_am_or_pm ? hour % NOON + is_pm * NOON : hour) * 60 + minute;
    return minute < 60 && time->minutes <= DAY_MINUTES && !isalnum((unsigned char)**text);
}

bool time_of_day_take(const char **text, uint16_t *minutes)
{
    struct written_time time;

    if (!take_time(text, &time)) {
        return false;
    }
    *minutes = (uint16_t)(time.minutes % DAY_MINUTES);
    return true;
}

/* 9-5 and 1-5pm are hardly meant by the 24-hour clock. */
static bool lacks_am_or_pm(const struct written_time *start, const struct written_time *end)
{
    if (start->has_am_or_pm || end->has_am_or_pm) {
        return start->has_am_or_pm != end->has_am_or_pm;
    }
    return start->minutes < (NOON + 1) * 60 && end->minutes < start->minutes &&
           end->minutes < 10 * 60 && !end->has_leading_zero;
}

static const char *take_times(const char **text, struct interval *interval)
{
    struct written_time start;
    struct written_time end;

    if (take_word(text, "24/7")) {
        interval->end = DAY_MINUTES;
        return NULL;
    }
    if (!take_time(text, &start) || !take_dash(text) || !take_time(text, &end) ||
        start.minutes == DAY_MINUTES) {
        return "expected two times of day, as in 07:30-18:00";
    }
    if (lacks_am_or_pm(&start, &end)) {
        return "that could be morning or evening; write 09:00-17:00, or 09:00-05:00 for a night";
    }
    if (start.minutes == end.minutes) {
        return "it ends when it begins; a whole day is 00:00-24:00";
    }
    interval->start = (uint16_t)start.minutes;
    interval->end = (uint16_t)(end.minutes + (end.minutes < start.minutes ? DAY_MINUTES : 0));
    return NULL;
}

static const char *add_intervals(const char **text, const struct occasions *occasions,
                                 struct calendar *calendar)
{
    struct interval times = {0};
    const char *problem = take_times(text, &times);

    if (problem != NULL) {
        return problem;
    }
    if (calendar->open_count + occasions->count > INTERVALS_MAX) {
        return too_many;
    }
    for (size_t i = 0; i < occasions->count; i++) {
        struct interval interval = occasions->at[i];

        interval.start = times.start;
        interval.end = times.end;
        calendar->open = memory_grow(calendar->open, calendar->open_count, sizeof(interval));
        calendar->open[calendar->open_count++] = interval;
    }
    return NULL;
}

static const char *take_dates(const char **text, struct interval *interval)
{
    struct date_range range = {0};
    const char *problem = date_range_take(text, &range);

    if (problem != NULL) {
        return problem;
    }
    if (range.first.year == EVERY_YEAR) {
        return "a date needs its year here, as in 2027-01-11 18:00-23:00";
    }
    *interval = (struct interval){.is_dated = true,
                                  .first_day = day_of_date(range.first),
                                  .last_day = day_of_date(range.last)};
    return NULL;
}

static const char *add_occasion(const char **text, struct occasions *occasions)
{
    struct interval more = {0};

    if (date_begins(*text)) {
        const char *problem = take_dates(text, &more);
        if (problem != NULL) {
            return problem;
        }
    } else {
        more.days = (uint8_t)take_days(text);
        if (more.days == 0) {
            return "expected days or times, as in mon-fri 07:30-18:00; the days are mon, tue, "
                   "wed, thu, fri, sat, sun and daily";
        }
    }
    take_word(text, ":");
    take_word(text, "/");
    if (occasions->count > 0 && occasions->at[0].is_dated != more.is_dated) {
        return "weekdays and dates each need their own times; a date stands alone, as in "
               "2027-01-11 18:00-23:00";
    }
    if (occasions->count > 0 && !more.is_dated) {
        occasions->at[0].days |= more.days;
    } else if (occasions->count < INTERVALS_MAX) {
        occasions->at[occasions->count++] = more;
    } else {
        return too_many;
    }
    return NULL;
}

const char *intervals_parse(const char **text, struct calendar *calendar)
{
    const char *days_without_times = NULL;
    struct occasions occasions = {{{.days = EVERY_DAY}}, 1};

    while (take_separators(text)) {
        const char *rest = *text;
        const bool is_time = isdigit((unsigned char)*rest) && !date_begins(rest);

        if (is_time) {
            days_without_times = NULL;
        } else if (days_without_times == NULL) {
            days_without_times = *text;
            occasions.count = 0;
        }
        const char *problem =
            is_time ? add_intervals(&rest, &occasions, calendar) : add_occasion(&rest, &occasions);
        if (problem != NULL) {
            return problem;
        }
        *text = rest;
    }
    if (days_without_times != NULL) {
        *text = days_without_times;
        return "the times are missing; they follow their days, and a whole day is 00:00-24:00";
    }
    return calendar->open_count > 0 ? NULL : "expected days and times, as in mon-fri 07:30-18:00";
}

static void print_days(FILE *to, unsigned days)
{
    const char *joint = "";

    if (days == EVERY_DAY) {
        fputs("daily", to);
        return;
    }
    for (unsigned day = 0; day < WEEK_DAYS; day++) {
        const bool follows = days << 1 >> day & 1;
        const bool goes_on = days >> (day + 1) & 1;

        if ((days >> day & 1) && !(follows && goes_on)) {
            fprintf(to, "%s%.3s", follows ? "-" : joint, day_names[day]);
            joint = ",";
        }
    }
}

void intervals_print(FILE *to, const struct calendar *calendar)
{
    for (size_t i = 0; i < calendar->open_count; i++) {
        const struct interval *open = &calendar->open[i];
        const int end = open->end > DAY_MINUTES ? open->end - DAY_MINUTES : open->end;

        fputs(i > 0 ? ", " : "", to);
        if (open->is_dated) {
            date_range_print(to, &(struct date_range){date_of_day(open->first_day),
                                                      date_of_day(open->last_day)});
        } else {
            print_days(to, open->days);
        }
        fprintf(to, " %02d:%02d-%02d:%02d", open->start / 60, open->start % 60, end / 60, end % 60);
    }
}
