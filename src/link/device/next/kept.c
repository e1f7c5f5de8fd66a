#include "link/device/next/kept.h"

#include "base/memory.h"

#include <stdlib.h>

struct kept kept_new(const struct display_settings *display)
{
    struct kept kept = {.display = display};

    if (display->kept_count > 0) {
        kept.values = memory_new(display->kept_count, sizeof(*kept.values));
        kept_reset(&kept);
    }
    return kept;
}

void kept_free(struct kept *kept)
{
    free(kept->values);
}

void kept_reset(struct kept *kept)
{
    for (size_t i = 0; i < kept->display->kept_count; i++) {
        kept->values[i] = (struct kept_value){
            .intent = kept->display->kept[i].intent,
            .retries = backoff_for_setting(kept->display->name),
        };
    }
}

void kept_follow_hours(struct kept *kept, enum hours_phase phase)
{
    kept->phase = phase;
    if (phase == HOURS_OPENING) {
        kept_reset(kept);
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

bool kept_check(struct kept *kept, size_t property, const struct value *found, bool lacks_signal,
                int64_t now_ms, struct request *request)
{
    const struct property *row = &kept->display->profile->properties[property];
    struct kept_value *entry = find(kept, property);
    struct value wanted;

    if (entry == NULL || !found->known || kept->phase == HOURS_HELD ||
        (property == POWER_PROPERTY && kept->phase == HOURS_CLOSED)) {
        return false;
    }
    value_resolve(row, &entry->intent, found, 0, &wanted);
    if (value_equal(row, &wanted, found)) {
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
