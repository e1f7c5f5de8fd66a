#include "bridge/bridge.h"

#include "base/clock.h"
#include "bridge/incoming.h"
#include "mqtt/topic.h"

#include <stdlib.h>

enum {
    PACKET_MAX = 64 * 1024
};

static void say_offline(struct bridge *bridge)
{
    bridge_context_publish(&bridge->context, NULL, TOPIC_AVAILABILITY, PAYLOAD_OFFLINE,
                           DELIVERY_RETAINED);
    bridge->info_is_due = true;
    for (size_t i = 0; i < bridge->fleet.count; i++) {
        publisher_mark(&bridge->publisher, bridge->fleet.displays[i], KIND_AVAILABILITY);
        publisher_mark(&bridge->publisher, bridge->fleet.displays[i], KIND_STATE);
    }
}

static void on_connected(void *user)
{
    struct bridge *bridge = user;

    bridge->subscribed = false;
    if (bridge->stage == BRIDGE_STOPPING) {
        say_offline(bridge);
        return;
    }
    bridge->handshake = HANDSHAKE_LISTS;
    bridge->online_due_ms = 0;
    bridge->info_is_due = true;
    bridge->discovery_is_due = true;
    recall_restart(&bridge->recall, &bridge->fleet);
    cleanup_restart(&bridge->cleanup);
    groups_restart(&bridge->groups, clock_now_ms());
    subscriptions_restart(&bridge->subscriptions);
    bridge_info_subscribe(&bridge->info);
    for (size_t i = 0; i < bridge->fleet.count; i++) {
        publisher_mark_all(&bridge->publisher, bridge->fleet.displays[i]);
    }
}

static void on_ended(void *user, size_t results, size_t events)
{
    struct bridge *bridge = user;

    bridge->reconnects++;
    bridge->publisher.dropped += results;
    bridge->history.dropped += events;
    if (results + events > 0) {
        log_warning("%zu results and %zu events may be lost: the broker had not acknowledged them",
                    results, events);
    }
}

void bridge_init(struct bridge *bridge, struct config *config, struct outbox *outbox)
{
    *bridge = (struct bridge){
        .context = {.config = config, .emptied = &bridge->emptied},
        .fleet.links.outbox = outbox,
        .info = {.context = &bridge->context,
                 .fleet = &bridge->fleet,
                 .cleanup = &bridge->cleanup,
                 .publisher = &bridge->publisher},
        .planner = {.context = &bridge->context,
                    .fleet = &bridge->fleet,
                    .publisher = &bridge->publisher},
        .started_ms = clock_now_ms(),
    };
    bridge_context_set_instance(&bridge->context);
    publisher_init(&bridge->publisher, &bridge->context, outbox);
    history_init(&bridge->history);
    cleanup_init(&bridge->cleanup, &bridge->context);
    groups_init(&bridge->groups, &bridge->context, &bridge->fleet);
    emptied_init(&bridge->emptied);
}

void bridge_connect(struct bridge *bridge)
{
    const struct config *config = bridge->context.config;
    char *will_topic = topic_bridge(config->mqtt.base_topic, config->bridge_id, TOPIC_AVAILABILITY);
    const struct connection_options options = {config->mqtt.client_id, will_topic, PACKET_MAX};
    const struct connection_listener listener = {
        .context = bridge,
        .connected = on_connected,
        .received = incoming_message,
        .ended = on_ended,
        .refused = incoming_refusal,
    };

    if (bridge->context.connection != NULL) {
        connection_free(bridge->context.connection);
    }
    bridge_info_forget(&bridge->info);
    bridge->context.connection = connection_new(&config->mqtt, &options, &listener);
    free(will_topic);
}

void bridge_apply(struct bridge *bridge)
{
    const struct config *config = bridge->context.config;

    fleet_apply(&bridge->fleet, config);
    bridge->history.display_count = bridge->fleet.count;
    planner_apply(&bridge->planner);
    groups_apply(&bridge->groups, clock_now_ms());
    subscriptions_update(&bridge->subscriptions, &bridge->context, &bridge->fleet);
    bridge->telemetry =
        telemetry_rota(config->telemetry_interval_ms, bridge->fleet.count, clock_now_ms());
    for (size_t i = 0; i < bridge->fleet.count; i++) {
        struct served_display *served = bridge->fleet.displays[i];

        cleanup_keep_display(&bridge->cleanup, served->name);
        if (served->publication.info_hash == 0) {
            publisher_mark_all(&bridge->publisher, served);
        }
        publisher_mark(&bridge->publisher, served, KIND_INFO);
        publisher_mark(&bridge->publisher, served, KIND_DISCOVERY);
    }
    bridge_info_watch_others(&bridge->info);
    recall_restart(&bridge->recall, &bridge->fleet);
    bridge->discovery_is_due = true;
    bridge->subscribed = false;
    bridge->info_is_due = true;
}

bool bridge_is_announcing(const struct bridge *bridge)
{
    return !connection_is_out(bridge->context.connection) &&
           (bridge->info_is_due || !TAILQ_EMPTY(&bridge->publisher.due[KIND_INFO]));
}

void bridge_stop(struct bridge *bridge)
{
    bridge->stage = BRIDGE_STOPPING;
    bridge->publisher.stopping = true;
    say_offline(bridge);
    fleet_stop(&bridge->fleet);
}

void bridge_free(struct bridge *bridge)
{
    connection_free(bridge->context.connection);
    subscriptions_free(&bridge->subscriptions);
    bridge_info_forget(&bridge->info);
    recall_free(&bridge->recall);
    cleanup_clear(&bridge->cleanup);
    groups_free(&bridge->groups);
    emptied_free(&bridge->emptied);
    history_free(&bridge->history);
    publisher_free(&bridge->publisher);
    planner_free(&bridge->planner);
    fleet_release(&bridge->fleet);
    config_free(bridge->context.config);
}
