#include "cli/retained_view.h"

#include "base/memory.h"
#include "base/text.h"
#include "config/parse.h"
#include "mqtt/json.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

/* A bridge or a display. */
struct topic_owner {
    char *base;
    char name[NAME_SIZE];
    bool is_bridge;
    bool online;
    size_t listings; /* the lists that name it; a bridge is on its own */

    /* Of a bridge. Owners are known by their numbers. */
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

    struct topic_owner *owners;
    struct index owner_numbers; /* by availability topic */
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
    for (size_t i = 0; i < index_count(&view->owner_numbers); i++) {
        free(view->owners[i].base);
        free(view->owners[i].listed);
    }
    index_free(&view->owner_numbers);
    free(view->owners);
    free(view);
}

/* Adds the owner, and asks for its topics, if it is new. That moves the other owners. */
static size_t owner_number(struct retained_view *view, const char *base, const char *name,
                           bool is_bridge)
{
    char *availability = (is_bridge ? topic_bridge : topic_display)(base, name, TOPIC_AVAILABILITY);
    const size_t count = index_count(&view->owner_numbers);
    const size_t number = index_add(&view->owner_numbers, availability, count);

    if (number != count) {
        free(availability);
        return number;
    }
    broker_client_ask(view->client, availability, view->follows);
    if (!is_bridge) {
        broker_client_ask(view->client, topic_display(base, name, TOPIC_STATE), view->follows);
    }
    view->owners = memory_grow(view->owners, count, sizeof(*view->owners));
    struct topic_owner *owner = &view->owners[number];
    *owner = (struct topic_owner){.base = memory_copy_text(base), .is_bridge = is_bridge};
    text_sanitise(owner->base);
    text_copy(owner->name, sizeof(owner->name), name);
    return number;
}

static struct topic_owner *enlist(struct retained_view *view, size_t bridge, size_t number)
{
    struct topic_owner *lister = &view->owners[bridge];

    lister->listed = memory_grow(lister->listed, lister->listed_count, sizeof(*lister->listed));
    lister->listed[lister->listed_count++] = number;
    view->owners[number].listings++;
    return &view->owners[number];
}

/* info is NULL once the topic has been cleared. */
static void read_list(struct retained_view *view, const char *base, const char *id,
                      const cJSON *info)
{
    const size_t bridge = owner_number(view, base, id, true);
    const cJSON *name = NULL;

    for (struct topic_owner *lister = &view->owners[bridge]; lister->listed_count > 0;) {
        view->owners[lister->listed[--lister->listed_count]].listings--;
    }
    if (info != NULL) {
        enlist(view, bridge, bridge);
    }
    cJSON_ArrayForEach(name, cJSON_GetObjectItemCaseSensitive(info, "displays"))
    {
        if (cJSON_IsString(name) && name_is_valid(name->valuestring)) {
            struct topic_owner *display =
                enlist(view, bridge, owner_number(view, base, name->valuestring, false));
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
    const size_t number = owner_number(view, base, name, false);
    const char *id = json_text_at(json, "bridge");
    const bool names_bridge = id != NULL && name_is_valid(id);
    const size_t bridge =
        names_bridge ? owner_number(view, base, id, true) : view->owners[number].bridge;

    view->owners[number].bridge = bridge;
    view->owners[number].has_state = names_bridge;
    view->owners[number].state = read_values(json);
}

void retained_view_receive(struct retained_view *view, const struct message *message)
{
    struct topic_parts parts;
    size_t number = 0;

    if (index_find(&view->owner_numbers, message->topic, &number)) {
        view->owners[number].online = strcmp(message->payload, PAYLOAD_ONLINE) == 0;
        return;
    }
    if (!topic_split(broker_client_base(view->client), message->topic, &parts) ||
        !name_is_valid(parts.name)) {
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
        .rows = memory_new(index_count(&view->owner_numbers), sizeof(*table.rows))};

    for (size_t i = 0; i < index_count(&view->owner_numbers); i++) {
        const struct topic_owner *owner = &view->owners[i];
        const struct topic_owner *bridge = &view->owners[owner->bridge];
        if (owner->listings > 0 && owner->is_bridge) {
            table.bridge_count++;
            table.bridges_online += owner->online;
        } else if (owner->listings > 0) {
            table.rows[table.row_count++] = (struct fleet_row){
                .base = owner->base,
                .name = owner->name,
                .bridge = bridge->name,
                .bridge_online = bridge->online,
                .online = owner->online && bridge->online,
                .state = &owner->state,
            };
        }
    }
    qsort(table.rows, table.row_count, sizeof(*table.rows), by_name);
    return table;
}
