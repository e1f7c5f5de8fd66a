#include "support/room.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "bridge/plan/dispatch.h"
#include "bridge/plan/record.h"
#include "config/load.h"
#include "mqtt/json.h"
#include "mqtt/scene_row.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BUSY_STEP_MS = 200,
    WATCHFUL_STEP_MS = 5000,
};

static int32_t utc(int64_t utc_s)
{
    (void)utc_s;
    return 0;
}

static void on_diagnostic(void *context, bool is_error, const char *text)
{
    (void)context;
    ck_assert_msg(!is_error, "%s", text);
}

static void on_result(void *context, const struct rig_result *result)
{
    struct room *room = context;

    if (room->prints) {
        printf("%s   %s %s: %s\n", utc_text(room_wall_s(room)),
               result->result.is_of_get ? "get" : "set", result->result.property_name,
               rig_verdict(&result->result));
    }
    room->news = memory_resize(room->news, room->news_count + 1, sizeof(*room->news));
    room->news[room->news_count++] = result->result;
}

static bool submit(void *context, const struct request requests[], size_t count)
{
    struct room *room = context;

    for (size_t i = 0; i < count; i++) {
        room->writes += requests[i].kind == REQUEST_SET;
        scheduler_submit(room->rig->scheduler, 0, &requests[i], room->rig->now_ms);
    }
    return true;
}

static void on_answer(void *context, const struct result *result)
{
    struct room *room = context;

    room->answer = *result;
    room->answers++;
}

static void set_phase(void *context, enum hours_phase phase)
{
    scheduler_follow_hours(((struct room *)context)->rig->scheduler, 0, phase);
}

int64_t room_wall_s(const struct room *room)
{
    return (room->rig->now_ms + room->wall_offset_ms) / 1000;
}

/* Valid until the next call. */
static struct plan_moment moment_of(struct room *room)
{
    static struct value values[PROPERTY_MAX];
    static struct display_state state;
    const struct display_state *known = room->rig->states[0];
    const struct display_config *display = room->config->displays;

    state = known != NULL ? *known : (struct display_state){0};
    state.values = values;
    if (known != NULL) {
        value_store_expand(known->store, values);
    } else {
        memset(values, 0, sizeof(values));
    }
    if (display->hours != NULL && room_wall_s(room) / 60 != room->located_s / 60) {
        room->located_s = room_wall_s(room);
        room->position = calendar_locate(&display->hours->calendar, room->located_s, utc);
    }
    return (struct plan_moment){
        .display = display,
        .state = &state,
        .position = display->hours != NULL ? &room->position : NULL,
        .now_ms = room->rig->now_ms,
        .wall_ms = room->rig->now_ms + room->wall_offset_ms,
        .last_turn = &room->last_turn,
        .context = room,
        .submit = submit,
        .answer = on_answer,
        .set_phase = set_phase,
    };
}

static void publish(struct room *room)
{
    if (room->plan.is_recalled && record_hash(&room->plan) != room->state_hash) {
        cJSON *state = cJSON_CreateObject();

        record_add(state, &room->plan, room->config->displays);
        free(room->state);
        room->state = json_finish(state);
        room->state_hash = record_hash(&room->plan);
    }
}

/* Returns when the plan is due. */
static int64_t advance(struct room *room)
{
    const struct plan_moment moment = moment_of(room);

    for (size_t i = 0; i < room->news_count; i++) {
        const struct result result = room->news[i];

        dispatch_note_result(&room->plan, &moment, &result);
        plan_advance(&room->plan, &moment);
    }
    room->news_count = 0;
    const int64_t due_ms = plan_advance(&room->plan, &moment);

    publish(room);
    return due_ms;
}

static void run_step(struct room *room, int64_t end_ms)
{
    struct rig *rig = room->rig;
    const int64_t due_ms = advance(room);
    const int64_t step_ms = errand_is_busy(&room->plan.errand) ? BUSY_STEP_MS
                            : room->plan.errand.count > 0
                                ? WATCHFUL_STEP_MS
                                : 60000 - (rig->now_ms + room->wall_offset_ms) % 60000;

    if (due_ms <= rig->now_ms) {
        ck_abort_msg("the plan would spin");
    }
    rig_run(rig, earlier(earlier(due_ms, end_ms) - rig->now_ms, step_ms));
}

void room_run_for(struct room *room, int64_t duration_ms)
{
    const int64_t end_ms = room->rig->now_ms + duration_ms;

    while (!room->is_down && room->rig->now_ms < end_ms) {
        run_step(room, end_ms);
    }
    room->rig->now_ms = end_ms;
    if (!room->is_down) {
        advance(room);
    }
    sim_bus_advance_us(room->rig->bus, end_ms * 1000);
}

void room_run(struct room *room, const char *until)
{
    room_run_for(room, utc_of(until) * 1000 - room->rig->now_ms - room->wall_offset_ms);
}

void room_step_clock(struct room *room, const char *to)
{
    room->wall_offset_ms = utc_of(to) * 1000 - room->rig->now_ms;
    advance(room);
}

void room_reload(struct room *room, const char *config)
{
    struct config *before = room->config;
    struct display_settings *settings = &room->rig->displays[0];

    room->config = config_parse("site.ini", config, strlen(config), on_diagnostic, NULL);
    room->located_s = INT64_MIN;
    if (before != NULL) {
        settings->kept = room->config->displays->settings->kept;
        if (!room->is_down) {
            advance(room);
        }
        config_free(before);
    }
}

void room_kill(struct room *room)
{
    rig_hang_up(room->rig);
    scheduler_free(room->rig->scheduler);
    room->rig->scheduler = NULL;
    room->rig->states[0] = NULL;
    room->rig->presences[0] = PRESENCE_UNKNOWN;
    room->news_count = 0;
    plan_free(&room->plan);
    room->plan = (struct plan){0};
    room->is_down = true;
}

static void start_link(struct room *room)
{
    rig_start(room->rig);
    set_phase(room, plan_first_phase(&room->plan, room->config->displays));
    room->is_down = false;
}

void room_recall(struct room *room)
{
    record_recall(&room->plan, room->config->displays, room->state);
    advance(room);
}

void room_revive(struct room *room)
{
    start_link(room);
    room_recall(room);
}

void room_revive_alone(struct room *room)
{
    start_link(room);
    advance(room);
}

static void room_free(void *thing)
{
    struct room *room = thing;

    plan_free(&room->plan);
    config_free(room->config);
    free(room->state);
    free(room->news);
    free(room);
}

struct room *room_start(const char *config, const char *time)
{
    struct room *room = harness_defer(room_free, memory_new(1, sizeof(*room)));

    room->rig = rig_new();
    room_reload(room, config);
    const struct display_settings *settings = room->config->displays->settings;

    room->sim = rig_add(room->rig, settings->profile->name, settings->id);
    room->rig->displays[0] = *settings;
    room->rig->on_result = on_result;
    room->rig->context = room;
    room->wall_offset_ms = utc_of(time) * 1000 - room->rig->now_ms;
    sim_set(room->sim, "power", "OFF");
    room_revive(room);
    return room;
}

void room_command(struct room *room, const char *property, const char *value)
{
    plan_note_command(&room->plan, property);
    rig_set(room->rig, 0, property, value);
}

void room_ask_scene(struct room *room, const char *name)
{
    const struct plan_moment moment = moment_of(room);
    const struct payload payload = {.bytes = name, .size = strlen(name)};
    struct request request = {.arrived_ms = moment.now_ms};
    struct result refusal;

    ck_assert(scene_request_read(moment.display, &payload, &request, &refusal));
    plan_ask_scene(&room->plan, &moment, &request);
    advance(room);
}

const char *room_scene(struct room *room, const char *name)
{
    const int64_t end_ms = room->rig->now_ms + 600000;

    room_ask_scene(room, name);
    while (room->plan.answer != NULL && room->rig->now_ms < end_ms) {
        run_step(room, end_ms);
    }
    return room->plan.answer == NULL ? rig_verdict(&room->answer) : "no answer";
}

const char *room_has(const struct room *room, const char *property)
{
    return sim_get(room->sim, property);
}

const char *room_shows(const struct room *room)
{
    return textf("%s %s %s", room_has(room, "power"), room_has(room, "input"),
                 room_has(room, "volume"));
}
