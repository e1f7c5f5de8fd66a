/*
 * libmosquitto's own loop ends for good on several errors and cannot poll a descriptor above 1023,
 * so this drives the library from the caller's poll().
 */
#include "mqtt/connection.h"

#include "base/clock.h"
#include "base/memory.h"
#include "mqtt/connection_dial.h"
#include "mqtt/connection_filters.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

enum {
    IN_FLIGHT_MAX = 20,
    PUBLISH_OVERHEAD = 10,
    ANSWER_MS = 4000, /* for one address to accept, and again for the CONNACK */
    BACKOFF_FIRST_MS = 100,
    BACKOFF_LAST_MS = 4000,
    STEADY_MS = 10000, /* a shorter session does not reset the back-off */
    RESUBSCRIBE_MS = 4000,
};

/* What begins anew with each attempt. */
struct session {
    struct dial *dial;
    struct mosquitto *client;
    bool up;
    int64_t began_ms;
    int error;              /* the library's first; ends the session */
    int refusal;            /* the code of a CONNACK or DISCONNECT; ends it too */
    char cause[CAUSE_SIZE]; /* where the library's log tells more */

    int64_t ping_check_ms;
    uint32_t packet_max; /* the broker's limits */
    uint8_t qos_max;
    size_t in_flight;
    bool publish_fault_logged;

    struct filters filters;
    size_t unanswered;
    size_t refusals;
    int64_t resubscribe_at; /* 0 while none is refused */
};

struct connection {
    struct mqtt_config broker;
    char *client_id;
    char *will_topic;
    uint32_t packet_max;
    struct connection_listener listener;

    struct session session;
    bool falling_back; /* this attempt speaks 3.1.1, as the one before it failed with 5 */
    int64_t due_ms;
    int64_t backoff_ms;
    char logged_cause[CAUSE_SIZE]; /* empty unless an outage is on */
};

static char *copy(const char *text)
{
    return text != NULL ? memory_copy_text(text) : NULL;
}

struct connection *connection_new(const struct mqtt_config *broker,
                                  const struct connection_options *options,
                                  const struct connection_listener *listener)
{
    struct connection *connection = memory_new(1, sizeof(*connection));

    connection->broker = (struct mqtt_config){
        .host = copy(broker->host),
        .port = broker->port,
        .username = copy(broker->username),
        .password = copy(broker->password),
        .keepalive_s = broker->keepalive_s,
        .protocol = broker->protocol,
        .tls = broker->tls,
        .ca_file = copy(broker->ca_file),
        .cert_file = copy(broker->cert_file),
        .key_file = copy(broker->key_file),
    };
    connection->client_id = copy(options->client_id);
    connection->will_topic = copy(options->will_topic);
    connection->packet_max = options->packet_max;
    connection->listener = *listener;
    connection->backoff_ms = BACKOFF_FIRST_MS;
    return connection;
}

static void close_session(struct session *session)
{
    if (session->dial != NULL) {
        dial_abandon(session->dial);
    }
    mosquitto_destroy(session->client);
    filters_clear(&session->filters);
    *session = (struct session){0};
}

void connection_free(struct connection *connection)
{
    if (connection_is_up(connection) && connection_is_drained(connection)) {
        mosquitto_disconnect(connection->session.client);
    }
    close_session(&connection->session);
    free(connection->broker.host);
    free(connection->broker.username);
    free(connection->broker.password);
    free(connection->broker.ca_file);
    free(connection->broker.cert_file);
    free(connection->broker.key_file);
    free(connection->client_id);
    free(connection->will_topic);
    free(connection);
}

static bool speaks_5(const struct connection *connection)
{
    return connection->broker.protocol != BROKER_PROTOCOL_311 && !connection->falling_back;
}

static void check(struct session *session, int error)
{
    if (session->error == MOSQ_ERR_SUCCESS) {
        session->error = error;
    }
}

static const char *explain(const struct connection *connection)
{
    const struct session *session = &connection->session;

    if (session->refusal != 0) {
        return speaks_5(connection) ? mosquitto_reason_string(session->refusal)
                                    : mosquitto_connack_string(session->refusal);
    }
    if (session->cause[0] != '\0') {
        return session->cause;
    }
    if (session->error == MOSQ_ERR_KEEPALIVE) {
        return "it does not answer";
    }
    if (session->error == MOSQ_ERR_PROTOCOL || session->error == MOSQ_ERR_MALFORMED_PACKET) {
        return "what it sent is not MQTT; check port and tls";
    }
    return session->up ? "the connection was closed" : "it hung up; check port and tls";
}

/* An outage is logged at its start, and again only if the broker comes to refuse us. */
static void report_failure(struct connection *connection)
{
    const struct session *session = &connection->session;
    const bool refused = session->refusal != 0 || session->error == MOSQ_ERR_TLS;
    char cause[CAUSE_SIZE];

    snprintf(cause, sizeof(cause), "%s%s",
             session->refusal != 0 && !session->up ? "it refused the login: " : "",
             explain(connection));
    if (connection->listener.failed != NULL) {
        connection->listener.failed(connection->listener.context, cause);
    } else if (connection->logged_cause[0] == '\0' ||
               (refused && strcmp(cause, connection->logged_cause) != 0)) {
        log_error("%s the broker at %s:%u: %s; trying again",
                  session->up ? "lost" : "cannot connect to", connection->broker.host,
                  connection->broker.port, cause);
        memcpy(connection->logged_cause, cause, sizeof(cause));
    }
}

/* A broker without MQTT 5 says so, or just hangs up. */
static bool should_fall_back(const struct connection *connection)
{
    const struct session *session = &connection->session;

    if (connection->broker.protocol != BROKER_PROTOCOL_AUTO || connection->falling_back ||
        session->client == NULL || session->up) {
        return false;
    }
    return session->refusal == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION ||
           (session->refusal == 0 && session->cause[0] == '\0' &&
            session->error != MOSQ_ERR_KEEPALIVE);
}

static void end_session(struct connection *connection, int64_t now_ms)
{
    struct session *session = &connection->session;
    const bool fall_back = should_fall_back(connection);

    if (fall_back) {
        connection->due_ms = now_ms;
    } else {
        if (session->up && now_ms - session->began_ms >= STEADY_MS) {
            connection->backoff_ms = BACKOFF_FIRST_MS;
        }
        /* The clock's low digits keep the bridges of a fleet out of step. */
        const int64_t jitter_ms = clock_now_us() % (connection->backoff_ms / 5);
        connection->due_ms =
            (session->up ? now_ms : session->began_ms) + connection->backoff_ms + jitter_ms;
        connection->backoff_ms *= 2;
        if (connection->backoff_ms > BACKOFF_LAST_MS) {
            connection->backoff_ms = BACKOFF_LAST_MS;
        }
        report_failure(connection);
    }
    connection->falling_back = fall_back;
    close_session(session);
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
                 connection->broker.port, speaks_5(connection) ? "5" : "3.1.1",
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
    check(session, code != MOSQ_ERR_SUCCESS ? code : MOSQ_ERR_CONN_LOST);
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

static void start_dial(struct connection *connection, int64_t now_ms)
{
    struct session *session = &connection->session;
    const struct connection_options options = {connection->client_id, connection->will_topic,
                                               connection->packet_max};

    session->began_ms = now_ms;
    session->dial = dial_start(&connection->broker, &options, speaks_5(connection), session->cause);
    connection->due_ms = now_ms + ANSWER_MS;
    check(session, session->dial != NULL ? MOSQ_ERR_SUCCESS : MOSQ_ERR_NO_CONN);
}

static void finish_dial(struct connection *connection, int64_t now_ms)
{
    struct session *session = &connection->session;
    struct mosquitto *client = dial_finish(session->dial, session->cause);

    session->dial = NULL;
    session->client = client;
    if (client == NULL) {
        check(session, MOSQ_ERR_NO_CONN);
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

static void exchange(struct connection *connection, short revents, int64_t now_ms)
{
    struct session *session = &connection->session;

    if (revents & ~POLLOUT) {
        /* A broker's next small packet waits for our ACK, which the kernel would hold for 40 ms.
         * The option does not last, so it follows every read. */
        const int on = 1;
        check(session, mosquitto_loop_read(session->client, 1));
        setsockopt(mosquitto_socket(session->client), IPPROTO_TCP, TCP_QUICKACK, &on, sizeof(on));
    }
    if (session->error == MOSQ_ERR_SUCCESS && mosquitto_want_write(session->client)) {
        check(session, mosquitto_loop_write(session->client, 1));
    }
    if (!session->up && (revents & (POLLRDHUP | POLLHUP | POLLERR))) {
        /* The library overlooks a hang-up during the TLS handshake. */
        check(session, MOSQ_ERR_CONN_LOST);
    }
    if (now_ms >= connection->due_ms) {
        check(session, session->up ? mosquitto_loop_misc(session->client) : MOSQ_ERR_KEEPALIVE);
        connection->due_ms = now_ms + session->ping_check_ms;
    }
    if (session->resubscribe_at != 0 && now_ms >= session->resubscribe_at) {
        resubscribe(connection);
    }
}

static bool has_failed(const struct session *session)
{
    return session->error != MOSQ_ERR_SUCCESS || session->refusal != 0;
}

int64_t connection_prepare(struct connection *connection, struct pollfd *watch)
{
    const struct session *session = &connection->session;

    *watch = (struct pollfd){.fd = -1, .events = POLLIN};
    if (session->dial != NULL) {
        watch->fd = dial_descriptor(session->dial);
    } else if (session->client != NULL) {
        watch->fd = mosquitto_socket(session->client);
        watch->events = POLLIN | POLLRDHUP | (mosquitto_want_write(session->client) ? POLLOUT : 0);
    }
    if (has_failed(session)) {
        return 0;
    }
    const bool resubscribe_first =
        session->resubscribe_at != 0 && session->resubscribe_at < connection->due_ms;
    return resubscribe_first ? session->resubscribe_at : connection->due_ms;
}

void connection_service(struct connection *connection, short revents)
{
    struct session *session = &connection->session;
    const int64_t now_ms = clock_now_ms();

    if (session->client != NULL) {
        exchange(connection, revents, now_ms);
    } else if (session->dial != NULL && revents != 0) {
        finish_dial(connection, now_ms);
    } else if (session->dial != NULL && now_ms >= connection->due_ms) {
        dial_hurry(session->dial);
        connection->due_ms = now_ms + ANSWER_MS;
    } else if (now_ms >= connection->due_ms) {
        start_dial(connection, now_ms);
    }
    if (has_failed(session)) {
        end_session(connection, now_ms);
    }
}

bool connection_is_up(const struct connection *connection)
{
    return connection->session.up && !has_failed(&connection->session);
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
    session->in_flight++;
    const int error = mosquitto_publish(session->client, NULL, topic, (int)size, payload, qos,
                                        delivery == DELIVERY_RETAINED);
    if (error == MOSQ_ERR_INVAL || error == MOSQ_ERR_MALFORMED_UTF8) {
        session->in_flight--;
        log_publish_fault(session, topic, "MQTT does not allow such a topic");
    } else {
        check(session, error);
    }
}

void connection_subscribe(struct connection *connection, char *const filters[], size_t count)
{
    struct session *session = &connection->session;
    int request = 0;

    if (connection_is_up(connection)) {
        check(session, mosquitto_subscribe_multiple(session->client, &request, (int)count, filters,
                                                    0, 0, NULL));
        filters_asked(&session->filters, request, filters, count);
        session->unanswered++;
    }
}

void connection_unsubscribe(struct connection *connection, char *const filters[], size_t count)
{
    struct session *session = &connection->session;

    filters_withdraw(&session->filters, filters, count);
    if (connection_is_up(connection)) {
        check(session,
              mosquitto_unsubscribe_multiple(session->client, NULL, (int)count, filters, NULL));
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
