/*
 * Puts a new config in place of the running one. If it needs a new session with the broker, what
 * would be left behind is first cleared in the old one, while the displays are served as before.
 */
#ifndef BRIDGE_RELOAD_H
#define BRIDGE_RELOAD_H

#include "bridge/bridge.h"

/* Zeroed is idle. */
struct reload {
    struct config *next; /* not NULL while the old session is being wound up */
    bool renames;        /* the bridge's own topics move */
    bool published_leaving;
    int64_t give_up_ms;
};

/* Takes over config. The reload is over when reload->next is NULL, which may be at once. */
void reload_begin(struct reload *reload, struct bridge *bridge, struct config *config);

/* heard is whether the broker has just sent something. True if it has changed anything. */
bool reload_advance(struct reload *reload, struct bridge *bridge, bool heard);

#endif
