#include "bridge/plan/order.h"

int order_of_setting(const struct catalogue_entry *entry, bool is_on)
{
    if (entry->use == USE_POWER) {
        return is_on ? ORDER_POWER_ON : ORDER_POWER_OFF;
    }
    return entry->order == ORDER_TILING && !is_on ? ORDER_LEAVE_WALL : (int)entry->order;
}

int order_on_leaving_wall(int order)
{
    switch (order) {
    case ORDER_WHILE_TILING:
        return ORDER_BEFORE_LEAVING;
    case ORDER_PLACE_WHILE_TILING:
        return ORDER_PLACE_BEFORE_LEAVING;
    default:
        return order;
    }
}

bool order_is_locked_by(int order, int other)
{
    return other == ORDER_LEAVE_WALL ? order_on_leaving_wall(order) != order
                                     : other == ORDER_TILING && order == ORDER_UNLESS_TILING;
}
