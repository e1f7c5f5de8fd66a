#include "sim/outbox.h"

#include "base/memory.h"
#include "sim/sim.h"

#include <stdlib.h>

enum {
    MAX_PARCELS = 256
};

struct sim_parcel {
    struct sim_parcel *next;
    struct sim_delivery delivery;
    size_t taken;
    struct sim_buffer bytes;
};

void sim_outbox_add(struct sim_outbox *outbox, const struct sim_buffer *bytes,
                    struct sim_delivery delivery)
{
    if (bytes->size == 0 || outbox->count == MAX_PARCELS) {
        return;
    }
    struct sim_parcel **place = &outbox->first;

    /* A frame that has begun is never interrupted. */
    while (*place != NULL &&
           ((*place)->taken > 0 || (*place)->delivery.due_us <= delivery.due_us)) {
        place = &(*place)->next;
    }
    struct sim_parcel *parcel = memory_new(1, sizeof *parcel);
    parcel->next = *place;
    parcel->delivery = delivery;
    parcel->bytes = *bytes;
    *place = parcel;
    outbox->count++;
}

static void drop_first(struct sim_outbox *outbox)
{
    struct sim_parcel *parcel = outbox->first;

    outbox->first = parcel->next;
    outbox->count--;
    free(parcel);
}

size_t sim_outbox_take(struct sim_outbox *outbox, uint8_t *buffer, size_t capacity, int64_t now_us)
{
    size_t size = 0;

    while (size < capacity && outbox->first != NULL && outbox->first->delivery.due_us <= now_us) {
        struct sim_parcel *parcel = outbox->first;

        buffer[size++] = parcel->bytes.bytes[parcel->taken++];
        parcel->delivery.due_us += parcel->delivery.step_us;
        if (parcel->taken == parcel->bytes.size) {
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
    for (const struct sim_parcel *parcel = outbox->first; parcel != NULL; parcel = parcel->next) {
        if (parcel->delivery.awaited) {
            return true;
        }
    }
    return false;
}

void sim_outbox_clear(struct sim_outbox *outbox)
{
    while (outbox->first != NULL) {
        drop_first(outbox);
    }
}
