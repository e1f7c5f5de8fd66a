/* The displays and groups of the current config, by name. */
#ifndef BRIDGE_FLEET_H
#define BRIDGE_FLEET_H

#include "bridge/link_slots.h"

/* The displays that a name in a topic stands for: one, or a group's members. */
struct route {
    const char *name;
    bool is_group;
    struct served_display **displays;
    size_t count;
};

/* Start zeroed, with links.outbox set. Others may read it. */
struct fleet {
    struct served_display **displays; /* in the config's order */
    size_t count;
    struct table routes;
    struct link_slots links;
};

/* Makes the fleet and its workers match config, which must last until the next call returns. */
void fleet_apply(struct fleet *fleet, const struct config *config);

/* NULL for an unknown name, for a group's, and for NULL. */
struct served_display *fleet_find(const struct fleet *fleet, const char *name);

void fleet_stop(struct fleet *fleet);

/* Once no worker is left. */
void fleet_release(struct fleet *fleet);

#endif
