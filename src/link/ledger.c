#include "link/ledger.h"

#include "base/memory.h"
#include "link/attribution.h"

#include <stdlib.h>

enum {
    EVENTS_MAX = 8 * PROPERTY_MAX
};

/* The last read of a row that makes events, while a null or an assumed value is shown in its place.
 * Few rows are so at a time, so a second store would be mostly a copy. */
struct covered_read {
    struct covered_read *next;
    size_t index;
    struct value value;
};

void ledger_init(struct ledger *ledger, const struct profile *profile)
{
    *ledger = (struct ledger){
        .profile = profile,
        .shown = value_store_new(profile),
    };
    STAILQ_INIT(&ledger->events);
}

void ledger_free(struct ledger *ledger)
{
    for (struct event *event; (event = STAILQ_FIRST(&ledger->events)) != NULL;) {
        STAILQ_REMOVE_HEAD(&ledger->events, order);
        free(event);
    }
    value_store_free(ledger->shown);
    for (struct covered_read *read; (read = ledger->covered) != NULL; free(read)) {
        ledger->covered = read->next;
    }
}

static struct covered_read **find_covered(struct ledger *ledger, size_t index)
{
    struct covered_read **place = &ledger->covered;

    while (*place != NULL && (*place)->index != index) {
        place = &(*place)->next;
    }
    return place;
}

/* Leaves the row without a covered read; cover() follows once the shown value is final. */
static struct value take_last_read(struct ledger *ledger, size_t index)
{
    struct covered_read **place = find_covered(ledger, index);
    struct covered_read *read = *place;

    if (read == NULL) {
        return value_store_get(ledger->shown, index);
    }
    const struct value value = read->value;

    *place = read->next;
    free(read);
    return value;
}

static void cover(struct ledger *ledger, size_t index, const struct value *last_read,
                  const struct value *shown)
{
    const struct property *property = &ledger->profile->properties[index];

    if (!value_equal(property, last_read, shown) && property_makes_events(property)) {
        struct covered_read *read = memory_new(1, sizeof(*read));

        *read = (struct covered_read){ledger->covered, index, *last_read};
        ledger->covered = read;
    }
}

static void add_event(struct ledger *ledger, const struct property *property,
                      const struct value *before, const struct value *after,
                      const struct attribution *author, int64_t wall_ms)
{
    if (ledger->event_count++ >= EVENTS_MAX) {
        return;
    }
    struct event *event = memory_new(1, sizeof(*event));

    event->property = property;
    event->before = *before;
    event->after = *after;
    event->origin = ORIGIN_POLL;
    event->wall_ms = wall_ms;
    if (author != NULL) {
        event->origin = author->origin;
        event->id = author->id;
    }
    STAILQ_INSERT_TAIL(&ledger->events, event, order);
}

/* Returns whether presence or the phase has changed. */
static bool update_presence(struct ledger *ledger, const struct display_state *update,
                            int64_t wall_ms)
{
    static const struct value answers[] = {{.known = true}, {.known = true, .number = 1}};
    struct display_state *state = &ledger->state;
    const bool silent = update->presence == PRESENCE_OFFLINE;

    if (update->presence == PRESENCE_UNKNOWN ||
        (update->presence == state->presence && update->phase == state->phase)) {
        return false;
    }
    if (state->presence != PRESENCE_UNKNOWN && state->presence != update->presence) {
        ledger->presence_has_changed = true;
        add_event(ledger, NULL, &answers[silent], &answers[!silent], NULL, wall_ms);
    }
    if (silent != state->silent || state->online_changed_ms == 0) {
        state->online_changed_ms = wall_ms;
    }
    state->presence = update->presence;
    state->phase = update->phase;
    state->silent = silent;
    return true;
}

/* A first reading is no change, unless a command has set it. */
static void note_read(struct ledger *ledger, size_t index, const struct value *before,
                      const struct value *read, const struct attribution *author, int64_t wall_ms)
{
    const struct property *property = &ledger->profile->properties[index];

    if (value_equal(property, before, read) || !property_makes_events(property)) {
        return;
    }
    if (before->known || (author != NULL && author->property == property)) {
        add_event(ledger, property, before, read, author, wall_ms);
        property_set_add(&ledger->has_event, index);
    }
}

/* Returns whether there is something new to show. */
static bool update_value(struct ledger *ledger, const struct display_state *update, size_t index,
                         int64_t wall_ms)
{
    const struct value shown = value_store_get(ledger->shown, index);
    struct value fresh = value_store_get(update->store, index);
    const bool changed = !value_equal(&ledger->profile->properties[index], &fresh, &shown) ||
                         property_set_has(&ledger->state.remembered, index);
    const struct value last_read = take_last_read(ledger, index);
    const size_t events = ledger->event_count;

    if (fresh.known && !property_set_has(&update->assumed, index)) {
        note_read(ledger, index, &last_read, &fresh, attribution_of(update->attributions, index),
                  wall_ms);
    } else {
        cover(ledger, index, &last_read, &fresh);
    }
    /* A device forgets a maximum before it reads it again; meanwhile the old one is shown. */
    if (!fresh.has_maximum) {
        fresh.has_maximum = shown.has_maximum;
        fresh.maximum = shown.maximum;
    }
    if (changed) {
        ledger->changed_wall_ms = wall_ms;
    }
    value_store_put(ledger->shown, index, &fresh);
    property_set_add(&ledger->reported, index);
    property_set_remove(&ledger->state.remembered, index);
    return changed || ledger->event_count > events || fresh.has_maximum != shown.has_maximum ||
           fresh.maximum != shown.maximum;
}

bool ledger_update(struct ledger *ledger, const struct display_state *state, bool changed,
                   int64_t wall_ms)
{
    const uint32_t full_reads = ledger->earlier_full_reads + state->full_reads;
    bool is_news = full_reads != ledger->state.full_reads;

    if (state->stats.seen) {
        ledger->state.stats = state->stats;
    }
    ledger->state.stats.retries = ledger->earlier_retries + state->stats.retries;
    if (!changed) {
        return false;
    }
    ledger->state.full_reads = full_reads;
    if (update_presence(ledger, state, wall_ms)) {
        ledger->changed_wall_ms = wall_ms;
        is_news = true;
    }
    for (size_t i = 0; (i = property_set_next(&state->stored, i)) < PROPERTY_MAX; i++) {
        is_news |= update_value(ledger, state, i, wall_ms);
    }
    return is_news;
}

void ledger_take_over(struct ledger *ledger)
{
    ledger->earlier_full_reads = ledger->state.full_reads;
    ledger->earlier_retries = ledger->state.stats.retries;
}

static void remember_value(struct ledger *ledger, size_t index, const struct value *remembered,
                           int64_t wall_ms)
{
    const struct value first_read = take_last_read(ledger, index);

    if (!property_set_has(&ledger->reported, index)) {
        value_store_put(ledger->shown, index, remembered);
        property_set_add(&ledger->state.remembered, index);
        return;
    }
    const struct value shown = value_store_get(ledger->shown, index);

    if (first_read.known && !property_set_has(&ledger->has_event, index)) {
        note_read(ledger, index, remembered, &first_read, NULL, wall_ms);
    }
    cover(ledger, index, first_read.known ? &first_read : remembered, &shown);
}

bool ledger_remember(struct ledger *ledger, const struct display_state *earlier, int64_t wall_ms)
{
    struct display_state *state = &ledger->state;
    const size_t events = ledger->event_count;

    if (state->presence == PRESENCE_UNKNOWN) {
        state->silent = earlier->silent;
    }
    if (!ledger->presence_has_changed && state->silent == earlier->silent &&
        earlier->online_changed_ms != 0) {
        state->online_changed_ms = earlier->online_changed_ms;
    }
    for (size_t i = 0; i < ledger->profile->property_count; i++) {
        if (earlier->values[i].known) {
            remember_value(ledger, i, &earlier->values[i], wall_ms);
        }
    }
    return ledger->event_count > events;
}

size_t ledger_take_events(struct ledger *ledger, struct event_list *events)
{
    const size_t count = ledger->event_count;

    STAILQ_CONCAT(events, &ledger->events);
    ledger->event_count = 0;
    return count > EVENTS_MAX ? count - EVENTS_MAX : 0;
}
