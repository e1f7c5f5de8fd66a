#include "bridge/plan/planner.h"

#include "base/clock.h"
#include "base/memory.h"
#include "bridge/plan/dispatch.h"
#include "bridge/plan/record.h"

#include <stdlib.h>
#include <string.h>

enum {
    BROKER_WAIT_MS = 10000, /* for a broker that neither answers nor fails */
    CLOCK_STEP_MS = 2000,
    PASS_GAP_MS = 1000, /* so that a fleet that is away costs one pass a second at most */
};

static bool submit(void *context, const struct request requests[], size_t count)
{
    return link_slot_submit(context, requests, count);
}

static void post_result(void *context, const struct result *result)
{
    const struct served_display *served = context;

    snapshot_post(served->snapshot, NULL, false, result);
}

static void set_phase(void *context, enum hours_phase phase)
{
    link_slot_set_hours_phase(context, phase);
}

/* view must outlive the moment. */
static struct plan_moment moment_of(struct planner *planner, struct served_display *served,
                                    struct display_view *view)
{
    const struct hours_config *hours = served->config != NULL ? served->config->hours : NULL;

    served_display_read(served, view);
    return (struct plan_moment){
        .display = served->config,
        .state = &view->state,
        .position =
            hours != NULL ? &planner->positions[hours - planner->context->config->hours] : NULL,
        .now_ms = clock_now_ms(),
        .wall_ms = clock_wall_ms(),
        .awaits_broker = planner->broker_wait_ms != 0,
        .last_turn = &planner->last_turn,
        .context = served,
        .submit = submit,
        .answer = post_result,
        .set_phase = set_phase,
    };
}

static void advance_at(struct planner *planner, struct served_display *served,
                       const struct plan_moment *moment)
{
    char scene[NAME_SIZE];

    memcpy(scene, served->plan.scene, sizeof(scene));
    planner->due_ms = earlier(planner->due_ms, plan_advance(&served->plan, moment));
    if (strcmp(scene, served->plan.scene) != 0) {
        log_info("%s: scene %s", served->name, plan_scene(&served->plan));
    }
    const uint64_t hash = record_hash(&served->plan);

    if (hash != served->record_hash) {
        served->record_hash = hash;
        publisher_mark(planner->publisher, served, KIND_STATE);
    }
}

static void advance(struct planner *planner, struct served_display *served)
{
    struct display_view view;
    const struct plan_moment moment = moment_of(planner, served, &view);

    advance_at(planner, served, &moment);
}

static bool is_same(const struct calendar_position *a, const struct calendar_position *b)
{
    return a->is_open == b->is_open && a->last.utc_s == b->last.utc_s &&
           a->next.utc_s == b->next.utc_s && a->cue.utc_s == b->cue.utc_s;
}

/* Returns whether the section's position has moved. */
static bool locate(struct planner *planner, size_t number, bool logs)
{
    const struct hours_config *hours = &planner->context->config->hours[number];
    struct calendar_position *position = &planner->positions[number];
    const struct calendar_position before = *position;

    *position = calendar_locate(&hours->calendar, planner->located_s, clock_zone_offset);
    planner->positions_until_s = earlier(planner->positions_until_s, position->until_s);
    if (logs && position->is_open != before.is_open && edges_clock_is_set(planner->located_s)) {
        log_info("hours %s: %s", hours->name, position->is_open ? "open" : "closed");
    }
    return !is_same(position, &before);
}

/* Returns which sections have moved, for the caller to free. */
static bool *locate_all(struct planner *planner, int64_t utc_s, bool logs)
{
    const struct config *config = planner->context->config;
    bool *has_moved = memory_new(config->hours_count, sizeof(bool));

    if (config->hours_count > 0 && !edges_clock_is_set(utc_s) &&
        (!logs || edges_clock_is_set(planner->located_s))) {
        log_warning("the clock shows a year before 2025; opening hours wait until it is set");
    }
    clock_reload_zone();
    planner->located_s = utc_s;
    planner->positions_until_s = CLOCK_NEVER;
    for (size_t i = 0; i < config->hours_count; i++) {
        has_moved[i] = locate(planner, i, logs);
    }
    return has_moved;
}

static void advance_all(struct planner *planner)
{
    for (size_t i = 0; i < planner->fleet->count; i++) {
        struct served_display *served = planner->fleet->displays[i];

        if (plan_has_work(&served->plan, served->config)) {
            advance(planner, served);
        }
    }
}

void planner_apply(struct planner *planner)
{
    const int64_t wall_ms = clock_wall_ms();

    free(planner->positions);
    planner->positions =
        memory_new(planner->context->config->hours_count, sizeof(*planner->positions));
    free(locate_all(planner, wall_ms / 1000, false));
    planner->clock_offset_ms = wall_ms - clock_now_ms();
    planner->broker_wait_ms = clock_now_ms() + BROKER_WAIT_MS;
    advance_all(planner);
}

static void follow_clock(struct planner *planner, int64_t utc_s)
{
    const struct config *config = planner->context->config;
    bool *has_moved = locate_all(planner, utc_s, true);

    for (size_t i = 0; i < planner->fleet->count; i++) {
        struct served_display *served = planner->fleet->displays[i];

        if (served->config->hours != NULL && has_moved[served->config->hours - config->hours]) {
            advance(planner, served);
        }
    }
    free(has_moved);
}

static void advance_due(struct planner *planner, int64_t now_ms, int64_t wall_ms)
{
    planner->due_ms = CLOCK_NEVER;
    for (size_t i = 0; i < planner->fleet->count; i++) {
        struct served_display *served = planner->fleet->displays[i];
        const int64_t due_ms = plan_due_ms(&served->plan, now_ms, wall_ms);

        if (due_ms <= now_ms) {
            advance(planner, served);
        } else {
            planner->due_ms = earlier(planner->due_ms, due_ms);
        }
    }
    planner->due_ms = later(planner->due_ms, now_ms + PASS_GAP_MS);
}

int64_t planner_tend(struct planner *planner, int64_t now_ms)
{
    const struct config *config = planner->context->config;
    const int64_t wall_ms = clock_wall_ms();
    const int64_t utc_s = wall_ms / 1000;
    const int64_t offset_ms = wall_ms - clock_now_ms();
    const bool has_stepped = llabs(offset_ms - planner->clock_offset_ms) > CLOCK_STEP_MS;
    const bool ends_wait =
        planner->broker_wait_ms != 0 &&
        (now_ms >= planner->broker_wait_ms || connection_is_out(planner->context->connection));

    planner->clock_offset_ms = offset_ms;
    planner->broker_wait_ms = ends_wait ? 0 : planner->broker_wait_ms;
    /* Each minute too, for a zone that was changed. */
    if (config->hours_count > 0 &&
        (utc_s >= planner->positions_until_s || utc_s < planner->located_s ||
         utc_s / 60 != planner->located_s / 60)) {
        follow_clock(planner, utc_s);
    }
    if (has_stepped || ends_wait) {
        advance_all(planner);
    }
    if (now_ms >= planner->due_ms) {
        advance_due(planner, now_ms, wall_ms);
    }
    if (config->hours_count == 0 && config->scene_count == 0) {
        return planner->due_ms;
    }
    /* Nothing tells of a step of the clock, so it is read as each second begins. */
    return earlier(planner->due_ms, clock_now_ms() + 1000 - wall_ms % 1000);
}

void planner_recall(struct planner *planner, struct served_display *served, const char *state)
{
    if (!served->plan.is_recalled) {
        record_recall(&served->plan, served->config, state);
    }
    if (plan_has_work(&served->plan, served->config)) {
        advance(planner, served);
    }
}

bool planner_owns_result(const struct result *result)
{
    return result->is_of_get && result->origin != ORIGIN_COMMAND;
}

void planner_note_result(struct planner *planner, struct served_display *served,
                         const struct result *result)
{
    /* A reload may have replaced the display; its successor has taken over its plan. */
    struct served_display *owner =
        served->config != NULL ? served : fleet_find(planner->fleet, served->name);
    struct display_view view;

    if (served->plan.answer != NULL && served->config == NULL) {
        const struct plan_moment moment = moment_of(planner, served, &view);

        plan_abandon(&served->plan, &moment);
    }
    if (owner != NULL && !plan_is_idle(&owner->plan)) {
        const struct plan_moment moment = moment_of(planner, owner, &view);

        dispatch_note_result(&owner->plan, &moment, result);
        advance_at(planner, owner, &moment);
    }
}

void planner_note_change(struct planner *planner, struct served_display *served)
{
    if (served->config != NULL && !plan_is_idle(&served->plan)) {
        advance(planner, served);
    }
}

void planner_ask_scene(struct planner *planner, struct served_display *served,
                       const struct request *request)
{
    struct display_view view;
    const struct plan_moment moment = moment_of(planner, served, &view);

    plan_ask_scene(&served->plan, &moment, request);
    advance_at(planner, served, &moment);
}

static void note_write(struct planner *planner, struct served_display *served, const char *property)
{
    const struct link_settings *link = &planner->context->config->links[served->config->link];

    plan_note_command(&served->plan, property);
    for (size_t i = 0; served->broadcast && i < link->display_count; i++) {
        struct served_display *neighbour = fleet_find(planner->fleet, link->displays[i].name);

        if (neighbour != served && !plan_is_idle(&neighbour->plan)) {
            plan_note_command(&neighbour->plan, property);
            advance(planner, neighbour);
        }
    }
}

static bool submit_in_turn(struct planner *planner, struct served_display *served,
                           const struct request requests[], size_t count)
{
    struct request *copies = memory_new(count, sizeof(*copies));
    struct display_view view;

    served_display_read(served, &view);
    for (size_t i = 0; i < count; i++) {
        copies[i] = requests[i];
        stagger_request(&planner->last_turn, &served->plan.turn, served->config, &view.state,
                        &copies[i]);
    }
    const bool is_taken = link_slot_submit(served, copies, count);

    free(copies);
    return is_taken;
}

bool planner_submit(struct planner *planner, struct served_display *served,
                    const struct request requests[], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (requests[i].kind == REQUEST_SET) {
            note_write(planner, served, requests[i].property->name);
        }
    }
    return requests->group[0] != '\0' && served->config->stagger_ms > 0
               ? submit_in_turn(planner, served, requests, count)
               : link_slot_submit(served, requests, count);
}

void planner_free(struct planner *planner)
{
    free(planner->positions);
}
