#include "bridge/readback/bridge_info.h"

#include "base/clock.h"
#include "base/text.h"
#include "bridge/readback/name_clash.h"
#include "config/parse.h"
#include "mqtt/discovery.h"
#include "mqtt/json_parser.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

enum {
    PAGE_NAMES = 800, /* 50 KiB with the longest names */
    PAGES_MAX = 100,
    LIST_SIZE_MAX = 1024 * 1024,
};

static void cancel_delayed_cleanup(struct bridge_info *info)
{
    cJSON_Delete(info->delayed_lists);
    info->delayed_lists = NULL;
    info->is_clearing = false;
}

void bridge_info_forget(struct bridge_info *info)
{
    cancel_delayed_cleanup(info);
    info->runs = runs_new();
    info->clash_hash = 0;
    info->cleanup->former_instance[0] = '\0';
}

static char *page_topic(const struct bridge_info *info, size_t page)
{
    const struct config *config = info->context->config;

    return topic_bridge_page(config->mqtt.base_topic, config->bridge_id, page);
}

/* Our own list is asked for by its exact name, page by page: RabbitMQ replays nothing for a
 * wildcard, and other brokers may refuse one. */
void bridge_info_subscribe(struct bridge_info *info)
{
    const struct config *config = info->context->config;

    info->runs.session++;
    info->session_began_ms = clock_now_ms();
    info->is_known = false;
    info->is_clearing = false;
    info->pages_asked = 1;
    bridge_context_subscribe(info->context,
                             topic_bridge(config->mqtt.base_topic, config->bridge_id, TOPIC_INFO));
    bridge_context_subscribe(info->context, page_topic(info, 1));
    bridge_info_watch_others(info);
}

void bridge_info_watch_others(struct bridge_info *info)
{
    bridge_context_subscribe(
        info->context, topic_bridge(info->context->config->mqtt.base_topic, "+", TOPIC_INFO "/#"));
}

static const cJSON *first_of(const cJSON *list, const char *key)
{
    const cJSON *array = json_at(list, key);

    return cJSON_IsArray(array) ? array->child : NULL;
}

static bool is_former_prefix(const struct bridge_info *info, const char *prefix)
{
    const char *prefix_now = bridge_context_discovery_prefix(info->context->config);

    return prefix != NULL && (prefix_now == NULL || strcmp(prefix, prefix_now) != 0);
}

static void note_changed_profiles(struct bridge_info *info, const cJSON *list)
{
    const cJSON *profile = first_of(list, "profiles");

    for (const cJSON *name = first_of(list, "displays"); name != NULL && profile != NULL;
         name = name->next, profile = profile->next) {
        struct served_display *served = fleet_find(info->fleet, cJSON_GetStringValue(name));

        if (served != NULL && cJSON_IsString(profile) &&
            strcmp(profile->valuestring, served->profile->name) != 0) {
            served->profile_changed = true;
            publisher_mark(info->publisher, served, KIND_DISCOVERY);
        }
    }
}

static void clear_leftovers(struct bridge_info *info, const cJSON *list)
{
    const struct config *config = info->context->config;
    const char *prefix = json_text_at(list, "discovery_prefix");

    if (is_former_prefix(info, prefix)) {
        cleanup_add_topic(info->cleanup, discovery_bridge_topic(prefix, config));
    }
    for (const cJSON *item = first_of(list, "displays"); item != NULL; item = item->next) {
        const char *name = cJSON_GetStringValue(item);

        /* Anybody may have written the list, and its names go into topics. */
        if (name == NULL || !name_is_valid(name)) {
            continue;
        }
        if (fleet_find(info->fleet, name) == NULL) {
            cleanup_add_display(info->cleanup, name, prefix);
        } else if (is_former_prefix(info, prefix)) {
            cleanup_add_topic(info->cleanup,
                              discovery_topic(prefix, config->mqtt.base_topic, name));
        }
    }
}

static void delay_cleanup(struct bridge_info *info, const cJSON *list)
{
    if (info->delayed_lists == NULL) {
        info->delayed_lists = cJSON_CreateArray();
    }
    /* Each short session brings the same lists again. */
    if (cJSON_GetArraySize(info->delayed_lists) < 2 * PAGES_MAX) {
        cJSON_AddItemToArray(info->delayed_lists, cJSON_Duplicate(list, true));
    }
    info->is_clearing = false;
    info->cleanup_delay_ms = runs_cleanup_delay_ms(list);
}

int64_t bridge_info_tend(struct bridge_info *info, int64_t now_ms)
{
    const int64_t due_ms = info->session_began_ms + info->cleanup_delay_ms;

    if (info->delayed_lists == NULL || !connection_is_up(info->context->connection)) {
        return CLOCK_NEVER;
    }
    if (now_ms < due_ms) {
        return due_ms;
    }
    for (const cJSON *list = info->delayed_lists->child; !info->is_clearing && list != NULL;
         list = list->next) {
        clear_leftovers(info, list);
    }
    info->is_clearing = true;
    if (cleanup_is_done(info->cleanup) && connection_is_drained(info->context->connection)) {
        cancel_delayed_cleanup(info);
    }
    return CLOCK_NEVER;
}

/* other is the instance or run of another bridge with our ID. True if this clash is new. */
static bool note_clash(struct bridge_info *info, const char *other, const char *remark)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, other != NULL ? other : "");

    if (hash == info->clash_hash) {
        return false;
    }
    info->clash_hash = hash;
    log_error("the bridge ID %s is in use by another instance%s; give each bridge its own id",
              info->context->config->bridge_id, remark);
    return true;
}

/* For a list with our ID and instance. True if it shows a new clash, which both must see. */
static bool read_own(struct bridge_info *info, const cJSON *list, size_t page, bool retained)
{
    const enum author author = runs_author(&info->runs, list, retained);

    if (author == AUTHOR_CLASH) {
        cancel_delayed_cleanup(info);
        return note_clash(info, json_text_at(list, "run"),
                          " with the same machine ID, host name and config path, such as a copy of "
                          "this disk");
    }
    if (author == AUTHOR_THIS_RUN && !retained) {
        return false;
    }
    info->pages = page > info->pages ? page : info->pages;
    if (page == info->pages_asked && cJSON_GetArraySize(json_at(list, "displays")) == PAGE_NAMES) {
        bridge_context_subscribe(info->context, page_topic(info, ++info->pages_asked));
    }
    note_changed_profiles(info, list);
    if (author == AUTHOR_THIS_RUN || runs_cleanup_delay_ms(list) == 0) {
        clear_leftovers(info, list);
    } else {
        delay_cleanup(info, list);
    }
    return false;
}

static bool lists_a_name_of_ours(const struct bridge_info *info, const cJSON *list)
{
    for (const cJSON *name = first_of(list, "displays"); name != NULL; name = name->next) {
        if (fleet_find(info->fleet, cJSON_GetStringValue(name)) != NULL) {
            return true;
        }
    }
    return false;
}

/*
 * For a retained list with our ID and another instance. If its author has stopped and served some
 * of our displays, it was this bridge before its config file, host name or machine changed.
 */
static bool adopt(struct bridge_info *info, const cJSON *list, const char *instance)
{
    char *former = info->cleanup->former_instance;
    const bool has_stopped = cJSON_IsTrue(json_at(list, "stopped"));

    if (has_stopped && lists_a_name_of_ours(info, list)) {
        text_copy(former, INSTANCE_SIZE, instance);
    }
    return has_stopped && strcmp(former, instance) == 0;
}

bool bridge_info_is_due_at_stop(const struct bridge_info *info)
{
    return info->clash_hash == 0 || name_clash_exists(info->fleet);
}

bool bridge_info_read(struct bridge_info *info, const char *bridge_id, const char *page,
                      const struct mqtt_message *message)
{
    const struct bridge_context *context = info->context;
    const unsigned long number = strtoul(page, NULL, 10);
    const bool has_our_id = strcmp(bridge_id, context->config->bridge_id) == 0;
    cJSON *list =
        message->size <= LIST_SIZE_MAX ? json_parse(message->payload, message->size, NULL) : NULL;
    const char *instance = json_text_at(list, "instance");
    bool wants_answer = false;

    if (!has_our_id) {
        if (!message->retained && number <= 1) {
            name_clash_reclaim(info->fleet, info->publisher, bridge_id);
        }
        name_clash_note(info->fleet, bridge_id, first_of(list, "displays"), message->retained);
    } else if (instance != NULL && strcmp(instance, context->instance) != 0 &&
               !(message->retained && adopt(info, list, instance))) {
        note_clash(info, instance,
                   message->retained ? ", or was until this one moved to another machine or file"
                                     : "");
    } else if (instance != NULL && number <= PAGES_MAX) {
        wants_answer = read_own(info, list, number, message->retained);
    }
    info->is_known = info->is_known || (has_our_id && number == 0);
    cJSON_Delete(list);
    return wants_answer;
}

static char *print_list(struct bridge_info *info, size_t first, size_t count)
{
    cJSON *object = cJSON_CreateObject();
    cJSON *names = cJSON_CreateArray();
    cJSON *profile_names = cJSON_CreateArray();

    for (size_t i = first; i < first + count && i < info->fleet->count; i++) {
        const struct served_display *served = info->fleet->displays[i];

        cJSON_AddItemToArray(names, cJSON_CreateStringReference(served->name));
        cJSON_AddItemToArray(profile_names, cJSON_CreateStringReference(served->profile->name));
    }
    json_add(object, "version", json_text(VERSION));
    json_add(object, "instance", json_text(info->context->instance));
    json_add(object, "keepalive_s", json_integer(info->context->config->mqtt.keepalive_s));
    json_add(object, "discovery_prefix",
             json_text(bridge_context_discovery_prefix(info->context->config)));
    json_add(object, "displays", names);
    json_add(object, "profiles", profile_names);
    runs_add_to_list(&info->runs, object, info->publisher->stopping, info->clash_hash != 0);
    return json_finish(object);
}

static void withdraw_pages(struct bridge_info *info, size_t kept)
{
    for (size_t page = kept + 1; page <= info->pages; page++) {
        cleanup_add_topic(info->cleanup, page_topic(info, page));
    }
    info->pages = kept;
}

void bridge_info_publish(struct bridge_info *info)
{
    const size_t count = info->fleet->count;
    const size_t pages = count > PAGE_NAMES ? (count + PAGE_NAMES - 1) / PAGE_NAMES : 0;

    for (size_t page = 1; page <= pages; page++) {
        bridge_context_retain(info->context, page_topic(info, page),
                              print_list(info, (page - 1) * PAGE_NAMES, PAGE_NAMES), NULL);
    }
    withdraw_pages(info, pages);
    info->is_known = true;
    for (size_t i = 0; i < count; i++) {
        info->fleet->displays[i]->listed = true;
    }

    char *payload = print_list(info, 0, count);
    bridge_context_publish(info->context, NULL, TOPIC_INFO, payload, DELIVERY_RETAINED);
    free(payload);
}

void bridge_info_withdraw(struct bridge_info *info)
{
    const char *base = info->context->config->mqtt.base_topic;
    const char *id = info->context->config->bridge_id;

    withdraw_pages(info, 0);
    cleanup_add_topic(info->cleanup, topic_bridge(base, id, TOPIC_INFO));
    cleanup_add_topic(info->cleanup, topic_bridge(base, id, TOPIC_AVAILABILITY));
}
