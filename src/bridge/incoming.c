#include "bridge/incoming.h"

#include "base/clock.h"
#include "bridge/own_inputs.h"
#include "mqtt/command.h"
#include "mqtt/scene_row.h"
#include "mqtt/topic.h"

#include <string.h>

static void take_result(struct bridge *bridge, struct served_display *served,
                        const struct result *result)
{
    if (planner_owns_result(result)) {
        outbox_drop_result(bridge->fleet.links.outbox);
    } else {
        publisher_note_result(&bridge->publisher, served, result);
        history_note_result(&bridge->history, served, result);
    }
    planner_note_result(&bridge->planner, served, result);
}

void incoming_news(struct bridge *bridge)
{
    struct news news;

    while (outbox_take(bridge->fleet.links.outbox, &news)) {
        if (news.kind == NEWS_RESULT) {
            take_result(bridge, news.owner, &news.result);
        } else if (news.kind == NEWS_CHANGED) {
            planner_note_change(&bridge->planner, news.owner);
            publisher_note_change(&bridge->publisher, news.owner,
                                  history_note_change(&bridge->history, news.owner));
        } else {
            link_slots_worker_ended(&bridge->fleet.links, news.worker);
        }
    }
}

/* One display's part in a command. */
struct addressee {
    struct bridge *bridge;
    struct served_display *served;
};

static void on_refusal(void *user, const struct result *refusal)
{
    const struct addressee *addressee = user;
    struct result explained = *refusal;

    own_inputs_explain(addressee->served, &explained);
    snapshot_post(addressee->served->snapshot, NULL, false, &explained);
    incoming_news(addressee->bridge); /* before a reload can free the display */
}

static void on_requests(void *user, const struct request requests[], size_t count)
{
    const struct addressee *addressee = user;

    if (requests->property == &scene_property) {
        planner_ask_scene(&addressee->bridge->planner, addressee->served, requests);
        incoming_news(addressee->bridge);
        return;
    }
    if (planner_submit(&addressee->bridge->planner, addressee->served, requests, count)) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const struct result refusal =
            addressee->bridge->stage == BRIDGE_STOPPING
                ? result_refuse(&requests[i], REASON_STOPPING, "The bridge is stopping.")
                : result_refuse(&requests[i], REASON_OFFLINE, "The link has no worker.");
        on_refusal(user, &refusal);
    }
}

static void read_command(struct bridge *bridge, const struct topic_parts *parts,
                         const struct mqtt_message *message)
{
    const struct route *route = table_find(&bridge->fleet.routes, parts->name);
    const bool is_old =
        message->retained ||
        subscriptions_may_replay(&bridge->subscriptions, &bridge->context, parts->name);
    const struct command_message command = {parts->tail, message->payload, message->size,
                                            is_old,      clock_now_ms(),   parts->name};

    for (size_t i = 0; route != NULL && i < route->count; i++) {
        struct addressee addressee = {bridge, route->displays[i]};
        const struct command_listener listener = {&addressee, on_refusal, on_requests};
        struct own_inputs own;

        own_inputs_init_labelled(&own, addressee.served);
        command_read(&own.labelled, &command, &listener);
        own_inputs_free(&own);
    }
}

static bool says_online(const struct mqtt_message *message)
{
    return strcmp(message->payload, PAYLOAD_ONLINE) == 0;
}

static void read_bridge_topic(struct bridge *bridge, const struct topic_parts *parts,
                              const struct mqtt_message *message)
{
    const char *page = topic_below(parts->tail, TOPIC_INFO);
    const char *group = page != NULL ? topic_below(page, TOPIC_GROUP) : NULL;

    if (group != NULL) {
        /* While another bridge has our ID, what stands under it may be that one's. */
        if (bridge->info.clash_hash == 0 ||
            strcmp(parts->name, bridge->context.config->bridge_id) != 0) {
            groups_read(&bridge->groups, parts->name, group, message);
        }
    } else if (page != NULL) {
        bridge->info_is_due |= bridge_info_read(&bridge->info, parts->name, page, message);
    } else if (!message->retained && !says_online(message) && bridge->stage != BRIDGE_STOPPING) {
        /* "offline" from the will of our last session, or from a bridge with the same ID. */
        bridge->online_due_ms = 0;
        bridge->info_is_due = true;
    }
}

static bool is_birth_topic(const struct config *config, const char *topic)
{
    const char *rest = topic_below(topic, config->discovery_prefix);

    return rest != NULL && strcmp(rest, TOPIC_BIRTH) == 0;
}

static void read_birth(struct bridge *bridge, const struct mqtt_message *message)
{
    if (!says_online(message) || message->retained) {
        return;
    }
    bridge->discovery_is_due = true;
    groups_announce(&bridge->groups, NULL);
    for (size_t i = 0; i < bridge->fleet.count; i++) {
        publisher_announce(&bridge->publisher, bridge->fleet.displays[i]);
    }
}

void incoming_message(void *user, const struct mqtt_message *message)
{
    struct bridge *bridge = user;
    const struct config *config = bridge->context.config;
    struct topic_parts parts;

    if (is_birth_topic(config, message->topic)) {
        read_birth(bridge, message);
    } else if (!topic_split(config->mqtt.base_topic, message->topic, &parts)) {
        return;
    } else if (parts.of_bridge) {
        read_bridge_topic(bridge, &parts, message);
    } else if (strcmp(parts.tail, TOPIC_INFO) == 0) {
        cleanup_read(&bridge->cleanup, parts.name, parts.tail, message);
        recall_read_info(&bridge->recall, fleet_find(&bridge->fleet, parts.name), config, message);
    } else if (strcmp(parts.tail, TOPIC_STATE) == 0) {
        cleanup_read(&bridge->cleanup, parts.name, parts.tail, message);
        recall_read_state(&bridge->recall, fleet_find(&bridge->fleet, parts.name), message);
    } else {
        read_command(bridge, &parts, message);
    }
}

/* The bridge works without events, and without reading back a state. */
bool incoming_refusal(void *user, const char *topic, const char *cause, bool is_filter)
{
    struct bridge *bridge = user;
    const char *base = bridge->context.config->mqtt.base_topic;
    struct topic_parts parts;

    if (!topic_split(base, topic, &parts) ||
        strcmp(parts.tail, is_filter ? TOPIC_STATE : TOPIC_EVENT) != 0) {
        return false;
    }
    if (!bridge->warned_of_refusal) {
        log_warning("the broker refuses %s: %s; allow write on %s/+/event for events, and read on "
                    "%s/+/state so that a restart keeps values",
                    topic, cause, base, base);
    }
    bridge->warned_of_refusal = true;
    return true;
}
