#include "cli/status/census.h"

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
    struct census_state state;
};

struct census {
    const char *base;

    struct member *members;
    struct index member_numbers; /* by availability topic */

    char **filters;
    size_t filter_count;
    size_t filters_handed_out;
};

static void add_filter(struct census *census, char *filter)
{
    census->filters = memory_grow(census->filters, census->filter_count, sizeof(char *));
    census->filters[census->filter_count++] = filter;
}

struct census *census_new(const char *base)
{
    struct census *census = memory_new(1, sizeof(*census));

    census->base = base;
    add_filter(census, topic_bridge(base, "+", TOPIC_INFO));
    return census;
}

void census_free(struct census *census)
{
    for (size_t i = 0; i < index_count(&census->member_numbers); i++) {
        free(census->members[i].base);
        free(census->members[i].listed);
    }
    for (size_t i = 0; i < census->filter_count; i++) {
        free(census->filters[i]);
    }
    index_free(&census->member_numbers);
    free(census->members);
    free(census->filters);
    free(census);
}

size_t census_next_filters(struct census *census, char *filters[CONNECTION_BATCH])
{
    size_t count = 0;

    while (count < CONNECTION_BATCH && census->filters_handed_out < census->filter_count) {
        filters[count++] = census->filters[census->filters_handed_out++];
    }
    return count;
}

/* Adds the member, and asks for its topics, if it is new. That moves the other members. */
static size_t member_number(struct census *census, const char *base, const char *name,
                            bool is_bridge)
{
    char *availability = (is_bridge ? topic_bridge : topic_display)(base, name, TOPIC_AVAILABILITY);
    const size_t count = index_count(&census->member_numbers);
    const size_t number = index_add(&census->member_numbers, availability, count);

    if (number != count) {
        free(availability);
        return number;
    }
    add_filter(census, availability);
    if (!is_bridge) {
        add_filter(census, topic_display(base, name, TOPIC_STATE));
    }
    census->members = memory_grow(census->members, count, sizeof(*census->members));
    struct member *member = &census->members[number];
    *member = (struct member){.base = memory_copy_text(base), .is_bridge = is_bridge};
    text_sanitise(member->base);
    text_copy(member->name, sizeof(member->name), name);
    return number;
}

static struct member *enlist(struct census *census, size_t bridge, size_t number)
{
    struct member *lister = &census->members[bridge];

    lister->listed = memory_grow(lister->listed, lister->listed_count, sizeof(*lister->listed));
    lister->listed[lister->listed_count++] = number;
    census->members[number].listings++;
    return &census->members[number];
}

/* info is NULL once the topic has been cleared. */
static void read_list(struct census *census, const char *base, const char *id, const cJSON *info)
{
    const size_t bridge = member_number(census, base, id, true);
    const cJSON *name = NULL;

    for (struct member *lister = &census->members[bridge]; lister->listed_count > 0;) {
        census->members[lister->listed[--lister->listed_count]].listings--;
    }
    if (info != NULL) {
        enlist(census, bridge, bridge);
    }
    cJSON_ArrayForEach(name, cJSON_GetObjectItemCaseSensitive(info, "displays"))
    {
        if (cJSON_IsString(name) && config_name_is_valid(name->valuestring)) {
            struct member *display =
                enlist(census, bridge, member_number(census, base, name->valuestring, false));
            display->bridge = display->has_state ? display->bridge : bridge;
        }
    }
}

static void copy_text_at(const cJSON *object, const char *key, char to[CENSUS_TEXT_SIZE])
{
    const char *text = json_text_at(object, key);

    text_copy(to, CENSUS_TEXT_SIZE, text != NULL ? text : "");
    text_sanitise(to);
}

static struct census_state read_values(const cJSON *json)
{
    const cJSON *temperature = cJSON_GetObjectItemCaseSensitive(json, "temperature");
    const cJSON *result = cJSON_GetObjectItemCaseSensitive(json, "last_result");
    struct census_state state = {.has_temperature = cJSON_IsNumber(temperature)};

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
static void read_state(struct census *census, const char *base, const char *name, const cJSON *json)
{
    const size_t number = member_number(census, base, name, false);
    const char *id = json_text_at(json, "bridge");
    const bool names_bridge = id != NULL && config_name_is_valid(id);
    const size_t bridge =
        names_bridge ? member_number(census, base, id, true) : census->members[number].bridge;

    census->members[number].bridge = bridge;
    census->members[number].has_state = names_bridge;
    census->members[number].state = read_values(json);
}

void census_receive(struct census *census, const struct message *message)
{
    struct topic_parts parts;
    size_t number = 0;

    if (index_find(&census->member_numbers, message->topic, &number)) {
        census->members[number].online = strcmp(message->payload, PAYLOAD_ONLINE) == 0;
        return;
    }
    if (!topic_split(census->base, message->topic, &parts) || !config_name_is_valid(parts.name)) {
        return;
    }
    char *base = memory_format("%.*s", (int)parts.base_size, message->topic);
    cJSON *json = json_parse(message->payload, message->size, NULL);

    if (parts.of_bridge && strcmp(parts.tail, TOPIC_INFO) == 0) {
        read_list(census, base, parts.name, json);
    } else if (!parts.of_bridge && strcmp(parts.tail, TOPIC_STATE) == 0) {
        read_state(census, base, parts.name, json);
    }
    cJSON_Delete(json);
    free(base);
}

static int by_name(const void *left, const void *right)
{
    const struct census_row *a = left;
    const struct census_row *b = right;
    const int by_base = strverscmp(a->base, b->base);

    return by_base != 0 ? by_base : strverscmp(a->name, b->name);
}

struct census_view census_view(const struct census *census)
{
    struct census_view view = {
        .rows = memory_new(index_count(&census->member_numbers), sizeof(*view.rows))};

    for (size_t i = 0; i < index_count(&census->member_numbers); i++) {
        const struct member *member = &census->members[i];
        const struct member *bridge = &census->members[member->bridge];
        if (member->listings > 0 && member->is_bridge) {
            view.bridge_count++;
            view.bridges_online += member->online;
        } else if (member->listings > 0) {
            view.rows[view.row_count++] = (struct census_row){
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
