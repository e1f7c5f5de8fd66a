/* One session's requests to subscribe and unsubscribe, from their turn to the end of the replay. */
#ifndef MQTT_CONNECTION_FILTERS_H
#define MQTT_CONNECTION_FILTERS_H

#include "mqtt/connection/in_flight.h"
#include "mqtt/connection/library.h"

struct filters {
    STAILQ_HEAD(, filter) waiting;
    struct in_flight sent;
    struct table refused; /* of texts */
    int64_t retry_ms;     /* when those are asked for again, or CLOCK_NEVER */
    bool logged_refusal;

    int64_t answered_ms; /* of the newest answer to a request */
    int64_t replayed_ms; /* of the newest message with the retain flag, or 0 */
    int64_t silence_ms;  /* that ends a replay, once there has been such a message */
};

void filters_init(struct filters *filters);
void filters_clear(struct filters *filters);

void filters_subscribe(struct filters *filters, char *const texts[], size_t count);
void filters_unsubscribe(struct filters *filters, char *const texts[], size_t count);

/* None waits for its turn, or for its answer. */
bool filters_are_answered(const struct filters *filters);

/* Sends those whose turn has come. Returns the library's error. */
int filters_send(struct filters *filters, struct mosquitto *client, const struct limits *limits,
                 int64_t patience_ms);

void filters_note_refusal(struct filters *filters, const char *text, const char *cause);

/* Puts the refused ones back in line. */
void filters_retry(struct filters *filters);

/*
 * No packet says that the retained messages have all been sent: some brokers send them well after
 * their answers, and some without the retain flag. So a replay ends with a silence after the last
 * answer, whose length follows from the flagged messages that the session has seen.
 */
void filters_note_replay(struct filters *filters, int64_t now_ms);
int64_t filters_replay_end_ms(const struct filters *filters);

#endif
