/*
 * An MQTT client that records every message in order. It reads only while one of its functions
 * waits, and does not reconnect: after a broker's restart, connect a new one.
 */
#ifndef SUPPORT_CLIENT_H
#define SUPPORT_CLIENT_H

#include "support/broker.h"

#include <cjson/cJSON.h>

struct mosquitto;
struct client;

struct received {
    size_t number; /* its place among all that the client got */
    char *topic;
    char *payload; /* with a NUL behind it */
    size_t size;
    int qos;
    bool retained;
    int64_t arrived_us;
    cJSON *json; /* NULL if the payload is not JSON */
    bool taken;
};

/* Returns once it is subscribed, at QoS 1. filter may be NULL. */
struct client *client_connect(const struct broker *broker, const char *filter);

/* prepare sets a login, TLS or a protocol version. */
struct client *client_connect_with(uint16_t port, const char *filter,
                                   void (*prepare)(struct mosquitto *));
void client_subscribe(struct client *client, const char *filter);

/* Returns once the broker has it. */
void client_publish(struct client *client, const char *topic, const char *payload);
void client_publish_bytes(struct client *client, const char *topic, const void *payload,
                          size_t size, bool retain);

/* At QoS 0, for a flood. */
void client_send(struct client *client, const char *topic, const char *payload);

/* A round trip to the broker. What it had sent before is then recorded, up to its window of 20
 * messages at QoS 1; this repeats until nothing more comes. */
void client_sync(struct client *client);

/* Takes the oldest message that fits the filter and was not taken yet, waiting for one. */
const struct received *client_next(struct client *client, const char *filter);

/* Marks all that has come as taken. */
void client_skip(struct client *client);

/* These wait until the topic's newest message has this payload, or this value as message_key()
 * gives it. */
const struct received *client_await(struct client *client, const char *topic, const char *payload);
const struct received *client_await_key(struct client *client, const char *topic, const char *key,
                                        const char *value);

/* Publishes on BASE/NAME/set... or BASE/NAME/get..., and takes the next new BASE/NAME/result. */
const struct received *client_command(struct client *client, const char *topic,
                                      const char *payload);

/* Of what is recorded; these do not wait. client_message() is NULL past the last. */
size_t client_count(const struct client *client, const char *filter);
const struct received *client_newest(const struct client *client, const char *filter);
const struct received *client_message(const struct client *client, size_t number);

/* What a new subscriber gets on this topic, or NULL. */
const char *broker_retained(const struct broker *broker, const char *topic);

/* How many retained topics fit the filter. */
size_t broker_retained_count(const struct broker *broker, const char *filter);

/* The value at a key such as "last_result.status": a string bare, all else as JSON; or NULL. */
const char *message_key(const struct received *message, const char *key);

#define assert_key(message, key, value) check_key(message, key, value, __FILE__, __LINE__)
void check_key(const struct received *message, const char *key, const char *value, const char *file,
               int line);

#endif
