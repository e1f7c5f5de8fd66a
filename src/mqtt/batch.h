/* The requests of one command to one display, from an MQTT message or from the command line. */
#ifndef MQTT_BATCH_H
#define MQTT_BATCH_H

#include "mqtt/payload.h"

/* The caller sets the first four members, and zeroes the rest. */
struct batch {
    const struct display_config *display; /* only its settings and input labels are used */
    struct request blank;                 /* what all requests have in common: id and arrival */
    void (*refuse)(void *context, const struct result *refusal);
    void *context;

    struct request *requests; /* in running order: power ON first, power OFF last */
    size_t count;
};

/* Each adds a request, or calls refuse() and returns false. A get of NULL reads everything. */
bool batch_add_get(struct batch *batch, const char *property);
bool batch_add_set(struct batch *batch, const char *property, const char *payload, size_t size);
bool batch_add_member(struct batch *batch, const cJSON *member);

void batch_free(struct batch *batch);

#endif
