#include "bridge/plan/order.h"

int order_of_setting(const struct catalogue_entry *entry, bool is_on)
{
    if (entry->use != USE_POWER) {
        return entry->order;
    }
    return is_on ? ORDER_POWER_ON : ORDER_POWER_OFF;
}
