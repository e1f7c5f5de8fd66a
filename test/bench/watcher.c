#include "bench/watcher.h"

#include "base/clock.h"
#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    SILENCE_MS = 1000
};

static const char *const retained_tails[RETAINED_KINDS] = {"/availability", "/state", "/info",
                                                           "/config"};

/* NULL for a topic that is not a display's. */
static struct sighting *sighting_of(const struct watcher *watcher, const char *topic)
{
    const char *name = strstr(topic, "/lan");
    const char *rest = name != NULL ? name + strlen("/lan") : NULL;
    const size_t number = rest == NULL ? 0 : *rest == '/' ? 1 : strtoul(rest + 1, NULL, 10);

    return number >= 1 && number <= watcher->displays ? &watcher->sightings[number - 1] : NULL;
}

static void take_result(struct watcher *watcher, struct sighting *sighting,
                        const struct mosquitto_message *message)
{
    if (strstr(message->payload, sighting ? watcher->expected : "\"status\":\"ACK\"") == NULL ||
        (sighting != NULL && sighting->last_command == watcher->command)) {
        harness_fail("expected one %s on %s, but got %s", watcher->expected, message->topic,
                     (const char *)message->payload);
    }
    if (sighting != NULL) {
        sighting->last_command = watcher->command;
    }
    watcher->results++;
}

static bool has_value(const char *state, const char *key)
{
    const char *found = strstr(state, key);

    return found != NULL && strncmp(found + strlen(key), "null", strlen("null")) != 0;
}

static void take_retained(struct watcher *watcher, struct sighting *sighting,
                          enum retained_kind kind, const struct mosquitto_message *message)
{
    const bool was_ready = sighting->ready;

    sighting->retained_bytes[kind] = strlen(message->topic) + (size_t)message->payloadlen;
    sighting->retained_us = clock_now_us();
    if (kind == RETAINED_AVAILABILITY) {
        sighting->online = strcmp(message->payload, "online") == 0;
    } else if (kind == RETAINED_STATE && watcher->last_key != NULL) {
        sighting->read = has_value(message->payload, watcher->last_key) &&
                         strstr(message->payload, "\"remembered\":[\"") == NULL;
    } else if (kind == RETAINED_DISCOVERY && watcher->identity != NULL) {
        sighting->identified = strstr(message->payload, watcher->identity) != NULL;
    }
    sighting->ready = sighting->online && sighting->identified && sighting->read &&
                      sighting->retained_bytes[RETAINED_INFO] > 0;
    watcher->ready = watcher->ready + sighting->ready - was_ready;
}

/* A baseline may send availability and info at once, since they need little or nothing read. */
static void record(const struct watcher *watcher, const struct sighting *sighting,
                   const struct mosquitto_message *message)
{
    const char *tail = strrchr(message->topic, '/');
    const bool waits = sighting != NULL &&
                       strcmp(tail, retained_tails[RETAINED_AVAILABILITY]) != 0 &&
                       strcmp(tail, retained_tails[RETAINED_INFO]) != 0;

    fprintf(watcher->record, "%td %d %d %s\n", waits ? sighting - watcher->sightings + 1 : 0,
            message->retain, message->payloadlen, message->topic);
}

static void on_message(void *context, const struct mosquitto_message *message)
{
    struct watcher *watcher = context;
    const char *topic = message->topic;
    const char *tail = strrchr(topic, '/');

    if (strstr(topic, "/set/") != NULL || strcmp(topic, "bare/go") == 0) {
        return;
    }
    watcher->messages++;
    watcher->bytes += strlen(topic) + (size_t)message->payloadlen;
    struct sighting *sighting = sighting_of(watcher, topic);

    if (watcher->record != NULL) {
        record(watcher, sighting, message);
    }
    if (watcher->displays == 0 || message->payload == NULL) {
        return;
    }
    if (strcmp(tail, "/result") == 0) {
        take_result(watcher, sighting, message);
    } else if (strcmp(tail, "/event") == 0) {
        watcher->events++;
        watcher->event_size = (size_t)message->payloadlen;
    } else if (sighting != NULL && strcmp(tail, "/telemetry") == 0) {
        watcher->telemetry_size = (size_t)message->payloadlen;
    } else if (sighting == NULL && strstr(topic, "/_bridge/") != NULL) {
        watcher->bridges_gone += strcmp(message->payload, "offline") == 0;
    }
    for (enum retained_kind kind = 0; sighting != NULL && kind < RETAINED_KINDS; kind++) {
        if (strcmp(tail, retained_tails[kind]) == 0) {
            take_retained(watcher, sighting, kind, message);
        }
    }
}

static void watcher_free(void *thing)
{
    struct watcher *watcher = thing;

    bare_client_close(&watcher->client);
    free(watcher->sightings);
    free(watcher);
}

static struct watcher *watcher_new(const struct broker *broker, size_t displays, const char *filter,
                                   int qos)
{
    struct watcher *watcher = memory_new(1, sizeof(*watcher));

    watcher->displays = displays;
    watcher->sightings = memory_new(displays, sizeof(struct sighting));
    bare_client_open(&watcher->client, broker->port, on_message, watcher);
    bare_client_subscribe(&watcher->client, filter, qos);
    return harness_defer(watcher_free, watcher);
}

struct watcher *watcher_of_all(const struct broker *broker, const struct profile *profile,
                               size_t displays)
{
    struct watcher *watcher = watcher_new(broker, displays, "#", 0);

    for (size_t i = 0; profile != NULL && i < profile->property_count; i++) {
        if (profile->properties[i].get != NULL) {
            watcher->last_key = textf("\"%s\":", profile->properties[i].name);
        }
    }
    if (profile != NULL) {
        watcher->identity =
            profile_property(profile, "serial") ? "\"serial_number\"" : "\"device\"";
    }
    return watcher;
}

struct watcher *watcher_of_results(const struct broker *broker, size_t displays)
{
    return watcher_new(broker, displays, "displays/+/result", 1);
}

void watcher_leave(struct watcher *watcher)
{
    mosquitto_disconnect(watcher->client.mosquitto);
}

void watcher_await(struct watcher *watcher, const size_t *count, size_t wanted)
{
    for (const int64_t deadline_ms = harness_deadline(); *count < wanted;) {
        bare_client_step(&watcher->client, SILENCE_MS);
        if (clock_now_ms() > deadline_ms) {
            harness_fail("something is lost: %zu of %zu came", *count, wanted);
        }
    }
}

void watcher_listen(struct watcher *watcher, int64_t duration_ms)
{
    for (const int64_t end_ms = clock_now_ms() + duration_ms; clock_now_ms() < end_ms;) {
        bare_client_step(&watcher->client, clock_poll_timeout(end_ms));
    }
}

double watcher_command(struct watcher *watcher, const char *topic, const char *value,
                       size_t results)
{
    const char *quote = isdigit((unsigned char)value[0]) ? "" : "\"";

    snprintf(watcher->expected, sizeof(watcher->expected), "\"value\":%s%s%s,\"status\":\"ACK\"",
             quote, value, quote);
    watcher->command++;
    watcher->results = 0;
    watcher->events = 0;
    const int64_t start_us = clock_now_us();

    bare_client_publish(&watcher->client, topic, value, strlen(value), 0, false);
    watcher_await(watcher, &watcher->results, results);
    return (double)(clock_now_us() - start_us);
}

void watcher_record(struct watcher *watcher, const char *path)
{
    watcher->messages = 0;
    watcher->bytes = 0;
    watcher->record = fopen(path, "we");
    if (watcher->record == NULL) {
        harness_fail("cannot write %s", path);
    }
}

void watcher_end_record(struct watcher *watcher)
{
    if (fclose(watcher->record) != 0) {
        harness_fail("cannot write the list of messages");
    }
    watcher->record = NULL;
}

uint64_t watcher_retained_bytes(const struct watcher *watcher, enum retained_kind kind)
{
    uint64_t bytes = 0;

    for (size_t i = 0; i < watcher->displays; i++) {
        bytes += watcher->sightings[i].retained_bytes[kind];
    }
    return bytes;
}
