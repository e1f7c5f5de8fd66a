#include "bridge/bridge_info.h"

#include "base/text.h"
#include "config/parse.h"
#include "mqtt/discovery.h"
#include "mqtt/json.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

enum {
    PAGE_NAMES = 800, /* 50 KiB with the longest names */
    PAGES_MAX = 100,
    LIST_SIZE_MAX = 1024 * 1024,
};

static void subscribe(const struct bridge_context *context, const char *bridge_id)
{
    char *filter = topic_bridge(context->config->mqtt.base_topic, bridge_id, TOPIC_INFO "/#");

    connection_subscribe(context->connection, &filter, 1);
    free(filter);
}

/* Our own list is asked for by name: the broker may refuse the wildcard, or cut it short. */
void bridge_info_subscribe(struct bridge_info *info)
{
    subscribe(info->context, info->context->config->bridge_id);
    bridge_info_watch_others(info);
}

void bridge_info_watch_others(struct bridge_info *info)
{
    subscribe(info->context, "+");
}

static const cJSON *first_of(const cJSON *list, const char *key)
{
    const cJSON *array = cJSON_GetObjectItemCaseSensitive(list, key);

    return cJSON_IsArray(array) ? array->child : NULL;
}

static bool is_former_prefix(const struct bridge_info *info, const char *prefix)
{
    const char *prefix_now = bridge_context_discovery_prefix(info->context->config);

    return prefix != NULL && (prefix_now == NULL || strcmp(prefix, prefix_now) != 0);
}

static void compare_with_fleet(struct bridge_info *info, const char *name, const char *profile_name,
                               const char *prefix)
{
    const char *base = info->context->config->mqtt.base_topic;
    struct served_display *served = fleet_find(info->fleet, name);

    if (served == NULL) {
        cleanup_add_display(info->cleanup, name, prefix);
        return;
    }
    if (is_former_prefix(info, prefix)) {
        cleanup_add_topic(info->cleanup, discovery_topic(prefix, base, name));
    }
    if (profile_name != NULL && strcmp(profile_name, served->profile->name) != 0) {
        served->profile_changed = true;
        publisher_mark(info->publisher, served, KIND_DISCOVERY);
    }
}

static void read_own(struct bridge_info *info, const cJSON *list)
{
    const char *prefix = json_text_at(list, "discovery_prefix");
    const cJSON *profile = first_of(list, "profiles");

    if (is_former_prefix(info, prefix)) {
        cleanup_add_topic(info->cleanup, discovery_bridge_topic(prefix, info->context->config));
    }
    for (const cJSON *name = first_of(list, "displays"); name != NULL; name = name->next) {
        /* Anybody may have written the list, and its names go into topics. */
        if (cJSON_IsString(name) && name_is_valid(name->valuestring)) {
            compare_with_fleet(info, name->valuestring, cJSON_GetStringValue(profile), prefix);
        }
        profile = profile != NULL ? profile->next : NULL;
    }
}

static void note_rival_instance(struct bridge_info *info, const char *instance, bool retained)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, instance);

    if (hash != info->rival_instance_hash) {
        info->rival_instance_hash = hash;
        log_error("the bridge ID %s is in use by another instance%s; give each bridge its own id",
                  info->context->config->bridge_id,
                  retained ? ", or was until this one moved to another machine or file" : "");
    }
}

static void read_other(struct bridge_info *info, const char *bridge_id, const cJSON *list,
                       bool retained)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, bridge_id);

    for (const cJSON *name = first_of(list, "displays"); name != NULL; name = name->next) {
        struct served_display *served =
            cJSON_IsString(name) ? fleet_find(info->fleet, name->valuestring) : NULL;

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

/* A rival sends its list when it has stopped, or has given up a name and cleared its topics. */
static void reclaim_from(struct bridge_info *info, const char *bridge_id)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, bridge_id);

    for (size_t i = 0; i < info->fleet->count; i++) {
        struct served_display *served = info->fleet->displays[i];

        if (served->rival_hash == hash && served->contested) {
            served->contested = false;
            publisher_mark_all(info->publisher, served);
        } else if (served->rival_hash == hash) {
            served->rival_hash = 0;
        }
    }
}

bool bridge_info_is_contested(const struct bridge_info *info)
{
    for (size_t i = 0; i < info->fleet->count; i++) {
        if (info->fleet->displays[i]->contested) {
            return true;
        }
    }
    return false;
}

void bridge_info_read(struct bridge_info *info, const char *bridge_id, const char *page,
                      const struct message *message)
{
    const struct bridge_context *context = info->context;
    const unsigned long number = strtoul(page, NULL, 10);
    cJSON *list =
        message->size <= LIST_SIZE_MAX ? json_parse(message->payload, message->size, NULL) : NULL;
    const char *instance = json_text_at(list, "instance");

    if (strcmp(bridge_id, context->config->bridge_id) != 0) {
        if (!message->retained && number <= 1) {
            reclaim_from(info, bridge_id);
        }
        read_other(info, bridge_id, list, message->retained);
    } else if (instance != NULL && strcmp(instance, context->instance) != 0) {
        note_rival_instance(info, instance, message->retained);
    } else if (instance != NULL && message->retained && number <= PAGES_MAX) {
        info->pages = number > info->pages ? number : info->pages;
        read_own(info, list);
    }
    cJSON_Delete(list);
}

static char *print_list(const struct bridge_info *info, size_t first, size_t count)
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
    json_add(object, "discovery_prefix",
             json_text(bridge_context_discovery_prefix(info->context->config)));
    json_add(object, "displays", names);
    json_add(object, "profiles", profile_names);
    return json_finish(object);
}

static char *page_topic(const struct bridge_info *info, size_t page)
{
    const struct config *config = info->context->config;

    return topic_bridge_page(config->mqtt.base_topic, config->bridge_id, page);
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
        char *topic = page_topic(info, page);
        char *payload = print_list(info, (page - 1) * PAGE_NAMES, PAGE_NAMES);

        connection_publish(info->context->connection, topic, payload, DELIVERY_RETAINED);
        free(payload);
        free(topic);
    }
    withdraw_pages(info, pages);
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
