#include "bridge/readback/shared_names.h"

#include "base/text.h"

void shared_names_note(const struct fleet *fleet, const char *bridge_id, const cJSON *first_name,
                       bool retained)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, bridge_id);

    for (const cJSON *name = first_name; name != NULL; name = name->next) {
        struct served_display *served =
            cJSON_IsString(name) ? fleet_find(fleet, name->valuestring) : NULL;

        if (served == NULL) {
            continue;
        }
        if (served->rival_hash != hash) {
            log_error("%s: this name is also in use by the bridge %s%s", served->name, bridge_id,
                      retained ? "; if that one is gone for good, clear its retained info" : "");
        }
        served->rival_hash = hash;
        served->contested = true;
    }
}

void shared_names_reclaim(const struct fleet *fleet, struct publisher *publisher,
                          const char *bridge_id)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, bridge_id);

    for (size_t i = 0; i < fleet->count; i++) {
        struct served_display *served = fleet->displays[i];

        if (served->rival_hash == hash && served->contested) {
            served->contested = false;
            publisher_mark_all(publisher, served);
        } else if (served->rival_hash == hash) {
            served->rival_hash = 0;
        }
    }
}

bool shared_names_exist(const struct fleet *fleet)
{
    for (size_t i = 0; i < fleet->count; i++) {
        if (fleet->displays[i]->contested) {
            return true;
        }
    }
    return false;
}
