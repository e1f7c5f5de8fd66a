#include "link/scheduler/arbiter.h"

#include "base/clock.h"

enum {
    EXCHANGES_BEFORE_POLL = 4,
    EXCHANGES_OF_WRITE = 2, /* a record is read first */
    POLL_PRIORITIES = PRIORITY_COUNT - PRIORITY_POWER,
};

/* A broadcast must not come between a display's write and the reads on either side of it. */
static bool broadcast_must_wait(const struct arbiter *arbiter, int64_t now_ms)
{
    for (size_t i = 0; i < arbiter->link->display_count; i++) {
        if (device_status(arbiter->devices[i], now_ms).is_mid_write) {
            return true;
        }
    }
    return false;
}

/* When the oldest set arrived that could take the link now. */
static int64_t oldest_write_ms(const struct arbiter *arbiter, int64_t now_ms)
{
    int64_t oldest_ms = CLOCK_NEVER;

    for (size_t i = 0; i < arbiter->link->display_count; i++) {
        const int64_t asked_ms = device_status(arbiter->devices[i], now_ms).write_asked_ms;

        if (asked_ms < oldest_ms &&
            device_due(arbiter->devices[i], PRIORITY_COMMAND, now_ms) <= now_ms) {
            oldest_ms = asked_ms;
        }
    }
    return oldest_ms;
}

/* The read after a write lets the writes that were waiting by then go first, so that a wall
 * switches together. */
static bool must_wait(const struct arbiter *arbiter, size_t display, int64_t write_ms,
                      int64_t now_ms)
{
    if (arbiter->link->displays[display].broadcast) {
        return broadcast_must_wait(arbiter, now_ms);
    }
    if (write_ms == CLOCK_NEVER) {
        return false;
    }
    const int64_t since_ms = device_status(arbiter->devices[display], now_ms).verifies_since_ms;

    return since_ms != CLOCK_NEVER && write_ms <= since_ms;
}

/* Of the displays whose claim of this priority is due, the one that has gone longest without such
 * a turn. *due_ms takes in when the others are due. */
static bool find_claim(const struct arbiter *arbiter, int64_t now_ms, struct claim *claim,
                       int64_t *due_ms)
{
    const int64_t write_ms =
        claim->priority == PRIORITY_COMMAND ? claim->oldest_write_ms : CLOCK_NEVER;
    uint64_t oldest = UINT64_MAX;

    for (size_t i = 0; i < arbiter->link->display_count; i++) {
        const int64_t own_due_ms = must_wait(arbiter, i, write_ms, now_ms)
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

/* Writes that have waited together go out together, one for each display. A poll would tear the
 * wall apart, and that of a dead display by a whole timeout. */
static bool continues_volley(const struct arbiter *arbiter, const struct claim *claim)
{
    return arbiter->volley_left > 0 && claim->oldest_write_ms <= arbiter->volley_began_ms;
}

/* The priority that has this rank now. Polls go last, but first after a run of other exchanges. */
static enum priority priority_at(const struct arbiter *arbiter, const struct claim *claim,
                                 unsigned rank)
{
    const bool polls_first =
        arbiter->exchanges_since_poll >= EXCHANGES_BEFORE_POLL && !continues_volley(arbiter, claim);
    const unsigned place = polls_first ? (rank + PRIORITY_POWER) % PRIORITY_COUNT : rank;

    return place < PRIORITY_POWER
               ? place
               : PRIORITY_POWER + (place - PRIORITY_POWER + arbiter->next_poll) % POLL_PRIORITIES;
}

bool arbiter_choose(const struct arbiter *arbiter, int64_t now_ms, struct claim *claim,
                    int64_t *due_ms)
{
    claim->oldest_write_ms =
        arbiter->link->display_count > 1 ? oldest_write_ms(arbiter, now_ms) : CLOCK_NEVER;
    for (unsigned rank = 0; rank < PRIORITY_COUNT; rank++) {
        claim->priority = priority_at(arbiter, claim, rank);
        if (find_claim(arbiter, now_ms, claim, due_ms)) {
            return true;
        }
    }
    return false;
}

void arbiter_count(struct arbiter *arbiter, struct claim claim, bool job_goes_on, int64_t now_ms)
{
    const bool is_poll = claim.priority >= PRIORITY_POWER;

    if (is_poll) {
        arbiter->next_poll = (unsigned)(claim.priority - PRIORITY_POWER) + 1;
        arbiter->exchanges_since_poll = 0;
    } else if (arbiter->exchanges_since_poll < EXCHANGES_BEFORE_POLL) {
        arbiter->exchanges_since_poll++;
    }
    if (continues_volley(arbiter, &claim)) {
        arbiter->volley_left--;
    } else if (claim.priority == PRIORITY_COMMAND && claim.oldest_write_ms != CLOCK_NEVER) {
        arbiter->volley_began_ms = now_ms;
        arbiter->volley_left = EXCHANGES_OF_WRITE * arbiter->link->display_count - 1;
    }
    /* A poll of several exchanges stays first, since it blocks its display's other polls. */
    arbiter->last_turns[claim.display][claim.priority] =
        is_poll && job_goes_on ? 0 : ++arbiter->turns;
}
