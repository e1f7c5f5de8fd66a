#include "mqtt/connection/in_flight.h"

#include "base/clock.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    IN_FLIGHT_MAX = 20
};

struct sent_message *in_flight_add(struct in_flight *in_flight, struct sent_message message)
{
    if (in_flight->count == 0) {
        in_flight->oldest_since_ms = clock_now_ms();
    }
    in_flight->at = memory_resize(in_flight->at, in_flight->count + 1, sizeof(message));
    in_flight->at[in_flight->count] = message;
    in_flight->bytes += message.size;
    return &in_flight->at[in_flight->count++];
}

struct sent_message *in_flight_find(const struct in_flight *in_flight, int id)
{
    for (size_t i = 0; i < in_flight->count; i++) {
        if (in_flight->at[i].id == id) {
            return &in_flight->at[i];
        }
    }
    return NULL;
}

void in_flight_remove(struct in_flight *in_flight, struct sent_message *message)
{
    const struct sent_message *last = &in_flight->at[--in_flight->count];

    if (message == in_flight->at) {
        in_flight->oldest_since_ms = clock_now_ms();
    }
    in_flight->bytes -= message->size;
    free(message->topic);
    memmove(message, message + 1, (size_t)(last - message) * sizeof(*message));
}

void in_flight_clear(struct in_flight *in_flight)
{
    for (size_t i = 0; i < in_flight->count; i++) {
        free(in_flight->at[i].topic);
    }
    free(in_flight->at);
    *in_flight = (struct in_flight){0};
}

size_t in_flight_count(const struct in_flight *in_flight, enum delivery delivery)
{
    size_t count = 0;

    for (size_t i = 0; i < in_flight->count; i++) {
        count += in_flight->at[i].delivery == delivery;
    }
    return count;
}

/* One step of the bridge can publish several messages, so several suspects may be on their way. */
static const struct sent_message *largest_suspect(const struct in_flight *in_flight)
{
    const struct sent_message *largest = NULL;

    for (size_t i = 0; i < in_flight->count; i++) {
        const struct sent_message *message = &in_flight->at[i];

        if (message->suspect && (largest == NULL || message->size > largest->size)) {
            largest = message;
        }
    }
    return largest;
}

bool in_flight_has_room(const struct in_flight *in_flight)
{
    return in_flight->count < IN_FLIGHT_MAX && largest_suspect(in_flight) == NULL;
}

bool delivery_may_be_held_back(enum delivery delivery)
{
    return delivery != DELIVERY_EVENT && delivery != DELIVERY_UNCONFIRMED;
}

bool in_flight_blame(const struct in_flight *in_flight, struct limits *limits, int64_t now_ms)
{
    const struct sent_message *suspect = largest_suspect(in_flight);

    for (size_t i = 0; i < in_flight->count; i++) {
        if (delivery_may_be_held_back(in_flight->at[i].delivery)) {
            limits_suspect(limits, in_flight->at[i].topic);
        }
    }
    return suspect != NULL && limits_blame(limits, suspect->topic, suspect->size, now_ms);
}
