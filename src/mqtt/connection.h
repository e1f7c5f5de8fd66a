/*
 * A connection to the broker that comes back by itself, for ever. No call blocks. It belongs to
 * one thread, whose loop is:
 *
 *     int64_t deadline_ms = connection_prepare(connection, &watch);
 *     poll(&watch, 1, clock_poll_timeout(deadline_ms));
 *     connection_service(connection, watch.revents);
 *
 * Every session starts clean: subscribe and publish again after each connected(). Every wait on the
 * broker has a deadline, past which the session ends.
 */
#ifndef MQTT_CONNECTION_H
#define MQTT_CONNECTION_H

#include "config/config.h"

#include <poll.h>

enum {
    CONNECTION_DESCRIPTORS = 8, /* at most, while it connects */
    CONNECTION_BATCH = 100, /* filters asked for at once, so that no broker drops their replay */
};

struct connection;

struct mqtt_message {
    const char *topic;
    const char *payload; /* followed by a NUL; empty where a retained topic was cleared */
    size_t size;
    bool retained; /* a replay on subscribing */
};

/* Called within connection_service(). They may publish and subscribe, but not free. */
struct connection_listener {
    void *context;

    /* Also within a session, when what was held back may be tried again. */
    void (*connected)(void *context);
    void (*received)(void *context, const struct mqtt_message *message);

    /* A session has ended with so many messages of DELIVERY_EVENT and of DELIVERY_OPTIONAL
     * unacknowledged. They are not sent again. May be NULL. */
    void (*ended)(void *context, size_t events, size_t optional);

    /* An attempt failed or the session ended. May be NULL: the outage is then logged. */
    void (*failed)(void *context, const char *cause);

    /* The broker has refused a topic or filter. True if the listener can do without it, and has
     * told of that: it is then not logged, counted or tried again. May be NULL. */
    bool (*refused)(void *context, const char *topic, const char *cause, bool is_filter);
};

struct connection_options {
    char *client_id;     /* NULL for a random one */
    char *will_topic;    /* gets a retained "offline"; NULL for none */
    uint32_t packet_max; /* under MQTT 5 the broker drops larger packets; 0 for no limit */
};

/* Keeps the pointer to broker, whose client_id and base_topic it does not use. Copies the rest. */
struct connection *connection_new(const struct mqtt_config *broker,
                                  const struct connection_options *options,
                                  const struct connection_listener *listener);

/* Does not wait. The will is sent only if the broker has not acknowledged every message. */
void connection_free(struct connection *connection);

/*
 * Call it before leaving main(). An attempt that was given up may still be inside OpenSSL,
 * which exit() would dismantle under it; this then ends the process at once. Otherwise it returns.
 */
void connection_exit_safely(int status);

/* Fills in what to poll for, and returns when connection_service() is due at the latest. */
int64_t connection_prepare(struct connection *connection, struct pollfd *watch);
void connection_service(struct connection *connection, short revents);

/* broker replaces an equal one. Cuts the back-off short, and the wait of all that is held back. */
void connection_reload(struct connection *connection, const struct mqtt_config *broker);

bool connection_is_up(const struct connection *connection);

/* Down, and logged as that. A first attempt that is still under way is no outage. */
bool connection_is_out(const struct connection *connection);

/* A filter or an erasure is held back, and perhaps only for a passing fault. What the broker
 * retains is then not known, and should not be overwritten yet. */
bool connection_is_in_doubt(const struct connection *connection);

/* Up, and few enough messages are on their way. Publishing only then keeps memory bounded. */
bool connection_has_room(const struct connection *connection);

/* No message awaits its acknowledgement. */
bool connection_is_drained(const struct connection *connection);

enum delivery {
    DELIVERY_RETAINED,    /* QoS 1 */
    DELIVERY_EXPIRING,    /* likewise, and under MQTT 5 it is gone after three keepalives */
    DELIVERY_EVENT,       /* QoS 1 */
    DELIVERY_OPTIONAL,    /* QoS 1, and held back if the broker keeps hanging up on its topic */
    DELIVERY_UNCONFIRMED, /* QoS 0 */
};

/* Does nothing while the connection is down, or for a message that the broker cannot take. */
void connection_publish(struct connection *connection, const char *topic, const char *payload,
                        enum delivery delivery);

/* At QoS 0, for up to CONNECTION_BATCH filters. One that is refused is logged and tried again. */
void connection_subscribe(struct connection *connection, char *const filters[], size_t count);
void connection_unsubscribe(struct connection *connection, char *const filters[], size_t count);

/* Up, and the broker has answered every subscribe and unsubscribe. */
bool connection_is_answered(const struct connection *connection);

/*
 * Up, and the retained messages of every subscription so far have come, as far as one can tell:
 * the broker has been silent for up to 2 s. To read topics once, subscribe, and
 * unsubscribe when all have come or this holds. A topic that has not come may still exist.
 */
bool connection_has_retained(const struct connection *connection);

/* Whether a message without the retain flag is surely new, which it is not on ioBroker. True once
 * a message of this session has had the flag, and on a broker that retains nothing. */
bool connection_flags_replays(const struct connection *connection);

#endif
