/* Whether an event tells the truth, given what has lately happened to its property. */
#include "base/clock.h"
#include "support/each_profile.h"
#include "support/soak.h"
#include "support/truth.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    APPLY_MS = 3000
};

static bool was_target(const struct trail *trail, const struct event *event)
{
    const int32_t reach = event->property->type == TYPE_NUMBER ? property_step(event->property) : 0;

    for (size_t i = 0; i < TARGETS_MAX; i++) {
        if (event->wall_ms <= trail->targets[i].until_ms &&
            abs(trail->targets[i].number - event->after.number) <= reach) {
            return true;
        }
    }
    return false;
}

void soak_leave_trail(struct soak *soak, const struct rig_result *entry)
{
    const struct result *result = &entry->result;
    struct trail *trail =
        &soak->trails[entry->display][soak_index_of(soak, entry->display, result->property)];

    trail->set_ms = entry->at_ms;
    trail->is_verified = result->verified;
    trail->was_refused = !result->verified &&
                         (trail->was_refused || (result->attempts > 0 && !result_is_ok(result) &&
                                                 result->status != STATUS_TIMEOUT &&
                                                 result->reason != REASON_NOT_APPLIED));
    trail->has_lost_write =
        !result->verified && (trail->has_lost_write || result->status == STATUS_TIMEOUT);
    soak->verified += result->verified;
    if (soak_index_of(soak, entry->display, result->property) == POWER_PROPERTY) {
        unsigned *outages = &soak->outages_before_off[entry->display];
        const unsigned before = soak->rig->times_offline[entry->display] -
                                (soak->rig->presences[entry->display] == PRESENCE_OFFLINE);

        if (result->verified) {
            *outages = UINT_MAX;
        } else if (result->attempts > 0 && result_is_ok(result) &&
                   !value_is_on(result->property, &result->value) && before < *outages) {
            *outages = before;
        }
    }
    if (result->attempts > 0) {
        trail->targets[trail->target_count++ % TARGETS_MAX] =
            (struct target){result->value.number, CLOCK_NEVER};
    }
    for (size_t i = 0; result->verified && i < TARGETS_MAX; i++) {
        trail->targets[i].until_ms = earlier(trail->targets[i].until_ms, entry->at_ms + APPLY_MS);
    }
}

static bool is_side_effect(const struct profile *profile, const struct property *property)
{
    for (size_t i = 0; i < profile->property_count; i++) {
        const char *const *name = profile->properties[i].affects;

        for (; name != NULL && *name != NULL; name++) {
            if (strcmp(*name, property->name) == 0) {
                return true;
            }
        }
    }
    return false;
}

static bool is_recoded(const struct property *property, const struct value *value)
{
    return strcmp(property->name, "input") == 0 && !value_is_listed(property, value);
}

/* Whether a written value may rightly be taken for somebody else's. */
static bool may_be_bent(const struct soak *soak, size_t display, const struct event *event)
{
    const struct property *property = event->property;
    const struct trail *trail = &soak->trails[display][soak_index_of(soak, display, property)];

    if (is_recoded(property, &event->after)) {
        return trail->has_lost_write || soak_is_asked_for(soak, display, property);
    }
    /* A value that the display has already is verified, though the write has yet to land. */
    if (trail->is_verified &&
        sim_change_at(soak->rig->sims[display], property->name, event->wall_ms)->at_ms >
            trail->set_ms) {
        return true;
    }
    if (soak->answers_very_late && (soak_is_asked_for(soak, display, property) ||
                                    (trail->was_refused && was_target(trail, event)))) {
        return true;
    }
    /* A value is rounded too when it is written back, as with the rest of its record. */
    return strcmp(property->name, profile_sample(soak->rig->displays[display].profile).name) == 0 &&
           (event->after.number == CLAMP || abs(event->after.number - trail->by_hand) == 1 ||
            (property->set->record_size > 0 && trail->hand_ms > event->wall_ms - RECENT_MS));
}

void soak_judge_event(void *context, size_t display, const struct event *event)
{
    struct soak *soak = context;
    const struct property *property = event->property;

    if (property == NULL || display == soak->length || soak->is_healed) {
        return;
    }
    const struct profile *profile = soak->rig->displays[display].profile;
    const size_t index = soak_index_of(soak, display, property);
    struct trail *trail = &soak->trails[display][index];
    const struct event_context known = {
        .text = soak->misleads && is_recoded(property, &event->after)
                    ? RECODED
                    : rig_text(property, &event->after),
        .since_ms = trail->event_ms,
        .may_be_commanded = soak_is_asked_for(soak, display, property) ||
                            was_target(trail, event) ||
                            was_target(&soak->trails[soak->length][index], event) ||
                            is_side_effect(profile, property),
        .may_be_bent = soak->misleads && may_be_bent(soak, display, event),
    };
    const char *lie = truth_of_event(soak->rig, display, event, &known);

    /* A display that falls silent after OFF is believed, though it may not have obeyed. */
    const bool is_unproven =
        index == POWER_PROPERTY &&
        (soak->rig->states[display]->presence == PRESENCE_OFFLINE ||
         soak->rig->times_offline[display] > soak->outages_before_off[display]);

    expect(soak, lie == NULL || is_unproven, "%s", lie);
    trail->event_ms = event->wall_ms;
}
