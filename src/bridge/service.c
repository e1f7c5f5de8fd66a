#include "bridge/service.h"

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
    struct service *service;
    struct member *member;
};

static void on_refusal(void *context, const struct result *refusal)
{
    const struct dispatch *dispatch = context;

    publisher_add_result(&dispatch->service->publisher, dispatch->member, refusal, clock_wall_ms());
}

static void on_requests(void *context, const struct request requests[], size_t count)
{
    const struct dispatch *dispatch = context;

    if (fleet_submit(dispatch->member, requests, count)) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const struct result refusal =
            dispatch->service->phase == PHASE_STOPPING
                ? result_refuse(&requests[i], REASON_STOPPING, "The bridge is stopping.")
                : result_refuse(&requests[i], REASON_OFFLINE, "The link has no worker.");
        on_refusal(context, &refusal);
    }
}

static void read_command(struct service *service, const struct topic_parts *parts,
                         const struct message *message)
{
    const struct route *route = table_find(&service->fleet.routes, parts->name);
    const struct command_message command = {parts->tail, message->payload, message->size,
                                            message->retained, clock_now_ms()};

    for (size_t i = 0; route != NULL && i < route->count; i++) {
        struct dispatch dispatch = {service, route->members[i]};
        const struct command_listener listener = {&dispatch, on_refusal, on_requests};

        command_read(dispatch.member->config, &command, &listener);
    }
}

static bool says_online(const struct message *message)
{
    return strcmp(message->payload, PAYLOAD_ONLINE) == 0;
}

static void read_bridge_topic(struct service *service, const struct topic_parts *parts,
                              const struct message *message)
{
    const char *page = topic_below(parts->tail, TOPIC_INFO);

    if (page != NULL) {
        roster_read(&service->roster, parts->name, page, message);
    } else if (!message->retained && !says_online(message)) {
        /* The late will of our own last session, or the word of a bridge with the same ID. */
        service->owes_online = true;
        service->owes_roster = true;
    }
}

static bool is_birth_topic(const struct config *config, const char *topic)
{
    const char *rest = topic_below(topic, config->discovery_prefix);

    return rest != NULL && strcmp(rest, TOPIC_BIRTH) == 0;
}

static void on_message(void *context, const struct message *message)
{
    struct service *service = context;
    const struct config *config = service->station.config;
    struct topic_parts parts;

    if (is_birth_topic(config, message->topic)) {
        for (size_t i = 0; says_online(message) && !message->retained && i < service->fleet.count;
             i++) {
            publisher_announce(&service->publisher, service->fleet.members[i]);
        }
    } else if (!topic_split(config->mqtt.base_topic, message->topic, &parts)) {
        return;
    } else if (parts.of_bridge) {
        read_bridge_topic(service, &parts, message);
    } else if (strcmp(parts.tail, TOPIC_INFO) == 0) {
        cleanup_read_info(&service->cleanup, parts.name, message);
    } else {
        read_command(service, &parts, message);
    }
}

static void say_offline(struct service *service)
{
    station_publish(&service->station, NULL, TOPIC_AVAILABILITY, PAYLOAD_OFFLINE,
                    DELIVERY_RETAINED);
    service->owes_roster = true;
    for (size_t i = 0; i < service->fleet.count; i++) {
        publisher_mark(&service->publisher, service->fleet.members[i], DUTY_AVAILABILITY);
        publisher_mark(&service->publisher, service->fleet.members[i], DUTY_STATE);
    }
}

static void on_connected(void *context)
{
    struct service *service = context;

    service->subscribed = false;
    if (service->phase == PHASE_STOPPING) {
        say_offline(service);
        return;
    }
    service->sessions++;
    service->owes_online = true;
    service->owes_roster = true;
    cleanup_restart(&service->cleanup);
    subscriptions_restart(&service->subscriptions);
    roster_subscribe(&service->roster);
    for (size_t i = 0; i < service->fleet.count; i++) {
        publisher_mark_all(&service->publisher, service->fleet.members[i]);
    }
}

void service_init(struct service *service, struct config *config, struct outbox *outbox)
{
    *service = (struct service){
        .station.config = config,
        .fleet.outbox = outbox,
        .roster = {.station = &service->station,
                   .fleet = &service->fleet,
                   .cleanup = &service->cleanup,
                   .publisher = &service->publisher},
        .started_ms = clock_now_ms(),
    };
    station_set_instance(&service->station);
    publisher_init(&service->publisher, &service->station);
    cleanup_init(&service->cleanup, &service->station);
}

void service_connect(struct service *service)
{
    const struct config *config = service->station.config;
    char *will_topic = topic_bridge(config->mqtt.base_topic, config->bridge_id, TOPIC_AVAILABILITY);
    const struct connection_options options = {config->mqtt.client_id, will_topic, PACKET_MAX};
    const struct connection_listener listener = {service, on_connected, on_message, NULL};

    if (service->station.connection != NULL) {
        connection_free(service->station.connection);
    }
    service->station.connection = connection_new(&config->mqtt, &options, &listener);
    free(will_topic);
}

void service_apply(struct service *service)
{
    const struct config *config = service->station.config;

    fleet_apply(&service->fleet, config);
    subscriptions_update(&service->subscriptions, &service->station, &service->fleet);
    service->telemetry =
        telemetry_plan(config->telemetry_interval_ms, service->fleet.count, clock_now_ms());
    for (size_t i = 0; i < service->fleet.count; i++) {
        struct member *member = service->fleet.members[i];

        cleanup_keep_display(&service->cleanup, member->name);
        if (member->publication.info_hash == 0) {
            publisher_mark_all(&service->publisher, member);
        }
        publisher_mark(&service->publisher, member, DUTY_INFO);
        publisher_mark(&service->publisher, member, DUTY_DISCOVERY);
    }
    roster_watch_others(&service->roster);
    service->subscribed = false;
    service->owes_roster = true;
}

void service_take_news(struct service *service)
{
    struct news news;

    while (outbox_take(service->fleet.outbox, &news)) {
        if (news.kind == NEWS_RESULT) {
            publisher_add_result(&service->publisher, news.owner, &news.result, news.wall_ms);
        } else if (news.kind == NEWS_CHANGED) {
            publisher_note_change(&service->publisher, news.owner);
        } else {
            fleet_worker_ended(&service->fleet, news.worker);
        }
    }
}

static bool send_online(struct service *service)
{
    if (!service->owes_online) {
        return false;
    }
    service->owes_online = false;
    station_publish(&service->station, NULL, TOPIC_AVAILABILITY, PAYLOAD_ONLINE, DELIVERY_RETAINED);
    return true;
}

static bool may_announce(const struct service *service)
{
    return service->subscribed && cleanup_is_done(&service->cleanup);
}

static bool send_roster(struct service *service)
{
    if (!service->owes_roster) {
        return false;
    }
    service->owes_roster = false;
    roster_publish(&service->roster);
    return true;
}

static bool send_telemetry(struct service *service)
{
    if (!service->owes_telemetry) {
        return false;
    }
    const struct bridge_figures figures = {
        .uptime_s = (clock_now_ms() - service->started_ms) / 1000,
        .reconnects = service->sessions - 1,
        .dropped_results = service->publisher.dropped + outbox_dropped(service->fleet.outbox),
    };
    char *payload =
        telemetry_of_bridge(service->station.config->bridge_id, &service->fleet, &figures);

    service->owes_telemetry = false;
    station_publish(&service->station, NULL, TOPIC_TELEMETRY, payload, DELIVERY_CASUAL);
    free(payload);
    return true;
}

/*
 * A display is listed before it is announced, so that the next start knows what to clear. The
 * bridge's online makes its displays' availabilities count, so those are put right before it.
 */
static bool send_background(struct service *service)
{
    struct publisher *publisher = &service->publisher;

    return may_announce(service) &&
           (send_roster(service) || publisher_send_duty(publisher, DUTY_AVAILABILITY) ||
            send_online(service) || send_telemetry(service) ||
            publisher_send_duty(publisher, DUTY_STATE) ||
            publisher_send_duty(publisher, DUTY_INFO) ||
            publisher_send_duty(publisher, DUTY_DISCOVERY) ||
            publisher_send_duty(publisher, DUTY_TELEMETRY));
}

/* A bridge that shares a name takes our list as the sign to undo our offline, so it goes last. */
static bool send_handover(struct service *service)
{
    return may_announce(service) && service->fleet.workers == 0 &&
           roster_is_contested(&service->roster) && send_roster(service);
}

/* False if there was nothing to send. */
static bool send_next(struct service *service)
{
    struct publisher *publisher = &service->publisher;

    if (service->phase == PHASE_STOPPING) {
        return publisher_send_result(publisher) ||
               publisher_send_duty(publisher, DUTY_AVAILABILITY) ||
               publisher_send_duty(publisher, DUTY_STATE) || send_handover(service);
    }
    /* First of all, so that it never clears what a display that came back has just published. */
    if (cleanup_step(&service->cleanup)) {
        return true;
    }
    if (service->phase == PHASE_LEAVING) {
        return false;
    }
    /* Results go first, but a flood of them does not shut out the rest. */
    if (service->turn < RESULTS_IN_A_ROW && publisher_send_result(publisher)) {
        service->turn++;
        return true;
    }
    service->turn = 0;
    return send_background(service) || publisher_send_result(publisher);
}

static void plan_telemetry(struct service *service, int64_t now_ms)
{
    const bool begins_round = service->telemetry.next == 0;
    size_t first = 0;
    size_t end = 0;

    if (telemetry_take_share(&service->telemetry, now_ms, &first, &end)) {
        service->owes_telemetry = service->owes_telemetry || begins_round;
        for (size_t i = first; i < end; i++) {
            publisher_mark(&service->publisher, service->fleet.members[i], DUTY_TELEMETRY);
        }
    }
}

int64_t service_publish(struct service *service, int64_t now_ms)
{
    struct connection *connection = service->station.connection;

    plan_telemetry(service, now_ms);
    if (!service->subscribed && service->phase == PHASE_SERVING) {
        service->subscribed = subscriptions_advance(&service->subscriptions, connection);
    }
    for (int steps = 0; connection_has_room(connection) && send_next(service); steps++) {
        if (steps == STEPS_AT_ONCE) {
            return now_ms;
        }
    }
    return service->telemetry.due_ms;
}

bool service_is_settling(const struct service *service)
{
    return !connection_is_out(service->station.connection) &&
           (service->owes_roster || !TAILQ_EMPTY(&service->publisher.owing[DUTY_INFO]));
}

void service_stop(struct service *service)
{
    service->phase = PHASE_STOPPING;
    service->publisher.stopping = true;
    say_offline(service);
    fleet_stop(&service->fleet);
}

void service_free(struct service *service)
{
    connection_free(service->station.connection);
    subscriptions_free(&service->subscriptions);
    cleanup_clear(&service->cleanup);
    publisher_free(&service->publisher);
    fleet_release(&service->fleet);
    config_free(service->station.config);
}
