#include "link/thread/snapshot.h"

#include "base/clock.h"
#include "base/memory.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

struct snapshot {
    struct outbox_source *source;
    const struct profile *profile;

    /* Each snapshot has its own lock, so that thousands of workers do not contend for one. */
    pthread_mutex_t lock;
    struct display_state state;
    int64_t changed_wall_ms;
    struct property_set inherited; /* values that only an earlier scheduler knew */
    uint32_t earlier_full_reads;
    uint64_t earlier_retries;
    uint8_t packed[]; /* the values in turn, each cut to its packed_size() */
};

/* Few values are texts, and the rest need a quarter of the room. */
static size_t packed_size(const struct property *property)
{
    return property->type == TYPE_TEXT ? sizeof(struct value)
                                       : offsetof(struct value, schedule) + sizeof(struct schedule);
}

static struct value unpack(const struct property *property, const uint8_t *packed)
{
    struct value value = {0};

    memcpy(&value, packed, packed_size(property));
    return value;
}

static void merge_stats(struct snapshot *snapshot, const struct display_stats *stats)
{
    if (stats->seen) {
        snapshot->state.stats = *stats;
    }
    snapshot->state.stats.retries = snapshot->earlier_retries + stats->retries;
}

/* After a full read of a display that is on, a readable value that is unknown really is so. */
static void forget_inherited(struct snapshot *snapshot)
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
        forget_inherited(snapshot);
    }
    if (state->presence != PRESENCE_UNKNOWN && state->presence != snapshot->state.presence) {
        snapshot->state.presence = state->presence;
        changed = true;
    }
    for (size_t i = 0, at = 0; i < snapshot->profile->property_count;
         at += packed_size(&properties[i++])) {
        const struct value *fresh = &state->values[i];
        const struct value held = unpack(&properties[i], snapshot->packed + at);

        if (!fresh->known && property_set_has(&snapshot->inherited, i)) {
            continue;
        }
        property_set_remove(&snapshot->inherited, i);
        changed = changed || fresh->known != held.known ||
                  (fresh->known && !value_equal(&properties[i], fresh, &held));
        learnt = learnt || fresh->has_maximum != held.has_maximum || fresh->maximum != held.maximum;
        memcpy(snapshot->packed + at, fresh, packed_size(&properties[i]));
    }
    if (changed) {
        snapshot->changed_wall_ms = clock_wall_ms();
    }
    return changed || learnt;
}

struct snapshot *snapshot_new(struct outbox *outbox, const struct profile *profile, void *owner)
{
    size_t size = sizeof(struct snapshot);

    for (size_t i = 0; i < profile->property_count; i++) {
        size += packed_size(&profile->properties[i]);
    }
    struct snapshot *snapshot = memory_new(1, size);
    snapshot->source = outbox_source_new(outbox, owner);
    snapshot->profile = profile;
    pthread_mutex_init(&snapshot->lock, NULL);
    return snapshot;
}

void snapshot_free(struct snapshot *snapshot)
{
    outbox_source_free(snapshot->source);
    pthread_mutex_destroy(&snapshot->lock);
    free(snapshot);
}

int64_t snapshot_read(struct snapshot *snapshot, struct display_state *state)
{
    const struct property *properties = snapshot->profile->properties;
    struct value *values = state->values;

    pthread_mutex_lock(&snapshot->lock);
    *state = snapshot->state;
    for (size_t i = 0, at = 0; i < snapshot->profile->property_count;
         at += packed_size(&properties[i++])) {
        values[i] = unpack(&properties[i], snapshot->packed + at);
    }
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
        outbox_post(snapshot->source, is_news, result);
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
