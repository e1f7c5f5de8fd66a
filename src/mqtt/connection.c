/* When to try the broker, with which version, and what to say when that fails. */
#include "mqtt/connection.h"

#include "base/clock.h"
#include "base/memory.h"
#include "mqtt/connection/session.h"

#include <mqtt_protocol.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BACKOFF_FIRST_MS = 100,
    BACKOFF_LAST_MS = 4000,
    STEADY_MS = 10000, /* a shorter session does not reset the back-off */
};

struct connection *connection_new(const struct mqtt_config *broker,
                                  const struct connection_options *options,
                                  const struct connection_listener *listener)
{
    struct connection *connection = memory_new(1, sizeof(*connection));

    connection->broker = (struct mqtt_config){
        .host = memory_copy_optional(broker->host),
        .port = broker->port,
        .username = memory_copy_optional(broker->username),
        .password = memory_copy_optional(broker->password),
        .keepalive_s = broker->keepalive_s,
        .protocol = broker->protocol,
        .tls = broker->tls,
        .ca_file = memory_copy_optional(broker->ca_file),
        .cert_file = memory_copy_optional(broker->cert_file),
        .key_file = memory_copy_optional(broker->key_file),
    };
    connection->client_id = memory_copy_optional(options->client_id);
    connection->will_topic = memory_copy_optional(options->will_topic);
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

static const char *explain(const struct connection *connection)
{
    const struct session *session = &connection->session;

    if (session->refusal != 0) {
        return connection_speaks_5(connection) ? mosquitto_reason_string(session->refusal)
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

bool connection_is_out(const struct connection *connection)
{
    return connection->logged_cause[0] != '\0';
}

/* An outage is logged at its start, and again only if the broker comes to refuse us. */
static void report_failure(struct connection *connection)
{
    const struct session *session = &connection->session;
    const bool refused = session->refusal != 0 || session->error == MOSQ_ERR_TLS;
    char cause[DIAL_CAUSE_SIZE];

    snprintf(cause, sizeof(cause), "%s%s",
             session->refusal != 0 && !session->up ? "it refused the login: " : "",
             explain(connection));
    if (connection->listener.failed != NULL) {
        connection->listener.failed(connection->listener.context, cause);
    } else if (!connection_is_out(connection) ||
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

static void start_dial(struct connection *connection, int64_t now_ms)
{
    struct session *session = &connection->session;
    const struct connection_options options = {connection->client_id, connection->will_topic,
                                               connection->packet_max};

    session->began_ms = now_ms;
    session->dial =
        dial_start(&connection->broker, &options, connection_speaks_5(connection), session->cause);
    connection->due_ms = now_ms + ANSWER_MS;
    session_check(session, session->dial != NULL ? MOSQ_ERR_SUCCESS : MOSQ_ERR_NO_CONN);
}

void connection_retry_now(struct connection *connection)
{
    connection->backoff_ms = BACKOFF_FIRST_MS;
    if (connection->session.dial == NULL && connection->session.client == NULL) {
        connection->due_ms = 0;
    }
}

int64_t connection_prepare(struct connection *connection, struct pollfd *watch)
{
    struct session *session = &connection->session;

    session_cork(session, false);
    *watch = (struct pollfd){.fd = -1, .events = POLLIN};
    if (session->dial != NULL) {
        watch->fd = dial_descriptor(session->dial);
    } else if (session->client != NULL) {
        watch->fd = mosquitto_socket(session->client);
        watch->events = POLLIN | POLLRDHUP | (mosquitto_want_write(session->client) ? POLLOUT : 0);
    }
    if (session_has_failed(session)) {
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
        session_exchange(connection, revents, now_ms);
    } else if (session->dial != NULL && revents != 0) {
        session_finish_dial(connection, now_ms);
    } else if (session->dial != NULL && now_ms >= connection->due_ms) {
        dial_hurry(session->dial);
        connection->due_ms = now_ms + ANSWER_MS;
    } else if (now_ms >= connection->due_ms) {
        start_dial(connection, now_ms);
    }
    if (session_has_failed(session)) {
        end_session(connection, now_ms);
    }
}
