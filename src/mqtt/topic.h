/* Every topic name. What these functions return is the caller's to free. */
#ifndef MQTT_TOPIC_H
#define MQTT_TOPIC_H

#include <stdbool.h>
#include <stddef.h>

#define TOPIC_BRIDGE "_bridge"
#define TOPIC_SET "set"
#define TOPIC_GET "get"
#define TOPIC_STATE "state"
#define TOPIC_RESULT "result"
#define TOPIC_EVENT "event"
#define TOPIC_AVAILABILITY "availability"
#define TOPIC_INFO "info"
#define TOPIC_TELEMETRY "telemetry"
#define TOPIC_BIRTH "status"

#define PAYLOAD_ONLINE "online"
#define PAYLOAD_OFFLINE "offline"

enum {
    TOPIC_NAME_SIZE = 256,
    KEEPALIVES_UNTIL_GONE = 3, /* for a bridge that has stopped repeating its "online" */
};

/* <base>/<name>/<tail> */
char *topic_display(const char *base, const char *name, const char *tail);

/* <base>/<name>/set/<property> */
char *topic_set(const char *base, const char *name, const char *property);

/* <base>/_bridge/<id>/<tail> */
char *topic_bridge(const char *base, const char *id, const char *tail);

/* <base>/_bridge/<id>/info/<page> */
char *topic_bridge_page(const char *base, const char *id, size_t page);

/* The topic on which Home Assistant says that it has started. */
char *topic_birth(const char *discovery_prefix);

struct topic_parts {
    size_t base_size; /* the length of the base within the topic, since base may hold a + */
    bool of_bridge;
    char name[TOPIC_NAME_SIZE]; /* of a display or group, or a bridge's ID */
    const char *tail;           /* within the topic */
};

/* False if the topic is not one of a display or bridge under base, whose levels may be +. */
bool topic_split(const char *base, const char *topic, struct topic_parts *parts);

/* For the tail "set/volume" and the level "set", "volume"; for "set", ""; otherwise NULL. */
const char *topic_below(const char *tail, const char *level);

#endif
