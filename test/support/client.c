#include "support/client.h"

#include "base/clock.h"
#include "base/memory.h"

#include <mosquitto.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

enum {
    KEEPALIVE_S = 3600,
    CHECK_INTERVAL_MS = 500,
    SUBSCRIPTION_REFUSED = 0x80,
};

struct client {
    struct mosquitto *session;
    int connect_code; /* -1 until the broker answers */
    int acknowledged; /* the last packet's ID */
    bool refused;
    struct received **messages;
    size_t count;
    size_t first_untaken;
};

static void on_connect(struct mosquitto *session, void *context, int code)
{
    (void)session;
    ((struct client *)context)->connect_code = code;
}

static void on_acknowledged(struct mosquitto *session, void *context, int packet)
{
    (void)session;
    ((struct client *)context)->acknowledged = packet;
}

static void on_subscribe(struct mosquitto *session, void *context, int packet, int count,
                         const int *granted)
{
    ((struct client *)context)->refused = count < 1 || granted[0] >= SUBSCRIPTION_REFUSED;
    on_acknowledged(session, context, packet);
}

static void on_message(struct mosquitto *session, void *context,
                       const struct mosquitto_message *received)
{
    struct client *client = context;
    struct received *message = memory_new(1, sizeof(*message));

    (void)session;
    message->arrived_us = clock_now_us();
    message->number = client->count;
    message->topic = memory_copy_text(received->topic);
    message->size = (size_t)received->payloadlen;
    message->payload = memory_new(message->size + 1, 1);
    if (message->size > 0) {
        memcpy(message->payload, received->payload, message->size);
    }
    message->qos = received->qos;
    message->retained = received->retain;
    message->json = cJSON_ParseWithOpts(message->payload, NULL, true);
    client->messages = memory_grow(client->messages, client->count, sizeof(struct received *));
    client->messages[client->count++] = message;
}

static void require(int error, const char *what)
{
    if (error != MOSQ_ERR_SUCCESS) {
        harness_fail("the test's MQTT client, at %s: %s", what, mosquitto_strerror(error));
    }
}

/* Moves one packet each way. Returns false once the deadline has passed. */
static bool exchange(struct client *client, int64_t deadline_ms)
{
    const int on = 1;
    struct pollfd watched = {
        .fd = mosquitto_socket(client->session),
        .events = mosquitto_want_write(client->session) ? POLLIN | POLLOUT : POLLIN,
    };

    if (poll(&watched, 1, CHECK_INTERVAL_MS) == 0) {
        children_check();
    }
    require(mosquitto_loop_read(client->session, 1), "reading");
    /* Spares each step the 44 ms that the broker would wait for a delayed ACK. */
    setsockopt(watched.fd, IPPROTO_TCP, TCP_QUICKACK, &on, sizeof(on));
    require(mosquitto_loop_write(client->session, 1), "writing");
    return clock_now_ms() < deadline_ms;
}

static void await_acknowledgement(struct client *client, int packet, const char *what)
{
    for (const int64_t deadline_ms = harness_deadline(); client->acknowledged != packet;) {
        if (!exchange(client, deadline_ms)) {
            harness_fail("the broker did not acknowledge %s", what);
        }
    }
}

static void hang_up(struct client *client)
{
    mosquitto_disconnect(client->session);
    mosquitto_destroy(client->session);
    client->session = NULL;
    mosquitto_lib_cleanup();
}

static void destroy(void *thing)
{
    struct client *client = thing;

    if (client->session) {
        hang_up(client);
    }
    for (size_t i = 0; i < client->count; i++) {
        free(client->messages[i]->topic);
        free(client->messages[i]->payload);
        cJSON_Delete(client->messages[i]->json);
        free(client->messages[i]);
    }
    free(client->messages);
    free(client);
}

struct client *client_connect_with(uint16_t port, const char *filter,
                                   void (*prepare)(struct mosquitto *))
{
    struct client *client = harness_defer(destroy, memory_new(1, sizeof(*client)));
    const int64_t deadline_ms = harness_deadline();

    mosquitto_lib_init();
    client->session = mosquitto_new(NULL, true, client);
    client->connect_code = -1;
    mosquitto_int_option(client->session, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_connect_callback_set(client->session, on_connect);
    mosquitto_subscribe_callback_set(client->session, on_subscribe);
    mosquitto_unsubscribe_callback_set(client->session, on_acknowledged);
    mosquitto_publish_callback_set(client->session, on_acknowledged);
    mosquitto_message_callback_set(client->session, on_message);
    if (prepare) {
        prepare(client->session);
    }
    require(mosquitto_connect(client->session, "127.0.0.1", port, KEEPALIVE_S), "connecting");
    while (client->connect_code < 0 && exchange(client, deadline_ms)) {
    }
    if (client->connect_code != 0) {
        harness_fail("the broker did not let the test's client in (%d)", client->connect_code);
    }
    if (filter) {
        client_subscribe(client, filter);
    }
    return client;
}

struct client *client_connect(const struct broker *broker, const char *filter)
{
    return client_connect_with(broker->port, filter, NULL);
}

void client_subscribe(struct client *client, const char *filter)
{
    int packet;

    require(mosquitto_subscribe(client->session, &packet, filter, 1), filter);
    await_acknowledgement(client, packet, filter);
    if (client->refused) {
        harness_fail("the broker refused the subscription to %s", filter);
    }
}

static void publish(struct client *client, const char *topic, const void *payload, size_t size,
                    int qos, bool retain)
{
    int packet;

    require(mosquitto_publish(client->session, &packet, topic, (int)size, payload, qos, retain),
            topic);
    await_acknowledgement(client, packet, topic);
}

void client_publish_bytes(struct client *client, const char *topic, const void *payload,
                          size_t size, bool retain)
{
    publish(client, topic, payload, size, 1, retain);
}

void client_publish(struct client *client, const char *topic, const char *payload)
{
    publish(client, topic, payload, strlen(payload), 1, false);
}

void client_send(struct client *client, const char *topic, const char *payload)
{
    publish(client, topic, payload, strlen(payload), 0, false);
}

void client_sync(struct client *client)
{
    size_t before;
    int packet;

    do {
        before = client->count;
        require(mosquitto_unsubscribe(client->session, &packet, "never/subscribed"), "a sync");
        await_acknowledgement(client, packet, "a sync");
    } while (client->count > before);
}

static bool fits(const struct received *message, const char *filter)
{
    bool matches = false;

    mosquitto_topic_matches_sub(filter, message->topic, &matches);
    return matches;
}

/* Waits for the first message from this number on that fits the filter; NULL at the deadline. */
static struct received *next_from(struct client *client, size_t number, const char *filter,
                                  int64_t deadline_ms)
{
    for (;; number++) {
        while (number >= client->count) {
            if (!exchange(client, deadline_ms)) {
                return NULL;
            }
        }
        if (fits(client->messages[number], filter)) {
            return client->messages[number];
        }
    }
}

static const struct received *take_from(struct client *client, size_t number, const char *filter)
{
    const int64_t deadline_ms = harness_deadline();
    struct received *message;

    while ((message = next_from(client, number, filter, deadline_ms)) && message->taken) {
        number = message->number + 1;
    }
    if (!message) {
        harness_fail("waited in vain for a message on %s", filter);
    }
    message->taken = true;
    return message;
}

const struct received *client_next(struct client *client, const char *filter)
{
    while (client->first_untaken < client->count &&
           client->messages[client->first_untaken]->taken) {
        client->first_untaken++;
    }
    return take_from(client, client->first_untaken, filter);
}

void client_skip(struct client *client)
{
    client_sync(client);
    for (; client->first_untaken < client->count; client->first_untaken++) {
        client->messages[client->first_untaken]->taken = true;
    }
}

static bool has_value(const struct received *message, const char *key, const char *value)
{
    const char *found = key ? message_key(message, key) : message->payload;

    return found && strcmp(found, value) == 0;
}

const struct received *client_await_key(struct client *client, const char *topic, const char *key,
                                        const char *value)
{
    const int64_t deadline_ms = harness_deadline();
    const struct received *message = client_newest(client, topic);

    while (!message || !has_value(message, key, value)) {
        const struct received *newer =
            next_from(client, message ? message->number + 1 : 0, topic, deadline_ms);
        if (!newer) {
            harness_fail("waited in vain for %s to have %s %s; it has %s", topic,
                         key ? key : "the payload", value, message ? message->payload : "nothing");
        }
        message = newer;
    }
    return message;
}

const struct received *client_await(struct client *client, const char *topic, const char *payload)
{
    return client_await_key(client, topic, NULL, payload);
}

const struct received *client_command(struct client *client, const char *topic, const char *payload)
{
    const char *verb = strstr(topic, "/set") ? strstr(topic, "/set") : strstr(topic, "/get");
    if (!verb) {
        harness_fail("%s is no command topic", topic);
    }
    client_sync(client);
    const size_t first = client->count;

    client_publish(client, topic, payload);
    return take_from(client, first, textf("%.*s/result", (int)(verb - topic), topic));
}

size_t client_count(const struct client *client, const char *filter)
{
    size_t count = 0;

    for (size_t i = 0; i < client->count; i++) {
        count += fits(client->messages[i], filter);
    }
    return count;
}

const struct received *client_newest(const struct client *client, const char *filter)
{
    for (size_t i = client->count; i-- > 0;) {
        if (fits(client->messages[i], filter)) {
            return client->messages[i];
        }
    }
    return NULL;
}

const struct received *client_message(const struct client *client, size_t number)
{
    return number < client->count ? client->messages[number] : NULL;
}

const char *broker_retained(const struct broker *broker, const char *topic)
{
    struct client *client = client_connect(broker, topic);

    client_sync(client);
    hang_up(client);
    return client->count > 0 && client->messages[0]->retained ? client->messages[0]->payload : NULL;
}

size_t broker_retained_count(const struct broker *broker, const char *filter)
{
    struct client *client = client_connect(broker, filter);
    size_t count = 0;

    client_sync(client);
    for (size_t i = 0; i < client->count; i++) {
        count += client->messages[i]->retained;
    }
    return count;
}

const char *message_key(const struct received *message, const char *key)
{
    const cJSON *item = message->json;
    char *rest = textf("%s", key);

    while (rest) {
        item = cJSON_GetObjectItemCaseSensitive(item, strsep(&rest, "."));
    }
    if (!item) {
        return NULL;
    }
    return cJSON_IsString(item) ? item->valuestring
                                : harness_defer(free, cJSON_PrintUnformatted(item));
}

void check_key(const struct received *message, const char *key, const char *value, const char *file,
               int line)
{
    if (!message || !has_value(message, key, value)) {
        harness_fail("%s:%d: %s is not %s in %s", file, line, key, value,
                     message ? message->payload : "a message that never came");
    }
}
