#include "bridge/roster.h"

#include "base/text.h"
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

static void subscribe(const struct station *station, const char *bridge_id)
{
    char *filter = topic_bridge(station->config->mqtt.base_topic, bridge_id, TOPIC_INFO "/#");

    connection_subscribe(station->connection, &filter, 1);
    free(filter);
}

/* Ours by name as well: the broker may refuse the wildcard, or cut its replay short. */
void roster_subscribe(struct roster *roster)
{
    subscribe(roster->station, roster->station->config->bridge_id);
    roster_watch_others(roster);
}

void roster_watch_others(struct roster *roster)
{
    subscribe(roster->station, "+");
}

static const cJSON *first_of(const cJSON *list, const char *key)
{
    const cJSON *array = cJSON_GetObjectItemCaseSensitive(list, key);

    return cJSON_IsArray(array) ? array->child : NULL;
}

static void compare_with_fleet(struct roster *roster, const char *name, const char *profile_name,
                               const char *prefix)
{
    const struct config *config = roster->station->config;
    const char *prefix_now = station_discovery_prefix(config);
    const struct profile *profile = profile_name != NULL ? profile_find(profile_name) : NULL;
    struct member *member = fleet_find(roster->fleet, name);

    if (member == NULL) {
        cleanup_add_display(roster->cleanup, name, prefix);
    } else if (prefix != NULL && (prefix_now == NULL || strcmp(prefix, prefix_now) != 0)) {
        cleanup_add_topic(roster->cleanup, discovery_topic(prefix, config->mqtt.base_topic, name));
    } else if (profile != NULL && profile != member->profile) {
        member->former_profile = profile;
        publisher_mark(roster->publisher, member, DUTY_DISCOVERY);
    }
}

static void read_own(struct roster *roster, const cJSON *list)
{
    const char *prefix = json_text_at(list, "discovery_prefix");
    const cJSON *profile = first_of(list, "profiles");

    for (const cJSON *name = first_of(list, "displays"); name != NULL; name = name->next) {
        /* Anybody may have written the list, and its names go into topics. */
        if (cJSON_IsString(name) && config_name_is_valid(name->valuestring)) {
            compare_with_fleet(roster, name->valuestring, cJSON_GetStringValue(profile), prefix);
        }
        profile = profile != NULL ? profile->next : NULL;
    }
}

static void note_rival_instance(struct roster *roster, const char *instance, bool retained)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, instance);

    if (hash != roster->rival_instance_hash) {
        roster->rival_instance_hash = hash;
        log_error("the bridge ID %s is in use by another instance%s; give each bridge its own id",
                  roster->station->config->bridge_id,
                  retained ? ", or was until this one moved to another machine or file" : "");
    }
}

static void read_other(struct roster *roster, const char *bridge_id, const cJSON *list,
                       bool retained)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, bridge_id);

    for (const cJSON *name = first_of(list, "displays"); name != NULL; name = name->next) {
        struct member *member =
            cJSON_IsString(name) ? fleet_find(roster->fleet, name->valuestring) : NULL;

        if (member == NULL) {
            continue;
        }
        if (member->rival_hash != hash) {
            log_error("%s: this name is also in use by the bridge %s%s", member->name, bridge_id,
                      retained ? "; if that one is gone for good, clear its retained info" : "");
        }
        member->rival_hash = hash;
        member->contested = true;
    }
}

/* A rival sends its list when it has stopped, or has given up a name and cleared its topics. */
static void reclaim_from(struct roster *roster, const char *bridge_id)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, bridge_id);

    for (size_t i = 0; i < roster->fleet->count; i++) {
        struct member *member = roster->fleet->members[i];

        if (member->rival_hash == hash && member->contested) {
            member->contested = false;
            publisher_mark_all(roster->publisher, member);
        } else if (member->rival_hash == hash) {
            member->rival_hash = 0;
        }
    }
}

bool roster_is_contested(const struct roster *roster)
{
    for (size_t i = 0; i < roster->fleet->count; i++) {
        if (roster->fleet->members[i]->contested) {
            return true;
        }
    }
    return false;
}

void roster_read(struct roster *roster, const char *bridge_id, const char *page,
                 const struct message *message)
{
    const struct station *station = roster->station;
    const unsigned long number = strtoul(page, NULL, 10);
    cJSON *list =
        message->size <= LIST_SIZE_MAX ? json_parse(message->payload, message->size, NULL) : NULL;
    const char *instance = json_text_at(list, "instance");

    if (strcmp(bridge_id, station->config->bridge_id) != 0) {
        if (!message->retained && number <= 1) {
            reclaim_from(roster, bridge_id);
        }
        read_other(roster, bridge_id, list, message->retained);
    } else if (instance != NULL && strcmp(instance, station->instance) != 0) {
        note_rival_instance(roster, instance, message->retained);
    } else if (instance != NULL && message->retained && number <= PAGES_MAX) {
        roster->pages = number > roster->pages ? number : roster->pages;
        read_own(roster, list);
    }
    cJSON_Delete(list);
}

static char *print_list(const struct roster *roster, size_t first, size_t count)
{
    cJSON *object = cJSON_CreateObject();
    cJSON *names = cJSON_CreateArray();
    cJSON *profile_names = cJSON_CreateArray();

    for (size_t i = first; i < first + count && i < roster->fleet->count; i++) {
        const struct member *member = roster->fleet->members[i];

        cJSON_AddItemToArray(names, cJSON_CreateStringReference(member->name));
        cJSON_AddItemToArray(profile_names, cJSON_CreateStringReference(member->profile->name));
    }
    json_add(object, "version", json_text(VERSION));
    json_add(object, "instance", json_text(roster->station->instance));
    json_add(object, "discovery_prefix",
             json_text(station_discovery_prefix(roster->station->config)));
    json_add(object, "displays", names);
    json_add(object, "profiles", profile_names);
    return json_finish(object);
}

static char *page_topic(const struct roster *roster, size_t page)
{
    const struct config *config = roster->station->config;

    return topic_bridge_page(config->mqtt.base_topic, config->bridge_id, page);
}

static void withdraw_pages(struct roster *roster, size_t kept)
{
    for (size_t page = kept + 1; page <= roster->pages; page++) {
        cleanup_add_topic(roster->cleanup, page_topic(roster, page));
    }
    roster->pages = kept;
}

void roster_publish(struct roster *roster)
{
    const size_t count = roster->fleet->count;
    const size_t pages = count > PAGE_NAMES ? (count + PAGE_NAMES - 1) / PAGE_NAMES : 0;

    for (size_t page = 1; page <= pages; page++) {
        char *topic = page_topic(roster, page);
        char *payload = print_list(roster, (page - 1) * PAGE_NAMES, PAGE_NAMES);

        connection_publish(roster->station->connection, topic, payload, DELIVERY_RETAINED);
        free(payload);
        free(topic);
    }
    withdraw_pages(roster, pages);
    for (size_t i = 0; i < count; i++) {
        roster->fleet->members[i]->listed = true;
    }

    char *payload = print_list(roster, 0, count);
    station_publish(roster->station, NULL, TOPIC_INFO, payload, DELIVERY_RETAINED);
    free(payload);
}

void roster_withdraw(struct roster *roster)
{
    const char *base = roster->station->config->mqtt.base_topic;
    const char *id = roster->station->config->bridge_id;

    withdraw_pages(roster, 0);
    cleanup_add_topic(roster->cleanup, topic_bridge(base, id, TOPIC_INFO));
    cleanup_add_topic(roster->cleanup, topic_bridge(base, id, TOPIC_AVAILABILITY));
}
