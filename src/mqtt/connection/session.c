/*
 * libmosquitto's own loop ends for good on several errors and cannot poll a descriptor above 1023,
 * so this drives the library from the caller's poll().
 */
#include "mqtt/connection/session.h"

#include "base/clock.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

enum {
    IN_FLIGHT_MAX = 20,
    PUBLISH_OVERHEAD = 10,
    RESUBSCRIBE_MS = 4000,
};

bool connection_speaks_5(const struct connection *connection)
{
    return connection->broker.protocol != BROKER_PROTOCOL_311 && !connection->falling_back;
}

void session_check(struct session *session, int error)
{
    if (session->error == MOSQ_ERR_SUCCESS) {
        session->error = error;
    }
}

bool session_has_failed(const struct session *session)
{
    return session->error != MOSQ_ERR_SUCCESS || session->refusal != 0;
}

static void on_log(struct mosquitto *client, void *context, int level, const char *text)
{
    struct connection *connection = context;

    (void)client;
    dial_note_error(connection->session.cause, level, text);
}

static void on_connect(struct mosquitto *client, void *context, int code, int flags,
                       const mosquitto_property *properties)
{
    struct connection *connection = context;
    struct session *session = &connection->session;
    uint16_t keepalive_s = (uint16_t)connection->broker.keepalive_s;

    (void)flags;
    if (code != 0) {
        session->refusal = code;
        return;
    }
    session->packet_max = UINT32_MAX;
    session->qos_max = 1;
    mosquitto_property_read_int32(properties, MQTT_PROP_MAXIMUM_PACKET_SIZE, &session->packet_max,
                                  false);
    mosquitto_property_read_byte(properties, MQTT_PROP_MAXIMUM_QOS, &session->qos_max, false);
    mosquitto_property_read_int16(properties, MQTT_PROP_SERVER_KEEP_ALIVE, &keepalive_s, false);
    session->ping_check_ms = (keepalive_s > 0 ? keepalive_s : UINT16_MAX) * INT64_C(1000) / 4;
    session->up = true;
    connection->due_ms = clock_now_ms() + session->ping_check_ms;
    connection->logged_cause[0] = '\0';

    /* With a log callback, the library formats a line for every packet. */
    mosquitto_log_callback_set(client, NULL);
    if (connection->listener.failed == NULL) {
        log_info("connected to the broker at %s:%u with MQTT %s%s", connection->broker.host,
                 connection->broker.port, connection_speaks_5(connection) ? "5" : "3.1.1",
                 connection->broker.tls ? " over TLS" : "");
    }
    connection->listener.connected(connection->listener.context);
    errno = 0; /* see on_message() */
}

static void on_disconnect(struct mosquitto *client, void *context, int code)
{
    struct session *session = &((struct connection *)context)->session;

    (void)client;
    if (code >= MQTT_RC_UNSPECIFIED) {
        session->refusal = code;
    }
    session_check(session, code != MOSQ_ERR_SUCCESS ? code : MOSQ_ERR_CONN_LOST);
}

static void on_message(struct mosquitto *client, void *context,
                       const struct mosquitto_message *received)
{
    const struct connection *connection = context;
    const struct message message = {
        .topic = received->topic,
        .payload = received->payload != NULL ? received->payload : "",
        .size = (size_t)received->payloadlen,
        .retained = received->retain,
    };

    (void)client;
    connection->listener.received(connection->listener.context, &message);

    /* The library would take a stray EAGAIN for its own, and leave decrypted packets unread. */
    errno = 0;
}

static void log_publish_fault(struct session *session, const char *what, const char *cause)
{
    if (!session->publish_fault_logged) {
        log_error("the broker does not take %s: %s", what, cause);
        session->publish_fault_logged = true;
    }
}

static void on_publish(struct mosquitto *client, void *context, int id, int code,
                       const mosquitto_property *properties)
{
    struct session *session = &((struct connection *)context)->session;

    (void)client, (void)id, (void)properties;
    session->in_flight -= session->in_flight > 0;
    if (code >= MQTT_RC_UNSPECIFIED) {
        log_publish_fault(session, "some messages", mosquitto_reason_string(code));
    }
}

static void on_unsubscribe(struct mosquitto *client, void *context, int request)
{
    struct session *session = &((struct connection *)context)->session;

    (void)client, (void)request;
    session->unanswered -= session->unanswered > 0;
}

static void on_subscribe(struct mosquitto *client, void *context, int request, int count,
                         const int *codes)
{
    struct session *session = &((struct connection *)context)->session;
    const char *filter = NULL;
    int code = 0;
    const size_t refused =
        filters_answered(&session->filters, request, codes, (size_t)count, &filter, &code);

    on_unsubscribe(client, context, request);
    if (refused > 0 && session->refusals == 0) {
        log_error("the broker refused the subscription to %s: %s; trying again", filter,
                  mosquitto_reason_string(code));
    }
    if (refused > 0 && session->resubscribe_at == 0) {
        session->resubscribe_at = clock_now_ms() + RESUBSCRIBE_MS;
    }
    session->refusals += refused;
}

void session_finish_dial(struct connection *connection, int64_t now_ms)
{
    struct session *session = &connection->session;
    struct mosquitto *client = dial_finish(session->dial, session->cause);

    session->dial = NULL;
    session->client = client;
    if (client == NULL) {
        session_check(session, MOSQ_ERR_NO_CONN);
        return;
    }
    mosquitto_user_data_set(client, connection);
    mosquitto_log_callback_set(client, on_log);
    mosquitto_connect_v5_callback_set(client, on_connect);
    mosquitto_disconnect_callback_set(client, on_disconnect);
    mosquitto_message_callback_set(client, on_message);
    mosquitto_publish_v5_callback_set(client, on_publish);
    mosquitto_subscribe_callback_set(client, on_subscribe);
    mosquitto_unsubscribe_callback_set(client, on_unsubscribe);
    connection->due_ms = now_ms + ANSWER_MS;
}

static void resubscribe(struct connection *connection)
{
    char *texts[CONNECTION_BATCH];
    size_t count = 0;

    connection->session.resubscribe_at = 0;
    while ((count = filters_take_refused(&connection->session.filters, texts, CONNECTION_BATCH))) {
        connection_subscribe(connection, texts, count);
        for (size_t i = 0; i < count; i++) {
            free(texts[i]);
        }
    }
}

void session_cork(struct session *session, bool corked)
{
    const int option = corked;

    if (session->corked != corked) {
        session->corked = corked;
        setsockopt(mosquitto_socket(session->client), IPPROTO_TCP, TCP_CORK, &option,
                   sizeof(option));
    }
}

void session_exchange(struct connection *connection, short revents, int64_t now_ms)
{
    struct session *session = &connection->session;

    if (revents & ~POLLOUT) {
        /* A broker's next small packet waits for our ACK, which the kernel would hold for 40 ms.
         * The option does not last, so it follows every read. */
        const int on = 1;
        session_check(session, mosquitto_loop_read(session->client, 1));
        setsockopt(mosquitto_socket(session->client), IPPROTO_TCP, TCP_QUICKACK, &on, sizeof(on));
    }
    if (session->error == MOSQ_ERR_SUCCESS && mosquitto_want_write(session->client)) {
        session_check(session, mosquitto_loop_write(session->client, 1));
    }
    if (!session->up && (revents & (POLLRDHUP | POLLHUP | POLLERR))) {
        /* The library overlooks a hang-up during the TLS handshake. */
        session_check(session, MOSQ_ERR_CONN_LOST);
    }
    if (now_ms >= connection->due_ms) {
        session_check(session,
                      session->up ? mosquitto_loop_misc(session->client) : MOSQ_ERR_KEEPALIVE);
        connection->due_ms = now_ms + session->ping_check_ms;
    }
    if (session->resubscribe_at != 0 && now_ms >= session->resubscribe_at) {
        resubscribe(connection);
    }
}

bool connection_is_up(const struct connection *connection)
{
    return connection->session.up && !session_has_failed(&connection->session);
}

bool connection_has_room(const struct connection *connection)
{
    return connection_is_up(connection) && connection->session.in_flight < IN_FLIGHT_MAX;
}

bool connection_is_drained(const struct connection *connection)
{
    return connection->session.in_flight == 0;
}

void connection_publish(struct connection *connection, const char *topic, const char *payload,
                        enum delivery delivery)
{
    struct session *session = &connection->session;
    const size_t size = strlen(payload);
    const int qos = delivery != DELIVERY_CASUAL && session->qos_max > 0 ? 1 : 0;

    if (!connection_is_up(connection)) {
        return;
    }
    /* The library finds this out only after it has given the message one of its few slots. */
    if (size + strlen(topic) + PUBLISH_OVERHEAD > session->packet_max) {
        log_publish_fault(session, topic, "it is larger than the broker's max_packet_size");
        return;
    }
    session_cork(session, true);
    session->in_flight++;
    const int error = mosquitto_publish(session->client, NULL, topic, (int)size, payload, qos,
                                        delivery == DELIVERY_RETAINED);
    if (error == MOSQ_ERR_INVAL || error == MOSQ_ERR_MALFORMED_UTF8) {
        session->in_flight--;
        log_publish_fault(session, topic, "MQTT does not allow such a topic");
    } else {
        session_check(session, error);
    }
}

void connection_subscribe(struct connection *connection, char *const filters[], size_t count)
{
    struct session *session = &connection->session;
    int request = 0;

    if (connection_is_up(connection)) {
        session_check(session, mosquitto_subscribe_multiple(session->client, &request, (int)count,
                                                            filters, 0, 0, NULL));
        filters_asked(&session->filters, request, filters, count);
        session->unanswered++;
    }
}

void connection_unsubscribe(struct connection *connection, char *const filters[], size_t count)
{
    struct session *session = &connection->session;

    filters_withdraw(&session->filters, filters, count);
    if (connection_is_up(connection)) {
        session_check(session, mosquitto_unsubscribe_multiple(session->client, NULL, (int)count,
                                                              filters, NULL));
        session->unanswered++;
    }
}

bool connection_is_answered(const struct connection *connection)
{
    return connection_is_up(connection) && connection->session.unanswered == 0;
}

size_t connection_refusals(const struct connection *connection)
{
    return connection->session.refusals;
}
