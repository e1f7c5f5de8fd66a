#include "sim/outbox.h"

#include "base/memory.h"
#include "sim/sim.h"

#include <stdlib.h>

enum {
    MAX_PENDING = 256
};

struct sim_pending {
    struct sim_pending *next;
    struct sim_delivery delivery;
    size_t taken;
    struct sim_buffer bytes;
};

void sim_outbox_add(struct sim_outbox *outbox, const struct sim_buffer *bytes,
                    struct sim_delivery delivery)
{
    if (bytes->size == 0 || outbox->count == MAX_PENDING) {
        return;
    }
    struct sim_pending **place = &outbox->first;

    /* A frame that has begun is never interrupted. */
    while (*place != NULL &&
           ((*place)->taken > 0 || (*place)->delivery.due_us <= delivery.due_us)) {
        place = &(*place)->next;
    }
    struct sim_pending *pending = memory_new(1, sizeof *pending);
    pending->next = *place;
    pending->delivery = delivery;
    pending->bytes = *bytes;
    *place = pending;
    outbox->count++;
}

static void drop_first(struct sim_outbox *outbox)
{
    struct sim_pending *pending = outbox->first;

    outbox->first = pending->next;
    outbox->count--;
    free(pending);
}

size_t sim_outbox_take(struct sim_outbox *outbox, uint8_t *buffer, size_t capacity, int64_t now_us)
{
    size_t size = 0;

    while (size < capacity && outbox->first != NULL && outbox->first->delivery.due_us <= now_us) {
        struct sim_pending *pending = outbox->first;

        buffer[size++] = pending->bytes.bytes[pending->taken++];
        pending->delivery.due_us += pending->delivery.step_us;
        if (pending->taken == pending->bytes.size) {
            drop_first(outbox);
        }
    }
    return size;
}

int64_t sim_outbox_next_us(const struct sim_outbox *outbox)
{
    return outbox->first == NULL ? SIM_NEVER : outbox->first->delivery.due_us;
}

bool sim_outbox_is_awaited(const struct sim_outbox *outbox)
{
    for (const struct sim_pending *pending = outbox->first; pending != NULL;
         pending = pending->next) {
        if (pending->delivery.awaited) {
            return true;
        }
    }
    return false;
}

bool sim_outbox_is_clear(const struct sim_outbox *outbox)
{
    const struct sim_pending *pending = outbox->first;

    while (pending != NULL && pending->delivery.aside) {
        pending = pending->next;
    }
    return pending == NULL;
}

void sim_outbox_clear(struct sim_outbox *outbox)
{
    while (outbox->first != NULL) {
        drop_first(outbox);
    }
}
