#include "link/scheduler/plan.h"

#include "base/clock.h"
#include "link/scheduler/backoff.h"

struct plan plan_new(const struct display_settings *display, const struct value *values)
{
    struct plan plan = {.display = display, .values = values};

    for (size_t i = 0; i < display->profile->property_count && !display->broadcast; i++) {
        const struct command *get = display->profile->properties[i].get;

        if (get != NULL) {
            property_set_add(&plan.readable, i);
        }
        if (get != NULL && get->in_standby) {
            property_set_add(&plan.in_standby, i);
        }
    }
    return plan;
}

static enum pass_kind pass_of(const struct plan *plan, size_t property)
{
    if (property == POWER_PROPERTY) {
        return PASS_POWER;
    }
    return property_set_has(&plan->display->watch, property) &&
                   !property_set_has(&plan->refused, property)
               ? PASS_WATCHED
               : PASS_REST;
}

void plan_restart(struct plan *plan, int64_t now_ms)
{
    if (plan->display->on_demand) {
        return;
    }
    for (size_t i = 0; i < plan->display->profile->property_count; i++) {
        struct pass *pass = &plan->passes[pass_of(plan, i)];

        if (property_set_has(&plan->readable, i)) {
            property_set_add(&pass->unread, i);
            pass->due_ms = now_ms;
        }
    }
    plan->unread_since_online = plan->readable;
}

void plan_read_back(struct plan *plan, size_t property)
{
    if (!plan->display->on_demand && property_set_has(&plan->readable, property)) {
        property_set_add(&plan->passes[PASS_READ_BACK].unread, property);
    }
}

void plan_sweep(struct plan *plan)
{
    plan->passes[PASS_SWEEP].unread = plan->readable;
}

static struct property_set allowed(const struct plan *plan, const struct property_set *set,
                                   bool awake)
{
    return awake ? *set : property_set_common(set, &plan->in_standby);
}

int64_t plan_due(const struct plan *plan, enum pass_kind kind, bool awake)
{
    const struct property_set unread = allowed(plan, &plan->passes[kind].unread, awake);

    return property_set_is_empty(&unread) ? CLOCK_NEVER : plan->passes[kind].due_ms;
}

size_t plan_next(const struct plan *plan, enum pass_kind kind, bool awake)
{
    const struct property_set unread = allowed(plan, &plan->passes[kind].unread, awake);
    size_t property = 0;

    while (!property_set_has(&unread, property)) {
        property++;
    }
    return property;
}

static int64_t interval_of(const struct plan *plan, enum pass_kind kind)
{
    const struct display_settings *display = plan->display;

    /* In standby, watching anything takes watching power. */
    const bool watches_power = values_show_standby(display->profile, plan->values)
                                   ? !property_set_is_empty(&display->watch)
                                   : property_set_has(&display->watch, POWER_PROPERTY);
    const bool watched = kind == PASS_WATCHED || (kind == PASS_POWER && watches_power);

    return watched || display->poll_interval_ms == 0 ? display->poll_interval_ms
                                                     : display->full_poll_interval_ms;
}

/* The interval counts from the end of a pass, so a slow link falls behind instead of piling up. */
static void refill(struct plan *plan, enum pass_kind kind, int64_t now_ms)
{
    const struct profile *profile = plan->display->profile;
    const int64_t interval_ms = interval_of(plan, kind);
    struct pass *pass = &plan->passes[kind];

    for (size_t i = 0; i < profile->property_count; i++) {
        const bool settled = profile->properties[i].identity && plan->values[i].known;

        if (property_set_has(&plan->readable, i) && pass_of(plan, i) == kind && !settled) {
            property_set_add(&pass->unread, i);
        }
    }
    pass->due_ms =
        interval_ms > 0 ? now_ms + stretched_ms(interval_ms, plan->display->name) : CLOCK_NEVER;
}

bool plan_done(struct plan *plan, size_t property, int64_t now_ms)
{
    const enum pass_kind kind = pass_of(plan, property);
    struct pass *pass = &plan->passes[kind];

    property_set_remove(&plan->passes[PASS_READ_BACK].unread, property);
    property_set_remove(&plan->passes[PASS_SWEEP].unread, property);
    property_set_remove(&plan->unread_since_online, property);

    /* A read between passes leaves the next one whole. Power is a pass by itself. */
    if (!property_set_has(&pass->unread, property) ||
        (now_ms < pass->due_ms && kind != PASS_POWER)) {
        return false;
    }
    property_set_remove(&pass->unread, property);
    if (!property_set_is_empty(&pass->unread)) {
        return false;
    }
    refill(plan, kind, now_ms);
    return kind == PASS_REST;
}

bool plan_set_refused(struct plan *plan, size_t property, bool refused, int64_t now_ms)
{
    if (property_set_has(&plan->refused, property) == refused) {
        return false;
    }
    const enum pass_kind from = pass_of(plan, property);
    (refused ? property_set_add : property_set_remove)(&plan->refused, property);
    const enum pass_kind to = pass_of(plan, property);

    if (from != to && !plan->display->on_demand) {
        property_set_remove(&plan->passes[from].unread, property);
        if (property_set_is_empty(&plan->passes[from].unread)) {
            refill(plan, from, now_ms);
        }
        property_set_add(&plan->passes[to].unread, property);
    }
    return true;
}

bool plan_has_read_all(const struct plan *plan, bool awake)
{
    const struct property_set unread = allowed(plan, &plan->unread_since_online, awake);

    return property_set_is_empty(&unread);
}
