/* Keeps the broker's subscriptions equal to the names that the bridge serves. Zeroed is empty. */
#ifndef BRIDGE_SUBSCRIPTIONS_H
#define BRIDGE_SUBSCRIPTIONS_H

#include "bridge/bridge_context.h"
#include "bridge/fleet.h"

struct subscriptions {
    struct table filters;
    size_t cursor;           /* those before it have been asked for */
    bool are_commands_asked; /* they go before what is only read back */
};

/* After a config is applied. Unsubscribes from what is no longer wanted. */
void subscriptions_update(struct subscriptions *subscriptions, const struct bridge_context *context,
                          const struct fleet *fleet);

/* For a new session. */
void subscriptions_restart(struct subscriptions *subscriptions);

/* Asks for the next batch when the last is answered. True once all have been answered, and no
 * old command can pass for a new one. */
bool subscriptions_advance(struct subscriptions *subscriptions, struct connection *connection);

/*
 * Whether a command for this name may be an old one, though it lacks the retain flag. That is so
 * just after subscribing, on a broker that has not shown that it flags what it replays.
 */
bool subscriptions_may_replay(const struct subscriptions *subscriptions,
                              const struct bridge_context *context, const char *name);

void subscriptions_free(struct subscriptions *subscriptions);

#endif
