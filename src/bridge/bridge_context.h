/* What all parts of a running bridge share. They live on one thread. */
#ifndef BRIDGE_BRIDGE_CONTEXT_H
#define BRIDGE_BRIDGE_CONTEXT_H

#include "bridge/emptied.h"
#include "mqtt/connection.h"

enum {
    INSTANCE_SIZE = 17
};

/* A reload may replace config and connection, so no part keeps a pointer to either. */
struct bridge_context {
    struct config *config;
    struct connection *connection;
    struct emptied *emptied;
    char instance[INSTANCE_SIZE]; /* tells apart two bridges that were given one ID */
};

/* A hash of the machine and the config's path. */
void bridge_context_set_instance(struct bridge_context *context);

/* Publishes on a topic of the display with this name or, for NULL, of the bridge. */
void bridge_context_publish(const struct bridge_context *context, const char *name,
                            const char *tail, const char *payload, enum delivery delivery);

/* Takes over topic and payload. hash, unless NULL, is that of what was last sent there, or 0: the
 * same is not sent again. Returns whether it has published. */
bool bridge_context_retain(const struct bridge_context *context, char *topic, char *payload,
                           uint64_t *hash);

/* Takes over topic, whose retained message it clears. */
void bridge_context_clear(const struct bridge_context *context, char *topic);

/* Takes over filter. */
void bridge_context_subscribe(const struct bridge_context *context, char *filter);

/* NULL while discovery is off. */
const char *bridge_context_discovery_prefix(const struct config *config);

#endif
