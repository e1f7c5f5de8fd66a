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

void set_noon_in(int seconds)
{
    const int ahead_s = (int)(12 * 3600 - seconds - clock_wall_ms() / 1000 % 86400);
    const int size_s = abs(ahead_s);

    setenv("TZ",
           textf("LOC%s%d:%02d:%02d", ahead_s > 0 ? "-" : "", size_s / 3600, size_s / 60 % 60,
                 size_s % 60),
           true);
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
