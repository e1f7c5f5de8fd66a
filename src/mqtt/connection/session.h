/* The inside of a connection: connection.c decides when and how to try, and session.c talks. */
#ifndef MQTT_CONNECTION_SESSION_H
#define MQTT_CONNECTION_SESSION_H

#include "mqtt/connection/dial.h"
#include "mqtt/connection/filters.h"
#include "mqtt/connection/outage.h"

enum {
    ANSWER_MS = 4000 /* for one address to accept, and again for the CONNACK */
};

/* What begins anew with each attempt. */
struct session {
    struct dial *dial;
    struct mosquitto *client;
    bool up;
    int64_t began_ms;
    int64_t steady_ms; /* from when it may be risked on a retry */
    int error;         /* the library's first; ends the session */
    int refusal;       /* the code of a CONNACK or DISCONNECT; ends it too */
    bool lost_acknowledgement;
    bool got_acknowledgement;
    char cause[DIAL_CAUSE_SIZE]; /* where there is more to tell than the error */

    int64_t ping_check_ms;
    uint32_t packet_max; /* the limits that the broker states */
    size_t too_large;    /* the smallest payload that it has refused as that */
    uint8_t qos_max;
    uint8_t retains;

    struct in_flight messages;
    bool logged_refused_message;
    bool logged_too_large;
    bool corked;
    struct filters filters;
    bool replay_is_over;
};

struct connection {
    const struct mqtt_config *broker;
    struct connection_options options; /* with texts of its own */
    struct connection_listener listener;

    struct session session;
    struct dialect dialect; /* of this attempt */
    bool is_guessed;        /* it is less than the fullest, and the broker has not asked for that */
    struct retry fuller_dialect;
    unsigned unacknowledged_sessions; /* at QoS 1, in a row */
    struct limits limits;
    struct outage outage;
    int64_t due_ms;
    int64_t backoff_ms;
};

/* Keeps the first of the library's errors. */
void session_check(struct session *session, int error);
bool session_has_failed(const struct session *session);

/* Takes over the client of a dial that has ended. */
void session_finish_dial(struct connection *connection, int64_t now_ms);

/* For a session with a client: connection_prepare() and connection_service(). */
int64_t session_prepare(struct connection *connection, struct pollfd *watch);
void session_exchange(struct connection *connection, short revents, int64_t now_ms);

void session_init(struct session *session);

/* Leaves it ready for the next attempt. */
void session_close(struct session *session);

#endif
