/* Whose turn it is among the displays of one link. */
#ifndef LINK_SCHEDULER_ARBITER_H
#define LINK_SCHEDULER_ARBITER_H

#include "link/device/device.h"

struct arbiter {
    struct device *devices;
    size_t count;

    enum priority priority; /* of the exchange in flight */
    uint64_t turns;
    unsigned next_poll;
    unsigned exchanges_since_poll;
};

#define EACH_DEVICE(arbiter, each)                    \
    for (struct device * (each) = (arbiter)->devices; \
         (each) < (arbiter)->devices + (arbiter)->count; (each)++)

/* The display with the most urgent claim that is due, or NULL. *due_ms is lowered to the time at
 * which the first claim is due. */
struct device *arbiter_choose(const struct arbiter *arbiter, int64_t now_ms,
                              enum priority *priority, int64_t *due_ms);

/* Around each exchange. */
void arbiter_begin(struct arbiter *arbiter, enum priority priority);
void arbiter_end(struct arbiter *arbiter, struct device *device);

#endif
