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

/*
 * Adds a set of the property, or without a value a get; without either, a get of everything.
 * False if it has called refuse() instead.
 */
bool batch_add(struct batch *batch, const char *property, const struct payload *value);

/* What batch_add() would make of it. request holds the blank to start from. */
bool batch_check(const struct display_config *display, const char *property,
                 const struct payload *value, struct request *request, struct result *refusal);

void batch_free(struct batch *batch);

#endif
