/* Decides what the bridge publishes next. */
#ifndef BRIDGE_OUTGOING_H
#define BRIDGE_OUTGOING_H

#include "bridge/bridge.h"

/* Publishes while the broker keeps up. Returns when to call it again, if nothing happens first. */
int64_t outgoing_publish(struct bridge *bridge, int64_t now_ms);

#endif
