/* The order in which settings are written, so that none undoes another. */
#ifndef BRIDGE_PLAN_ORDER_H
#define BRIDGE_PLAN_ORDER_H

#include "codecs/profiles/catalogue.h"

#include <limits.h>

/* All of enum write_order lies between the reads and power OFF. */
enum {
    ORDER_POWER_READ = INT_MIN,
    ORDER_POWER_ON,
    ORDER_READ,
    ORDER_BEFORE_LEAVING, /* what is locked outside a wall, while there still is one */
    ORDER_PLACE_BEFORE_LEAVING,
    ORDER_LEAVE_WALL, /* early, since a wall locks the aspect and rules out some inputs */
    ORDER_POWER_OFF = INT_MAX,
};

/* Lower goes first. is_on counts only for power and for what switches tiling. */
int order_of_setting(const struct catalogue_entry *entry, bool is_on);

/* What an order becomes among settings of which one has ORDER_LEAVE_WALL. */
int order_on_leaving_wall(int order);

/* Whether the setting of the other order locks this one, and takes away its effect. */
bool order_is_locked_by(int order, int other);

#endif
