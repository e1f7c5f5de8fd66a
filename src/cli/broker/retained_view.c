#include "cli/broker/retained_view.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "config/parse.h"
#include "mqtt/json_parser.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

static void free_owner(void *value)
{
    struct topic_owner *owner = value;

    cJSON_Delete(owner->info);
    cJSON_Delete(owner->state);
    free(owner->availability_topic);
    free(owner->base);
    free(owner);
}

void retained_view_clear(struct retained_view *view)
{
    table_clear(&view->bridges, free_owner);
    table_clear(&view->displays, free_owner);
    offered_clear(&view->offers);
}

void retained_view_restart(struct retained_view *view)
{
    char *lists = topic_bridge(broker_client_base(view->client), "+", TOPIC_INFO);

    retained_view_clear(view);
    broker_client_ask(view->client, lists, view->follows);
}

void retained_view_ask(const struct retained_view *view, const struct topic_owner *display,
                       unsigned wanted, bool follow)
{
    if (wanted & WANT_STATE) {
        broker_client_ask(view->client, memory_copy_text(display->availability_topic), follow);
        broker_client_ask(view->client, topic_display(display->base, display->name, TOPIC_STATE),
                          follow);
    }
    if (wanted & WANT_INFO) {
        broker_client_ask(view->client, topic_display(display->base, display->name, TOPIC_INFO),
                          follow);
    }
}

/* Finds a bridge or display, or adds it and asks for its topics. NULL for an invalid name. */
static struct topic_owner *owner_of(struct retained_view *view, const char *base, const char *name,
                                    bool is_bridge)
{
    if (name == NULL || !name_is_valid(name)) {
        return NULL;
    }
    struct table *owners = is_bridge ? &view->bridges : &view->displays;
    char *topic = (is_bridge ? topic_bridge : topic_display)(base, name, TOPIC_AVAILABILITY);
    struct topic_owner *owner = table_find(owners, topic);

    if (owner != NULL) {
        free(topic);
        return owner;
    }
    owner = memory_new(1, sizeof(*owner));
    owner->availability_topic = topic;
    owner->base = memory_copy_text(base);
    text_copy(owner->name, sizeof(owner->name), name);
    table_add(owners, topic, owner);

    if (is_bridge) {
        broker_client_ask(view->client, memory_copy_text(topic), true);
    } else {
        retained_view_ask(view, owner, view->wanted, view->follows);
    }
    return owner;
}

static void count_listings(struct retained_view *view, const struct topic_owner *bridge, bool add)
{
    const cJSON *name = NULL;

    cJSON_ArrayForEach(name, json_at(bridge->info, "displays"))
    {
        struct topic_owner *display =
            owner_of(view, bridge->base, cJSON_GetStringValue(name), false);

        if (display != NULL && add) {
            const bool knows_bridge =
                display->bridge != NULL && (display->state != NULL || display->info != NULL);

            display->listings++;
            display->bridge = knows_bridge ? display->bridge : bridge;
        } else if (display != NULL) {
            display->listings--;
        }
    }
}

static void replace(cJSON **json, const struct mqtt_message *message)
{
    cJSON_Delete(*json);
    *json = json_parse(message->payload, message->size, NULL);
}

/* A display that has moved may still be on its old bridge's list, so its own topics decide. */
static void note_bridge(struct retained_view *view, struct topic_owner *display, const cJSON *json)
{
    const struct topic_owner *bridge =
        owner_of(view, display->base, json_text_at(json, "bridge"), true);

    display->bridge = bridge != NULL ? bridge : display->bridge;
}

static void read_topic(struct retained_view *view, struct topic_owner *owner,
                       const struct topic_parts *parts, const struct mqtt_message *message)
{
    const bool is_info = strcmp(parts->tail, TOPIC_INFO) == 0;

    if (strcmp(parts->tail, TOPIC_AVAILABILITY) == 0) {
        owner->has_availability = true;
        owner->says_online = strcmp(message->payload, PAYLOAD_ONLINE) == 0;
        owner->heard_ms = clock_now_ms();
    } else if (parts->of_bridge && is_info) {
        count_listings(view, owner, false);
        replace(&owner->info, message);
        count_listings(view, owner, true);
    } else if (strcmp(parts->tail, TOPIC_STATE) == 0) {
        replace(&owner->state, message);
        note_bridge(view, owner, owner->state);
    } else if (is_info) {
        cJSON_Delete(owner->info);
        owner->info = offered_read_info(&view->offers, message->payload, &owner->offer);
        note_bridge(view, owner, owner->info);
    }
    if (is_info) {
        view->last_info_ms = clock_now_ms();
    }
}

void retained_view_receive(struct retained_view *view, const struct mqtt_message *message)
{
    struct topic_parts parts;

    if (!topic_split(broker_client_base(view->client), message->topic, &parts)) {
        return;
    }
    char *base = memory_format("%.*s", (int)parts.base_size, message->topic);
    struct topic_owner *owner = owner_of(view, base, parts.name, parts.of_bridge);

    if (owner != NULL) {
        read_topic(view, owner, &parts, message);
    }
    free(base);
}

int64_t retained_view_expire(struct retained_view *view, int64_t now_ms)
{
    struct topic_owner *bridge = NULL;
    int64_t due_ms = CLOCK_NEVER;

    for (size_t cursor = 0; (bridge = table_next(&view->bridges, &cursor)) != NULL;) {
        const cJSON *keepalive_s = json_at(bridge->info, "keepalive_s");

        if (!bridge->says_online || !cJSON_IsNumber(keepalive_s) || keepalive_s->valueint <= 0) {
            continue;
        }
        const int64_t gone_ms =
            bridge->heard_ms + KEEPALIVES_UNTIL_GONE * INT64_C(1000) * keepalive_s->valueint;

        if (now_ms >= gone_ms) {
            bridge->says_online = false;
        } else {
            due_ms = earlier(due_ms, gone_ms);
        }
    }
    return due_ms;
}

enum presence display_presence(const struct topic_owner *display)
{
    const cJSON *online = json_at(display->state, "online");

    /* A bridge's `online` expires and a display's does not, so a login that can read the second
     * but finds no first is looking at a bridge that is gone. */
    if (!display->bridge->says_online) {
        return display->bridge->has_availability || display->has_availability ||
                       cJSON_IsFalse(online)
                   ? PRESENCE_OFFLINE
                   : PRESENCE_UNKNOWN;
    }
    if (!display->has_availability && !cJSON_IsBool(online)) {
        return PRESENCE_UNKNOWN;
    }
    return (display->has_availability ? display->says_online : cJSON_IsTrue(online))
               ? PRESENCE_ONLINE
               : PRESENCE_OFFLINE;
}

bool state_only_remembers(const cJSON *state, const struct property *property)
{
    return json_holds_text(json_at(state, "remembered"), property->name) ||
           (state_shows_standby(state) && !property->get->in_standby);
}

static int by_name(const void *left, const void *right)
{
    const struct topic_owner *a = *(struct topic_owner *const *)left;
    const struct topic_owner *b = *(struct topic_owner *const *)right;
    const int by_base = strverscmp(a->base, b->base);

    return by_base != 0 ? by_base : strverscmp(a->name, b->name);
}

struct fleet_table retained_view_table(const struct retained_view *view)
{
    struct fleet_table table = {.rows = memory_new(view->displays.count, sizeof(void *))};
    struct topic_owner *owner = NULL;

    for (size_t cursor = 0; (owner = table_next(&view->bridges, &cursor)) != NULL;) {
        table.bridge_count += owner->info != NULL;
        table.bridges_online += owner->info != NULL && owner->says_online;
    }
    for (size_t cursor = 0; (owner = table_next(&view->displays, &cursor)) != NULL;) {
        if (owner->listings > 0) {
            table.rows[table.row_count++] = owner;
        }
    }
    qsort(table.rows, table.row_count, sizeof(void *), by_name);
    return table;
}
