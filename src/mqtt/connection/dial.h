/*
 * One attempt to reach the broker. libmosquitto's name lookup and connect block without a timeout,
 * so they run on another thread, which then hands the client over. Each attempt has a new
 * client, so that nothing is left over from an earlier session.
 */
#ifndef MQTT_CONNECTION_DIAL_H
#define MQTT_CONNECTION_DIAL_H

#include "mqtt/connection.h"
#include "mqtt/connection/library.h"

enum {
    DIAL_CAUSE_SIZE = 256
};

/* What an attempt asks of the broker. Some refuse a client that asks for more than they have. */
struct dialect {
    bool version_5;
    bool qos_1;
    bool retain;
};

struct dial;

/* Starts the thread early: by the time the broker is lost, workers may have taken all threads. */
void dial_reserve_thread(void);

/* NULL with the cause on failure. A process makes one attempt at a time. */
struct dial *dial_start(const struct mqtt_config *broker, const struct connection_options *options,
                        const struct dialect *dialect, char cause[DIAL_CAUSE_SIZE]);

/* Readable when dial_finish() will not wait. */
int dial_descriptor(const struct dial *dial);

/* Gives up on the address being tried, in favour of the host's next one. */
void dial_hurry(struct dial *dial);

/* Ends the attempt. Returns a client whose CONNECT is on its way, or NULL with the cause. */
struct mosquitto *dial_finish(struct dial *dial, char cause[DIAL_CAUSE_SIZE]);

/* An attempt that is still under way keeps its thread, which then cleans up and ends. */
void dial_abandon(struct dial *dial);

/* Why TLS failed shows only in the library's log. This keeps its first error in an empty cause. */
void dial_note_error(char cause[DIAL_CAUSE_SIZE], int level, const char *text);

#endif
