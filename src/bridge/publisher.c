#include "bridge/publisher.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "bridge/telemetry.h"
#include "mqtt/discovery.h"
#include "mqtt/json.h"
#include "mqtt/render.h"
#include "mqtt/topic.h"

#include <stdlib.h>

enum {
    /* With more results than this waiting, the broker lags, and a display's results share a state.
     * One JSON command never gets there. */
    LAG_RESULTS = PROPERTY_MAX
};

struct outcome {
    STAILQ_ENTRY(outcome) order;
    struct member *member;
    struct result result;
    int64_t wall_ms;
};

void publisher_init(struct publisher *publisher, const struct station *station)
{
    *publisher = (struct publisher){.station = station};
    STAILQ_INIT(&publisher->results);
    for (size_t duty = 0; duty < DUTY_COUNT; duty++) {
        TAILQ_INIT(&publisher->owing[duty]);
    }
}

/* A new session marks everything, so there is no need to while the broker is away. */
void publisher_mark(struct publisher *publisher, struct member *member, enum duty duty)
{
    if (!member->publication.owes[duty] && connection_is_up(publisher->station->connection)) {
        member->publication.owes[duty] = true;
        member_hold(member);
        TAILQ_INSERT_TAIL(&publisher->owing[duty], member, publication.turns[duty]);
    }
}

static void unmark(struct publisher *publisher, struct member *member, enum duty duty)
{
    if (member->publication.owes[duty]) {
        member->publication.owes[duty] = false;
        TAILQ_REMOVE(&publisher->owing[duty], member, publication.turns[duty]);
        member_release(member);
    }
}

void publisher_mark_all(struct publisher *publisher, struct member *member)
{
    member->publication.info_hash = 0;
    member->publication.discovery_hash = 0;
    for (enum duty duty = DUTY_AVAILABILITY; duty <= DUTY_DISCOVERY; duty++) {
        publisher_mark(publisher, member, duty);
    }
}

void publisher_announce(struct publisher *publisher, struct member *member)
{
    member->publication.discovery_hash = 0;
    member->publication.restate = true;
    publisher_mark(publisher, member, DUTY_DISCOVERY);
}

/* A hash of what info and discovery take from the display. 0 until the first full read is over. */
static uint64_t hash_traits(const struct profile *profile, const struct display_state *state)
{
    uint64_t hash = TEXT_HASH_START;

    if (state->full_reads == 0) {
        return 0;
    }
    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *property = &profile->properties[i];
        const struct value *value = &state->values[i];
        const bool identifies = property->type == TYPE_TEXT && property->set == NULL;

        hash += (uint64_t)value_maximum(property, value);
        hash = text_hash(hash, identifies && value->known ? value->text : "?");
    }
    return hash;
}

void publisher_note_change(struct publisher *publisher, struct member *member)
{
    struct publication *publication = &member->publication;
    struct member_view view;

    member_look(member, &view);
    if (publication->online != (view.state.presence == PRESENCE_ONLINE)) {
        publication->online = !publication->online;
        publisher_mark(publisher, member, DUTY_AVAILABILITY);
    }
    const uint64_t traits_hash = hash_traits(member->profile, &view.state);
    if (publication->traits_hash != traits_hash) {
        publication->traits_hash = traits_hash;
        publisher_mark(publisher, member, DUTY_INFO);
        publisher_mark(publisher, member, DUTY_DISCOVERY);
    }
    publisher_mark(publisher, member, DUTY_STATE);
}

void publisher_add_result(struct publisher *publisher, struct member *member,
                          const struct result *result, int64_t wall_ms)
{
    member->publication.totals[result->status]++;
    if (publisher->result_count == OUTBOX_RESULTS_MAX) {
        if (!publisher->dropping) {
            log_warning("%d results are waiting for the broker; further ones are dropped",
                        OUTBOX_RESULTS_MAX);
        }
        publisher->dropping = true;
        publisher->dropped++;
        return;
    }
    struct outcome *outcome = memory_new(1, sizeof(*outcome));

    outcome->member = member_hold(member);
    outcome->result = *result;
    outcome->wall_ms = wall_ms;
    STAILQ_INSERT_TAIL(&publisher->results, outcome, order);
    publisher->result_count++;
    member->publication.results_waiting += result->status != STATUS_SUPERSEDED;
}

static void send_and_free(const struct publisher *publisher, const struct member *member,
                          const char *tail, char *payload, enum delivery delivery)
{
    station_publish(publisher->station, member->name, tail, payload, delivery);
    free(payload);
}

static char *print_result(const struct member *member, const struct outcome *outcome)
{
    return json_finish(render_result(member->name, &outcome->result, outcome->wall_ms));
}

/* last_result is JSON text, or NULL. */
static void send_state(struct publisher *publisher, struct member *member, const char *last_result)
{
    struct member_view view;

    member_look(member, &view);
    if (publisher->stopping) {
        view.state.presence = PRESENCE_OFFLINE;
    }
    cJSON *state =
        render_state(member->config->settings, publisher->station->config->bridge_id, &view.state,
                     view.changed_ms, last_result != NULL ? cJSON_CreateRaw(last_result) : NULL);
    send_and_free(publisher, member, TOPIC_STATE, json_finish(state), DELIVERY_RETAINED);
}

static struct outcome *take_result(struct publisher *publisher)
{
    struct outcome *outcome = STAILQ_FIRST(&publisher->results);

    if (outcome != NULL) {
        STAILQ_REMOVE_HEAD(&publisher->results, order);
        publisher->result_count--;
        publisher->dropping = publisher->dropping && publisher->result_count > 0;
    }
    return outcome;
}

bool publisher_send_result(struct publisher *publisher)
{
    struct outcome *outcome = take_result(publisher);
    if (outcome == NULL) {
        return false;
    }
    struct member *member = outcome->member;
    struct publication *publication = &member->publication;
    char *payload = print_result(member, outcome);

    if (outcome->result.status == STATUS_SUPERSEDED) {
        free(outcome);
    } else {
        free(publication->last_result);
        publication->last_result = outcome;
        publication->results_waiting--;
        const bool shares = publisher->result_count > LAG_RESULTS &&
                            publication->results_waiting > 0 && !publication->owes[DUTY_STATE];
        if (member->config != NULL && !shares) {
            send_state(publisher, member, payload);
            unmark(publisher, member, DUTY_STATE);
        }
    }
    send_and_free(publisher, member, TOPIC_RESULT, payload, DELIVERY_EVENT);
    member_release(member);
    return true;
}

static void pay_availability(struct publisher *publisher, struct member *member)
{
    const bool online = member->publication.online && !publisher->stopping;

    station_publish(publisher->station, member->name, TOPIC_AVAILABILITY,
                    online ? PAYLOAD_ONLINE : PAYLOAD_OFFLINE, DELIVERY_RETAINED);
}

static void pay_state(struct publisher *publisher, struct member *member)
{
    const struct outcome *outcome = member->publication.last_result;
    char *last_result = outcome != NULL ? print_result(member, outcome) : NULL;

    send_state(publisher, member, last_result);
    free(last_result);
}

static bool is_new(uint64_t *hash, const char *payload)
{
    const uint64_t before = *hash;

    *hash = text_hash(TEXT_HASH_START, payload);
    return *hash != before;
}

static void pay_info(struct publisher *publisher, struct member *member)
{
    const struct station *station = publisher->station;
    struct member_view view;

    member_look(member, &view);
    char *payload = json_finish(
        render_info(member->config, station->config->bridge_id, station->instance, view.values));
    if (is_new(&member->publication.info_hash, payload)) {
        station_publish(station, member->name, TOPIC_INFO, payload, DELIVERY_RETAINED);
    }
    free(payload);
}

static void pay_discovery(struct publisher *publisher, struct member *member)
{
    const struct config *config = publisher->station->config;
    struct connection *connection = publisher->station->connection;
    struct member_view view;

    if (!config->discovery_enabled) {
        return;
    }
    member_look(member, &view);
    char *topic = discovery_topic(config->discovery_prefix, config->mqtt.base_topic, member->name);
    char *payload = discovery_payload(config, member->config, &view.state);
    char *removal = member->former_profile != NULL
                        ? discovery_removal(config, member->config, member->former_profile)
                        : NULL;

    member->former_profile = NULL;
    if (removal != NULL) {
        connection_publish(connection, topic, removal, DELIVERY_RETAINED);
    }
    if (is_new(&member->publication.discovery_hash, payload) || removal != NULL) {
        connection_publish(connection, topic, payload, DELIVERY_RETAINED);
    }
    if (member->publication.restate) {
        member->publication.restate = false;
        publisher_mark(publisher, member, DUTY_AVAILABILITY);
        publisher_mark(publisher, member, DUTY_STATE);
    }
    free(removal);
    free(payload);
    free(topic);
}

static void pay_telemetry(struct publisher *publisher, struct member *member)
{
    send_and_free(
        publisher, member, TOPIC_TELEMETRY,
        telemetry_of_display(member, publisher->station->config->bridge_id, clock_now_ms()),
        DELIVERY_CASUAL);
}

/* What is retained for a display that the bridge's list lacks would never be cleared. */
static bool is_public(const struct member *member)
{
    return member->config != NULL && member->listed;
}

bool publisher_send_duty(struct publisher *publisher, enum duty duty)
{
    static void (*const senders[DUTY_COUNT])(struct publisher *, struct member *) = {
        [DUTY_AVAILABILITY] = pay_availability,
        [DUTY_STATE] = pay_state,
        [DUTY_INFO] = pay_info,
        [DUTY_DISCOVERY] = pay_discovery,
        [DUTY_TELEMETRY] = pay_telemetry,
    };
    struct member *member = TAILQ_FIRST(&publisher->owing[duty]);

    if (member == NULL) {
        return false;
    }
    if (is_public(member)) {
        senders[duty](publisher, member);
    }
    unmark(publisher, member, duty);
    return true;
}

void publisher_free(struct publisher *publisher)
{
    for (struct outcome *outcome; (outcome = take_result(publisher)) != NULL;) {
        member_release(outcome->member);
        free(outcome);
    }
    for (enum duty duty = 0; duty < DUTY_COUNT; duty++) {
        while (!TAILQ_EMPTY(&publisher->owing[duty])) {
            unmark(publisher, TAILQ_FIRST(&publisher->owing[duty]), duty);
        }
    }
}
