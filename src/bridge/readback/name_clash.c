#include "bridge/readback/name_clash.h"

#include "base/text.h"

void name_clash_note(const struct fleet *fleet, const char *bridge_id, const cJSON *first_name,
                     bool retained)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, bridge_id);

    for (const cJSON *name = first_name; name != NULL; name = name->next) {
        struct served_display *served = fleet_find(fleet, cJSON_GetStringValue(name));

        if (served == NULL) {
            continue;
        }
        if (served->clash_hash != hash) {
            log_error("%s: this name is also in use by the bridge %s%s", served->name, bridge_id,
                      retained ? "; if that one is gone for good, clear its retained info" : "");
        }
        served->clash_hash = hash;
        served->clashes = true;
    }
}

void name_clash_reclaim(const struct fleet *fleet, struct publisher *publisher,
                        const char *bridge_id)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, bridge_id);

    for (size_t i = 0; i < fleet->count; i++) {
        struct served_display *served = fleet->displays[i];

        if (served->clash_hash == hash && served->clashes) {
            served->clashes = false;
            publisher_mark_all(publisher, served);
        } else if (served->clash_hash == hash) {
            served->clash_hash = 0;
        }
    }
}

bool name_clash_exists(const struct fleet *fleet)
{
    for (size_t i = 0; i < fleet->count; i++) {
        if (fleet->displays[i]->clashes) {
            return true;
        }
    }
    return false;
}
