/* A calendar's days and times as people write them: Mon-Fri 7:30-18:00, Sat 9am to 1pm. */
#ifndef CALENDAR_INTERVALS_H
#define CALENDAR_INTERVALS_H

#include "calendar/calendar.h"

#include <stdio.h>

/*
 * Adds a list of intervals to the calendar. Times belong to the days or dates before them, or to
 * every day. Returns NULL, or a constant phrase on what is wrong at the place to which *text has
 * then moved.
 */
const char *intervals_parse(const char **text, struct calendar *calendar);

/* Takes a time of day, as minutes after midnight. */
bool time_of_day_take(const char **text, uint16_t *minutes);

/* In one form, which intervals_parse() takes. */
void intervals_print(FILE *to, const struct calendar *calendar);

#endif
