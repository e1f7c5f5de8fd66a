#include "bridge/plan/hours.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* False if the display cannot be asked this. */
static bool make_request(const struct served_display *served, const char *property,
                         const char *value, struct request *request)
{
    const struct display_settings *settings = served->config->settings;
    struct result refusal;

    *request = (struct request){
        .kind = REQUEST_SET,
        .id = {REQUEST_ID_TEXT, "hours"},
        .origin = ORIGIN_HOURS,
        .arrived_ms = clock_now_ms(),
    };
    return request_address(request, settings, property, &refusal) &&
           request_parse(request, settings, value, &refusal);
}

/* Sends all of at_open, or if only is given, the setting of that name. */
static void send_at_open(const struct served_display *served, const char *only)
{
    const struct hours_config *config = served->config->hours;
    struct request requests[AT_OPEN_MAX];
    size_t count = 0;

    for (size_t i = 0; i < config->at_open_count; i++) {
        const struct opening_setting *setting = &config->at_open[i];
        if (only == NULL || strcmp(only, setting->property) == 0) {
            count += make_request(
                served, setting->property,
                config_resolve_label(served->config, setting->property, setting->value),
                &requests[count]);
        }
    }
    if (count > 0) {
        link_slot_submit(served, requests, count);
    }
}

static void note_failure(struct served_display *served)
{
    struct display_view view;

    served_display_read(served, &view);
    const bool was_seen_off = values_show_standby(served->profile, view.values) &&
                              !property_set_has(&view.state.remembered, POWER_PROPERTY);

    edges_failed(&served->edges, view.state.presence == PRESENCE_ONLINE, was_seen_off,
                 clock_now_ms());
}

static void send_power_if_due(struct hours *hours, struct served_display *served)
{
    struct edges *edges = &served->edges;
    struct request request;

    if (edges_take_due(edges, clock_now_ms()) &&
        !(make_request(served, "power", edges->last.opens ? "ON" : "OFF", &request) &&
          link_slot_submit(served, &request, 1))) {
        note_failure(served);
    }
    hours->retry_due_ms = earlier(hours->retry_due_ms, edges_due_ms(edges));
}

static void follow(struct hours *hours, struct served_display *served)
{
    const struct hours_config *config = served->config->hours;
    const enum expected_power before = served->edges.expected;
    struct edges_moment moment = {
        .display = served->name, .utc_s = hours->time_s, .now_ms = clock_now_ms()};

    if (config != NULL) {
        moment.name_hash = text_hash(TEXT_HASH_START, config->name);
        moment.hours_hash = config->hash;
        moment.catch_up_ms = config->catch_up_ms;
        if (edges_clock_is_set(hours->time_s)) {
            moment.position = &hours->positions[config - hours->config->hours];
        }
    }
    const bool is_edge = edges_follow(&served->edges, &moment);

    link_slot_set_hours_phase(served, served->edges.expected == EXPECT_OFF ? HOURS_CLOSED
                                      : is_edge                            ? HOURS_OPENING
                                                                           : HOURS_OPEN);
    if (served->edges.expected != before) {
        publisher_mark(hours->publisher, served, KIND_STATE);
    }
    send_power_if_due(hours, served);
}

static void warn_of_unset_clock(const struct hours *hours)
{
    if (hours->config->hours_count > 0 && !edges_clock_is_set(hours->time_s)) {
        log_warning("the clock shows a year before 2025; opening hours wait until it is set");
    }
}

static void locate(struct hours *hours, size_t number)
{
    struct calendar_position *position = &hours->positions[number];

    *position =
        calendar_locate(&hours->config->hours[number].calendar, hours->time_s, clock_zone_offset);
    if (position->next.exists) {
        hours->next_edge_s = earlier(hours->next_edge_s, position->next.utc_s);
    }
}

void hours_apply(struct hours *hours, const struct config *config)
{
    free(hours->positions);
    hours->config = config;
    hours->positions = memory_new(config->hours_count, sizeof(*hours->positions));
    hours->time_s = edges_steady_time(hours->time_s, clock_wall_ms() / 1000);
    warn_of_unset_clock(hours);
    clock_reload_zone();
    hours->next_edge_s = CLOCK_NEVER;
    for (size_t i = 0; i < config->hours_count; i++) {
        locate(hours, i);
    }
    for (size_t i = 0; i < hours->fleet->count; i++) {
        struct served_display *served = hours->fleet->displays[i];
        if (served->config->hours != NULL || served->edges.hours_hash != 0) {
            follow(hours, served);
        }
    }
}

/* Returns whether an edge has passed since the section was last located. */
static bool relocate(struct hours *hours, size_t number)
{
    const struct hours_config *config = &hours->config->hours[number];
    const struct calendar_position *position = &hours->positions[number];
    const struct calendar_position before = *position;

    locate(hours, number);
    if (position->is_open != before.is_open && edges_clock_is_set(hours->time_s)) {
        log_info("hours %s: %s", config->name, position->is_open ? "open" : "closed");
    }
    return position->is_open != before.is_open ||
           position->last.local_minute != before.last.local_minute;
}

static void advance(struct hours *hours, bool clock_was_set)
{
    const bool moves_all = edges_clock_is_set(hours->time_s) != clock_was_set;
    bool *moves = memory_new(hours->config->hours_count, sizeof(bool));
    bool moves_any = false;

    if (moves_all) {
        warn_of_unset_clock(hours);
    }
    clock_reload_zone();
    hours->next_edge_s = CLOCK_NEVER;
    for (size_t i = 0; i < hours->config->hours_count; i++) {
        moves[i] = relocate(hours, i) || moves_all;
        moves_any = moves_any || moves[i];
    }
    for (size_t i = 0; moves_any && i < hours->fleet->count; i++) {
        struct served_display *served = hours->fleet->displays[i];
        if (served->config->hours != NULL && moves[served->config->hours - hours->config->hours]) {
            follow(hours, served);
        }
    }
    free(moves);
}

int64_t hours_tend(struct hours *hours, int64_t now_ms)
{
    if (hours->config->hours_count == 0) {
        return CLOCK_NEVER;
    }
    const int64_t wall_ms = clock_wall_ms();
    const int64_t before_s = hours->time_s;

    hours->time_s = edges_steady_time(before_s, wall_ms / 1000);
    /* Each minute too, for a clock that went back and a zone that was changed. */
    if (hours->time_s >= hours->next_edge_s || hours->time_s / 60 != before_s / 60) {
        advance(hours, edges_clock_is_set(before_s));
    }
    if (now_ms >= hours->retry_due_ms) {
        hours->retry_due_ms = CLOCK_NEVER;
        for (size_t i = 0; i < hours->fleet->count; i++) {
            send_power_if_due(hours, hours->fleet->displays[i]);
        }
        /* Retries go in rounds, so that a fleet that is away costs one pass a second at most. */
        hours->retry_due_ms = later(hours->retry_due_ms, now_ms + 1000);
    }
    /* Nothing tells of a jump of the clock, so it is read as each second begins. */
    return earlier(hours->retry_due_ms, clock_now_ms() + 1000 - wall_ms % 1000);
}

void hours_note_result(struct hours *hours, struct served_display *served,
                       const struct result *result)
{
    /* A reload may have replaced the display; its successor has taken over its edges. */
    served = result->origin == ORIGIN_HOURS ? fleet_find(hours->fleet, served->name) : NULL;
    if (served == NULL) {
        return;
    }
    if (strcmp(result->property_name, "power") != 0) {
        if (result->reason == REASON_STOPPING && served->edges.expected == EXPECT_ON) {
            send_at_open(served, result->property_name);
        }
    } else if (!result_is_ok(result)) {
        note_failure(served);
        send_power_if_due(hours, served);
    } else if (edges_succeeded(&served->edges)) {
        send_at_open(served, NULL);
    }
}

void hours_note_change(struct hours *hours, struct served_display *served)
{
    struct display_view view;

    if (served->config != NULL && served->edges.is_owed) {
        served_display_read(served, &view);
        edges_note_presence(&served->edges, view.state.presence == PRESENCE_ONLINE, clock_now_ms());
        send_power_if_due(hours, served);
    }
}

void hours_note_requests(struct hours *hours, struct served_display *served,
                         const struct request requests[], size_t count)
{
    const struct link_settings *link = &hours->config->links[served->config->link];

    for (size_t i = 0; i < count; i++) {
        if (requests[i].kind != REQUEST_SET ||
            requests[i].property != profile_power(served->profile)) {
            continue;
        }
        edges_overrule(&served->edges);
        for (size_t k = 0; served->broadcast && k < link->display_count; k++) {
            edges_overrule(&fleet_find(hours->fleet, link->displays[k].name)->edges);
        }
    }
}

void hours_free(struct hours *hours)
{
    free(hours->positions);
}
