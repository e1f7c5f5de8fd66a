/* Bytes on their way to the controller, in the order in which they fall due. */
#ifndef SIM_OUTBOX_H
#define SIM_OUTBOX_H

#include "sim/buffer.h"

struct sim_outbox {
    struct sim_pending *first;
    size_t count;
};

struct sim_delivery {
    int64_t due_us;
    int64_t step_us; /* between its bytes; 0 for all at once */
    bool awaited;    /* the controller must not send before it has read this */
    bool aside;      /* a prompt or the like, which nobody can take for a reply */
};

/* Drops the bytes if a controller that never reads has let too much pile up. */
void sim_outbox_add(struct sim_outbox *outbox, const struct sim_buffer *bytes,
                    struct sim_delivery delivery);
size_t sim_outbox_take(struct sim_outbox *outbox, uint8_t *buffer, size_t capacity, int64_t now_us);
int64_t sim_outbox_next_us(const struct sim_outbox *outbox);
bool sim_outbox_is_awaited(const struct sim_outbox *outbox);

/* Nothing is on its way that could be taken for a reply. */
bool sim_outbox_is_clear(const struct sim_outbox *outbox);
void sim_outbox_clear(struct sim_outbox *outbox);

#endif
