#include "bridge/bridge.h"

#include "base/clock.h"
#include "mqtt/command.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

enum {
    PACKET_MAX = 64 * 1024,
    STEPS_AT_ONCE = 32, /* then commands get their turn */
    RESULTS_IN_A_ROW = 16,
};

/* One display's part in a command. */
struct dispatch {
    struct bridge *bridge;
    struct served_display *served;
};

static void on_refusal(void *user, const struct result *refusal)
{
    const struct dispatch *dispatch = user;

    publisher_add_result(&dispatch->bridge->publisher, dispatch->served, refusal, clock_wall_ms());
}

static void on_requests(void *user, const struct request requests[], size_t count)
{
    const struct dispatch *dispatch = user;

    if (fleet_submit(dispatch->served, requests, count)) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const struct result refusal =
            dispatch->bridge->phase == PHASE_STOPPING
                ? result_refuse(&requests[i], REASON_STOPPING, "The bridge is stopping.")
                : result_refuse(&requests[i], REASON_OFFLINE, "The link has no worker.");
        on_refusal(user, &refusal);
    }
}

static void read_command(struct bridge *bridge, const struct topic_parts *parts,
                         const struct message *message)
{
    const struct route *route = table_find(&bridge->fleet.routes, parts->name);
    const struct command_message command = {parts->tail, message->payload, message->size,
                                            message->retained, clock_now_ms()};

    for (size_t i = 0; route != NULL && i < route->count; i++) {
        struct dispatch dispatch = {bridge, route->displays[i]};
        const struct command_listener listener = {&dispatch, on_refusal, on_requests};

        command_read(dispatch.served->config, &command, &listener);
    }
}

static bool says_online(const struct message *message)
{
    return strcmp(message->payload, PAYLOAD_ONLINE) == 0;
}

static void read_bridge_topic(struct bridge *bridge, const struct topic_parts *parts,
                              const struct message *message)
{
    const char *page = topic_below(parts->tail, TOPIC_INFO);

    if (page != NULL) {
        bridge_info_read(&bridge->info, parts->name, page, message);
    } else if (!message->retained && !says_online(message)) {
        /* The late will of our own last session, or the word of a bridge with the same ID. */
        bridge->online_is_due = true;
        bridge->info_is_due = true;
    }
}

static bool is_birth_topic(const struct config *config, const char *topic)
{
    const char *rest = topic_below(topic, config->discovery_prefix);

    return rest != NULL && strcmp(rest, TOPIC_BIRTH) == 0;
}

static void on_message(void *user, const struct message *message)
{
    struct bridge *bridge = user;
    const struct config *config = bridge->context.config;
    struct topic_parts parts;

    if (is_birth_topic(config, message->topic)) {
        for (size_t i = 0; says_online(message) && !message->retained && i < bridge->fleet.count;
             i++) {
            publisher_announce(&bridge->publisher, bridge->fleet.displays[i]);
        }
    } else if (!topic_split(config->mqtt.base_topic, message->topic, &parts)) {
        return;
    } else if (parts.of_bridge) {
        read_bridge_topic(bridge, &parts, message);
    } else if (strcmp(parts.tail, TOPIC_INFO) == 0) {
        cleanup_read_info(&bridge->cleanup, parts.name, message);
    } else {
        read_command(bridge, &parts, message);
    }
}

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
    if (bridge->phase == PHASE_STOPPING) {
        say_offline(bridge);
        return;
    }
    bridge->sessions++;
    bridge->online_is_due = true;
    bridge->info_is_due = true;
    cleanup_restart(&bridge->cleanup);
    subscriptions_restart(&bridge->subscriptions);
    bridge_info_subscribe(&bridge->info);
    for (size_t i = 0; i < bridge->fleet.count; i++) {
        publisher_mark_all(&bridge->publisher, bridge->fleet.displays[i]);
    }
}

void bridge_init(struct bridge *bridge, struct config *config, struct outbox *outbox)
{
    *bridge = (struct bridge){
        .context.config = config,
        .fleet.outbox = outbox,
        .info = {.context = &bridge->context,
                 .fleet = &bridge->fleet,
                 .cleanup = &bridge->cleanup,
                 .publisher = &bridge->publisher},
        .started_ms = clock_now_ms(),
    };
    bridge_context_set_instance(&bridge->context);
    publisher_init(&bridge->publisher, &bridge->context);
    cleanup_init(&bridge->cleanup, &bridge->context);
}

void bridge_connect(struct bridge *bridge)
{
    const struct config *config = bridge->context.config;
    char *will_topic = topic_bridge(config->mqtt.base_topic, config->bridge_id, TOPIC_AVAILABILITY);
    const struct connection_options options = {config->mqtt.client_id, will_topic, PACKET_MAX};
    const struct connection_listener listener = {bridge, on_connected, on_message, NULL};

    if (bridge->context.connection != NULL) {
        connection_free(bridge->context.connection);
    }
    bridge->context.connection = connection_new(&config->mqtt, &options, &listener);
    free(will_topic);
}

void bridge_apply(struct bridge *bridge)
{
    const struct config *config = bridge->context.config;

    fleet_apply(&bridge->fleet, config);
    subscriptions_update(&bridge->subscriptions, &bridge->context, &bridge->fleet);
    bridge->telemetry =
        telemetry_plan(config->telemetry_interval_ms, bridge->fleet.count, clock_now_ms());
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
    bridge->subscribed = false;
    bridge->info_is_due = true;
}

void bridge_take_news(struct bridge *bridge)
{
    struct news news;

    while (outbox_take(bridge->fleet.outbox, &news)) {
        if (news.kind == NEWS_RESULT) {
            publisher_add_result(&bridge->publisher, news.owner, &news.result, news.wall_ms);
        } else if (news.kind == NEWS_CHANGED) {
            publisher_note_change(&bridge->publisher, news.owner);
        } else {
            fleet_worker_ended(&bridge->fleet, news.worker);
        }
    }
}

static bool send_online(struct bridge *bridge)
{
    if (!bridge->online_is_due) {
        return false;
    }
    bridge->online_is_due = false;
    bridge_context_publish(&bridge->context, NULL, TOPIC_AVAILABILITY, PAYLOAD_ONLINE,
                           DELIVERY_RETAINED);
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

static bool send_telemetry(struct bridge *bridge)
{
    if (!bridge->telemetry_is_due) {
        return false;
    }
    const struct bridge_figures figures = {
        .uptime_s = (clock_now_ms() - bridge->started_ms) / 1000,
        .reconnects = bridge->sessions - 1,
        .dropped_results = bridge->publisher.dropped + outbox_dropped(bridge->fleet.outbox),
    };
    char *payload =
        telemetry_of_bridge(bridge->context.config->bridge_id, &bridge->fleet, &figures);

    bridge->telemetry_is_due = false;
    bridge_context_publish(&bridge->context, NULL, TOPIC_TELEMETRY, payload, DELIVERY_CASUAL);
    free(payload);
    return true;
}

/*
 * A display is listed before it is announced, so that the next start knows what to clear. The
 * bridge's online makes its displays' availabilities count, so those are put right before it.
 */
static bool send_background(struct bridge *bridge)
{
    struct publisher *publisher = &bridge->publisher;

    return may_announce(bridge) &&
           (send_info(bridge) || publisher_send_due(publisher, KIND_AVAILABILITY) ||
            send_online(bridge) || send_telemetry(bridge) ||
            publisher_send_due(publisher, KIND_STATE) || publisher_send_due(publisher, KIND_INFO) ||
            publisher_send_due(publisher, KIND_DISCOVERY) ||
            publisher_send_due(publisher, KIND_TELEMETRY));
}

/* A bridge that shares a name takes our list as the sign to undo our offline, so it goes last. */
static bool send_handover(struct bridge *bridge)
{
    return may_announce(bridge) && bridge->fleet.workers == 0 &&
           bridge_info_is_contested(&bridge->info) && send_info(bridge);
}

/* False if there was nothing to send. */
static bool send_next(struct bridge *bridge)
{
    struct publisher *publisher = &bridge->publisher;

    if (bridge->phase == PHASE_STOPPING) {
        return publisher_send_result(publisher) ||
               publisher_send_due(publisher, KIND_AVAILABILITY) ||
               publisher_send_due(publisher, KIND_STATE) || send_handover(bridge);
    }
    /* First of all, so that it never clears what a display that came back has just published. */
    if (cleanup_step(&bridge->cleanup)) {
        return true;
    }
    if (bridge->phase == PHASE_LEAVING) {
        return false;
    }
    /* Results go first, but a flood of them does not shut out the rest. */
    if (bridge->turn < RESULTS_IN_A_ROW && publisher_send_result(publisher)) {
        bridge->turn++;
        return true;
    }
    bridge->turn = 0;
    return send_background(bridge) || publisher_send_result(publisher);
}

static void plan_telemetry(struct bridge *bridge, int64_t now_ms)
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

int64_t bridge_publish(struct bridge *bridge, int64_t now_ms)
{
    struct connection *connection = bridge->context.connection;

    plan_telemetry(bridge, now_ms);
    if (!bridge->subscribed && bridge->phase == PHASE_SERVING) {
        bridge->subscribed = subscriptions_advance(&bridge->subscriptions, connection);
    }
    for (int steps = 0; connection_has_room(connection) && send_next(bridge); steps++) {
        if (steps == STEPS_AT_ONCE) {
            return now_ms;
        }
    }
    return bridge->telemetry.due_ms;
}

bool bridge_is_settling(const struct bridge *bridge)
{
    return !connection_is_out(bridge->context.connection) &&
           (bridge->info_is_due || !TAILQ_EMPTY(&bridge->publisher.due[KIND_INFO]));
}

void bridge_stop(struct bridge *bridge)
{
    bridge->phase = PHASE_STOPPING;
    bridge->publisher.stopping = true;
    say_offline(bridge);
    fleet_stop(&bridge->fleet);
}

void bridge_free(struct bridge *bridge)
{
    connection_free(bridge->context.connection);
    subscriptions_free(&bridge->subscriptions);
    cleanup_clear(&bridge->cleanup);
    publisher_free(&bridge->publisher);
    fleet_release(&bridge->fleet);
    config_free(bridge->context.config);
}
