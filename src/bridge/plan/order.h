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
    ORDER_POWER_OFF = INT_MAX,
};

/* Lower goes first. is_on counts only for power. */
int order_of_setting(const struct catalogue_entry *entry, bool is_on);

#endif
