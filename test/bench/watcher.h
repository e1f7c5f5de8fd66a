/*
 * The benchmark's MQTT client. It sends commands, and keeps count of what the displays named lan,
 * lan_N or lan-N publish. A result that is lost, repeated or not the expected ACK fails the row.
 */
#ifndef BENCH_WATCHER_H
#define BENCH_WATCHER_H

#include "bench/bare_client.h"
#include "codecs/profile.h"
#include "support/broker.h"

#include <stdio.h>

enum retained_kind {
    RETAINED_AVAILABILITY,
    RETAINED_STATE,
    RETAINED_INFO,
    RETAINED_DISCOVERY,
    RETAINED_KINDS,
};

struct sighting {
    bool online;
    bool read;       /* its state has the last property of a full read, and none remembered */
    bool identified; /* to Home Assistant, with what the first full read has found */
    bool ready;
    unsigned last_command; /* that it answered */
    size_t retained_bytes[RETAINED_KINDS];
    int64_t retained_us; /* when the last retained message came */
};

struct watcher {
    struct bare_client client;
    struct sighting *sightings;
    size_t displays;
    FILE *record;

    /* What shows that a display of the profile is ready. */
    const char *last_key; /* of its state */
    const char *identity; /* in its discovery */

    unsigned command;
    char expected[64];

    /* What there is to wait for. */
    size_t messages;
    size_t ready; /* displays that are online, read in full and announced */
    size_t results;
    size_t events;
    size_t bridges_gone;

    uint64_t bytes; /* of all topics and payloads */

    /* Of the last such payloads of a display. */
    size_t event_size;
    size_t telemetry_size;
};

/*
 * Subscribes to everything, or to results alone. The first is at QoS 0, since a default broker
 * drops what a QoS 1 subscriber lags by more than 1,000 messages. It lasts until the row ends.
 * Without a profile, no display counts as ready.
 */
struct watcher *watcher_of_all(const struct broker *broker, const struct profile *profile,
                               size_t displays);
struct watcher *watcher_of_results(const struct broker *broker, size_t displays);

/* Disconnects, so that the broker has no more work with it. */
void watcher_leave(struct watcher *watcher);

void watcher_await(struct watcher *watcher, const size_t *count, size_t wanted);
void watcher_listen(struct watcher *watcher, int64_t duration_ms);

/* Publishes a value, and returns the microseconds until that many displays have ACKed it. */
double watcher_command(struct watcher *watcher, const char *topic, const char *value,
                       size_t results);

/* Lists the messages between these two calls in a file, as bare/replay reads it. */
void watcher_record(struct watcher *watcher, const char *path);
void watcher_end_record(struct watcher *watcher);

/* Of the displays' newest retained topics and payloads of this kind. */
uint64_t watcher_retained_bytes(const struct watcher *watcher, enum retained_kind kind);

#endif
