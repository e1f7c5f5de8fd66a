#include "link/outbox.h"

#include "base/clock.h"
#include "base/memory.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/queue.h>
#include <unistd.h>

/* One piece of news. That of a change is part of its snapshot; the others are allocated. */
struct item {
    TAILQ_ENTRY(item) order;
    enum news_kind kind;
    struct snapshot *snapshot;
    struct worker *worker;
};

struct result_item {
    struct item item;
    struct result result;
    int64_t wall_ms;
};

struct outbox {
    int descriptor;
    pthread_mutex_t lock;
    TAILQ_HEAD(, item) items;
    size_t result_count;
    uint64_t dropped;
};

struct snapshot {
    struct outbox *outbox;
    const struct profile *profile;
    void *owner;

    /* Under the outbox's lock. */
    struct item change;
    bool change_waits;
    size_t results_waiting;

    /* Under its own, so that thousands of polls do not meet at one lock. */
    pthread_mutex_t lock;
    struct display_state state;
    int64_t changed_wall_ms;
    struct property_set inherited; /* values that only an earlier scheduler knew */
    uint32_t earlier_full_reads;
    uint64_t earlier_retries;
    struct value values[];
};

/* ---- The queue of news ---- */

static void unlink_item(struct outbox *outbox, struct item *item)
{
    TAILQ_REMOVE(&outbox->items, item, order);
    if (item->kind == NEWS_CHANGED) {
        item->snapshot->change_waits = false;
    } else if (item->kind == NEWS_RESULT) {
        item->snapshot->results_waiting--;
        outbox->result_count--;
    }
}

/* Unlocks. The consumer empties the outbox each time, so only the first item needs to wake it. */
static void unlock_and_wake(struct outbox *outbox, bool was_empty)
{
    const bool wake = was_empty && !TAILQ_EMPTY(&outbox->items);

    pthread_mutex_unlock(&outbox->lock);
    if (wake) {
        eventfd_write(outbox->descriptor, 1);
    }
}

static void post(struct snapshot *snapshot, bool changed, const struct result *result)
{
    struct outbox *outbox = snapshot->outbox;
    struct result_item *entry = NULL;

    if (result) {
        entry = memory_new(1, sizeof(*entry));
        entry->item = (struct item){.kind = NEWS_RESULT, .snapshot = snapshot};
        entry->result = *result;
        entry->wall_ms = clock_wall_ms();
    }
    pthread_mutex_lock(&outbox->lock);
    const bool was_empty = TAILQ_EMPTY(&outbox->items);

    if (changed && !snapshot->change_waits) {
        snapshot->change_waits = true;
        TAILQ_INSERT_TAIL(&outbox->items, &snapshot->change, order);
    }
    if (entry && outbox->result_count < OUTBOX_RESULTS_MAX) {
        outbox->result_count++;
        snapshot->results_waiting++;
        TAILQ_INSERT_TAIL(&outbox->items, &entry->item, order);
        entry = NULL;
    } else if (entry) {
        outbox->dropped++;
    }
    unlock_and_wake(outbox, was_empty);
    free(entry);
}

static bool take(struct outbox *outbox, struct news *news)
{
    pthread_mutex_lock(&outbox->lock);
    struct item *item = TAILQ_FIRST(&outbox->items);
    if (item) {
        unlink_item(outbox, item);
    }
    pthread_mutex_unlock(&outbox->lock);
    if (!item) {
        return false;
    }
    news->kind = item->kind;
    news->owner = item->snapshot ? item->snapshot->owner : NULL;
    news->worker = item->worker;
    if (item->kind == NEWS_RESULT) {
        const struct result_item *entry = (const struct result_item *)item;
        news->result = entry->result;
        news->wall_ms = entry->wall_ms;
    }
    if (item->kind != NEWS_CHANGED) {
        free(item);
    }
    return true;
}

struct outbox *outbox_new(void)
{
    const int descriptor = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    if (descriptor < 0) {
        return NULL;
    }
    struct outbox *outbox = memory_new(1, sizeof(*outbox));

    outbox->descriptor = descriptor;
    pthread_mutex_init(&outbox->lock, NULL);
    TAILQ_INIT(&outbox->items);
    return outbox;
}

void outbox_free(struct outbox *outbox)
{
    struct news unwanted;

    while (take(outbox, &unwanted)) {
    }
    close(outbox->descriptor);
    pthread_mutex_destroy(&outbox->lock);
    free(outbox);
}

int outbox_descriptor(const struct outbox *outbox)
{
    return outbox->descriptor;
}

bool outbox_take(struct outbox *outbox, struct news *news)
{
    eventfd_t wakes;

    if (take(outbox, news)) {
        return true;
    }
    /* Look once more: this read may swallow the wake-up for news that has just come. */
    eventfd_read(outbox->descriptor, &wakes);
    return take(outbox, news);
}

uint64_t outbox_dropped(struct outbox *outbox)
{
    pthread_mutex_lock(&outbox->lock);
    const uint64_t dropped = outbox->dropped;
    pthread_mutex_unlock(&outbox->lock);
    return dropped;
}

void outbox_post_ended(struct outbox *outbox, struct worker *worker)
{
    struct item *item = memory_new(1, sizeof(*item));

    *item = (struct item){.kind = NEWS_ENDED, .worker = worker};
    pthread_mutex_lock(&outbox->lock);
    const bool was_empty = TAILQ_EMPTY(&outbox->items);
    TAILQ_INSERT_TAIL(&outbox->items, item, order);
    unlock_and_wake(outbox, was_empty);
}

/* ---- Snapshots ---- */

static void merge_stats(struct snapshot *snapshot, const struct display_stats *stats)
{
    if (stats->seen) {
        snapshot->state.stats = *stats;
    }
    snapshot->state.stats.retries = snapshot->earlier_retries + stats->retries;
}

/* What a full read of a display that is on has left unknown is not known any more. */
static void disinherit_readable(struct snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->profile->property_count; i++) {
        if (snapshot->profile->properties[i].get) {
            property_set_remove(&snapshot->inherited, i);
        }
    }
}

/* Returns whether the consumer has something new to see. */
static bool merge_state(struct snapshot *snapshot, const struct display_state *state)
{
    const struct property *properties = snapshot->profile->properties;
    const uint32_t full_reads = snapshot->earlier_full_reads + state->full_reads;
    bool learnt = full_reads != snapshot->state.full_reads;
    bool changed = false;

    snapshot->state.full_reads = full_reads;
    if (learnt && value_is_on(&properties[POWER_PROPERTY], &state->values[POWER_PROPERTY])) {
        disinherit_readable(snapshot);
    }
    if (state->presence != PRESENCE_UNKNOWN && state->presence != snapshot->state.presence) {
        snapshot->state.presence = state->presence;
        changed = true;
    }
    for (size_t i = 0; i < snapshot->profile->property_count; i++) {
        const struct value *fresh = &state->values[i];
        struct value *held = &snapshot->values[i];

        if (!fresh->known && property_set_has(&snapshot->inherited, i)) {
            continue;
        }
        property_set_remove(&snapshot->inherited, i);
        changed = changed || fresh->known != held->known ||
                  (fresh->known && !value_equal(&properties[i], fresh, held));
        learnt =
            learnt || fresh->has_maximum != held->has_maximum || fresh->maximum != held->maximum;
        *held = *fresh;
    }
    if (changed) {
        snapshot->changed_wall_ms = clock_wall_ms();
    }
    return changed || learnt;
}

struct snapshot *snapshot_new(struct outbox *outbox, const struct profile *profile, void *owner)
{
    struct snapshot *snapshot =
        memory_new(1, sizeof(*snapshot) + profile->property_count * sizeof(struct value));

    snapshot->outbox = outbox;
    snapshot->profile = profile;
    snapshot->owner = owner;
    snapshot->change = (struct item){.kind = NEWS_CHANGED, .snapshot = snapshot};
    pthread_mutex_init(&snapshot->lock, NULL);
    return snapshot;
}

void snapshot_free(struct snapshot *snapshot)
{
    struct outbox *outbox = snapshot->outbox;

    pthread_mutex_lock(&outbox->lock);
    if (snapshot->change_waits) {
        unlink_item(outbox, &snapshot->change);
    }
    for (struct item *next = TAILQ_FIRST(&outbox->items); snapshot->results_waiting > 0;) {
        struct item *item = next;

        next = TAILQ_NEXT(item, order);
        if (item->snapshot == snapshot) {
            unlink_item(outbox, item);
            free(item);
        }
    }
    pthread_mutex_unlock(&outbox->lock);
    pthread_mutex_destroy(&snapshot->lock);
    free(snapshot);
}

int64_t snapshot_read(struct snapshot *snapshot, struct display_state *state)
{
    struct value *values = state->values;

    pthread_mutex_lock(&snapshot->lock);
    *state = snapshot->state;
    memcpy(values, snapshot->values, snapshot->profile->property_count * sizeof(*values));
    const int64_t changed_wall_ms = snapshot->changed_wall_ms;
    pthread_mutex_unlock(&snapshot->lock);
    state->values = values;
    return changed_wall_ms;
}

void snapshot_post(struct snapshot *snapshot, const struct display_state *state, bool changed,
                   const struct result *result)
{
    bool is_news = false;

    if (state) {
        pthread_mutex_lock(&snapshot->lock);
        merge_stats(snapshot, &state->stats);
        is_news = changed && merge_state(snapshot, state);
        pthread_mutex_unlock(&snapshot->lock);
    }
    if (is_news || result) {
        post(snapshot, is_news, result);
    }
}

void snapshot_take_over(struct snapshot *snapshot)
{
    pthread_mutex_lock(&snapshot->lock);
    snapshot->earlier_full_reads = snapshot->state.full_reads;
    snapshot->earlier_retries = snapshot->state.stats.retries;
    for (size_t i = 0; i < snapshot->profile->property_count; i++) {
        property_set_add(&snapshot->inherited, i);
    }
    pthread_mutex_unlock(&snapshot->lock);
}
