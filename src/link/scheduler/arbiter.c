#include "link/scheduler/arbiter.h"

#include "base/clock.h"

enum {
    EXCHANGES_BEFORE_POLL = 4,
    POLL_PRIORITIES = PRIORITY_COUNT - PRIORITY_POWER,
};

/* What a display has just reported must still hold when it is written to. */
static bool broadcast_must_wait(const struct arbiter *arbiter)
{
    EACH_DEVICE(arbiter, device)
    {
        if (!device->display->broadcast && device->job.stage == STAGE_WRITE &&
            !device->presence.silent) {
            return true;
        }
    }
    return false;
}

/* Of the displays whose claim of this kind is due, the one that has gone longest without such a
 * turn. *due_ms takes in when the others are due. */
static struct device *find_claim(const struct arbiter *arbiter, enum priority priority,
                                 int64_t now_ms, int64_t *due_ms)
{
    struct device *found = NULL;

    EACH_DEVICE(arbiter, device)
    {
        const int64_t device_due_ms = device->display->broadcast && broadcast_must_wait(arbiter)
                                          ? CLOCK_NEVER
                                          : device_due(device, priority, now_ms);

        *due_ms = earlier(*due_ms, device_due_ms);
        if (device_due_ms <= now_ms &&
            (found == NULL || device->last_turn[priority] < found->last_turn[priority])) {
            found = device;
        }
    }
    return found;
}

/* The turn that has this rank now. Polls go last, but first after a run of other exchanges. */
static enum priority priority_at(const struct arbiter *arbiter, unsigned rank)
{
    const bool polls_first = arbiter->exchanges_since_poll >= EXCHANGES_BEFORE_POLL;
    const unsigned place = polls_first ? (rank + PRIORITY_POWER) % PRIORITY_COUNT : rank;

    return place < PRIORITY_POWER
               ? place
               : PRIORITY_POWER + (place - PRIORITY_POWER + arbiter->next_poll) % POLL_PRIORITIES;
}

struct device *arbiter_choose(const struct arbiter *arbiter, int64_t now_ms,
                              enum priority *priority, int64_t *due_ms)
{
    struct device *device = NULL;

    for (unsigned rank = 0; rank < PRIORITY_COUNT && device == NULL; rank++) {
        *priority = priority_at(arbiter, rank);
        device = find_claim(arbiter, *priority, now_ms, due_ms);
    }
    return device;
}

void arbiter_begin(struct arbiter *arbiter, enum priority priority)
{
    arbiter->priority = priority;
    if (priority >= PRIORITY_POWER) {
        arbiter->next_poll = (unsigned)(priority - PRIORITY_POWER) + 1;
        arbiter->exchanges_since_poll = 0;
    } else if (arbiter->exchanges_since_poll < EXCHANGES_BEFORE_POLL) {
        arbiter->exchanges_since_poll++;
    }
}

void arbiter_end(struct arbiter *arbiter, struct device *device)
{
    /* A poll of several exchanges keeps its place, since it blocks its display's other polls. */
    if (arbiter->priority < PRIORITY_POWER || device->job.stage == STAGE_NONE) {
        device->last_turn[arbiter->priority] = ++arbiter->turns;
    }
}
