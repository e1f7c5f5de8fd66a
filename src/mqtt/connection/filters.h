/*
 * One session's requests to subscribe and unsubscribe: those that wait for their turn, those that
 * await their answer, and those that the broker refused. Zeroed is empty.
 */
#ifndef MQTT_CONNECTION_FILTERS_H
#define MQTT_CONNECTION_FILTERS_H

#include "mqtt/connection.h"
#include "mqtt/connection/library.h"
#include "mqtt/connection/limits.h"

struct filters {
    struct filter *at;
    size_t count;
    size_t open; /* how many are waiting or unanswered */
    size_t refusals;
    int64_t retry_ms; /* when the refused ones are asked for again, or 0 */
};

void filters_clear(struct filters *filters);

void filters_subscribe(struct filters *filters, char *const texts[], size_t count);
void filters_unsubscribe(struct filters *filters, char *const texts[], size_t count);

/* Sends those whose turn has come, to be answered by due_ms. Returns the library's error. */
int filters_send(struct filters *filters, struct mosquitto *client, const struct limits *limits,
                 int64_t due_ms);

/* codes is the broker's answer to each filter of a SUBSCRIBE, and NULL for an UNSUBSCRIBE. */
void filters_note_answer(struct filters *filters, struct limits *limits,
                         const struct connection_listener *listener, int packet, const int codes[],
                         size_t count);

/* Puts the refused ones back in line. */
void filters_retry(struct filters *filters);

/* When the oldest unanswered request is overdue, or CLOCK_NEVER. */
int64_t filters_due_ms(const struct filters *filters);

/* After a session that ended with requests open. True if a filter is held back from now on. */
bool filters_blame(const struct filters *filters, struct limits *limits, int64_t now_ms);

#endif
