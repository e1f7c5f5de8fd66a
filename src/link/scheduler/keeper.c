#include "link/scheduler/keeper.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    FIRST_RETRY_MS = 5000,
    LONGEST_RETRY_MS = 300000,
};

struct keeper keeper_new(const struct display_settings *display)
{
    struct keeper keeper = {.display = display};

    if (display->kept_count > 0) {
        keeper.kept = memory_new(display->kept_count, sizeof(*keeper.kept));
        keeper_reset(&keeper);
    }
    return keeper;
}

void keeper_free(struct keeper *keeper)
{
    free(keeper->kept);
}

void keeper_reset(struct keeper *keeper)
{
    for (size_t i = 0; i < keeper->display->kept_count; i++) {
        keeper->kept[i] = (struct kept){
            .intent = keeper->display->kept[i].intent,
            .retries = backoff_new(FIRST_RETRY_MS, LONGEST_RETRY_MS, keeper->display->name),
        };
    }
}

static struct kept *find(const struct keeper *keeper, size_t property)
{
    for (size_t i = 0; i < keeper->display->kept_count; i++) {
        if (keeper->display->kept[i].property == property) {
            return &keeper->kept[i];
        }
    }
    return NULL;
}

void keeper_adopt(struct keeper *keeper, size_t property, const struct value *value)
{
    struct kept *kept = find(keeper, property);

    if (kept != NULL) {
        kept->intent = (struct intent){.kind = INTENT_VALUE, .value = *value};
    }
}

bool keeper_check(struct keeper *keeper, size_t property, const struct value *found, int64_t now_ms,
                  struct request *request)
{
    const struct property *row = &keeper->display->profile->properties[property];
    struct kept *kept = find(keeper, property);
    struct value wanted;

    if (kept == NULL || !found->known) {
        return false;
    }
    value_resolve(row, &kept->intent, found, 0, &wanted);
    if (value_equal(row, &wanted, found)) {
        backoff_reset(&kept->retries);
        kept->retry_at_ms = now_ms;
        return false;
    }
    if (now_ms < kept->retry_at_ms) {
        return false;
    }
    kept->retry_at_ms = now_ms + backoff_take(&kept->retries);
    *request = (struct request){
        .kind = REQUEST_SET,
        .property = row,
        .intent = kept->intent,
        .id = {REQUEST_ID_TEXT, "keep"},
        .arrived_ms = now_ms,
        .keeps = true,
    };
    return true;
}
