/* A calendar's closed days as people write them: 2026-12-21..2027-01-04, 05-01, 24 Dec. */
#ifndef CALENDAR_DATES_H
#define CALENDAR_DATES_H

#include "calendar/calendar.h"

#include <stdio.h>

/*
 * Adds a list of dates and ranges to the calendar's closed days. Returns NULL, or a constant phrase
 * on what is wrong at the place to which *text has then moved.
 */
const char *dates_parse(const char **text, struct calendar *calendar);

/* In one form, which dates_parse() takes. */
void dates_print(FILE *to, const struct calendar *calendar);

#endif
