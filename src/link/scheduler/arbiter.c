#include "link/scheduler/arbiter.h"

#include "base/clock.h"

enum {
    EXCHANGES_BEFORE_POLL = 4,
    POLL_PRIORITIES = PRIORITY_COUNT - PRIORITY_POWER,
};

/* What a display has just reported must still hold when it is written to. */
static bool broadcast_must_wait(const struct arbiter *arbiter, int64_t now_ms)
{
    for (size_t i = 0; i < arbiter->link->display_count; i++) {
        if (device_status(arbiter->devices[i], now_ms).about_to_write) {
            return true;
        }
    }
    return false;
}

/* Of the displays whose claim of this priority is due, the one that has gone longest without such
 * a turn. *due_ms takes in when the others are due. */
static bool find_claim(const struct arbiter *arbiter, int64_t now_ms, struct claim *claim,
                       int64_t *due_ms)
{
    uint64_t oldest = UINT64_MAX;

    for (size_t i = 0; i < arbiter->link->display_count; i++) {
        const int64_t own_due_ms =
            arbiter->link->displays[i].broadcast && broadcast_must_wait(arbiter, now_ms)
                ? CLOCK_NEVER
                : device_due(arbiter->devices[i], claim->priority, now_ms);

        *due_ms = earlier(*due_ms, own_due_ms);
        if (own_due_ms <= now_ms && arbiter->last_turns[i][claim->priority] < oldest) {
            oldest = arbiter->last_turns[i][claim->priority];
            claim->display = i;
        }
    }
    return oldest != UINT64_MAX;
}

/* The priority that has this rank now. Polls go last, but first after a run of other exchanges. */
static enum priority priority_at(const struct arbiter *arbiter, unsigned rank)
{
    const bool polls_first = arbiter->exchanges_since_poll >= EXCHANGES_BEFORE_POLL;
    const unsigned place = polls_first ? (rank + PRIORITY_POWER) % PRIORITY_COUNT : rank;

    return place < PRIORITY_POWER
               ? place
               : PRIORITY_POWER + (place - PRIORITY_POWER + arbiter->next_poll) % POLL_PRIORITIES;
}

bool arbiter_choose(const struct arbiter *arbiter, int64_t now_ms, struct claim *claim,
                    int64_t *due_ms)
{
    for (unsigned rank = 0; rank < PRIORITY_COUNT; rank++) {
        claim->priority = priority_at(arbiter, rank);
        if (find_claim(arbiter, now_ms, claim, due_ms)) {
            return true;
        }
    }
    return false;
}

void arbiter_count(struct arbiter *arbiter, struct claim claim, bool job_goes_on)
{
    const bool is_poll = claim.priority >= PRIORITY_POWER;

    if (is_poll) {
        arbiter->next_poll = (unsigned)(claim.priority - PRIORITY_POWER) + 1;
        arbiter->exchanges_since_poll = 0;
    } else if (arbiter->exchanges_since_poll < EXCHANGES_BEFORE_POLL) {
        arbiter->exchanges_since_poll++;
    }
    /* A poll of several exchanges keeps its place, since it blocks its display's other polls. */
    if (!is_poll || !job_goes_on) {
        arbiter->last_turns[claim.display][claim.priority] = ++arbiter->turns;
    }
}
