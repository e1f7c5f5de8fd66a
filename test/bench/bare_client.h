/*
 * The least that makes a fast MQTT 5 client on loopback: libmosquitto in a poll() loop, with
 * NODELAY and QUICKACK. Both the baselines and the benchmark's own clients are this. Any failure
 * ends the program.
 */
#ifndef BENCH_BARE_CLIENT_H
#define BENCH_BARE_CLIENT_H

#include "mqtt/connection/library.h"

typedef void bare_receiver(void *context, const struct mosquitto_message *message);

struct bare_client {
    struct mosquitto *mosquitto;
    bare_receiver *receive;
    void *context;
    bool answered;    /* the last CONNECT or SUBSCRIBE */
    size_t in_flight; /* messages that the broker has not confirmed */
};

/* These two return once the broker has answered. Messages keep their publisher's retain flag. */
void bare_client_open(struct bare_client *client, int port, bare_receiver *receive, void *context);
void bare_client_subscribe(struct bare_client *client, const char *filter, int qos);

void bare_client_publish(struct bare_client *client, const char *topic, const char *payload,
                         size_t size, int qos, bool retain);

/* Waits for the broker, for ever with -1, and deals with what came. False if nothing did. */
bool bare_client_step(struct bare_client *client, int timeout_ms);

void bare_client_close(struct bare_client *client);

/* For a baseline program: logs "ready", and exits with 0 on SIGTERM from then on. */
void bare_ready(void);

#endif
