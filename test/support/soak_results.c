/* Whether each write was asked for, and each command gets one result that tells the truth. */
#include "base/clock.h"
#include "support/soak.h"
#include "support/truth.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A write may land late, and one of a record undoes a change by hand just before it. */
static bool may_be_written(const struct soak *soak, size_t display, const struct property *property)
{
    const size_t index = soak_index_of(soak, display, property);
    const struct trail *trail = &soak->trails[display][index];
    const int64_t recent_ms = soak->rig->now_ms - RECENT_MS;

    return soak_is_asked_for(soak, display, property) ||
           (soak->misleads &&
            later(trail->set_ms, soak->trails[soak->length][index].set_ms) > recent_ms) ||
           (property->set->record_size > 0 && trail->hand_ms > recent_ms);
}

/* A Samsung's smaller wall takes the position along. */
static bool is_last_tile(const struct soak *soak, const struct sim_write *write)
{
    const struct profile *profile = soak->rig->displays[sim_id(write->display) - 1].profile;

    return profile->codec == &codec_mdc && strcmp(write->name, "tiling_position") == 0 &&
           strtol(write->text, NULL, 10) ==
               strtol(sim_get(write->display, "tiling_h_monitors"), NULL, 10) *
                   strtol(sim_get(write->display, "tiling_v_monitors"), NULL, 10);
}

void soak_judge_write(void *context, const struct sim_write *write)
{
    struct soak *soak = context;
    const size_t display = (size_t)sim_id(write->display) - 1;
    const struct property *property =
        profile_property(soak->rig->displays[display].profile, write->name);

    if (strstr(write->name, "sensor") != NULL || (property == NULL && !write->changed)) {
        return;
    }
    expect(soak,
           !write->changed || (property != NULL && may_be_written(soak, display, property)) ||
               is_last_tile(soak, write),
           "%s was changed to %s unasked", write->name, write->text);
    if (property != NULL && property->type != TYPE_ACTION) {
        soak_remember_held(soak, display, property);
    }
}

static void check_set_result(struct soak *soak, size_t display, const struct result *result)
{
    const struct property *property = result->property;
    const size_t index = soak_index_of(soak, display, property);
    const long total = sim_writes(soak->rig->sims[display], property->name);
    const long writes = total - soak->writes_before[display][index];
    char value[TEXT_SIZE];

    if (result->attempts == 0 && result->status != STATUS_ACK) {
        return;
    }
    soak->writes_before[display][index] = total;
    expect(soak, !property->set->once || writes <= 1 || soak->answers_very_late, "%s ran %ld times",
           property->name, writes);
    if (soak->misleads) {
        return; /* then only a verified ACK promises anything */
    }
    if (!result->verified && property->set->form != NULL) {
        return; /* noise can hide a line's refusal, and leave the prompt that acknowledges */
    }
    if (result->status == STATUS_ACK && property->type == TYPE_ACTION) {
        expect(soak, writes == 1, "ACK, but %s did not run", property->name);
    } else if (result->status == STATUS_ACK) {
        soak_remember_held(soak, display, property);
        snprintf(value, sizeof(value), "|%s|", rig_text(property, &result->value));
        expect(soak, strstr(soak->held[display][index], value) != NULL,
               "ACK for %s = %s, but the display held %s", property->name, value,
               soak->held[display][index]);
    }
    /* Steps that were added up into one write each have a result. */
    if (soak->pending[display][index] == 0 || property->type != TYPE_NUMBER) {
        soak->held[display][index][0] = '\0';
    }
}

/* Nobody can know what an unlisted code means that the display had before any write. */
static bool rests_on_unknown_code(const struct result *result)
{
    return result->reason == REASON_NOT_APPLIED && strstr(result->message, "unknown_") != NULL;
}

void soak_judge_result(void *context, const struct rig_result *entry)
{
    struct soak *soak = context;
    const struct result *result = &entry->result;
    const unsigned long ticket = strtoul(result->id.text, NULL, 10);
    const bool broadcast = entry->display == soak->length;
    const bool done = result->status == STATUS_ACK || result->status == STATUS_SENT;
    struct sent *sent = &soak->sent[ticket];
    const char *lie =
        broadcast || rests_on_unknown_code(result) ? NULL : truth_of_result(soak->rig, entry);

    expect(soak, lie == NULL, "%s", lie);
    if (result->origin == ORIGIN_KEEP) {
        expect(soak, soak_is_kept(soak, entry->display, result->property), "%s is not kept",
               result->property_name);
        return;
    }
    expect(soak,
           !sent->ended && sent->display == entry->display && sent->property == result->property,
           "command %lu got a result that is not its one", ticket);
    sent->ended = true;
    soak->ended++;
    soak->successes += done;
    soak->seems_off[entry->display] =
        result->reason == REASON_STANDBY || result->reason == REASON_OFFLINE;
    if (!sent->is_set) {
        return;
    }
    soak->pending[entry->display][soak_index_of(soak, entry->display, result->property)]--;
    soak_leave_trail(soak, entry);
    if (done && soak_is_kept(soak, broadcast ? 0 : entry->display, result->property)) {
        snprintf(soak->kept_input, TEXT_SIZE, "%s", rig_text(result->property, &result->value));
    }
    if (!broadcast) {
        check_set_result(soak, entry->display, result);
    }
}
