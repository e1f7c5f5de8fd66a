#include "bridge/plan/plan.h"

#include "base/clock.h"
#include "base/text.h"
#include "bridge/plan/answer.h"
#include "bridge/plan/dispatch.h"

#include <stdlib.h>
#include <string.h>

enum {
    CLOCK_SLACK_MS = 1000 /* the two clocks are not read at one instant */
};

static struct saved_scope scope_of(struct plan *plan, const struct plan_moment *moment)
{
    return (struct saved_scope){moment->display->settings, moment->state, &plan->errand};
}

static void owe(struct plan *plan, const struct plan_moment *moment, const struct goals *goals,
                enum origin origin, int64_t give_up_ms, int64_t patience_ms)
{
    const struct display_settings *display = moment->display->settings;

    for (size_t i = 0; i < goals->count; i++) {
        struct task_terms terms = task_for_goal(display, &goals->at[i], origin);

        terms.give_up_ms = give_up_ms;
        terms.patience_ms = patience_ms;
        errand_add(&plan->errand, &terms, display->name);
    }
}

static void set_phase(struct plan *plan, const struct plan_moment *moment, enum hours_phase phase)
{
    plan->phase = phase == HOURS_OPENING ? HOURS_OPEN : phase;
    moment->set_phase(moment->context, phase);
}

static void end_hold(struct plan *plan, const struct plan_moment *moment, bool with_power)
{
    const struct saved_scope scope = scope_of(plan, moment);

    saved_release(&plan->saved, &scope, with_power);
    if (plan->is_held) {
        plan->scene[0] = '\0';
        plan->is_held = false;
        plan->is_returning = true;
        plan->edges.cause = CAUSE_TIME;
    }
}

static void set_scene(struct plan *plan, const struct plan_moment *moment,
                      const struct display_scene *part)
{
    const int64_t hold_ms = part->scene->hold_ms;
    const struct saved_scope scope = scope_of(plan, moment);

    errand_drop_all(&plan->errand, ORIGIN_SCENE);
    text_copy(plan->scene, sizeof(plan->scene), part->scene->name);
    if (hold_ms == 0) {
        owe(plan, moment, &part->goals, ORIGIN_SCENE, moment->now_ms + SCENE_PATIENCE_MS,
            SCENE_PATIENCE_MS);
        return;
    }
    plan->is_held = true;
    plan->until_ms = hold_ms == HOLD_UNTIL_ENDED ? CLOCK_NEVER : moment->wall_ms + hold_ms;
    plan->limit_ms = hold_ms == HOLD_UNTIL_ENDED ? CLOCK_NEVER : moment->now_ms + hold_ms;
    saved_hold(&plan->saved, &scope, &part->goals, WRITE_ALL);
}

static void carry_out_edge(struct plan *plan, const struct plan_moment *moment, int64_t left_ms)
{
    const struct display_config *display = moment->display;
    const bool opens = moment->position->is_open;
    struct goal power = {profile_power(display->settings->profile), opens ? "ON" : "OFF"};

    owe(plan, moment, &(struct goals){&power, 1}, ORIGIN_HOURS,
        opens ? CLOCK_NEVER : moment->now_ms + left_ms, CLOCK_NEVER);
    if (opens) {
        owe(plan, moment, &display->at_open, ORIGIN_HOURS, CLOCK_NEVER,
            display->hours->catch_up_ms);
        plan->is_returning = false;
        set_phase(plan, moment, HOURS_OPENING);
    }
}

/* With only_opens, a scene is taking over from a hold, and nothing may be switched off for it. */
static void follow_hours(struct plan *plan, const struct plan_moment *moment, bool only_opens)
{
    const struct hours_config *hours = moment->display->hours;
    const struct calendar_position *position = moment->position;

    if (hours == NULL) {
        errand_drop_all(&plan->errand, ORIGIN_HOURS);
        return;
    }
    const struct edges_due due =
        edges_follow(&plan->edges, hours, position, moment->wall_ms / 1000);

    if (due.has_passed || due.edge) {
        errand_drop_all(&plan->errand, ORIGIN_HOURS);
        errand_drop_all(&plan->errand, ORIGIN_SCENE);
        plan->scene[0] = '\0';
    }
    if (due.edge && (position->is_open || !only_opens)) {
        carry_out_edge(plan, moment, due.left_ms);
    }
    const struct display_scene *cued =
        due.cue && !only_opens
            ? config_scene_of(moment->display, hours->cue_scenes[position->cue.number]->name)
            : NULL;
    if (cued != NULL) {
        set_scene(plan, moment, cued);
    }
}

/* An edge that is still owed rests with the hours, and is carried out whole after the hold. */
static void put_off_hours(struct plan *plan)
{
    if (errand_owes(&plan->errand, ORIGIN_HOURS)) {
        errand_drop_all(&plan->errand, ORIGIN_HOURS);
        plan->edges.seen = plan->edges.done;
    }
}

static void begin_command(struct plan *plan, const struct plan_moment *moment)
{
    const struct display_scene *part =
        config_scene_of(moment->display, plan->answer->result.value.text);

    plan->answer->has_begun = true;
    if (part == NULL) {
        errand_drop_all(&plan->errand, ORIGIN_SCENE);
        plan->scene[0] = '\0';
        end_hold(plan, moment, true);
        follow_hours(plan, moment, false);
        return;
    }
    if (part->scene->hold_ms != 0) {
        put_off_hours(plan);
    } else if (plan->is_held) {
        end_hold(plan, moment, false);
        follow_hours(plan, moment, true);
        plan->is_returning = false;
    }
    set_scene(plan, moment, part);
}

/* The wall clock may step, or be set for the first time; no hold gets longer for that. */
static void bound_hold(struct plan *plan, const struct plan_moment *moment, int64_t hold_ms)
{
    if (hold_ms == HOLD_UNTIL_ENDED) {
        plan->until_ms = plan->limit_ms = CLOCK_NEVER;
        return;
    }
    plan->limit_ms = earlier(plan->limit_ms, moment->now_ms + hold_ms);
    const int64_t latest_ms = moment->wall_ms + plan->limit_ms - moment->now_ms;

    if (edges_clock_is_set(moment->wall_ms / 1000) &&
        (plan->until_ms > latest_ms + CLOCK_SLACK_MS ||
         !edges_clock_is_set(plan->until_ms / 1000))) {
        plan->until_ms = latest_ms;
    }
}

/* A restart brings back the config's kept values, which would undo a scene that is still set. */
static void restore_kept(struct plan *plan, const struct plan_moment *moment,
                         const struct goals *goals)
{
    const struct display_settings *display = moment->display->settings;

    for (size_t i = 0; i < display->kept_count; i++) {
        const size_t kept = display->kept[i].property;
        const bool rests = kept == POWER_PROPERTY && plan->edges.expected == EXPECT_OFF;

        for (size_t k = 0; k < goals->count && !rests; k++) {
            if (property_index(display->profile, goals->at[k].property) == kept) {
                owe(plan, moment, &(struct goals){&goals->at[k], 1}, ORIGIN_SCENE,
                    moment->now_ms + SCENE_PATIENCE_MS, SCENE_PATIENCE_MS);
            }
        }
    }
}

static void tend_scene(struct plan *plan, const struct plan_moment *moment, bool is_reloaded,
                       bool is_back)
{
    const struct display_scene *part = config_scene_of(moment->display, plan->scene);
    const struct saved_scope scope = scope_of(plan, moment);
    const bool may_have_lost_it = is_back || plan->is_resumed;
    bool holds = plan->is_held && part != NULL && part->scene->hold_ms != 0;

    if (holds) {
        bound_hold(plan, moment, part->scene->hold_ms);
        holds = moment->wall_ms < plan->until_ms && moment->now_ms < plan->limit_ms;
    }
    if (holds && (may_have_lost_it || is_reloaded)) {
        saved_hold(&plan->saved, &scope, &part->goals,
                   may_have_lost_it ? WRITE_SETTINGS : WRITE_CHANGED);
    } else if (!holds && (plan->is_held || plan->saved.count > 0)) {
        end_hold(plan, moment, true);
    }
    if (plan->is_resumed && !holds && part != NULL && plan->scene[0] != '\0') {
        restore_kept(plan, moment, &part->goals);
    }
    if (part == NULL && plan->scene[0] != '\0') {
        errand_drop_all(&plan->errand, ORIGIN_SCENE);
        plan->scene[0] = '\0';
    }
    plan->is_resumed = false;
}

static void send_answer(struct plan *plan, const struct plan_moment *moment)
{
    const struct result result = answer_finish(plan->answer, &plan->errand, moment->now_ms);

    free(plan->answer);
    plan->answer = NULL;
    moment->answer(moment->context, &result);
}

static void cut_answer_short(struct plan *plan, const struct plan_moment *moment,
                             enum status status, enum reason reason, const char *message)
{
    if (plan->answer != NULL) {
        answer_replace(plan->answer, status, reason, message);
        send_answer(plan, moment);
    }
}

const char *plan_scene(const struct plan *plan)
{
    return plan->scene[0] != '\0' ? plan->scene : NO_SCENE;
}

bool plan_expects_on(const struct plan *plan, const struct display_config *display)
{
    const struct display_scene *held = plan->is_held ? config_scene_of(display, plan->scene) : NULL;
    const struct property *power = profile_power(display->settings->profile);

    for (size_t i = 0; held != NULL && i < held->goals.count; i++) {
        struct intent intent;

        if (held->goals.at[i].property == power &&
            value_parse(power, held->goals.at[i].value, &intent) == VALUE_OK) {
            return value_is_on(power, &intent.value);
        }
    }
    return plan->edges.expected == EXPECT_ON;
}

void plan_recall(struct plan *plan, const struct display_config *display,
                 const struct plan_record *record)
{
    const struct display_scene *part =
        record->scene != NULL ? config_scene_of(display, record->scene) : NULL;

    plan->is_recalled = true;
    plan->is_resumed = record->is_held || plan->saved.count > 0;
    if (part != NULL && (record->is_held || (!plan->edges.was_owed && plan->scene[0] == '\0'))) {
        text_copy(plan->scene, sizeof(plan->scene), part->scene->name);
        plan->is_resumed = true;
    }
    if (record->is_held) {
        /* What the hours have done without knowing of the hold is to be done again after it. */
        errand_drop_all(&plan->errand, ORIGIN_HOURS);
        errand_drop_all(&plan->errand, ORIGIN_SCENE);
        plan->edges.was_owed = false;
        plan->is_held = true;
        plan->until_ms = record->until_ms;
        plan->limit_ms = CLOCK_NEVER;
    }
    edges_recall(&plan->edges, record->done);
}

void plan_ask_scene(struct plan *plan, const struct plan_moment *moment,
                    const struct request *request)
{
    if (request->kind == REQUEST_GET) {
        struct result result = result_of(request, STATUS_ACK);

        result.verified = result.value.known = true;
        text_copy(result.value.text, sizeof(result.value.text), plan_scene(plan));
        moment->answer(moment->context, &result);
        return;
    }
    cut_answer_short(plan, moment, STATUS_SUPERSEDED, REASON_NONE, "");
    plan->answer = answer_new(request);
}

void plan_note_replacement(struct plan *plan)
{
    plan->is_resumed |= plan->scene[0] != '\0';
}

void plan_abandon(struct plan *plan, const struct plan_moment *moment)
{
    cut_answer_short(plan, moment, STATUS_NAV, REASON_STOPPING, "The link is being stopped.");
}

void plan_note_command(struct plan *plan, const char *property)
{
    const struct task *task = errand_find(&plan->errand, property);

    if (task != NULL && task->terms.origin == ORIGIN_HOURS && strcmp(property, "power") == 0) {
        plan->edges.done = plan->edges.seen;
    }
    saved_note_command(&plan->saved, &plan->errand, property);
    errand_drop(&plan->errand, property);
}

static enum hours_phase phase_of(const struct plan *plan)
{
    return plan->is_held || plan->is_returning  ? HOURS_HELD
           : plan->edges.expected == EXPECT_OFF ? HOURS_CLOSED
                                                : HOURS_OPEN;
}

static bool has_any(const struct display_config *display)
{
    return display->hours != NULL || display->scene_count > 0;
}

enum hours_phase plan_first_phase(const struct plan *plan, const struct display_config *display)
{
    return plan->display != display && has_any(display) ? HOURS_HELD : plan->phase;
}

bool plan_has_work(const struct plan *plan, const struct display_config *display)
{
    return has_any(display) || plan->display != NULL || plan->is_resumed || !plan_is_idle(plan);
}

static void decide(struct plan *plan, const struct plan_moment *moment, bool is_reloaded)
{
    const enum reach before = plan->errand.reach;

    errand_note_reach(&plan->errand, task_reach(moment->display->settings, moment->state, before));
    if (is_reloaded && plan->edges.cause == CAUSE_TIME && plan->edges.seen.exists) {
        plan->edges.cause = CAUSE_RELOAD;
    }
    tend_scene(plan, moment, is_reloaded, before == REACH_NONE && plan->errand.reach > before);
    if (!plan->is_held) {
        follow_hours(plan, moment, false);
    }
    /* An earlier hold's saved values may be on their way from the broker. */
    if (plan->answer != NULL && !plan->answer->has_begun && plan->is_recalled) {
        begin_command(plan, moment);
    }
}

int64_t plan_advance(struct plan *plan, const struct plan_moment *moment)
{
    const bool is_reloaded = plan->display != moment->display;

    edges_look(&plan->edges, moment->position, moment->wall_ms / 1000);
    if (!plan->is_recalled && moment->awaits_broker && plan->display == NULL) {
        return CLOCK_NEVER;
    }
    if (is_reloaded && has_any(moment->display)) {
        set_phase(plan, moment, HOURS_HELD); /* as a new worker has it, until all is decided */
    }
    plan->display = has_any(moment->display) ? moment->display : NULL;
    decide(plan, moment, is_reloaded);
    if (plan->phase != phase_of(plan)) {
        set_phase(plan, moment, phase_of(plan));
    }
    while (dispatch_next(plan, moment)) {
    }
    saved_sweep(&plan->saved, &plan->errand);
    if (!errand_owes(&plan->errand, ORIGIN_HOURS) && !errand_owes(&plan->errand, ORIGIN_SCENE)) {
        plan->edges.done = plan->edges.seen;
    }
    if (!errand_is_busy(&plan->errand) && plan->is_returning) {
        plan->is_returning = false;
        set_phase(plan, moment, phase_of(plan));
    }
    if (!errand_is_busy(&plan->errand) && plan->answer != NULL && plan->answer->has_begun) {
        send_answer(plan, moment);
    }
    return plan_due_ms(plan, moment->now_ms, moment->wall_ms);
}

int64_t plan_due_ms(const struct plan *plan, int64_t now_ms, int64_t wall_ms)
{
    const int64_t due_ms = errand_due_ms(&plan->errand);

    if (!plan->is_held || plan->until_ms == CLOCK_NEVER) {
        return due_ms;
    }
    return earlier(due_ms, earlier(plan->limit_ms, now_ms + plan->until_ms - wall_ms));
}

bool plan_is_idle(const struct plan *plan)
{
    return plan->errand.count == 0 && !plan->is_held && plan->answer == NULL;
}

void plan_free(struct plan *plan)
{
    errand_free(&plan->errand);
    saved_free(&plan->saved);
    free(plan->answer);
}
