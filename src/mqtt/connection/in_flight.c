#include "mqtt/connection/in_flight.h"

#include "base/clock.h"
#include "base/memory.h"

#include <stdlib.h>

void in_flight_init(struct in_flight *in_flight)
{
    *in_flight = (struct in_flight){.due_ms = CLOCK_NEVER};
    TAILQ_INIT(&in_flight->all);
}

void in_flight_clear(struct in_flight *in_flight)
{
    for (struct sent *one = TAILQ_FIRST(&in_flight->all), *next = NULL; one; one = next) {
        next = TAILQ_NEXT(one, order);
        in_flight_remove(in_flight, one);
    }
}

struct sent *in_flight_add(struct in_flight *in_flight, struct sent sent)
{
    struct sent *entry = memory_new(1, sizeof(*entry));

    *entry = sent;
    TAILQ_INSERT_TAIL(&in_flight->all, entry, order);
    if (in_flight->count++ == 0) {
        in_flight->due_ms = clock_now_ms() + sent.patience_ms;
    }
    in_flight->bytes += sent.size;
    in_flight->suspects += sent.is_suspect;
    return entry;
}

struct sent *in_flight_find(const struct in_flight *in_flight, int id)
{
    struct sent *sent = TAILQ_FIRST(&in_flight->all);

    while (sent != NULL && sent->id != id) {
        sent = TAILQ_NEXT(sent, order);
    }
    return sent;
}

void in_flight_remove(struct in_flight *in_flight, struct sent *sent)
{
    const struct sent *next = TAILQ_NEXT(sent, order);

    if (sent == TAILQ_FIRST(&in_flight->all)) {
        in_flight->due_ms = next != NULL
                                ? earlier(clock_now_ms() + next->patience_ms, next->latest_ms)
                                : CLOCK_NEVER;
    }
    TAILQ_REMOVE(&in_flight->all, sent, order);
    in_flight->count--;
    in_flight->bytes -= sent->size;
    in_flight->suspects -= sent->is_suspect;
    free(sent->subject);
    free(sent->filter);
    free(sent);
}

size_t in_flight_count(const struct in_flight *in_flight, enum delivery delivery)
{
    size_t count = 0;

    for (struct sent *one = TAILQ_FIRST(&in_flight->all); one; one = TAILQ_NEXT(one, order)) {
        count += one->delivery == delivery;
    }
    return count;
}

/* One step of the bridge can publish several suspects. The largest of them takes the blame. */
bool in_flight_blame(const struct in_flight *in_flight, struct limits *limits, int64_t now_ms)
{
    const struct sent *largest = NULL;

    for (struct sent *one = TAILQ_FIRST(&in_flight->all); one; one = TAILQ_NEXT(one, order)) {
        if (!one->is_one_off) {
            limits_suspect(limits, one->subject);
        }
        if (one->is_suspect && (largest == NULL || one->size > largest->size)) {
            largest = one;
        }
    }
    return largest != NULL && limits_blame(limits, largest->subject, largest->size, now_ms);
}
