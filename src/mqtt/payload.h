/* The value of a set, in every form that users write: words, JSON, schedules and input labels. */
#ifndef MQTT_PAYLOAD_H
#define MQTT_PAYLOAD_H

#include "config/config.h"
#include "link/request.h"

#include <cjson/cJSON.h>

enum {
    PAYLOAD_MAX = 4096
};

/*
 * Both fill in the intent of a request that has passed request_address(), or return false with the
 * refusal. payload is any bytes, and may be NULL if size is 0. item comes from json_parse().
 */
bool payload_read(const struct display_config *display, const char *payload, size_t size,
                  struct request *request, struct result *refusal);
bool payload_read_json(const struct display_config *display, const cJSON *item,
                       struct request *request, struct result *refusal);

struct result payload_refuse_size(const struct request *request, size_t size);

#endif
