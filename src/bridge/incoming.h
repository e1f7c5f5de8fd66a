/* What reaches the bridge: the broker's messages, and the news of the workers. */
#ifndef BRIDGE_INCOMING_H
#define BRIDGE_INCOMING_H

#include "bridge/bridge.h"

/* For a connection's listener; user is the bridge. */
void incoming_message(void *user, const struct mqtt_message *message);
bool incoming_refusal(void *user, const char *topic, const char *cause, bool is_filter);

/* Empties the outbox of its news. */
void incoming_news(struct bridge *bridge);

#endif
