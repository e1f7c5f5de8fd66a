#include "calendar/calendar.h"

#include <stdlib.h>
#include <time.h>

enum {
    DAY_S = DAY_MINUTES * 60,
    SEARCH_DAYS = 3 * 366,
    WEEKDAY_OF_DAY_0 = 3, /* 1970 began on a Thursday */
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

static bool is_closed_on(const struct calendar *calendar, int64_t day)
{
    const time_t midnight = day * DAY_S;
    struct tm civil;

    if (calendar->closed_count == 0 || gmtime_r(&midnight, &civil) == NULL) {
        return false;
    }
    const struct date date = {(uint16_t)(civil.tm_year + 1900), (uint8_t)(civil.tm_mon + 1),
                              (uint8_t)civil.tm_mday};
    for (size_t i = 0; i < calendar->closed_count; i++) {
        if (range_holds(&calendar->closed[i], date)) {
            return true;
        }
    }
    return false;
}

/* Whether an interval that begins on this day holds the minute. */
static bool day_covers(const struct calendar *calendar, int64_t day, int64_t minute)
{
    const int64_t weekday = (day % WEEK_DAYS + WEEK_DAYS + WEEKDAY_OF_DAY_0) % WEEK_DAYS;
    const int64_t since_midnight = minute - day * DAY_MINUTES;

    for (size_t i = 0; i < calendar->open_count; i++) {
        const struct interval *open = &calendar->open[i];
        if ((open->days >> weekday & 1) && open->start <= since_midnight &&
            since_midnight < open->end) {
            return !is_closed_on(calendar, day);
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
    return (struct calendar_position){
        .is_open = is_open_at(calendar, minute),
        .last = find_edge(calendar, minute, BACK, zone),
        .next = next,
    };
}

void calendar_free(struct calendar *calendar)
{
    free(calendar->open);
    free(calendar->closed);
}
