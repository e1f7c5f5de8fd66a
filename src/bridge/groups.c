#include "bridge/groups.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "bridge/own_inputs.h"
#include "config/parse.h"
#include "mqtt/discovery.h"
#include "mqtt/discovery/group.h"
#include "mqtt/json_parser.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* And 1 ms for each display. Meanwhile the other bridges' offers arrive, and projectors list
     * their inputs. */
    SURVEY_DELAY_MS = 1000,
    OFFER_SIZE_MAX = 64 * 1024,
};

struct group {
    STAILQ_ENTRY(group) order;
    char name[NAME_SIZE];
    bool is_due;
    cJSON *offers;       /* of the other bridges, by their IDs */
    cJSON *own;          /* our offer, or NULL */
    char *prefix;        /* under which we may have announced it, or NULL */
    bool is_offered;     /* the broker may hold an offer of ours */
    uint64_t offer_hash; /* of what was last sent, or 0 */
    uint64_t config_hash;
};

void groups_init(struct groups *groups, const struct bridge_context *context,
                 const struct fleet *fleet)
{
    *groups = (struct groups){.context = context, .fleet = fleet, .survey_ms = CLOCK_NEVER};
    STAILQ_INIT(&groups->due);
}

static void group_free(void *value)
{
    struct group *group = value;

    cJSON_Delete(group->offers);
    cJSON_Delete(group->own);
    free(group->prefix);
    free(group);
}

void groups_free(struct groups *groups)
{
    table_clear(&groups->known, group_free);
}

static struct group *find_or_add(struct groups *groups, const char *name)
{
    struct group *group = table_find(&groups->known, name);

    if (group == NULL) {
        group = memory_new(1, sizeof(*group));
        text_copy(group->name, sizeof(group->name), name);
        group->offers = cJSON_CreateObject();
        table_add(&groups->known, group->name, group);
    }
    return group;
}

static void mark(struct groups *groups, struct group *group)
{
    if (!group->is_due) {
        group->is_due = true;
        STAILQ_INSERT_TAIL(&groups->due, group, order);
    }
}

void groups_note_change(struct groups *groups, int64_t now_ms)
{
    groups->survey_ms =
        earlier(groups->survey_ms, now_ms + SURVEY_DELAY_MS + (int64_t)groups->fleet->count);
}

void groups_apply(struct groups *groups, int64_t now_ms)
{
    groups->is_surveyed = false;
    groups->survey_ms = CLOCK_NEVER;
    groups_note_change(groups, now_ms);
}

static void forget_device(struct group *group)
{
    free(group->prefix);
    group->prefix = NULL;
    group->config_hash = 0;
}

void groups_restart(struct groups *groups, int64_t now_ms)
{
    size_t cursor = 0;

    for (struct group *group; (group = table_next(&groups->known, &cursor)) != NULL;) {
        cJSON_Delete(group->offers);
        group->offers = cJSON_CreateObject();
        group->offer_hash = 0;
        group->config_hash = 0;
        if (group->own == NULL) {
            group->is_offered = false;
            forget_device(group);
        }
    }
    groups_apply(groups, now_ms);
}

void groups_read(struct groups *groups, const char *bridge_id, const char *name,
                 const struct mqtt_message *message)
{
    const bool is_ours = strcmp(bridge_id, groups->context->config->bridge_id) == 0;

    if (!name_is_valid(name) || !name_is_valid(bridge_id) || (is_ours && !message->retained)) {
        return;
    }
    struct group *group = find_or_add(groups, name);
    cJSON *offer =
        message->size <= OFFER_SIZE_MAX ? json_parse(message->payload, message->size, NULL) : NULL;

    if (is_ours) {
        if (group->prefix == NULL) {
            group->prefix = memory_copy_optional(group_offer_prefix(offer));
        }
        group->is_offered = true;
        cJSON_Delete(offer);
    } else {
        cJSON_DeleteItemFromObjectCaseSensitive(group->offers, bridge_id);
        cJSON_AddItemToObject(group->offers, bridge_id, offer);
    }
    mark(groups, group);
}

void groups_announce(struct groups *groups, const char *name)
{
    size_t cursor = 0;
    struct group *group =
        name != NULL ? table_find(&groups->known, name) : table_next(&groups->known, &cursor);

    for (; group != NULL; group = name != NULL ? NULL : table_next(&groups->known, &cursor)) {
        group->config_hash = 0;
        mark(groups, group);
    }
}

static void survey(struct groups *groups)
{
    const char *prefix = bridge_context_discovery_prefix(groups->context->config);
    size_t cursor = 0;

    for (struct group *group; (group = table_next(&groups->known, &cursor)) != NULL;) {
        cJSON_Delete(group->own);
        group->own = NULL;
        mark(groups, group);
    }
    for (size_t i = 0; prefix != NULL && i < groups->fleet->count; i++) {
        struct own_inputs member;

        own_inputs_init(&member, groups->fleet->displays[i]);
        for (size_t k = 0; k < member.offered.group_count; k++) {
            struct group *group = find_or_add(groups, member.offered.groups[k]);

            group->own = group->own != NULL ? group->own : group_offer_new(prefix);
            group_offer_add(group->own, &member.offered);
            mark(groups, group);
        }
        own_inputs_free(&member);
    }
    groups->survey_ms = CLOCK_NEVER;
    groups->is_surveyed = true;
}

static char *offer_topic(const struct config *config, const struct group *group)
{
    return memory_format("%s/" TOPIC_BRIDGE "/%s/" TOPIC_INFO "/" TOPIC_GROUP "/%s",
                         config->mqtt.base_topic, config->bridge_id, group->name);
}

/* While others offer it we keep watching, since they may be leaving at this same moment. The device
 * goes before our offer, so that a bridge which we have not heard of announces it afresh. */
static void leave(const struct groups *groups, struct group *group)
{
    const struct config *config = groups->context->config;

    if (group->prefix != NULL && !group_is_offered(group->offers, group->prefix)) {
        bridge_context_clear(groups->context,
                             discovery_group_topic(group->prefix, config, group->name));
        forget_device(group);
    }
    if (group->is_offered && group->own == NULL) {
        bridge_context_clear(groups->context, offer_topic(config, group));
        group->is_offered = false;
    }
    group->offer_hash = 0;
    group->config_hash = 0;
}

static void announce(const struct groups *groups, struct group *group)
{
    const struct config *config = groups->context->config;

    free(group->prefix);
    group->prefix = memory_copy_text(config->discovery_prefix);
    group->is_offered = true;
    bridge_context_retain(groups->context, offer_topic(config, group),
                          json_finish(json_copy(group->own)), &group->offer_hash);
    cJSON_AddItemReferenceToObject(group->offers, config->bridge_id, group->own);
    bridge_context_retain(
        groups->context, discovery_group_topic(group->prefix, config, group->name),
        group_discovery_payload(config, group->name, group->offers), &group->config_hash);
    cJSON_DeleteItemFromObjectCaseSensitive(group->offers, config->bridge_id);
}

bool groups_send(struct groups *groups, int64_t now_ms)
{
    if (now_ms >= groups->survey_ms) {
        survey(groups);
    }
    struct group *group = STAILQ_FIRST(&groups->due);

    if (group == NULL || !groups->is_surveyed) {
        return false;
    }
    STAILQ_REMOVE_HEAD(&groups->due, order);
    group->is_due = false;
    if (group->own == NULL ||
        (group->prefix != NULL && strcmp(group->prefix, group_offer_prefix(group->own)) != 0)) {
        leave(groups, group);
    }
    if (group->own != NULL) {
        announce(groups, group);
    } else if (group->offers->child == NULL) {
        group_free(table_remove(&groups->known, group->name));
    }
    return true;
}

void groups_withdraw(struct groups *groups, struct cleanup *cleanup, bool moves)
{
    const struct config *config = groups->context->config;
    size_t cursor = 0;

    for (struct group *group; (group = table_next(&groups->known, &cursor)) != NULL;) {
        if (moves && group->prefix != NULL && !group_is_offered(group->offers, group->prefix)) {
            cleanup_add_topic(cleanup, discovery_group_topic(group->prefix, config, group->name));
        }
        if (moves) {
            forget_device(group);
        }
        if (group->is_offered) {
            cleanup_add_topic(cleanup, offer_topic(config, group));
        }
        group->is_offered = false;
    }
}
