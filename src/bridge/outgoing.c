#include "bridge/outgoing.h"

#include "base/clock.h"
#include "bridge/readback/handshake.h"
#include "mqtt/discovery.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

enum {
    STEPS_AT_ONCE = 32, /* then commands get their turn */
    RESULTS_IN_A_ROW = 16,
};

/* Repeated, since a broker that loses power together with the bridge never sends the will. */
static bool send_online(struct bridge *bridge, int64_t now_ms)
{
    if (now_ms < bridge->online_due_ms) {
        return false;
    }
    bridge->online_due_ms = now_ms + bridge->context.config->mqtt.keepalive_s * INT64_C(1000);
    bridge_context_publish(&bridge->context, NULL, TOPIC_AVAILABILITY, PAYLOAD_ONLINE,
                           DELIVERY_EXPIRING);
    return true;
}

static bool may_announce(const struct bridge *bridge)
{
    return bridge->subscribed && cleanup_is_done(&bridge->cleanup);
}

static bool send_info(struct bridge *bridge)
{
    if (!bridge->info_is_due) {
        return false;
    }
    bridge->info_is_due = false;
    bridge_info_publish(&bridge->info);
    return true;
}

static bool send_discovery(struct bridge *bridge)
{
    const struct config *config = bridge->context.config;

    if (!bridge->discovery_is_due || !config->discovery_enabled) {
        return false;
    }
    char *topic = discovery_bridge_topic(config->discovery_prefix, config);

    bridge->discovery_is_due = false;
    /* A bridge without displays leaves nothing behind in Home Assistant. */
    if (bridge->fleet.count == 0) {
        bridge_context_clear(&bridge->context, topic);
    } else {
        bridge_context_retain(&bridge->context, topic, discovery_bridge_payload(config), NULL);
    }
    return true;
}

/* What a group offers follows from its members' info. */
static bool send_display_info(struct bridge *bridge, int64_t now_ms)
{
    if (!publisher_send_due(&bridge->publisher, KIND_INFO)) {
        return false;
    }
    groups_note_change(&bridge->groups, now_ms);
    return true;
}

/* Like the clean-up, this waits while the last list's author may still be running. */
static bool send_group(struct bridge *bridge, int64_t now_ms)
{
    return bridge->info.delayed_lists == NULL && groups_send(&bridge->groups, now_ms);
}

static bool send_telemetry(struct bridge *bridge)
{
    if (!bridge->telemetry_is_due) {
        return false;
    }
    const struct bridge_figures figures = {
        .uptime_s = (clock_now_ms() - bridge->started_ms) / 1000,
        .reconnects = bridge->reconnects,
        .dropped_results = bridge->publisher.dropped,
        .dropped_events = bridge->history.dropped,
    };
    char *payload =
        telemetry_of_bridge(bridge->context.config->bridge_id, &bridge->fleet, &figures);

    bridge->telemetry_is_due = false;
    bridge_context_publish(&bridge->context, NULL, TOPIC_TELEMETRY, payload, DELIVERY_UNCONFIRMED);
    free(payload);
    return true;
}

static bool send_event(struct bridge *bridge)
{
    return bridge->publisher.result_count == 0 && history_send(&bridge->history, &bridge->context);
}

/*
 * The bridge's list goes before its displays' topics, so that the next start knows what to clear.
 * Their availabilities go before the bridge's "online", which makes consumers believe them.
 */
static bool send_background(struct bridge *bridge, int64_t now_ms)
{
    struct publisher *publisher = &bridge->publisher;

    if (!may_announce(bridge) || bridge->recall.pending) {
        return false;
    }
    return send_info(bridge) || publisher_send_due(publisher, KIND_AVAILABILITY) ||
           send_online(bridge, now_ms) || send_discovery(bridge) || send_telemetry(bridge) ||
           publisher_send_due(publisher, KIND_STATE) || send_event(bridge) ||
           send_display_info(bridge, now_ms) || publisher_send_due(publisher, KIND_DISCOVERY) ||
           send_group(bridge, now_ms) || publisher_send_due(publisher, KIND_TELEMETRY);
}

/* The last list tells the next start that this run is over. Another bridge that serves one of our
 * names publishes that display again when it sees the list, so the list follows our "offline". */
static bool send_last_list(struct bridge *bridge)
{
    return may_announce(bridge) && bridge->fleet.links.workers == 0 &&
           bridge_info_is_due_at_stop(&bridge->info) && send_info(bridge);
}

/* False if there was nothing to send. */
static bool send_next(struct bridge *bridge, int64_t now_ms)
{
    struct publisher *publisher = &bridge->publisher;

    if (bridge->stage == BRIDGE_STOPPING) {
        return publisher_send_result(publisher) ||
               publisher_send_due(publisher, KIND_AVAILABILITY) ||
               publisher_send_due(publisher, KIND_STATE) || send_event(bridge) ||
               send_last_list(bridge);
    }
    /* The clean-up goes first, or it could erase what a display that came back has published. */
    if (cleanup_step(&bridge->cleanup)) {
        return true;
    }
    if (bridge->stage == BRIDGE_LEAVING) {
        return false;
    }
    /* Results go first, but a flood of them does not shut out the rest. */
    if (bridge->results_in_a_row < RESULTS_IN_A_ROW && publisher_send_result(publisher)) {
        bridge->results_in_a_row++;
        return true;
    }
    bridge->results_in_a_row = 0;
    return send_background(bridge, now_ms) || publisher_send_result(publisher);
}

static void mark_telemetry(struct bridge *bridge, int64_t now_ms)
{
    const bool begins_round = bridge->telemetry.next == 0;
    size_t first = 0;
    size_t end = 0;

    if (telemetry_take_share(&bridge->telemetry, now_ms, &first, &end)) {
        bridge->telemetry_is_due = bridge->telemetry_is_due || begins_round;
        for (size_t i = first; i < end; i++) {
            publisher_mark(&bridge->publisher, bridge->fleet.displays[i], KIND_TELEMETRY);
        }
    }
}

static void announce_emptied(struct bridge *bridge, int64_t now_ms)
{
    for (char *name; (name = emptied_take(&bridge->emptied, now_ms)) != NULL; free(name)) {
        struct served_display *served = fleet_find(&bridge->fleet, name);

        if (served != NULL) {
            publisher_announce(&bridge->publisher, served);
        } else if (strncmp(name, DISCOVERY_GROUP, strlen(DISCOVERY_GROUP)) == 0) {
            groups_announce(&bridge->groups, name + strlen(DISCOVERY_GROUP));
        } else if (strncmp(name, DISCOVERY_BRIDGE, strlen(DISCOVERY_BRIDGE)) == 0) {
            bridge->discovery_is_due |= bridge->fleet.count > 0;
        }
    }
}

static void advance_subscriptions(struct bridge *bridge)
{
    struct connection *connection = bridge->context.connection;

    if (!bridge->subscribed) {
        bridge->subscribed = handshake_advance(bridge);
    }
    if (bridge->subscribed && recall_advance(&bridge->recall, &bridge->planner, connection)) {
        subscriptions_update(&bridge->subscriptions, &bridge->context, &bridge->fleet);
    }
}

int64_t outgoing_publish(struct bridge *bridge, int64_t now_ms)
{
    struct connection *connection = bridge->context.connection;

    mark_telemetry(bridge, now_ms);
    int64_t due_ms = bridge->telemetry.due_ms;
    if (bridge->stage == BRIDGE_SERVING) {
        advance_subscriptions(bridge);
        due_ms = earlier(due_ms, bridge_info_tend(&bridge->info, now_ms));
    }
    announce_emptied(bridge, now_ms);
    publisher_end_delays(&bridge->publisher, now_ms);
    for (int steps = 0; connection_has_room(connection) && send_next(bridge, now_ms); steps++) {
        if (steps == STEPS_AT_ONCE) {
            return now_ms;
        }
    }
    if (bridge->online_due_ms > now_ms) {
        due_ms = earlier(due_ms, bridge->online_due_ms);
    }
    if (bridge->groups.survey_ms > now_ms) {
        due_ms = earlier(due_ms, bridge->groups.survey_ms);
    }
    due_ms = earlier(due_ms, emptied_due_ms(&bridge->emptied));
    return earlier(due_ms, publisher_next_delay_ms(&bridge->publisher));
}
