/* When to try the broker, in which dialect, and what a failure means. */
#include "mqtt/connection.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/random.h"
#include "mqtt/connection/session.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BACKOFF_FIRST_MS = 100,
    BACKOFF_LAST_MS = 4000,
    ONE_FAULT_MS = 60000, /* acknowledgements that are lost further apart have no common cause */
};

/* Some brokers refuse an empty ID. Every broker must take 23 letters and digits. */
static char *new_client_id(void)
{
    return memory_format("display2mqtt%011" PRIx64, random_number() & UINT64_C(0xFFFFFFFFFFF));
}

static struct dialect fullest_dialect(const struct connection *connection)
{
    return (struct dialect){.version_5 = connection->broker.protocol != BROKER_PROTOCOL_311,
                            .qos_1 = !limits_want_qos_0(&connection->limits),
                            .retain = true};
}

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
    connection->client_id =
        options->client_id != NULL ? memory_copy_text(options->client_id) : new_client_id();
    connection->will_topic = memory_copy_optional(options->will_topic);
    connection->packet_max = options->packet_max;
    connection->listener = *listener;
    connection->dialect = fullest_dialect(connection);
    connection->outage.broker = &connection->broker;
    connection->backoff_ms = BACKOFF_FIRST_MS;
    dial_reserve_thread();
    return connection;
}

void connection_free(struct connection *connection)
{
    if (connection_is_up(connection) && connection_is_drained(connection)) {
        mosquitto_disconnect(connection->session.client);
    }
    session_close(&connection->session);
    limits_forget(&connection->limits);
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
        return connection->dialect.version_5 ? mosquitto_reason_string(session->refusal)
                                             : mosquitto_connack_string(session->refusal);
    }
    if (session->cause[0] != '\0') {
        return session->cause;
    }
    if (session->error == MOSQ_ERR_KEEPALIVE) {
        return "it does not answer";
    }
    if (session->error == MOSQ_ERR_PROTOCOL || session->error == MOSQ_ERR_MALFORMED_PACKET) {
        return session->up
                   ? "it sent a packet that MQTT does not allow"
                   : "what it sent is not this version of MQTT; check port and tls, and protocol";
    }
    return session->up ? "the connection was closed"
                       : "it hung up without an answer; check port and tls, and whether it admits "
                         "this protocol, client ID, login, will, retained messages and certificate";
}

bool connection_is_out(const struct connection *connection)
{
    return connection->outage.is_on && !connection_is_up(connection);
}

/* A variable that was filled from a file often keeps the file's line end, which nobody sees. */
static const char *login_hint(const char *password)
{
    const size_t size = password != NULL ? strlen(password) : 0;

    return size > 0 && strchr("\r\n", password[size - 1]) != NULL
               ? " (the password ends in a line feed or carriage return; remove that line end)"
               : "";
}

static void report_failure(struct connection *connection, int64_t lasted_ms)
{
    const struct session *session = &connection->session;
    const bool is_login = session->refusal != 0 && !session->up;
    char cause[DIAL_CAUSE_SIZE];

    snprintf(cause, sizeof(cause), "%s%s%s", is_login ? "it refused the login: " : "",
             explain(connection), is_login ? login_hint(connection->broker.password) : "");
    if (connection->listener.failed != NULL) {
        connection->listener.failed(connection->listener.context, cause);
    } else if (session->up) {
        outage_note_loss(&connection->outage, cause, lasted_ms);
    } else {
        outage_note_failure(&connection->outage, cause,
                            session->refusal != 0 || session->error == MOSQ_ERR_TLS);
    }
}

/*
 * After a failed login, asks for less if that may help. Under MQTT 5 a broker names what it lacks.
 * Others hang up or stay silent: at MQTT 5 itself, or at a will with QoS 1.
 */
static bool simplify_dialect(struct connection *connection)
{
    const struct session *session = &connection->session;
    struct dialect *dialect = &connection->dialect;
    const bool gave_no_cause = session->refusal == 0 && session->cause[0] == '\0';
    const bool hung_up = gave_no_cause && session->error != MOSQ_ERR_KEEPALIVE;

    if (session->client == NULL || session->up) {
        return false;
    }
    if (dialect->version_5 && connection->broker.protocol == BROKER_PROTOCOL_AUTO &&
        (gave_no_cause || session->refusal == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION)) {
        dialect->version_5 = false;
    } else if (dialect->qos_1 && (session->refusal == MQTT_RC_QOS_NOT_SUPPORTED ||
                                  (hung_up && connection->will_topic != NULL))) {
        dialect->qos_1 = false;
    } else if (dialect->retain && session->refusal == MQTT_RC_RETAIN_NOT_SUPPORTED) {
        dialect->retain = false;
    } else {
        return false;
    }
    return true;
}

/* Returns whether the next session will avoid what may have ended this one. */
static bool learn_limits(struct connection *connection, int64_t lasted_ms)
{
    const struct session *session = &connection->session;
    struct limits *limits = &connection->limits;
    const bool was_idle = session->in_flight.count == 0 && session->filters.open == 0;

    if (!session->up || (was_idle && lasted_ms >= STEADY_MS)) {
        limits_forget(limits); /* the broker may come back with other settings */
        return false;
    }
    if (session->overdue == OVERDUE_MESSAGE) {
        limits->lost_acknowledgements =
            lasted_ms < ONE_FAULT_MS ? limits->lost_acknowledgements + 1 : 1;
        return false;
    }
    if (limits_blame_qos(limits, session->in_flight.count > 0, lasted_ms < STEADY_MS)) {
        return true;
    }
    const bool filter_blamed = filters_blame(&session->filters, limits);
    return in_flight_blame(&session->in_flight, limits) || filter_blamed;
}

static void back_off(struct connection *connection, int64_t from_ms)
{
    /* The clock's low digits keep the bridges of a fleet out of step. */
    const int64_t jitter_ms = clock_now_us() % (connection->backoff_ms / 5);

    connection->due_ms = from_ms + connection->backoff_ms + jitter_ms;
    connection->backoff_ms = earlier(connection->backoff_ms * 2, BACKOFF_LAST_MS);
}

static void end_session(struct connection *connection, int64_t now_ms)
{
    struct session *session = &connection->session;
    const int64_t lasted_ms = now_ms - session->began_ms;

    if (simplify_dialect(connection)) {
        connection->due_ms = now_ms;
    } else {
        report_failure(connection, lasted_ms);
        const bool learnt = learn_limits(connection, lasted_ms);
        if (learnt ||
            (session->up && (lasted_ms >= STEADY_MS || connection->outage.short_sessions == 1))) {
            connection->backoff_ms = BACKOFF_FIRST_MS;
        }
        back_off(connection, session->up ? now_ms : session->began_ms);
        connection->dialect = fullest_dialect(connection);
    }
    if (session->up && connection->listener.ended != NULL) {
        connection->listener.ended(connection->listener.context,
                                   in_flight_count(&session->in_flight, DELIVERY_EVENT),
                                   in_flight_count(&session->in_flight, DELIVERY_OPTIONAL));
    }
    session_close(session);
}

static void start_dial(struct connection *connection, int64_t now_ms)
{
    struct session *session = &connection->session;
    const struct connection_options options = {connection->client_id, connection->will_topic,
                                               connection->packet_max};

    session->began_ms = now_ms;
    session->dial = dial_start(&connection->broker, &options, &connection->dialect, session->cause);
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
    int64_t due_ms = connection->due_ms;

    *watch = (struct pollfd){.fd = -1, .events = POLLIN};
    if (session->dial != NULL) {
        watch->fd = dial_descriptor(session->dial);
    } else if (session->client != NULL) {
        due_ms = session_prepare(connection, watch);
    }
    if (connection->outage.ends_ms != 0) {
        due_ms = earlier(due_ms, connection->outage.ends_ms);
    }
    return session_has_failed(session) ? 0 : due_ms;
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
    outage_advance(&connection->outage, &connection->dialect, now_ms);
}
