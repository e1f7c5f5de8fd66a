#include "cli/retained_view.h"

#include "base/memory.h"
#include "base/text.h"
#include "mqtt/json.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

/* A bridge or a display. */
struct entry {
    char *base;
    char name[NAME_SIZE];
    bool is_bridge;
    bool online;
    size_t listings; /* the lists that name it; a bridge is on its own */

    /* Of a bridge. Entries are known by their numbers. */
    size_t *listed;
    size_t listed_count;

    /* Of a display. */
    size_t bridge;
    bool has_state;
    struct state_summary state;
};

struct retained_view {
    struct broker_client *client;
    bool follows;

    struct entry *entries;
    struct index entry_numbers; /* by availability topic */
};

struct retained_view *retained_view_new(struct broker_client *client, bool follows)
{
    struct retained_view *view = memory_new(1, sizeof(*view));

    view->client = client;
    view->follows = follows;
    broker_client_ask(client, topic_bridge(broker_client_base(client), "+", TOPIC_INFO), follows);
    return view;
}

void retained_view_free(struct retained_view *view)
{
    if (view == NULL) {
        return;
    }
    for (size_t i = 0; i < index_count(&view->entry_numbers); i++) {
        free(view->entries[i].base);
        free(view->entries[i].listed);
    }
    index_free(&view->entry_numbers);
    free(view->entries);
    free(view);
}

/* Adds the entry, and asks for its topics, if it is new. That moves the other entries. */
static size_t entry_number(struct retained_view *view, const char *base, const char *name,
                           bool is_bridge)
{
    char *availability = (is_bridge ? topic_bridge : topic_display)(base, name, TOPIC_AVAILABILITY);
    const size_t count = index_count(&view->entry_numbers);
    const size_t number = index_add(&view->entry_numbers, availability, count);

    if (number != count) {
        free(availability);
        return number;
    }
    broker_client_ask(view->client, availability, view->follows);
    if (!is_bridge) {
        broker_client_ask(view->client, topic_display(base, name, TOPIC_STATE), view->follows);
    }
    view->entries = memory_grow(view->entries, count, sizeof(*view->entries));
    struct entry *entry = &view->entries[number];
    *entry = (struct entry){.base = memory_copy_text(base), .is_bridge = is_bridge};
    text_sanitise(entry->base);
    text_copy(entry->name, sizeof(entry->name), name);
    return number;
}

static struct entry *enlist(struct retained_view *view, size_t bridge, size_t number)
{
    struct entry *lister = &view->entries[bridge];

    lister->listed = memory_grow(lister->listed, lister->listed_count, sizeof(*lister->listed));
    lister->listed[lister->listed_count++] = number;
    view->entries[number].listings++;
    return &view->entries[number];
}

/* info is NULL once the topic has been cleared. */
static void read_list(struct retained_view *view, const char *base, const char *id,
                      const cJSON *info)
{
    const size_t bridge = entry_number(view, base, id, true);
    const cJSON *name = NULL;

    for (struct entry *lister = &view->entries[bridge]; lister->listed_count > 0;) {
        view->entries[lister->listed[--lister->listed_count]].listings--;
    }
    if (info != NULL) {
        enlist(view, bridge, bridge);
    }
    cJSON_ArrayForEach(name, cJSON_GetObjectItemCaseSensitive(info, "displays"))
    {
        if (cJSON_IsString(name) && config_name_is_valid(name->valuestring)) {
            struct entry *display =
                enlist(view, bridge, entry_number(view, base, name->valuestring, false));
            display->bridge = display->has_state ? display->bridge : bridge;
        }
    }
}

static void copy_text_at(const cJSON *object, const char *key, char to[SUMMARY_TEXT_SIZE])
{
    const char *text = json_text_at(object, key);

    text_copy(to, SUMMARY_TEXT_SIZE, text != NULL ? text : "");
    text_sanitise(to);
}

static struct state_summary read_values(const cJSON *json)
{
    const cJSON *temperature = cJSON_GetObjectItemCaseSensitive(json, "temperature");
    const cJSON *result = cJSON_GetObjectItemCaseSensitive(json, "last_result");
    struct state_summary state = {.has_temperature = cJSON_IsNumber(temperature)};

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
static void read_state(struct retained_view *view, const char *base, const char *name,
                       const cJSON *json)
{
    const size_t number = entry_number(view, base, name, false);
    const char *id = json_text_at(json, "bridge");
    const bool names_bridge = id != NULL && config_name_is_valid(id);
    const size_t bridge =
        names_bridge ? entry_number(view, base, id, true) : view->entries[number].bridge;

    view->entries[number].bridge = bridge;
    view->entries[number].has_state = names_bridge;
    view->entries[number].state = read_values(json);
}

void retained_view_receive(struct retained_view *view, const struct message *message)
{
    struct topic_parts parts;
    size_t number = 0;

    if (index_find(&view->entry_numbers, message->topic, &number)) {
        view->entries[number].online = strcmp(message->payload, PAYLOAD_ONLINE) == 0;
        return;
    }
    if (!topic_split(broker_client_base(view->client), message->topic, &parts) ||
        !config_name_is_valid(parts.name)) {
        return;
    }
    char *base = memory_format("%.*s", (int)parts.base_size, message->topic);
    cJSON *json = json_parse(message->payload, message->size, NULL);

    if (parts.of_bridge && strcmp(parts.tail, TOPIC_INFO) == 0) {
        read_list(view, base, parts.name, json);
    } else if (!parts.of_bridge && strcmp(parts.tail, TOPIC_STATE) == 0) {
        read_state(view, base, parts.name, json);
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

struct fleet_table retained_view_table(const struct retained_view *view)
{
    struct fleet_table table = {
        .rows = memory_new(index_count(&view->entry_numbers), sizeof(*table.rows))};

    for (size_t i = 0; i < index_count(&view->entry_numbers); i++) {
        const struct entry *entry = &view->entries[i];
        const struct entry *bridge = &view->entries[entry->bridge];
        if (entry->listings > 0 && entry->is_bridge) {
            table.bridge_count++;
            table.bridges_online += entry->online;
        } else if (entry->listings > 0) {
            table.rows[table.row_count++] = (struct fleet_row){
                .base = entry->base,
                .name = entry->name,
                .bridge = bridge->name,
                .bridge_online = bridge->online,
                .online = entry->online && bridge->online,
                .state = &entry->state,
            };
        }
    }
    qsort(table.rows, table.row_count, sizeof(*table.rows), by_name);
    return table;
}
