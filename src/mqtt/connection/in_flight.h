/* The messages of one session that await their acknowledgement, oldest first. Zeroed is empty. */
#ifndef MQTT_CONNECTION_IN_FLIGHT_H
#define MQTT_CONNECTION_IN_FLIGHT_H

#include "mqtt/connection.h"
#include "mqtt/connection/limits.h"

#include <stdint.h>

struct sent_message {
    int id; /* the library's */
    char *topic;
    size_t size;
    enum delivery delivery;
    int qos;      /* at 0, the library reports it once it is written */
    bool suspect; /* it may have ended an earlier session */
};

struct in_flight {
    struct sent_message *at;
    size_t count;
    size_t bytes;
    int64_t oldest_since_ms; /* when at[0] became the oldest */
};

/* Takes over the topic. The pointer lasts until the next call. */
struct sent_message *in_flight_add(struct in_flight *in_flight, struct sent_message message);

/* NULL for an unknown id. */
struct sent_message *in_flight_find(const struct in_flight *in_flight, int id);
void in_flight_remove(struct in_flight *in_flight, struct sent_message *message);
void in_flight_clear(struct in_flight *in_flight);

size_t in_flight_count(const struct in_flight *in_flight, enum delivery delivery);

/* A result is sent only once, so it cannot end every session, and is never held back. */
bool delivery_may_be_held_back(enum delivery delivery);

/* Few are on their way, and none of them is a suspect. */
bool in_flight_has_room(const struct in_flight *in_flight);

/* After a hang-up. True if a message is held back from now on. */
bool in_flight_blame(const struct in_flight *in_flight, struct limits *limits, int64_t now_ms);

#endif
