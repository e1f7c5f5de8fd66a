#include "calendar/calendar.h"

#include "base/clock.h"

#include <stdlib.h>

enum {
    DAY_S = DAY_MINUTES * 60,
    SEARCH_DAYS = 3 * 366,
    WEEKDAY_OF_DAY_0 = 3, /* 1970 began on a Thursday */
    DAYS_BEFORE_1970 = 719469,
};

enum direction {
    BACK = -1,
    AHEAD = 1,
};

int32_t date_order(struct date date)
{
    return date.year * 10000 + date.month * 100 + date.day;
}

static bool range_holds(const struct date_range *range, struct date date)
{
    if (range->first.year == EVERY_YEAR) {
        date.year = EVERY_YEAR;
    }
    const bool has_begun = date_order(date) >= date_order(range->first);
    const bool goes_on = date_order(date) <= date_order(range->last);
    const bool spans_new_year = date_order(range->last) < date_order(range->first);

    return spans_new_year ? has_begun || goes_on : has_begun && goes_on;
}

int32_t day_of_date(struct date date)
{
    /* By hand, since timegm() ends in 2038 on some machines. Years begin in March here. */
    const int32_t year = date.year - (date.month <= 2);
    const int32_t month = (date.month + 9) % 12;

    return year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + date.day -
           DAYS_BEFORE_1970;
}

struct date date_of_day(int64_t day)
{
    struct date date = {(uint16_t)(1970 + day / 365 + 1), 1, 1};

    while (day_of_date(date) > day) {
        date.year--;
    }
    for (date.month = 12; day_of_date(date) > day;) {
        date.month--;
    }
    date.day = (uint8_t)(day - day_of_date(date) + 1);
    return date;
}

static bool is_closed_on(const struct calendar *calendar, int64_t day)
{
    if (calendar->closed_count == 0) {
        return false;
    }
    const struct date date = date_of_day(day);

    for (size_t i = 0; i < calendar->closed_count; i++) {
        if (range_holds(&calendar->closed[i], date)) {
            return true;
        }
    }
    return false;
}

static bool begins_on(const struct interval *interval, int64_t day)
{
    if (interval->is_dated) {
        return interval->first_day <= day && day <= interval->last_day;
    }
    return interval->days >> (day % WEEK_DAYS + WEEK_DAYS + WEEKDAY_OF_DAY_0) % WEEK_DAYS & 1;
}

/* Whether an interval that begins on this day holds the minute. */
static bool day_covers(const struct calendar *calendar, int64_t day, int64_t minute)
{
    const int64_t since_midnight = minute - day * DAY_MINUTES;

    for (size_t i = 0; i < calendar->open_count; i++) {
        const struct interval *open = &calendar->open[i];
        if (open->start <= since_midnight && since_midnight < open->end && begins_on(open, day) &&
            (open->is_dated || !is_closed_on(calendar, day))) {
            return true;
        }
    }
    return false;
}

static bool is_open_at(const struct calendar *calendar, int64_t minute)
{
    const int64_t day = minute / DAY_MINUTES;

    return day_covers(calendar, day, minute) || day_covers(calendar, day - 1, minute);
}

/* A local time that the zone repeats counts the first time; one that it skips, after the gap. */
static int64_t first_moment(int64_t local_s, zone_offset *zone)
{
    const int32_t before = zone(local_s - DAY_S);
    const int32_t after = zone(local_s + DAY_S);
    int64_t utc_s = local_s - (before > after ? before : after);

    while (utc_s + zone(utc_s) < local_s) {
        utc_s += 60;
    }
    return utc_s;
}

/* The nearest edge of one day that is at or before from, or after it. Its utc_s is left out. */
static struct edge edge_of_day(const struct calendar *calendar, int64_t day, int64_t from,
                               enum direction direction)
{
    struct edge nearest = {0};

    for (size_t i = 0; i < 2 * calendar->open_count; i++) {
        const struct interval *open = &calendar->open[i / 2];
        const int64_t minute = day * DAY_MINUTES + (i % 2 ? open->end : open->start) % DAY_MINUTES;
        const bool is_nearer =
            !nearest.exists || llabs(minute - from) < llabs(nearest.local_minute - from);

        if ((minute > from) == (direction == AHEAD) && is_nearer &&
            (begins_on(open, day) || begins_on(open, day - 1)) &&
            is_open_at(calendar, minute) != is_open_at(calendar, minute - 1)) {
            nearest = (struct edge){true, is_open_at(calendar, minute), minute, 0};
        }
    }
    return nearest;
}

static struct edge find_edge(const struct calendar *calendar, int64_t from,
                             enum direction direction, zone_offset *zone)
{
    for (int64_t days = 0; days < SEARCH_DAYS; days++) {
        struct edge edge =
            edge_of_day(calendar, from / DAY_MINUTES + days * direction, from, direction);
        if (edge.exists) {
            edge.utc_s = first_moment(edge.local_minute * 60, zone);
            return edge;
        }
    }
    return (struct edge){0};
}

/* Before an opening, only its own day's cues count, and not those of the night before. */
static bool cue_counts(const struct calendar *calendar, const struct edge *opening, int64_t minute)
{
    const int64_t day = minute / DAY_MINUTES;

    return !opening->exists || minute >= opening->local_minute ||
           (day == opening->local_minute / DAY_MINUTES && !day_covers(calendar, day - 1, minute));
}

static void locate_cues(const struct calendar *calendar, int64_t utc_s, zone_offset *zone,
                        struct calendar_position *position)
{
    const int64_t today = (utc_s + zone(utc_s)) / DAY_S;
    int64_t newest = INT64_MIN;

    for (size_t i = 0; i < 3 * calendar->cue_count; i++) {
        const int64_t minute = (today + (int64_t)(i % 3) - 1) * DAY_MINUTES + calendar->cues[i / 3];
        const int64_t at_s = first_moment(minute * 60, zone);

        if (at_s > utc_s) {
            position->until_s = earlier(position->until_s, at_s);
        } else if (minute > newest && cue_counts(calendar, &position->last, minute)) {
            newest = minute;
            position->cue = (struct due_cue){true, i / 3, later(at_s, position->last.utc_s)};
        }
    }
}

struct calendar_position calendar_locate(const struct calendar *calendar, int64_t utc_s,
                                         zone_offset *zone)
{
    int64_t minute = (utc_s + zone(utc_s)) / 60;
    struct edge next = find_edge(calendar, minute, AHEAD, zone);

    /* In an hour that the zone repeats, the edges ahead have passed once already. */
    while (next.exists && next.utc_s <= utc_s) {
        minute = next.local_minute;
        next = find_edge(calendar, minute, AHEAD, zone);
    }
    struct calendar_position position = {
        .is_open = is_open_at(calendar, minute),
        .last = find_edge(calendar, minute, BACK, zone),
        .next = next,
        .until_s = next.exists ? next.utc_s : INT64_MAX,
    };

    if (position.is_open) {
        locate_cues(calendar, utc_s, zone, &position);
    }
    return position;
}

void calendar_free(struct calendar *calendar)
{
    free(calendar->open);
    free(calendar->closed);
    free(calendar->cues);
}
