/*
 * libmosquitto's own loop ends for good on several errors and cannot poll a descriptor above 1023,
 * so this drives the library from the caller's poll().
 */
#include "mqtt/connection/session.h"

#include "base/clock.h"
#include "base/memory.h"
#include "mqtt/topic.h"

#include <errno.h>
#include <inttypes.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>

enum {
    MESSAGES_IN_FLIGHT_MAX = 20,
    PUBLISH_OVERHEAD = 15,
    ANSWER_WAIT_MS = 10000, /* for any answer, or the keepalive if that is shorter */
    SLOWEST_BYTES_PER_MS = 8,
    HANDSHAKE_RETRY_MS = 100,
};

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
    const int64_t now_ms = clock_now_ms();
    uint16_t keepalive_s = (uint16_t)connection->broker->keepalive_s;

    (void)flags;
    if (code != 0) {
        session->refusal = code;
        return;
    }
    session->packet_max = UINT32_MAX;
    session->too_large = SIZE_MAX;
    session->qos_max = connection->dialect.qos_1;
    session->retains = connection->dialect.retain;
    mosquitto_property_read_int32(properties, MQTT_PROP_MAXIMUM_PACKET_SIZE, &session->packet_max,
                                  false);
    if (connection->dialect.qos_1) {
        mosquitto_property_read_byte(properties, MQTT_PROP_MAXIMUM_QOS, &session->qos_max, false);
    }
    mosquitto_property_read_byte(properties, MQTT_PROP_RETAIN_AVAILABLE, &session->retains, false);
    mosquitto_property_read_int16(properties, MQTT_PROP_SERVER_KEEP_ALIVE, &keepalive_s, false);
    session->ping_check_ms = (keepalive_s > 0 ? keepalive_s : UINT16_MAX) * INT64_C(1000) / 4;
    session->up = true;
    session->steady_ms = now_ms + RETRY_AFTER_MS;
    if (connection->is_guessed) {
        retry_note_failure(&connection->fuller_dialect, now_ms);
    }
    connection->due_ms = now_ms + session->ping_check_ms;

    /* With a log callback, the library formats a line for every packet. */
    mosquitto_log_callback_set(client, NULL);
    if (connection->listener.failed == NULL) {
        outage_note_session(&connection->outage, &connection->dialect, now_ms);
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
    struct connection *connection = context;
    const struct mqtt_message message = {
        .topic = received->topic,
        .payload = received->payload != NULL ? received->payload : "",
        .size = (size_t)received->payloadlen,
        .retained = received->retain,
    };

    (void)client;
    if (message.retained) {
        filters_note_replay(&connection->session.filters, clock_now_ms());
    }
    connection->listener.received(connection->listener.context, &message);

    /* The library would take a stray EAGAIN for its own, and leave decrypted packets unread. */
    errno = 0;
}

static void note_refusal(struct connection *connection, const struct sent *sent, const char *cause)
{
    const struct connection_listener *listener = &connection->listener;
    const bool is_filter = sent->filter != NULL;
    const char *topic = is_filter ? sent->filter : sent->subject;

    if (listener->refused != NULL &&
        listener->refused(listener->context, topic, cause, is_filter)) {
        return;
    }
    if (is_filter) {
        filters_note_refusal(&connection->session.filters, topic, cause);
    } else if (!connection->session.logged_refused_message) {
        log_error("the broker does not take some messages: %s; the first was on %s", cause, topic);
        connection->session.logged_refused_message = true;
    }
}

static void note_too_large(struct session *session, const char *topic, size_t size)
{
    if (!session->logged_too_large) {
        log_error("holding back %s (%zu bytes) and all that is as large: it is larger than the "
                  "broker's max_packet_size or message_size_limit",
                  topic, size);
    }
    session->logged_too_large = true;
}

static void on_publish(struct mosquitto *client, void *context, int id, int code,
                       const mosquitto_property *properties)
{
    struct connection *connection = context;
    struct session *session = &connection->session;
    struct sent *message = in_flight_find(&session->messages, id);

    (void)client, (void)properties;
    if (message == NULL) {
        return;
    }
    session->got_acknowledgement |= message->qos > 0;
    if (code == MQTT_RC_PACKET_TOO_LARGE) {
        session->too_large =
            message->size < session->too_large ? message->size : session->too_large;
        note_too_large(session, message->subject, message->size);
    } else if (code >= MQTT_RC_UNSPECIFIED) {
        note_refusal(connection, message, mosquitto_reason_string(code));
    } else if (message->qos > 0) {
        limits_note_taken(&connection->limits, message->subject, message->size);
    }
    in_flight_remove(&session->messages, message);
}

static void on_subscribe(struct mosquitto *client, void *context, int packet, int count,
                         const int *codes)
{
    struct connection *connection = context;
    struct session *session = &connection->session;
    struct sent *sent = NULL;

    (void)client;
    for (int i = 0; (sent = in_flight_find(&session->filters.sent, packet)) != NULL; i++) {
        const int code = i < count ? codes[i] : MQTT_RC_UNSPECIFIED;

        limits_note_taken(&connection->limits, sent->subject, 0);
        if (codes != NULL && code >= MQTT_RC_UNSPECIFIED) {
            note_refusal(connection, sent, mosquitto_reason_string(code));
        }
        in_flight_remove(&session->filters.sent, sent);
    }
    session->filters.answered_ms = clock_now_ms();
    errno = 0; /* see on_message() */
}

static void on_unsubscribe(struct mosquitto *client, void *context, int packet)
{
    on_subscribe(client, context, packet, 0, NULL);
}

/* A broker's host that has restarted has forgotten the connection, and says so only when asked. */
static void probe_while_idle(int socket, int keepalive_s)
{
    const int on = 1;
    const int interval_s = keepalive_s / 4;

    setsockopt(socket, SOL_SOCKET, SO_KEEPALIVE, &on, sizeof(on));
    setsockopt(socket, IPPROTO_TCP, TCP_KEEPIDLE, &interval_s, sizeof(interval_s));
    setsockopt(socket, IPPROTO_TCP, TCP_KEEPINTVL, &interval_s, sizeof(interval_s));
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
    probe_while_idle(mosquitto_socket(client), connection->broker->keepalive_s);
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

void session_init(struct session *session)
{
    *session = (struct session){0};
    in_flight_init(&session->messages);
    filters_init(&session->filters);
}

void session_close(struct session *session)
{
    if (session->dial != NULL) {
        dial_abandon(session->dial);
    }
    mosquitto_destroy(session->client);
    filters_clear(&session->filters);
    in_flight_clear(&session->messages);
    session_init(session);
}

/* While corked, the kernel gathers what is sent into as few packets as it can. */
static void cork(struct session *session, bool corked)
{
    const int option = corked;

    if (session->corked != corked) {
        session->corked = corked;
        setsockopt(mosquitto_socket(session->client), IPPROTO_TCP, TCP_CORK, &option,
                   sizeof(option));
    }
}

/* A slow line needs time for the bytes that must get through before the answer can come. */
static int64_t patience_ms(const struct connection *connection, size_t bytes)
{
    return earlier(ANSWER_WAIT_MS, connection->broker->keepalive_s * INT64_C(1000)) +
           (int64_t)(bytes / SLOWEST_BYTES_PER_MS);
}

/* A message that is never acknowledged would count as in flight for ever, and block the next. */
static void check_deadlines(struct connection *connection, int64_t now_ms)
{
    struct session *session = &connection->session;
    const int64_t wait_s = patience_ms(connection, 0) / 1000;

    if (now_ms >= session->filters.sent.due_ms) {
        session_check(session, MOSQ_ERR_KEEPALIVE);
        snprintf(session->cause, sizeof(session->cause),
                 "it does not answer: a subscription is not acknowledged after %" PRId64 " s",
                 wait_s);
    } else if (now_ms >= session->messages.due_ms) {
        session_check(session, MOSQ_ERR_KEEPALIVE);
        session->lost_acknowledgement = true;
        snprintf(session->cause, sizeof(session->cause),
                 "it does not answer: the acknowledgement of %s is overdue after %" PRId64 " s",
                 TAILQ_FIRST(&session->messages.all)->subject, wait_s);
    }
}

static void send_filters(struct connection *connection)
{
    struct session *session = &connection->session;

    if (!STAILQ_EMPTY(&session->filters.waiting) && connection_is_up(connection)) {
        cork(session, true);
        session_check(session, filters_send(&session->filters, session->client, &connection->limits,
                                            patience_ms(connection, session->messages.bytes)));
    }
}

/* When the replay of the subscriptions so far counts as over, if that is still to come. */
static int64_t replay_due_ms(const struct connection *connection)
{
    const struct session *session = &connection->session;

    if (!connection_is_answered(connection) || session->replay_is_over) {
        return CLOCK_NEVER;
    }
    return session->retains ? filters_replay_end_ms(&session->filters) : 0;
}

int64_t session_prepare(struct connection *connection, struct pollfd *watch)
{
    struct session *session = &connection->session;
    int64_t due_ms = earlier(connection->due_ms, session->filters.retry_ms);

    send_filters(connection);
    cork(session, false);
    *watch = (struct pollfd){.fd = mosquitto_socket(session->client), .events = POLLIN | POLLRDHUP};
    if (mosquitto_want_write(session->client) && session->up) {
        watch->events |= POLLOUT;
    } else if (mosquitto_want_write(session->client)) {
        /* From 2.0.18 the library wants to write throughout the TLS handshake, while it really
         * waits to read. Polling for POLLOUT would spin. */
        due_ms = earlier(due_ms, clock_now_ms() + HANDSHAKE_RETRY_MS);
    }
    due_ms = earlier(due_ms, replay_due_ms(connection));
    return earlier(due_ms, earlier(session->filters.sent.due_ms, session->messages.due_ms));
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
    if (now_ms >= session->filters.retry_ms) {
        filters_retry(&session->filters);
    }
    if (now_ms >= replay_due_ms(connection)) {
        session->replay_is_over = true;
    }
    if (connection_is_up(connection)) {
        check_deadlines(connection, now_ms);
    }
}

bool connection_is_up(const struct connection *connection)
{
    return connection->session.up && !session_has_failed(&connection->session);
}

bool connection_is_in_doubt(const struct connection *connection)
{
    return connection->limits.in_doubt;
}

bool connection_has_room(const struct connection *connection)
{
    const struct in_flight *messages = &connection->session.messages;

    return connection_is_up(connection) && messages->count < MESSAGES_IN_FLIGHT_MAX &&
           messages->suspects == 0;
}

bool connection_is_drained(const struct connection *connection)
{
    return connection->session.messages.count == 0;
}

void connection_publish(struct connection *connection, const char *topic, const char *payload,
                        enum delivery delivery)
{
    struct session *session = &connection->session;
    struct limits *limits = &connection->limits;
    const size_t size = strlen(payload);
    const bool retained = delivery == DELIVERY_RETAINED || delivery == DELIVERY_EXPIRING;
    const bool is_one_off = delivery == DELIVERY_EVENT || delivery == DELIVERY_UNCONFIRMED;
    const bool is_suspect = !is_one_off && limits_is_suspect(limits, topic, size);

    if (!connection_is_up(connection)) {
        return;
    }
    /* The library counts a message as in flight before it finds it too large, and for good. */
    if (size >= session->too_large ||
        size + strlen(topic) + PUBLISH_OVERHEAD > session->packet_max) {
        note_too_large(session, topic, size);
        return;
    }
    if (is_suspect && !limits_allow(limits, topic, size)) {
        return;
    }
    struct sent *message = in_flight_add(
        &session->messages, (struct sent){
                                .subject = memory_copy_text(topic),
                                .size = size,
                                .patience_ms = patience_ms(connection, size),
                                .latest_ms = CLOCK_NEVER,
                                .is_suspect = is_suspect,
                                .is_one_off = is_one_off,
                                .delivery = delivery,
                                .qos = delivery != DELIVERY_UNCONFIRMED && session->qos_max > 0,
                            });
    mosquitto_property *properties = NULL;

    if (delivery == DELIVERY_EXPIRING && connection->dialect.version_5) {
        mosquitto_property_add_int32(&properties, MQTT_PROP_MESSAGE_EXPIRY_INTERVAL,
                                     KEEPALIVES_UNTIL_GONE *
                                         (uint32_t)connection->broker->keepalive_s);
    }
    cork(session, true);
    const int error = mosquitto_publish_v5(session->client, &message->id, topic, (int)size, payload,
                                           message->qos, retained && session->retains, properties);
    mosquitto_property_free_all(&properties);
    if (error == MOSQ_ERR_INVAL || error == MOSQ_ERR_MALFORMED_UTF8) {
        note_refusal(connection, message, "MQTT does not allow such a topic");
        in_flight_remove(&session->messages, message);
    } else {
        session_check(session, error);
    }
}

void connection_subscribe(struct connection *connection, char *const filters[], size_t count)
{
    if (connection_is_up(connection)) {
        filters_subscribe(&connection->session.filters, filters, count);
        connection->session.replay_is_over = false;
        send_filters(connection);
    }
}

void connection_unsubscribe(struct connection *connection, char *const filters[], size_t count)
{
    if (connection_is_up(connection)) {
        filters_unsubscribe(&connection->session.filters, filters, count);
        send_filters(connection);
    }
}

bool connection_is_answered(const struct connection *connection)
{
    return connection_is_up(connection) && filters_are_answered(&connection->session.filters);
}

bool connection_has_retained(const struct connection *connection)
{
    return connection_is_up(connection) && connection->session.replay_is_over;
}

bool connection_flags_replays(const struct connection *connection)
{
    const struct session *session = &connection->session;

    return session->filters.replayed_ms != 0 || (session->up && !session->retains);
}
