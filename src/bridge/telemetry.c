#include "bridge/telemetry.h"

#include "base/clock.h"
#include "bridge/attention.h"
#include "codecs/profiles/catalogue.h"
#include "mqtt/json.h"
#include "mqtt/render.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    STEP_MIN_MS = 3000
};

static void add_count(cJSON *object, const char *key, uint64_t count)
{
    json_add(object, key, json_integer((int64_t)count));
}

static bool is_reported(const struct property *property)
{
    return property->meaning->use == USE_MEASUREMENT || strcmp(property->name, "volume") == 0 ||
           strcmp(property->name, "input") == 0;
}

static void add_readings(cJSON *object, const struct profile *profile, const struct value *values)
{
    const struct value *power = &values[POWER_PROPERTY];
    const bool on = value_is_on(profile_power(profile), power);
    const bool power_known = value_is_listed(profile_power(profile), power);

    if (power_known) {
        add_count(object, "power", on);
    }
    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *property = &profile->properties[i];
        const bool stale = power_known && !on && !(property->get && property->get->in_standby);

        if (!values[i].known || stale) {
            continue;
        }
        if (is_reported(property)) {
            json_add(object, property->name, render_value(property, &values[i]));
        } else if (strcmp(property->name, "signal") == 0 && value_is_listed(property, &values[i])) {
            add_count(object, "signal", value_is_on(property, &values[i]));
        }
    }
    cJSON *problems = render_problems(profile, values);
    if (cJSON_IsArray(problems)) {
        add_count(object, "problem", problems->child != NULL);
    }
    cJSON_Delete(problems);
}

char *telemetry_of_display(const struct served_display *served, const char *bridge_id,
                           int64_t now_ms)
{
    const uint64_t *totals = served->publication.totals;
    cJSON *object = cJSON_CreateObject();
    struct display_view view;

    served_display_read(served, &view);
    const bool needs_look = attention_of(served->profile, &view.state,
                                         plan_expects_on(&served->plan, served->config)) != 0;

    /* A value from before the restart is stale. */
    for (size_t i = 0; i < served->profile->property_count; i++) {
        view.values[i].known &= !property_set_has(&view.state.remembered, i);
    }
    const struct display_stats *stats = &view.state.stats;
    const bool online = view.state.presence == PRESENCE_ONLINE;

    json_add(object, "name", json_text(served->name));
    json_add(object, "bridge", json_text(bridge_id));
    add_count(object, "online", online);
    add_count(object, "attention", needs_look);
    if (online) {
        add_readings(object, served->profile, view.values);
    }
    if (served->plan.edges.expected != EXPECT_NOTHING) {
        add_count(object, "expected_power", served->plan.edges.expected == EXPECT_ON);
    }
    /* Prometheus could join the three, but not over a quarter of a large fleet. */
    if (served->plan.edges.expected == EXPECT_ON) {
        add_count(object, "well_in_hours", view.state.phase == DISPLAY_ON && !needs_look);
    }
    if (stats->seen) {
        json_add(object, "last_seen_s", json_integer((now_ms - stats->last_seen_ms) / 1000));
    }
    if (stats->seen && online) {
        json_add(object, "reply_ms", json_integer(stats->reply_ms));
    }
    add_count(object, "ack_total", totals[STATUS_ACK]);
    add_count(object, "nack_total", totals[STATUS_NACK]);
    add_count(object, "nav_total", totals[STATUS_NAV]);
    add_count(object, "timeout_total", totals[STATUS_TIMEOUT]);
    add_count(object, "retry_total", stats->retries);
    return json_finish(object);
}

static void add_memory(cJSON *object)
{
    char line[128];
    FILE *file = fopen("/proc/self/statm", "re");

    if (file == NULL) {
        return;
    }
    const char *resident = fgets(line, sizeof(line), file) != NULL ? strchr(line, ' ') : NULL;
    if (resident != NULL) {
        add_count(object, "memory_bytes",
                  strtoull(resident, NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE));
    }
    fclose(file);
}

char *telemetry_of_bridge(const char *bridge_id, const struct fleet *fleet,
                          const struct bridge_figures *figures)
{
    cJSON *object = cJSON_CreateObject();
    size_t online = 0;

    for (size_t i = 0; i < fleet->count; i++) {
        online += fleet->displays[i]->publication.online;
    }
    json_add(object, "name", json_text(bridge_id));
    json_add(object, "uptime_s", json_integer(figures->uptime_s));
    add_count(object, "displays", fleet->count);
    add_count(object, "displays_online", online);
    add_count(object, "reconnects_total", figures->reconnects);
    add_count(object, "dropped_results_total", figures->dropped_results);
    add_count(object, "dropped_events_total", figures->dropped_events);
    add_memory(object);
    return json_finish(object);
}

struct telemetry_rota telemetry_rota(int64_t interval_ms, size_t displays, int64_t now_ms)
{
    int64_t shares = interval_ms / STEP_MIN_MS;

    if (shares > (int64_t)displays) {
        shares = (int64_t)displays;
    }
    if (shares == 0) {
        shares = 1;
    }
    /* The first share comes early, so that a new dashboard need not wait a whole interval. */
    const int64_t first_ms = interval_ms < STEP_MIN_MS ? interval_ms : STEP_MIN_MS;
    return (struct telemetry_rota){
        .due_ms = interval_ms > 0 ? now_ms + first_ms : CLOCK_NEVER,
        .step_ms = interval_ms / shares,
        .displays = displays,
        .shares = (size_t)shares,
    };
}

bool telemetry_take_share(struct telemetry_rota *rota, int64_t now_ms, size_t *first, size_t *end)
{
    if (now_ms < rota->due_ms) {
        return false;
    }
    *first = rota->displays * rota->next / rota->shares;
    *end = rota->displays * (rota->next + 1) / rota->shares;
    rota->next = (rota->next + 1) % rota->shares;
    rota->due_ms += rota->step_ms;
    if (rota->due_ms <= now_ms) {
        rota->due_ms = now_ms + rota->step_ms;
    }
    return true;
}
