/* The inside of a connection: connection.c decides when to try, and a session talks. */
#ifndef MQTT_CONNECTION_SESSION_H
#define MQTT_CONNECTION_SESSION_H

#include "mqtt/connection/dial.h"
#include "mqtt/connection/filters.h"

enum {
    ANSWER_MS = 4000 /* for one address to accept, and again for the CONNACK */
};

/* What begins anew with each attempt. */
struct session {
    struct dial *dial;
    struct mosquitto *client;
    bool up;
    int64_t began_ms;
    int error;                   /* the library's first; ends the session */
    int refusal;                 /* the code of a CONNACK or DISCONNECT; ends it too */
    char cause[DIAL_CAUSE_SIZE]; /* where the library's log tells more */

    int64_t ping_check_ms;
    uint32_t packet_max; /* the broker's limits */
    uint8_t qos_max;
    size_t in_flight;
    bool corked;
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
    char logged_cause[DIAL_CAUSE_SIZE]; /* empty unless an outage is on */
};

bool connection_speaks_5(const struct connection *connection);

/* Keeps the first of the library's errors. */
void session_check(struct session *session, int error);
bool session_has_failed(const struct session *session);

/* Takes over the client of a dial that has ended. */
void session_finish_dial(struct connection *connection, int64_t now_ms);

/* While corked, the kernel gathers what is published into as few packets as it can. */
void session_cork(struct session *session, bool corked);

/* Reads, writes and keeps the session alive. */
void session_exchange(struct connection *connection, short revents, int64_t now_ms);

#endif
