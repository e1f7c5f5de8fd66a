/*
 * A command's own session with the broker. It asks for topics a few at a time, so that their
 * retained messages stay within the broker's queue, and knows when all of those have come.
 */
#ifndef CLI_BROKER_BROKER_CLIENT_H
#define CLI_BROKER_BROKER_CLIENT_H

#include "cli/options.h"
#include "mqtt/connection.h"

struct broker_client;

/* Called within broker_client_read() and broker_client_wait(). They may ask for more topics. */
struct broker_client_listener {
    void *context;
    void (*connected)(void *context); /* each session starts without a subscription */
    void (*received)(void *context, const struct mqtt_message *message);
};

/*
 * For the broker of the config file, or localhost if the default file is missing. base is --base,
 * or NULL. Returns NULL, with the cause printed, if either is wrong.
 */
struct broker_client *broker_client_new(const struct cli_arguments *arguments, const char *base,
                                        const struct broker_client_listener *listener);

/* Returns status, the command's exit status, unless the process has to end with it at once. */
int broker_client_finish(struct broker_client *client, int status);

/* The base topic, whose levels may be +. */
const char *broker_client_base(const struct broker_client *client);

/* Asks for the filter's retained messages, and if follow, for later ones. Takes over the filter. */
void broker_client_ask(struct broker_client *client, char *filter, bool follow);

/* Asks for the messages on topics that are not retained. Takes over the filter. */
void broker_client_follow(struct broker_client *client, char *filter);

/* Publishes a command. If the broker refuses it, the next wait fails. */
void broker_client_publish(struct broker_client *client, const char *topic, const char *payload);

/* Connected, and every retained message that was asked for has come. */
bool broker_client_is_complete(const struct broker_client *client);

/* Waits until it is complete. False, with the cause printed, if the broker fails or refuses. */
bool broker_client_read(struct broker_client *client);

/*
 * Waits for one event: until_ms, the broker, or input on other, which may be -1. False as above.
 * After broker_client_keep_trying(), a lost broker is reported and tried again instead.
 */
bool broker_client_wait(struct broker_client *client, int64_t until_ms, int other);
void broker_client_keep_trying(struct broker_client *client);

#endif
