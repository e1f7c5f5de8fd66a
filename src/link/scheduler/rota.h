/* Whose turn it is among the displays of one link. */
#ifndef LINK_SCHEDULER_ROTA_H
#define LINK_SCHEDULER_ROTA_H

#include "link/scheduler/peer.h"

struct rota {
    struct peer *peers;
    size_t count;

    enum turn turn; /* of the exchange in flight */
    uint64_t turns;
    unsigned next_poll;
    unsigned exchanges_since_poll;
};

#define EACH_PEER(rota, each) \
    for (struct peer * (each) = (rota)->peers; (each) < (rota)->peers + (rota)->count; (each)++)

/* The display with the most urgent claim that is due, or NULL. *due_ms is lowered to the time at
 * which the first claim is due. */
struct peer *rota_choose(const struct rota *rota, int64_t now_ms, enum turn *turn, int64_t *due_ms);

/* Around each exchange. */
void rota_begin(struct rota *rota, enum turn turn);
void rota_end(struct rota *rota, struct peer *peer);

#endif
