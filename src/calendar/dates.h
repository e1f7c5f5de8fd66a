/* Dates as people write them: 2026-12-21..2027-01-04, 05-01, 24 Dec. */
#ifndef CALENDAR_DATES_H
#define CALENDAR_DATES_H

#include "calendar/calendar.h"

#include <stdio.h>

/*
 * Adds a list of dates and ranges to the calendar's closed days. Returns NULL, or a constant phrase
 * on what is wrong at the place to which *text has then moved.
 */
const char *dates_parse(const char **text, struct calendar *calendar);

/* Whether the text begins with what can only be meant as a date, and not as times of day. */
bool date_begins(const char *text);

/* Takes one date or range, and returns as dates_parse() does. */
const char *date_range_take(const char **text, struct date_range *range);

/* In one form, which these take. */
void date_range_print(FILE *to, const struct date_range *range);
void dates_print(FILE *to, const struct calendar *calendar);

#endif
