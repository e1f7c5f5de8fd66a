#include "cli/check/timetable.h"

#include "base/clock.h"
#include "bridge/plan/edges.h"
#include "calendar/dates.h"
#include "calendar/intervals.h"
#include "config/ini.h"
#include "config/parse.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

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
    char path[PATH_MAX] = "";
    const char *zone = getenv("TZ");

    if (zone == NULL && readlink("/etc/localtime", path, sizeof(path) - 1) > 0) {
        zone = strstr(path, "zoneinfo/") != NULL ? strstr(path, "zoneinfo/") + strlen("zoneinfo/")
                                                 : path;
    }
    printf("\n; time zone: %s\n", zone != NULL && zone[0] != '\0' ? zone : tzname[0]);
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

static void print_at_open(const struct hours_config *hours)
{
    const char *quote = "";

    for (size_t i = 0; i < hours->at_open_count; i++) {
        quote = ini_needs_quotes(hours->at_open[i].value) ? "\"" : quote;
    }
    printf("at_open = %s", quote);
    for (size_t i = 0; i < hours->at_open_count; i++) {
        printf("%s%s: %s", i > 0 ? ", " : "", hours->at_open[i].property, hours->at_open[i].value);
    }
    puts(quote);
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
    if (hours->at_open_count > 0) {
        print_at_open(hours);
    }
    printf("catch_up = %s\n", format_duration(hours->catch_up_ms, catch_up));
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
