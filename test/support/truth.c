#include "support/truth.h"

#include <stdio.h>
#include <string.h>

enum {
    READ_AGE_TIMEOUTS = 5 /* how old a late report can be */
};

static char lie[256];

/* The simulator spells schedules in its own way, and a clock runs. */
static bool is_comparable(const struct property *property)
{
    return property != NULL && property->get != NULL && property->type != TYPE_SCHEDULE &&
           property->type != TYPE_TEXT;
}

static bool has_had_only(const struct sim_display *sim, const char *name, const char *text,
                         int64_t from_ms, int64_t to_ms)
{
    const struct sim_change *last = sim_change_at(sim, name, to_ms);

    return last != NULL && last->at_ms < from_ms && strcmp(last->text, text) == 0;
}

const char *truth_of_result(const struct rig *rig, const struct rig_result *entry)
{
    const struct result *result = &entry->result;
    const struct sim_display *sim = rig->sims[entry->display];
    const int64_t read_age_ms = READ_AGE_TIMEOUTS * rig->displays[entry->display].timeout_ms;

    if (result->is_of_get || !is_comparable(result->property)) {
        return NULL;
    }
    const char *name = result->property->name;
    const char *text = rig_text(result->property, &result->value);
    const int64_t began_ms = entry->at_ms - result->elapsed_ms;

    if (result->verified && !sim_had(sim, name, text, began_ms - read_age_ms, entry->at_ms)) {
        snprintf(lie, sizeof(lie), "%s = %s is verified, but the display never had it", name, text);
        return lie;
    }
    /* The two reads that agree are a second apart. */
    if (result->reason == REASON_NOT_APPLIED &&
        has_had_only(sim, name, text, entry->at_ms - 1000, entry->at_ms)) {
        snprintf(lie, sizeof(lie), "%s = %s is not_applied, but the display has it", name, text);
        return lie;
    }
    return NULL;
}

static const struct sim_change *last_change_to(const struct sim_display *sim, const char *name,
                                               const char *text)
{
    const struct sim_change *last = NULL;
    const struct sim_change *change = NULL;

    for (size_t i = 0; (change = sim_history(sim, i)) != NULL; i++) {
        if (strcmp(change->name, name) == 0 && strcmp(change->text, text) == 0) {
            last = change;
        }
    }
    return last;
}

const char *truth_of_event(const struct rig *rig, size_t display, const struct event *event,
                           const struct event_context *known)
{
    if (!is_comparable(event->property)) {
        return NULL;
    }
    const char *name = event->property->name;
    const char *text = known->text;
    const int64_t since_ms =
        known->since_ms - READ_AGE_TIMEOUTS * rig->displays[display].timeout_ms;
    const struct sim_change *change = last_change_to(rig->sims[display], name, text);
    const char *truth = NULL;

    if (change == NULL || !sim_had(rig->sims[display], name, text, since_ms, rig->now_ms)) {
        truth = "the display has not had it";
    } else if (event->origin == ORIGIN_POLL && change->author == SIM_BY_WRITE &&
               !known->may_be_bent) {
        truth = "it was written";
    } else if (event->origin != ORIGIN_POLL && change->author == SIM_BY_HAND &&
               !known->may_be_commanded) {
        truth = "it was set by hand";
    }
    if (truth == NULL) {
        return NULL;
    }
    snprintf(lie, sizeof(lie), "%s became %s by %s, but %s", name, text, event_author(event),
             truth);
    return lie;
}
