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

static void choose_dialect(struct connection *connection, bool qos_1)
{
    connection->dialect =
        (struct dialect){.version_5 = connection->broker->protocol != BROKER_PROTOCOL_311,
                         .qos_1 = qos_1,
                         .retain = true};
    connection->is_guessed = !qos_1;
}

struct connection *connection_new(const struct mqtt_config *broker,
                                  const struct connection_options *options,
                                  const struct connection_listener *listener)
{
    struct connection *connection = memory_new(1, sizeof(*connection));

    connection->broker = broker;
    connection->outage = (struct outage){.broker = broker, .ends_ms = CLOCK_NEVER};
    connection->options = (struct connection_options){
        options->client_id != NULL ? memory_copy_text(options->client_id) : new_client_id(),
        memory_copy_optional(options->will_topic), options->packet_max};
    connection->listener = *listener;
    choose_dialect(connection, true);
    session_init(&connection->session);
    limits_forget(&connection->limits);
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
    free(connection->options.client_id);
    free(connection->options.will_topic);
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
             explain(connection), is_login ? login_hint(connection->broker->password) : "");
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
    if (dialect->version_5 && connection->broker->protocol == BROKER_PROTOCOL_AUTO &&
        (gave_no_cause || session->refusal == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION)) {
        dialect->version_5 = false;
    } else if (dialect->qos_1 && (session->refusal == MQTT_RC_QOS_NOT_SUPPORTED ||
                                  (hung_up && connection->options.will_topic != NULL))) {
        dialect->qos_1 = false;
    } else if (dialect->retain && session->refusal == MQTT_RC_RETAIN_NOT_SUPPORTED) {
        dialect->retain = false;
    } else {
        return false;
    }
    connection->is_guessed = connection->is_guessed || gave_no_cause;
    return true;
}

/* Returns whether the next session will avoid what may have ended this one. */
static bool blame(struct connection *connection, int64_t now_ms)
{
    const struct session *session = &connection->session;
    struct limits *limits = &connection->limits;

    if (!session->up) {
        /* The broker may come back with other settings. */
        limits_hurry(limits);
        limits->largest_taken = 0;
        return false;
    }
    limits->single_filters |= session->filters.sent.count > 0;
    const bool filter_blamed = in_flight_blame(&session->filters.sent, limits, now_ms);
    return (!session->lost_acknowledgement &&
            in_flight_blame(&session->messages, limits, now_ms)) ||
           filter_blamed;
}

/* Some brokers lose acknowledgements, and some hang up on QoS 1 as such. So after two such sessions
 * every other one is at QoS 0, until one lasts. */
static bool doubts_qos_1(struct connection *connection, bool blamed_other, int64_t lasted_ms)
{
    const struct session *session = &connection->session;
    unsigned *count = &connection->unacknowledged_sessions;

    if (!session->up || !connection->dialect.qos_1) {
        return false;
    }
    if (blamed_other || lasted_ms >= ONE_FAULT_MS ||
        (session->got_acknowledgement && !session->lost_acknowledgement)) {
        *count = session->lost_acknowledgement;
    } else if (session->messages.count > 0) {
        ++*count;
    }
    return *count >= 2;
}

static void back_off(struct connection *connection, int64_t from_ms)
{
    /* The clock's low digits keep the bridges of a fleet out of step. */
    const int64_t jitter_ms = clock_now_us() % (connection->backoff_ms / 5);

    connection->due_ms = from_ms + connection->backoff_ms + jitter_ms;
    connection->backoff_ms = earlier(connection->backoff_ms * 2, BACKOFF_LAST_MS);
}

static void close_session(struct connection *connection)
{
    struct session *session = &connection->session;

    if (session->up && connection->listener.ended != NULL) {
        connection->listener.ended(connection->listener.context,
                                   in_flight_count(&session->messages, DELIVERY_EVENT),
                                   in_flight_count(&session->messages, DELIVERY_OPTIONAL));
    }
    session_close(session);
}

static void end_session(struct connection *connection, int64_t now_ms)
{
    const struct session *session = &connection->session;
    const int64_t lasted_ms = now_ms - session->began_ms;

    if (simplify_dialect(connection)) {
        connection->due_ms = now_ms;
    } else {
        report_failure(connection, lasted_ms);
        const bool blamed = blame(connection, now_ms);
        if (blamed ||
            (session->up && (lasted_ms >= STEADY_MS || connection->outage.short_sessions == 1))) {
            connection->backoff_ms = BACKOFF_FIRST_MS;
        }
        back_off(connection, session->up ? now_ms : session->began_ms);
        if (session->up && !connection->is_guessed && lasted_ms >= ONE_FAULT_MS) {
            connection->fuller_dialect = (struct retry){0};
        }
        choose_dialect(connection, !doubts_qos_1(connection, blamed, lasted_ms));
    }
    close_session(connection);
}

/* Only a client with a will, which is to say a bridge, can begin again at any time. */
static int64_t dialect_retry_ms(const struct connection *connection)
{
    return connection->is_guessed && connection->options.will_topic != NULL &&
                   connection_is_drained(connection)
               ? later(connection->session.steady_ms, connection->fuller_dialect.due_ms)
               : CLOCK_NEVER;
}

static int64_t limits_retry_ms(const struct connection *connection)
{
    return later(connection->session.steady_ms, connection->limits.due_ms);
}

static void retry(struct connection *connection, int64_t now_ms)
{
    if (now_ms >= limits_retry_ms(connection)) {
        log_info("trying again what was held back from the broker");
        limits_release(&connection->limits, now_ms);
        connection->listener.connected(connection->listener.context);
    }
    if (now_ms >= dialect_retry_ms(connection)) {
        log_info("connecting again, to see if the broker takes MQTT 5 or QoS 1 now");
        if (!connection->dialect.qos_1) {
            limits_forget(&connection->limits); /* the suspects of QoS 1 have all passed */
        }
        mosquitto_disconnect(connection->session.client);
        close_session(connection);
        choose_dialect(connection, true);
        connection->due_ms = now_ms;
    }
}

static void start_dial(struct connection *connection, int64_t now_ms)
{
    struct session *session = &connection->session;

    session->began_ms = now_ms;
    session->dial =
        dial_start(connection->broker, &connection->options, &connection->dialect, session->cause);
    connection->due_ms = now_ms + ANSWER_MS;
    session_check(session, session->dial != NULL ? MOSQ_ERR_SUCCESS : MOSQ_ERR_NO_CONN);
}

void connection_reload(struct connection *connection, const struct mqtt_config *broker)
{
    connection->broker = connection->outage.broker = broker;
    connection->backoff_ms = BACKOFF_FIRST_MS;
    connection->session.steady_ms = 0;
    connection->fuller_dialect.due_ms = 0;
    limits_hurry(&connection->limits);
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
    if (connection_is_up(connection)) {
        due_ms =
            earlier(due_ms, earlier(limits_retry_ms(connection), dialect_retry_ms(connection)));
    }
    return session_has_failed(session) ? 0 : earlier(due_ms, connection->outage.ends_ms);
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
    } else if (session->up) {
        retry(connection, now_ms);
    }
    outage_advance(&connection->outage, &connection->dialect, now_ms);
}
