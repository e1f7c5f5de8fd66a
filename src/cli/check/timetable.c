#include "cli/check/timetable.h"

#include "base/clock.h"
#include "base/zone.h"
#include "bridge/plan/edges.h"
#include "calendar/dates.h"
#include "calendar/intervals.h"
#include "cli/check/scenes.h"
#include "config/parse.h"

#include <stdlib.h>
#include <time.h>

static void print_time(const char *what, int64_t utc_s)
{
    const time_t seconds = utc_s;
    struct tm local;
    char text[80];

    localtime_r(&seconds, &local);
    strftime(text, sizeof(text), "%a %Y-%m-%d %H:%M %Z (UTC%z)", &local);
    printf("; %s: %s\n", what, text);
}

static void print_zone(int64_t now_s)
{
    char *zone = zone_name();

    printf("\n; time zone: %s\n", zone);
    free(zone);
    print_time("local time", now_s);
    if (!edges_clock_is_set(now_s)) {
        puts("; the clock is not set, and nothing opens or closes until it is");
    }
}

static void print_edges(const struct calendar *calendar, int64_t now_s)
{
    struct calendar_position position = calendar_locate(calendar, now_s, clock_zone_offset);

    printf("; now: %s\n", position.is_open ? "open" : "closed");
    for (int i = 0; i < 2; i++) {
        const char *what = position.is_open ? "next closing" : "next opening";
        if (!position.next.exists) {
            printf("; %s: none\n", what);
            return;
        }
        print_time(position.next.opens ? "next opening" : "next closing", position.next.utc_s);
        position = calendar_locate(calendar, position.next.utc_s, clock_zone_offset);
    }
}

static void print_cues(const struct hours_config *hours)
{
    const struct calendar *calendar = &hours->calendar;

    for (size_t i = 0; i < calendar->cue_count; i++) {
        printf("%s%02d:%02d %s%s", i == 0 ? "at = " : ", ", calendar->cues[i] / 60,
               calendar->cues[i] % 60, hours->cue_scenes[i]->name,
               i + 1 == calendar->cue_count ? "\n" : "");
    }
}

static void print_section(const struct hours_config *hours, int64_t now_s)
{
    char catch_up[DURATION_TEXT_SIZE];

    printf("\n[hours %s]\nopen = ", hours->name);
    intervals_print(stdout, &hours->calendar);
    if (hours->calendar.closed_count > 0) {
        fputs("\nclosed = ", stdout);
        dates_print(stdout, &hours->calendar);
    }
    putchar('\n');
    if (hours->at_open.count > 0) {
        fputs("at_open", stdout);
        check_print_settings(&hours->at_open);
    }
    print_cues(hours);
    /* To give the key is to set a limit for a missed opening too. */
    printf("%scatch_up = %s\n", hours->has_catch_up ? "" : "; ",
           format_duration(hours->catch_up_ms, catch_up));
    print_edges(&hours->calendar, now_s);
}

void check_print_hours(const struct config *config)
{
    const int64_t now_s = clock_wall_ms() / 1000;

    clock_reload_zone();
    if (config->hours_count > 0) {
        print_zone(now_s);
    }
    for (size_t i = 0; i < config->hours_count; i++) {
        print_section(&config->hours[i], now_s);
    }
}
