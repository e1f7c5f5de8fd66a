#include "link/scheduler/rota.h"

#include "base/clock.h"

enum {
    EXCHANGES_BEFORE_POLL = 4,
    POLL_TURNS = TURN_COUNT - TURN_POWER,
};

/* What a display has just reported must still hold when it is written to. */
static bool broadcast_must_wait(const struct rota *rota)
{
    EACH_PEER (rota, peer) {
        if (!peer->display->broadcast && peer->job.stage == STAGE_WRITE && !peer->presence.silent) {
            return true;
        }
    }
    return false;
}

/* Of the displays whose claim of this kind is due, the one that has gone longest without such a
 * turn. *due_ms takes in when the others are due. */
static struct peer *find_claim(const struct rota *rota, enum turn turn, int64_t now_ms,
                               int64_t *due_ms)
{
    struct peer *found = NULL;

    EACH_PEER (rota, peer) {
        const int64_t peer_due_ms = peer->display->broadcast && broadcast_must_wait(rota)
                                        ? CLOCK_NEVER
                                        : peer_due(peer, turn, now_ms);

        *due_ms = earlier(*due_ms, peer_due_ms);
        if (peer_due_ms <= now_ms &&
            (found == NULL || peer->last_turn[turn] < found->last_turn[turn])) {
            found = peer;
        }
    }
    return found;
}

/* The turn that has this rank now. Polls go last, but first after a run of other exchanges. */
static enum turn turn_at(const struct rota *rota, unsigned rank)
{
    const bool polls_first = rota->exchanges_since_poll >= EXCHANGES_BEFORE_POLL;
    const unsigned place = polls_first ? (rank + TURN_POWER) % TURN_COUNT : rank;

    return place < TURN_POWER ? place
                              : TURN_POWER + (place - TURN_POWER + rota->next_poll) % POLL_TURNS;
}

struct peer *rota_choose(const struct rota *rota, int64_t now_ms, enum turn *turn, int64_t *due_ms)
{
    struct peer *peer = NULL;

    for (unsigned rank = 0; rank < TURN_COUNT && peer == NULL; rank++) {
        *turn = turn_at(rota, rank);
        peer = find_claim(rota, *turn, now_ms, due_ms);
    }
    return peer;
}

void rota_begin(struct rota *rota, enum turn turn)
{
    rota->turn = turn;
    if (turn >= TURN_POWER) {
        rota->next_poll = (unsigned)(turn - TURN_POWER) + 1;
        rota->exchanges_since_poll = 0;
    } else if (rota->exchanges_since_poll < EXCHANGES_BEFORE_POLL) {
        rota->exchanges_since_poll++;
    }
}

void rota_end(struct rota *rota, struct peer *peer)
{
    /* A poll of several exchanges keeps its place, since it blocks its display's other polls. */
    if (rota->turn < TURN_POWER || peer->job.stage == STAGE_NONE) {
        peer->last_turn[rota->turn] = ++rota->turns;
    }
}
