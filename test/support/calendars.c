#include "support/calendars.h"

#include "base/clock.h"
#include "base/memory.h"
#include "calendar/dates.h"
#include "calendar/intervals.h"

#include <stdlib.h>
#include <time.h>

#define FORM "%Y-%m-%d %H:%M"

static void free_calendar(void *calendar)
{
    calendar_free(calendar);
    free(calendar);
}

const struct calendar *calendar_of(const char *open, const char *closed)
{
    struct calendar *calendar = harness_defer(free_calendar, memory_new(1, sizeof(*calendar)));
    const char *problem = intervals_parse(&open, calendar);

    ck_assert_msg(problem == NULL, "%s: %s", open, problem);
    problem = dates_parse(&closed, calendar);
    ck_assert_msg(problem == NULL, "%s: %s", closed, problem);
    return calendar;
}

zone_offset *berlin(void)
{
    setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", true);
    clock_reload_zone();
    return clock_zone_offset;
}

int64_t utc_of(const char *text)
{
    struct tm civil = {0};

    ck_assert_ptr_nonnull(strptime(text, FORM, &civil));
    return timegm(&civil);
}

const char *utc_text(int64_t utc_s)
{
    const time_t seconds = utc_s;
    struct tm civil;
    char text[CLOCK_TEXT_SIZE];

    strftime(text, sizeof(text), FORM, gmtime_r(&seconds, &civil));
    return textf("%s", text);
}
