/* Calendars and moments from text. Needs the harness, which frees them. */
#ifndef SUPPORT_CALENDARS_H
#define SUPPORT_CALENDARS_H

#include "calendar/calendar.h"
#include "support/harness.h"

const struct calendar *calendar_of(const char *open, const char *closed);

/* Makes central European time the process's zone, by rule, so that no zone file is needed. */
zone_offset *berlin(void);

/* Gives the programs that start from now on a zone in which noon is that many seconds away. */
void set_noon_in(int seconds);

/* Between seconds since 1970 and "2027-01-08 06:30". */
int64_t utc_of(const char *text);
const char *utc_text(int64_t utc_s);

#endif
