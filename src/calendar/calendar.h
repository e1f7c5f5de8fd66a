/*
 * When a place is open, by weekday, time and date. Pure: the caller supplies the time and the zone.
 * An edge is an opening or a closing; intervals that adjoin or overlap have none between them.
 * A cue is a time of day at which something is to happen if the place is open.
 */
#ifndef CALENDAR_CALENDAR_H
#define CALENDAR_CALENDAR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    DAY_MINUTES = 24 * 60,
    WEEK_DAYS = 7,
    EVERY_DAY = (1 << WEEK_DAYS) - 1,
    EVERY_YEAR = 0,
};

struct interval {
    uint8_t days;   /* on which it begins; bit 0 is Monday */
    uint16_t start; /* minutes after that day's midnight */
    uint16_t end;   /* likewise, so above DAY_MINUTES for a night */

    /* It holds only on these days, counted from 1970, and then even on a closed one. */
    bool is_dated;
    int32_t first_day;
    int32_t last_day;
};

struct date {
    uint16_t year; /* or EVERY_YEAR */
    uint8_t month;
    uint8_t day;
};

/* Both ends belong to it. One of every year may run over New Year. */
struct date_range {
    struct date first;
    struct date last;
};

/* Zeroed is never open. */
struct calendar {
    struct interval *open;
    size_t open_count;
    struct date_range *closed; /* cancels the weekly intervals that begin on these days */
    size_t closed_count;
    uint16_t *cues; /* minutes after midnight */
    size_t cue_count;
};

/* How many seconds local time is ahead of UTC at a moment. */
typedef int32_t zone_offset(int64_t utc_s);

/* Both times count from 1970. */
struct edge {
    bool exists; /* false if there is none within three years */
    bool opens;
    int64_t local_minute; /* as the calendar has it */
    int64_t utc_s;        /* when the local clock first shows that minute, or a later one */
};

/* The last cue that is due. One from before the opening on the same day counts from the opening. */
struct due_cue {
    bool exists; /* never while closed */
    size_t number;
    int64_t utc_s;
};

struct calendar_position {
    bool is_open;
    struct edge last; /* may be this very moment */
    struct edge next;
    struct due_cue cue;
    int64_t until_s; /* the next edge or cue, or INT64_MAX */
};

struct calendar_position calendar_locate(const struct calendar *calendar, int64_t utc_s,
                                         zone_offset *zone);

/* A number that sorts as the dates do. */
int32_t date_order(struct date date);

/* Between a date that has a year, and the days since 1970. */
int32_t day_of_date(struct date date);
struct date date_of_day(int64_t day);

void calendar_free(struct calendar *calendar);

#endif
