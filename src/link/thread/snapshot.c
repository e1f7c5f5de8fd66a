#include "link/thread/snapshot.h"

#include "base/clock.h"
#include "base/memory.h"
#include "link/attribution.h"
#include "link/input_list.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    EVENTS_MAX = 8 * PROPERTY_MAX
};

struct snapshot {
    struct outbox_source *source;
    const struct profile *profile;

    /* Each snapshot has its own lock, so that thousands of workers do not contend for one. */
    pthread_mutex_t lock;
    struct display_state state;
    int64_t changed_wall_ms;
    struct property_set inherited;  /* the present scheduler has told nothing of these yet */
    struct property_set last_known; /* unknown at present; the store holds their last value */
    bool presence_has_changed;      /* since it was first known */
    struct input_list *inputs;      /* or NULL */
    struct event_list events;
    size_t event_count; /* with those that found no room */
    uint32_t earlier_full_reads;
    uint64_t earlier_retries;
    struct value_store *store;
};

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

static void add_event(struct snapshot *snapshot, const struct property *property,
                      const struct value *before, const struct value *after,
                      const struct attribution *attribution)
{
    if (snapshot->event_count++ >= EVENTS_MAX) {
        return;
    }
    struct event *event = memory_new(1, sizeof(*event));

    event->property = property;
    event->before = *before;
    event->after = *after;
    event->origin = ORIGIN_POLL;
    event->wall_ms = clock_wall_ms();
    if (attribution != NULL) {
        event->origin = attribution->origin;
        event->id = attribution->id;
    }
    STAILQ_INSERT_TAIL(&snapshot->events, event, order);
}

/* Returns whether it has changed. */
static bool merge_presence(struct snapshot *snapshot, enum presence presence)
{
    static const struct value answers[] = {{.known = true}, {.known = true, .number = 1}};
    struct display_state *state = &snapshot->state;
    const bool silent = presence == PRESENCE_OFFLINE;

    if (presence == PRESENCE_UNKNOWN || presence == state->presence) {
        return false;
    }
    if (state->presence != PRESENCE_UNKNOWN) {
        snapshot->presence_has_changed = true;
        add_event(snapshot, NULL, &answers[silent], &answers[!silent], NULL);
    }
    if (silent != state->silent || state->online_changed_ms == 0) {
        state->online_changed_ms = clock_wall_ms();
    }
    state->presence = presence;
    state->silent = silent;
    return true;
}

/* A first reading is no change. A value that was null for a while is compared with the last. */
static void note_value(struct snapshot *snapshot, size_t index, const struct value *fresh,
                       const struct attribution *attribution)
{
    const struct property *property = &snapshot->profile->properties[index];
    struct value before = value_store_get(snapshot->store, index);

    before.known = before.known || property_set_has(&snapshot->last_known, index);
    const bool was_read = before.known && !property_set_has(&snapshot->state.remembered, index);
    if ((was_read || attribution != NULL) && !value_equal(property, &before, fresh) &&
        property_makes_events(property)) {
        add_event(snapshot, property, &before, fresh, attribution);
    }
}

/* Returns whether the value has changed, or has ceased to be only remembered. */
static bool merge_value(struct snapshot *snapshot, size_t index, const struct value *fresh,
                        struct attribution *attributions)
{
    const struct value held = value_store_get(snapshot->store, index);
    const bool remembered = property_set_has(&snapshot->state.remembered, index);
    const bool changed = !value_equal(&snapshot->profile->properties[index], fresh, &held);
    struct value next = fresh->known ? *fresh : held;

    if (changed && fresh->known) {
        note_value(snapshot, index, fresh, attribution_find(attributions, index));
    } else if (changed && !remembered) {
        property_set_add(&snapshot->last_known, index);
    }
    next.known = fresh->known;
    /* A device forgets a maximum before it reads it again; meanwhile the old one is shown. */
    next.has_maximum = fresh->has_maximum || held.has_maximum;
    next.maximum = fresh->has_maximum ? fresh->maximum : held.maximum;
    value_store_put(snapshot->store, index, &next);
    property_set_remove(&snapshot->inherited, index);
    property_set_remove(&snapshot->state.remembered, index);
    return changed || remembered;
}

/* Returns whether the consumer has something new to see. */
static bool merge_state(struct snapshot *snapshot, const struct display_state *state)
{
    const struct value power = value_store_get(state->store, POWER_PROPERTY);
    const uint32_t full_reads = snapshot->earlier_full_reads + state->full_reads;
    bool learnt = full_reads != snapshot->state.full_reads;
    bool changed = merge_presence(snapshot, state->presence);

    if (state->presence != PRESENCE_UNKNOWN && state->phase != snapshot->state.phase) {
        snapshot->state.phase = state->phase;
        changed = true;
    }
    snapshot->state.full_reads = full_reads;
    if (state->inputs != NULL) {
        free(snapshot->inputs);
        snapshot->inputs = input_list_copy(state->inputs);
        snapshot->state.input_lists++;
    }
    if (learnt && value_is_on(profile_power(snapshot->profile), &power)) {
        forget_inherited(snapshot);
    }
    for (size_t i = 0; i < snapshot->profile->property_count; i++) {
        const struct value fresh = value_store_get(state->store, i);
        const struct value held = value_store_get(snapshot->store, i);

        if (!fresh.known && property_set_has(&snapshot->inherited, i)) {
            continue;
        }
        learnt =
            learnt || (fresh.has_maximum && (!held.has_maximum || fresh.maximum != held.maximum));
        changed = merge_value(snapshot, i, &fresh, state->attributions) || changed;
    }
    if (changed) {
        snapshot->changed_wall_ms = clock_wall_ms();
    }
    return changed || learnt || state->inputs != NULL;
}

struct snapshot *snapshot_new(struct outbox *outbox, const struct profile *profile, void *owner)
{
    struct snapshot *snapshot = memory_new(1, sizeof(*snapshot));

    snapshot->store = value_store_new(profile);
    snapshot->source = outbox_source_new(outbox, owner);
    snapshot->profile = profile;
    STAILQ_INIT(&snapshot->events);
    pthread_mutex_init(&snapshot->lock, NULL);
    snapshot_take_over(snapshot);
    return snapshot;
}

void snapshot_free(struct snapshot *snapshot)
{
    for (struct event *event; (event = STAILQ_FIRST(&snapshot->events)) != NULL;) {
        STAILQ_REMOVE_HEAD(&snapshot->events, order);
        free(event);
    }
    outbox_source_free(snapshot->source);
    pthread_mutex_destroy(&snapshot->lock);
    free(snapshot->inputs);
    value_store_free(snapshot->store);
    free(snapshot);
}

struct input_list *snapshot_copy_inputs(struct snapshot *snapshot)
{
    pthread_mutex_lock(&snapshot->lock);
    struct input_list *copy = snapshot->inputs != NULL ? input_list_copy(snapshot->inputs) : NULL;
    pthread_mutex_unlock(&snapshot->lock);
    return copy;
}

int64_t snapshot_read(struct snapshot *snapshot, struct display_state *state)
{
    struct value *values = state->values;

    pthread_mutex_lock(&snapshot->lock);
    *state = snapshot->state;
    value_store_expand(snapshot->store, values);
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

size_t snapshot_take_events(struct snapshot *snapshot, struct event_list *events)
{
    pthread_mutex_lock(&snapshot->lock);
    const size_t count = snapshot->event_count;
    STAILQ_CONCAT(events, &snapshot->events);
    snapshot->event_count = 0;
    pthread_mutex_unlock(&snapshot->lock);
    return count > EVENTS_MAX ? count - EVENTS_MAX : 0;
}

static void remember_presence(struct snapshot *snapshot, const struct display_state *earlier)
{
    struct display_state *state = &snapshot->state;

    if (state->presence == PRESENCE_UNKNOWN) {
        state->silent = earlier->silent;
    }
    if (!snapshot->presence_has_changed && state->silent == earlier->silent &&
        earlier->online_changed_ms != 0) {
        state->online_changed_ms = earlier->online_changed_ms;
    }
}

void snapshot_remember(struct snapshot *snapshot, const struct display_state *earlier)
{
    struct property_set *remembered = &snapshot->state.remembered;

    pthread_mutex_lock(&snapshot->lock);
    remember_presence(snapshot, earlier);
    for (size_t i = 0; i < snapshot->profile->property_count; i++) {
        const bool is_unread = property_set_has(&snapshot->inherited, i) &&
                               !value_store_get(snapshot->store, i).known &&
                               !property_set_has(&snapshot->last_known, i);

        if (is_unread || property_set_has(remembered, i)) {
            value_store_put(snapshot->store, i, &earlier->values[i]);
            property_set_remove(remembered, i);
            if (earlier->values[i].known) {
                property_set_add(remembered, i);
            }
        }
    }
    pthread_mutex_unlock(&snapshot->lock);
}

void snapshot_remember_inputs(struct snapshot *snapshot, const struct input_list *earlier)
{
    pthread_mutex_lock(&snapshot->lock);
    if (snapshot->inputs == NULL) {
        snapshot->inputs = input_list_copy(earlier);
    }
    pthread_mutex_unlock(&snapshot->lock);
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
