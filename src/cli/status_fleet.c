#include "cli/status_fleet.h"

#include "base/memory.h"
#include "base/text.h"
#include "mqtt/json.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

/* A bridge or a display. */
struct member {
    char *base;
    char name[NAME_SIZE];
    bool is_bridge;
    bool online;
    size_t listings; /* the lists that name it; a bridge is on its own */

    /* Of a bridge. Members are known by their numbers. */
    size_t *listed;
    size_t listed_count;

    /* Of a display. */
    size_t bridge;
    bool has_state;
    struct fleet_state state;
};

struct fleet {
    const char *base;

    struct member *members;
    struct index member_numbers; /* by availability topic */

    char **filters;
    size_t filter_count;
    size_t filters_handed_out;
};

static void add_filter(struct fleet *fleet, char *filter)
{
    fleet->filters = memory_grow(fleet->filters, fleet->filter_count, sizeof(char *));
    fleet->filters[fleet->filter_count++] = filter;
}

struct fleet *fleet_new(const char *base)
{
    struct fleet *fleet = memory_new(1, sizeof(*fleet));

    fleet->base = base;
    add_filter(fleet, topic_bridge(base, "+", TOPIC_INFO));
    return fleet;
}

void fleet_free(struct fleet *fleet)
{
    for (size_t i = 0; i < index_count(&fleet->member_numbers); i++) {
        free(fleet->members[i].base);
        free(fleet->members[i].listed);
    }
    for (size_t i = 0; i < fleet->filter_count; i++) {
        free(fleet->filters[i]);
    }
    index_free(&fleet->member_numbers);
    free(fleet->members);
    free(fleet->filters);
    free(fleet);
}

size_t fleet_next_filters(struct fleet *fleet, char *filters[CONNECTION_BATCH])
{
    size_t count = 0;

    while (count < CONNECTION_BATCH && fleet->filters_handed_out < fleet->filter_count) {
        filters[count++] = fleet->filters[fleet->filters_handed_out++];
    }
    return count;
}

/* Adds the member, and asks for its topics, if it is new. That moves the other members. */
static size_t member_number(struct fleet *fleet, const char *base, const char *name, bool is_bridge)
{
    char *availability = (is_bridge ? topic_bridge : topic_display)(base, name, TOPIC_AVAILABILITY);
    const size_t count = index_count(&fleet->member_numbers);
    const size_t number = index_add(&fleet->member_numbers, availability, count);

    if (number != count) {
        free(availability);
        return number;
    }
    add_filter(fleet, availability);
    if (!is_bridge) {
        add_filter(fleet, topic_display(base, name, TOPIC_STATE));
    }
    fleet->members = memory_grow(fleet->members, count, sizeof(*fleet->members));
    struct member *member = &fleet->members[number];
    *member = (struct member){.base = memory_copy_text(base), .is_bridge = is_bridge};
    text_sanitise(member->base);
    text_copy(member->name, sizeof(member->name), name);
    return number;
}

static struct member *enlist(struct fleet *fleet, size_t bridge, size_t number)
{
    struct member *lister = &fleet->members[bridge];

    lister->listed = memory_grow(lister->listed, lister->listed_count, sizeof(*lister->listed));
    lister->listed[lister->listed_count++] = number;
    fleet->members[number].listings++;
    return &fleet->members[number];
}

/* info is NULL once the topic has been cleared. */
static void read_list(struct fleet *fleet, const char *base, const char *id, const cJSON *info)
{
    const size_t bridge = member_number(fleet, base, id, true);
    const cJSON *name = NULL;

    for (struct member *lister = &fleet->members[bridge]; lister->listed_count > 0;) {
        fleet->members[lister->listed[--lister->listed_count]].listings--;
    }
    if (info != NULL) {
        enlist(fleet, bridge, bridge);
    }
    cJSON_ArrayForEach(name, cJSON_GetObjectItemCaseSensitive(info, "displays"))
    {
        if (cJSON_IsString(name) && config_name_is_valid(name->valuestring)) {
            struct member *display =
                enlist(fleet, bridge, member_number(fleet, base, name->valuestring, false));
            display->bridge = display->has_state ? display->bridge : bridge;
        }
    }
}

static void copy_text_at(const cJSON *object, const char *key, char to[FLEET_TEXT_SIZE])
{
    const char *text = json_text_at(object, key);

    text_copy(to, FLEET_TEXT_SIZE, text != NULL ? text : "");
    text_sanitise(to);
}

static struct fleet_state read_values(const cJSON *json)
{
    const cJSON *temperature = cJSON_GetObjectItemCaseSensitive(json, "temperature");
    const cJSON *result = cJSON_GetObjectItemCaseSensitive(json, "last_result");
    struct fleet_state state = {.has_temperature = cJSON_IsNumber(temperature)};

    state.temperature = state.has_temperature ? temperature->valueint : 0;
    copy_text_at(json, "power", state.power);
    copy_text_at(json, "input", state.input);
    copy_text_at(result, "property", state.last_result.property);
    copy_text_at(result, "status", state.last_result.status);
    copy_text_at(result, "reason", state.last_result.reason);
    copy_text_at(result, "time", state.last_result.time);
    state.last_result.ok = cJSON_IsTrue(cJSON_GetObjectItemCaseSensitive(result, "ok"));
    return state;
}

/* A display that has moved is still on its old bridge's list, so its state names the true one. */
static void read_state(struct fleet *fleet, const char *base, const char *name, const cJSON *json)
{
    const size_t number = member_number(fleet, base, name, false);
    const char *id = json_text_at(json, "bridge");
    const bool names_bridge = id != NULL && config_name_is_valid(id);
    const size_t bridge =
        names_bridge ? member_number(fleet, base, id, true) : fleet->members[number].bridge;

    fleet->members[number].bridge = bridge;
    fleet->members[number].has_state = names_bridge;
    fleet->members[number].state = read_values(json);
}

void fleet_receive(struct fleet *fleet, const struct message *message)
{
    struct topic_parts parts;
    size_t number = 0;

    if (index_find(&fleet->member_numbers, message->topic, &number)) {
        fleet->members[number].online = strcmp(message->payload, PAYLOAD_ONLINE) == 0;
        return;
    }
    if (!topic_split(fleet->base, message->topic, &parts) || !config_name_is_valid(parts.name)) {
        return;
    }
    char *base = memory_format("%.*s", (int)parts.base_size, message->topic);
    cJSON *json = json_parse(message->payload, message->size, NULL);

    if (parts.of_bridge && strcmp(parts.tail, TOPIC_INFO) == 0) {
        read_list(fleet, base, parts.name, json);
    } else if (!parts.of_bridge && strcmp(parts.tail, TOPIC_STATE) == 0) {
        read_state(fleet, base, parts.name, json);
    }
    cJSON_Delete(json);
    free(base);
}

static int by_name(const void *left, const void *right)
{
    const struct fleet_row *a = left;
    const struct fleet_row *b = right;
    const int by_base = strverscmp(a->base, b->base);

    return by_base != 0 ? by_base : strverscmp(a->name, b->name);
}

struct fleet_view fleet_view(const struct fleet *fleet)
{
    struct fleet_view view = {
        .rows = memory_new(index_count(&fleet->member_numbers), sizeof(*view.rows))};

    for (size_t i = 0; i < index_count(&fleet->member_numbers); i++) {
        const struct member *member = &fleet->members[i];
        const struct member *bridge = &fleet->members[member->bridge];
        if (member->listings > 0 && member->is_bridge) {
            view.bridge_count++;
            view.bridges_online += member->online;
        } else if (member->listings > 0) {
            view.rows[view.row_count++] = (struct fleet_row){
                .base = member->base,
                .name = member->name,
                .bridge = bridge->name,
                .bridge_online = bridge->online,
                .online = member->online && bridge->online,
                .state = &member->state,
            };
        }
    }
    qsort(view.rows, view.row_count, sizeof(*view.rows), by_name);
    return view;
}
