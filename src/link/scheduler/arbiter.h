/* Whose turn it is among the displays of one link. */
#ifndef LINK_SCHEDULER_ARBITER_H
#define LINK_SCHEDULER_ARBITER_H

#include "link/device/device.h"

struct arbiter {
    const struct link_settings *link;
    struct device *const *devices;          /* one for each of the link's displays */
    uint64_t (*last_turns)[PRIORITY_COUNT]; /* likewise, by the count of turns */
    uint64_t turns;
    unsigned next_poll;
    unsigned exchanges_since_poll;
    int64_t volley_began_ms;
    size_t volley_left; /* exchanges */
};

struct claim {
    size_t display;
    enum priority priority;
    int64_t
        oldest_write_ms; /* on a chain, when the oldest set arrived that could have gone instead */
};

/* Finds the most urgent claim that is due. *due_ms is lowered to when the first claim is due. */
bool arbiter_choose(const struct arbiter *arbiter, int64_t now_ms, struct claim *claim,
                    int64_t *due_ms);

/* The claim's exchange has been concluded. */
void arbiter_count(struct arbiter *arbiter, struct claim claim, bool job_goes_on, int64_t now_ms);

#endif
