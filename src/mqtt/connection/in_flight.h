/* The messages, or the filters, of one session that await the broker's answer, oldest first. */
#ifndef MQTT_CONNECTION_IN_FLIGHT_H
#define MQTT_CONNECTION_IN_FLIGHT_H

#include "mqtt/connection.h"
#include "mqtt/connection/limits.h"

#include <sys/queue.h>

struct sent {
    TAILQ_ENTRY(sent) order;
    int id;              /* of its packet */
    char *subject;       /* see struct limits */
    size_t size;         /* of a message's payload */
    int64_t patience_ms; /* for its answer, once it is the oldest */
    int64_t latest_ms;   /* for its answer in any case, or CLOCK_NEVER */
    bool is_suspect;     /* it may have ended an earlier session */
    bool is_one_off;     /* no other session repeats it, so it is never held back */

    char *filter;           /* or NULL for a message */
    enum delivery delivery; /* of a message */
    int qos;                /* at 0, the library reports a message once it is written */
};

struct in_flight {
    TAILQ_HEAD(, sent) all;
    size_t count;
    size_t bytes;
    size_t suspects;
    int64_t due_ms; /* when the oldest is overdue, or CLOCK_NEVER */
};

void in_flight_init(struct in_flight *in_flight);
void in_flight_clear(struct in_flight *in_flight);

/* Takes over the subject and the filter. Returns the entry. */
struct sent *in_flight_add(struct in_flight *in_flight, struct sent sent);

/* The oldest with this id, or NULL. */
struct sent *in_flight_find(const struct in_flight *in_flight, int id);
void in_flight_remove(struct in_flight *in_flight, struct sent *sent);

size_t in_flight_count(const struct in_flight *in_flight, enum delivery delivery);

/* After a hang-up. True if something is held back from now on. */
bool in_flight_blame(const struct in_flight *in_flight, struct limits *limits, int64_t now_ms);

#endif
