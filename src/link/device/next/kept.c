#include "link/device/next/kept.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static void reset(struct kept *kept)
{
    for (size_t i = 0; i < kept->display->kept_count; i++) {
        kept->values[i] = (struct kept_value){
            .intent = kept->display->kept[i].intent,
            .retries = backoff_for_setting(kept->display->name),
        };
    }
}

struct kept kept_new(const struct display_settings *display)
{
    struct kept kept = {.display = display};

    if (display->kept_count > 0) {
        kept.values = memory_new(display->kept_count, sizeof(*kept.values));
        reset(&kept);
    }
    return kept;
}

void kept_free(struct kept *kept)
{
    free(kept->values);
}

void kept_follow_hours(struct kept *kept, enum hours_phase phase)
{
    kept->phase = phase;
    if (phase == HOURS_OPENING) {
        reset(kept);
    }
}

static struct kept_value *find(const struct kept *kept, size_t property)
{
    for (size_t i = 0; i < kept->display->kept_count; i++) {
        if (kept->display->kept[i].property == property) {
            return &kept->values[i];
        }
    }
    return NULL;
}

void kept_adopt(struct kept *kept, size_t property, const struct value *value)
{
    struct kept_value *entry = find(kept, property);

    if (entry != NULL) {
        entry->intent = (struct intent){.kind = INTENT_VALUE, .value = *value};
    }
}

void kept_inherit(struct kept *kept, const struct kept *predecessor)
{
    const struct display_settings *before = predecessor->display;
    const struct profile *profile = kept->display->profile;

    for (size_t i = 0; i < before->kept_count && strcmp(before->profile->name, profile->name) == 0;
         i++) {
        const struct property *row =
            profile_property(profile, before->profile->properties[before->kept[i].property].name);
        struct kept_value *entry = row != NULL ? find(kept, property_index(profile, row)) : NULL;
        const struct value *value = &predecessor->values[i].intent.value;

        if (entry != NULL && intent_equal(row, &entry->intent, &before->kept[i].intent) &&
            (row->type != TYPE_ENUM || value_is_listed(row, value))) {
            *entry = predecessor->values[i];
        }
    }
}

bool kept_check(struct kept *kept, const struct alias *aliases, size_t property,
                const struct value *found, bool lacks_signal, int64_t now_ms,
                struct request *request)
{
    const struct property *row = &kept->display->profile->properties[property];
    struct kept_value *entry = find(kept, property);
    struct value wanted;

    if (entry == NULL || !found->known || kept->phase == HOURS_HELD ||
        (property == POWER_PROPERTY && kept->phase == HOURS_CLOSED)) {
        return false;
    }
    value_resolve(row, &entry->intent, found, 0, &wanted);
    if (value_equal(row, &wanted, found) || alias_matches(aliases, row, &wanted, found)) {
        backoff_reset(&entry->retries);
        entry->retry_at_ms = now_ms;
        return false;
    }
    if (now_ms < entry->retry_at_ms || (lacks_signal && now_ms < entry->no_signal_retry_at_ms)) {
        return false;
    }
    entry->no_signal_retry_at_ms = lacks_signal ? now_ms + entry->retries.longest_ms : 0;
    entry->retry_at_ms = now_ms + backoff_take(&entry->retries);
    *request = (struct request){
        .kind = REQUEST_SET,
        .property = row,
        .intent = entry->intent,
        .id = {REQUEST_ID_TEXT, "keep"},
        .arrived_ms = now_ms,
        .origin = ORIGIN_KEEP,
    };
    return true;
}
