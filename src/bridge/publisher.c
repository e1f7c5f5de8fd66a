#include "bridge/publisher.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "bridge/attention.h"
#include "bridge/own_inputs.h"
#include "bridge/plan/record.h"
#include "bridge/telemetry.h"
#include "mqtt/discovery.h"
#include "mqtt/json.h"
#include "mqtt/render.h"
#include "mqtt/topic.h"

#include <stdlib.h>

enum {
    RESULTS_MAX = 10000, /* that may wait for the broker */
    /* With more results than this waiting, the broker lags, and a display's results share a state.
     * One JSON command never gets there. */
    LAG_RESULTS = PROPERTY_MAX,
    DELAY_MS = 1000, /* and 1 ms for each display, since a large fleet is read more slowly */
};

void publisher_init(struct publisher *publisher, const struct bridge_context *context,
                    struct outbox *outbox)
{
    *publisher = (struct publisher){.context = context, .outbox = outbox};
    for (size_t kind = 0; kind < KIND_COUNT; kind++) {
        TAILQ_INIT(&publisher->due[kind]);
    }
}

/* Nothing is marked while the broker is away: a new session marks everything. */
void publisher_mark(struct publisher *publisher, struct served_display *served,
                    enum topic_kind kind)
{
    if (!served->publication.is_due[kind] && connection_is_up(publisher->context->connection)) {
        served->publication.is_due[kind] = true;
        served_display_ref(served);
        TAILQ_INSERT_TAIL(&publisher->due[kind], served, publication.places[kind]);
    }
}

static void unmark(struct publisher *publisher, struct served_display *served, enum topic_kind kind)
{
    if (served->publication.is_due[kind]) {
        served->publication.is_due[kind] = false;
        TAILQ_REMOVE(&publisher->due[kind], served, publication.places[kind]);
        served_display_unref(served);
    }
}

static void delay(struct publisher *publisher, struct served_display *served)
{
    if (!served->publication.is_due[KIND_DELAYED]) {
        served->publication.delayed_until_ms =
            clock_now_ms() + DELAY_MS + (int64_t)publisher->context->config->display_count;
        publisher_mark(publisher, served, KIND_DELAYED);
    }
}

static void end_delay(struct publisher *publisher, struct served_display *served)
{
    if (served->publication.discovery_is_delayed) {
        publisher_mark(publisher, served, KIND_DISCOVERY);
    }
    served->publication.discovery_is_delayed = false;
    served->publication.discovery_was_cleared = false;
    publisher_mark(publisher, served, KIND_STATE);
    unmark(publisher, served, KIND_DELAYED);
}

int64_t publisher_next_delay_ms(const struct publisher *publisher)
{
    const struct served_display *first = TAILQ_FIRST(&publisher->due[KIND_DELAYED]);

    return first != NULL ? first->publication.delayed_until_ms : CLOCK_NEVER;
}

void publisher_end_delays(struct publisher *publisher, int64_t now_ms)
{
    while (publisher_next_delay_ms(publisher) <= now_ms) {
        end_delay(publisher, TAILQ_FIRST(&publisher->due[KIND_DELAYED]));
    }
}

void publisher_mark_all(struct publisher *publisher, struct served_display *served)
{
    served->publication.info_hash = 0;
    served->publication.discovery_hash = 0;
    publisher_mark(publisher, served, KIND_AVAILABILITY);
    publisher_mark(publisher, served, KIND_INFO);
    publisher_mark(publisher, served, KIND_DISCOVERY);
    if (served->publication.is_read || served->publication.online) {
        publisher_mark(publisher, served, KIND_STATE);
    }
    if (!served->publication.is_read) {
        delay(publisher, served);
    }
}

void publisher_announce(struct publisher *publisher, struct served_display *served)
{
    served->publication.discovery_hash = 0;
    served->publication.reannounces = true;
    publisher_mark(publisher, served, KIND_DISCOVERY);
}

/* A hash of what info and discovery take from the display. 0 until the first full read is over. */
static uint64_t hash_traits(const struct profile *profile, const struct display_state *state)
{
    uint64_t hash = TEXT_HASH_START + state->input_lists;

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

void publisher_note_change(struct publisher *publisher, struct served_display *served, bool urgent)
{
    struct publication *publication = &served->publication;
    struct display_view view;

    served_display_read(served, &view);
    if (publication->online != (view.state.presence == PRESENCE_ONLINE)) {
        publication->online = !publication->online;
        urgent = true;
        publisher_mark(publisher, served, KIND_AVAILABILITY);
    }
    const uint64_t traits_hash = hash_traits(served->profile, &view.state);
    if (publication->traits_hash != traits_hash) {
        publication->traits_hash = traits_hash;
        publisher_mark(publisher, served, KIND_INFO);
        publisher_mark(publisher, served, KIND_DISCOVERY);
    }
    publication->is_read = view.state.full_reads > 0 || view.state.silent || served->broadcast;
    if (publication->is_read || urgent) {
        publisher_mark(publisher, served, KIND_STATE);
    }
    if (!publication->is_read) {
        delay(publisher, served);
    } else if (!publication->discovery_was_cleared) {
        end_delay(publisher, served);
    }
}

/* One command to a large group has more results than the limit. So while the broker is there, each
 * display also has room for the results of one command. */
static bool has_room_for_result(const struct publisher *publisher,
                                const struct served_display *served)
{
    return publisher->result_count < RESULTS_MAX ||
           (served->publication.result_count < PROPERTY_MAX &&
            connection_is_up(publisher->context->connection));
}

void publisher_note_result(struct publisher *publisher, struct served_display *served,
                           const struct result *result)
{
    served->publication.totals[result->status]++;
    if (!has_room_for_result(publisher, served)) {
        if (!publisher->dropping) {
            log_warning("%zu results are waiting for the broker; further ones are dropped",
                        publisher->result_count);
        }
        publisher->dropping = true;
        publisher->dropped++;
        outbox_drop_result(publisher->outbox);
        return;
    }
    served_display_ref(served); /* until the result has left the outbox */
    served->publication.results_with_state += result->status != STATUS_SUPERSEDED;
    served->publication.result_count++;
    publisher->result_count++;
}

static void send_and_free(const struct publisher *publisher, const struct served_display *served,
                          const char *tail, char *payload, enum delivery delivery)
{
    bridge_context_publish(publisher->context, served->name, tail, payload, delivery);
    free(payload);
}

static cJSON *json_or_null(const char *json)
{
    return json != NULL ? cJSON_CreateRaw(json) : cJSON_CreateNull();
}

static void publish_state(struct publisher *publisher, struct served_display *served)
{
    const struct publication *publication = &served->publication;
    struct display_view view;

    /* It would overwrite the retained state that is still to be read. */
    if (served->awaits_recall) {
        return;
    }
    served_display_read(served, &view);
    unsigned attention =
        attention_of(served->profile, &view.state, plan_expects_on(&served->plan, served->config));

    if (publisher->stopping) {
        view.state.presence = PRESENCE_OFFLINE;
        view.state.phase = DISPLAY_OFFLINE;
        attention = ATTENTION_OFFLINE | (attention & ATTENTION_PROBLEM);
    }
    cJSON *state =
        render_state(served->config->settings, publisher->context->config->bridge_id, &view.state,
                     view.changed_ms, json_or_null(publication->last_result));
    json_add(state, "last_write", json_or_null(publication->last_write));
    json_add(state, "attention", attention_render(attention));
    record_add(state, &served->plan, served->config);
    send_and_free(publisher, served, TOPIC_STATE, json_finish(state), DELIVERY_RETAINED);
}

/* The state goes out before its result, so that whoever gets the result finds the state true. */
static void send_result_state(struct publisher *publisher, struct served_display *served)
{
    const struct publication *publication = &served->publication;
    const bool left_to_next_result = publisher->result_count > LAG_RESULTS &&
                                     publication->results_with_state > 0 &&
                                     !publication->is_due[KIND_STATE];

    if (served->config != NULL && !served->awaits_recall && !left_to_next_result) {
        publish_state(publisher, served);
        unmark(publisher, served, KIND_STATE);
    }
}

bool publisher_send_result(struct publisher *publisher)
{
    struct news news;

    if (!outbox_take_result(publisher->outbox, &news)) {
        return false;
    }
    struct served_display *served = news.owner;
    struct publication *publication = &served->publication;
    char *payload = json_finish(render_result(served->name, &news.result, news.wall_ms));

    publication->result_count--;
    publisher->result_count--;
    publisher->dropping = publisher->dropping && publisher->result_count > 0;
    if (news.result.status != STATUS_SUPERSEDED) {
        free(publication->last_result);
        publication->last_result = memory_copy_text(payload);
        if (!news.result.is_of_get) {
            free(publication->last_write);
            publication->last_write =
                json_finish(render_result_summary(&news.result, news.wall_ms));
        }
        publication->results_with_state--;
        send_result_state(publisher, served);
    }
    send_and_free(publisher, served, TOPIC_RESULT, payload, DELIVERY_EVENT);
    served_display_unref(served);
    return true;
}

static void publish_availability(struct publisher *publisher, struct served_display *served)
{
    const bool online = served->publication.online && !publisher->stopping;

    bridge_context_publish(publisher->context, served->name, TOPIC_AVAILABILITY,
                           online ? PAYLOAD_ONLINE : PAYLOAD_OFFLINE, DELIVERY_RETAINED);
}

void publisher_send_info(struct publisher *publisher, struct served_display *served)
{
    const struct bridge_context *context = publisher->context;
    struct display_view view;
    struct own_inputs own;

    served_display_read(served, &view);
    own_inputs_init(&own, served);
    char *payload =
        json_finish(render_info(&own.offered, context->config->links[served->config->link].address,
                                context->config->bridge_id, context->instance, view.values));
    own_inputs_free(&own);
    bridge_context_retain(context,
                          topic_display(context->config->mqtt.base_topic, served->name, TOPIC_INFO),
                          payload, &served->publication.info_hash);
}

static char *config_topic(const struct publisher *publisher, const struct served_display *served)
{
    const struct config *config = publisher->context->config;

    return discovery_topic(config->discovery_prefix, config->mqtt.base_topic, served->name);
}

/* Only an empty config removes disabled entities. Home Assistant then needs a moment, as it stops
 * reading a config at an entity that it is still removing. */
static void clear_discovery(struct publisher *publisher, struct served_display *served)
{
    bridge_context_clear(publisher->context, config_topic(publisher, served));
    served->profile_changed = false;
    served->publication.discovery_hash = 0;
    served->publication.discovery_was_cleared = true;
    unmark(publisher, served, KIND_DELAYED);
    delay(publisher, served);
}

static void publish_discovery(struct publisher *publisher, struct served_display *served)
{
    struct publication *publication = &served->publication;
    struct display_view view;
    struct own_inputs own;

    if (!publisher->context->config->discovery_enabled) {
        return;
    }
    if (served->profile_changed) {
        clear_discovery(publisher, served);
    }
    if (publication->is_due[KIND_DELAYED]) {
        publication->discovery_is_delayed = true;
        return;
    }
    served_display_read(served, &view);
    own_inputs_init(&own, served);
    char *payload = discovery_payload(publisher->context->config, &own.offered, &view.state);
    own_inputs_free(&own);

    if (bridge_context_retain(publisher->context, config_topic(publisher, served), payload,
                              &publication->discovery_hash)) {
        publisher_mark(publisher, served, KIND_STATE);
    }
    if (publication->reannounces) {
        publication->reannounces = false;
        publisher_mark(publisher, served, KIND_AVAILABILITY);
    }
}

/* A discovery that is due goes first, or the state would have to be sent again after it. */
static void publish_due_state(struct publisher *publisher, struct served_display *served)
{
    if (served->publication.is_due[KIND_DISCOVERY] && !publisher->stopping) {
        publish_discovery(publisher, served);
        unmark(publisher, served, KIND_DISCOVERY);
    }
    publish_state(publisher, served);
}

static void publish_telemetry(struct publisher *publisher, struct served_display *served)
{
    send_and_free(
        publisher, served, TOPIC_TELEMETRY,
        telemetry_of_display(served, publisher->context->config->bridge_id, clock_now_ms()),
        DELIVERY_UNCONFIRMED);
}

/* A display must be in the bridge's list first, or its retained topics might never be cleared. */
static bool is_public(const struct served_display *served)
{
    return served->config != NULL && served->listed;
}

bool publisher_send_due(struct publisher *publisher, enum topic_kind kind)
{
    static void (*const senders[KIND_COUNT])(struct publisher *, struct served_display *) = {
        [KIND_AVAILABILITY] = publish_availability, [KIND_STATE] = publish_due_state,
        [KIND_INFO] = publisher_send_info,          [KIND_DISCOVERY] = publish_discovery,
        [KIND_TELEMETRY] = publish_telemetry,
    };
    struct served_display *served = TAILQ_FIRST(&publisher->due[kind]);

    if (served == NULL) {
        return false;
    }
    if (is_public(served)) {
        senders[kind](publisher, served);
    }
    unmark(publisher, served, kind);
    return true;
}

void publisher_free(struct publisher *publisher)
{
    for (struct news news; outbox_take_result(publisher->outbox, &news);) {
        served_display_unref(news.owner);
    }
    for (enum topic_kind kind = 0; kind < KIND_COUNT; kind++) {
        while (!TAILQ_EMPTY(&publisher->due[kind])) {
            unmark(publisher, TAILQ_FIRST(&publisher->due[kind]), kind);
        }
    }
}
