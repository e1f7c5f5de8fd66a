#include "bridge/readback/recall.h"

#include "base/memory.h"
#include "base/text.h"
#include "bridge/own_inputs.h"
#include "mqtt/json_parser.h"
#include "mqtt/state_reader.h"

#include <stdlib.h>
#include <string.h>

enum {
    PAYLOAD_SIZE_MAX = 64 * 1024
};

/* The state waits here, since what tells of another unit or profile may come after it. */
struct recalled {
    char name[NAME_SIZE];
    char *state; /* or NULL */
    bool is_of_other_unit;
};

static void recalled_free(void *value)
{
    struct recalled *recalled = value;

    free(recalled->state);
    free(recalled);
}

/* NULL if the message is not wanted. */
static struct recalled *recalled_of(struct recall *recall, const struct served_display *served,
                                    const struct mqtt_message *message)
{
    if (served == NULL || !served->awaits_recall || message->size > PAYLOAD_SIZE_MAX) {
        return NULL;
    }
    struct recalled *recalled = table_find(&recall->displays, served->name);

    if (recalled == NULL) {
        recalled = memory_new(1, sizeof(*recalled));
        text_copy(recalled->name, sizeof(recalled->name), served->name);
        table_add(&recall->displays, recalled->name, recalled);
    }
    return recalled;
}

void recall_free(struct recall *recall)
{
    table_clear(&recall->displays, recalled_free);
    *recall = (struct recall){0};
}

void recall_restart(struct recall *recall, const struct fleet *fleet)
{
    *recall = (struct recall){.displays = recall->displays};
    for (size_t i = 0; i < fleet->count; i++) {
        recall->pending = recall->pending || fleet->displays[i]->awaits_recall;
    }
}

void recall_read_state(struct recall *recall, const struct served_display *served,
                       const struct mqtt_message *message)
{
    struct recalled *recalled = recalled_of(recall, served, message);

    if (recalled != NULL) {
        free(recalled->state);
        recalled->state = memory_copy_text(message->payload);
    }
}

/* An info that names no link, as that of 0.1.0, is given the benefit of the doubt. */
static bool names_other_unit(const cJSON *info, const struct served_display *served,
                             const char *link)
{
    const cJSON *id = json_at(info, "id");

    return json_text_at(info, "link") != NULL &&
           (!json_text_is(info, "link", link) || cJSON_IsString(id) != served->broadcast ||
            (cJSON_IsNumber(id) && id->valueint != served->id));
}

/* old is an entry of an info's properties. */
static bool is_lost(const cJSON *old, const struct served_display *served)
{
    const struct property *row = profile_property(served->profile, old->string);

    if (row == NULL) {
        return strcmp(old->string, SCENE_PROPERTY) != 0 &&
               strcmp(old->string, raw_property.name) != 0;
    }
    return !json_text_is(old, "type", property_type_name(row->type)) ||
           !json_text_is(old, "access", access_name(property_access(row, served->broadcast)));
}

/* A profile's file may have been edited while the bridge was stopped. */
static bool lists_lost_property(const cJSON *info, const struct served_display *served)
{
    const cJSON *properties = json_at(info, "properties");

    for (const cJSON *old = cJSON_IsObject(properties) ? properties->child : NULL; old != NULL;
         old = old->next) {
        if (is_lost(old, served)) {
            return true;
        }
    }
    return false;
}

void recall_read_info(struct recall *recall, struct served_display *served,
                      const struct config *config, const struct mqtt_message *message)
{
    struct recalled *recalled = recalled_of(recall, served, message);

    if (recalled != NULL) {
        cJSON *info = json_parse(message->payload, message->size, NULL);

        recalled->is_of_other_unit |=
            names_other_unit(info, served, config->links[served->config->link].address);
        served->profile_changed |=
            served->profile->path != NULL && lists_lost_property(info, served);
        if (!recalled->is_of_other_unit) {
            own_inputs_recall(served, info);
        }
        cJSON_Delete(info);
    }
}

static void remember(struct served_display *served, const struct recalled *recalled)
{
    struct value values[PROPERTY_MAX] = {0};
    struct display_state state = {.values = values};

    if (!recalled->is_of_other_unit && !served->profile_changed &&
        state_read(served->config->settings, recalled->state, strlen(recalled->state), &state)) {
        snapshot_remember(served->snapshot, &state);
    }
}

bool recall_advance(struct recall *recall, struct planner *planner,
                    const struct connection *connection)
{
    const struct fleet *fleet = planner->fleet;

    if (!recall->pending || !connection_has_retained(connection)) {
        return false;
    }
    for (size_t i = 0; i < fleet->count; i++) {
        struct served_display *served = fleet->displays[i];
        const struct recalled *recalled = table_find(&recall->displays, served->name);

        if (served->awaits_recall && recalled != NULL && recalled->state != NULL) {
            remember(served, recalled);
        }
        if (served->awaits_recall) {
            planner_recall(planner, served, recalled != NULL ? recalled->state : NULL);
        }
        served->awaits_recall = false;
    }
    recall_free(recall);
    return true;
}
