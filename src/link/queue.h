/* One display's waiting commands, in the order in which they will run. Zeroed is empty. */
#ifndef LINK_QUEUE_H
#define LINK_QUEUE_H

#include "link/request.h"

enum {
    QUEUE_MAX = 64
};

struct queued {
    struct queued *next;
    struct request request;

    /* The scheduler's notes. */
    uint64_t serial;
    int64_t expires_at;
};

struct queue {
    struct queued *head;
    size_t count;
    uint32_t batch; /* of the last request */
    bool refuses_batch;
};

/*
 * Adds a request; a newer absolute value replaces a waiting one. Returns its entry, or NULL if the
 * queue is full. If *displaced is then true, *result is owed to a sender: SUPERSEDED for the
 * request that was replaced, or NAV for this one.
 *
 * A batch is taken whole if there is room for its first request. So no more than QUEUE_MAX and one
 * batch ever wait.
 */
struct queued *queue_push(struct queue *queue, const struct request *request, bool *displaced,
                          struct result *result);

/* Removes an entry that is in the queue, and returns its request. */
struct request queue_take(struct queue *queue, struct queued *entry);

/* To the end of the other queue, however long that is. */
void queue_move_first(struct queue *from, struct queue *to);

void queue_free(struct queue *queue);

bool queue_has_set(const struct queue *queue, const struct property *property);

/* Whether a waiting value would have replaced this set, had it not left the queue. */
bool queue_overtakes(const struct queue *queue, const struct request *request);

#endif
