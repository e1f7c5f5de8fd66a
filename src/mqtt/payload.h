/* The value of a set, in every form that users write: words, JSON, schedules and input labels. */
#ifndef MQTT_PAYLOAD_H
#define MQTT_PAYLOAD_H

#include "config/config.h"
#include "link/request.h"

#include <cjson/cJSON.h>

enum {
    PAYLOAD_MAX = 4096
};

/* An item from json_parse(), or else any bytes. */
struct payload {
    const cJSON *json;
    const char *bytes;
    size_t size;
};

/* Fills in the intent of a request that has passed request_address(), or else the refusal. */
bool payload_read(const struct display_config *display, const struct payload *payload,
                  struct request *request, struct result *refusal);

/* Reads one member of a schedule's object. Without a display, no input label is resolved. */
bool payload_read_schedule_key(const struct display_config *display,
                               const struct property *property, const cJSON *member,
                               struct schedule *schedule);

/* For bytes that payload_read() has taken: the same value as a member of a JSON set. */
cJSON *payload_as_json(const struct property *property, const struct payload *payload);

struct result payload_refuse_size(const struct request *request, size_t size);

#endif
