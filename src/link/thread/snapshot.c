#include "link/thread/snapshot.h"

#include "base/clock.h"
#include "base/memory.h"
#include "link/input_list.h"
#include "link/ledger.h"

#include <pthread.h>
#include <stdlib.h>

struct snapshot {
    struct outbox_source *source;

    /* Each snapshot has its own lock, so that thousands of workers do not contend for one. */
    pthread_mutex_t lock;
    struct ledger ledger;
    struct input_list *inputs; /* or NULL */
};

struct snapshot *snapshot_new(struct outbox *outbox, const struct profile *profile, void *owner)
{
    struct snapshot *snapshot = memory_new(1, sizeof(*snapshot));

    snapshot->source = outbox_source_new(outbox, owner);
    pthread_mutex_init(&snapshot->lock, NULL);
    ledger_init(&snapshot->ledger, profile);
    return snapshot;
}

void snapshot_free(struct snapshot *snapshot)
{
    outbox_source_free(snapshot->source);
    pthread_mutex_destroy(&snapshot->lock);
    ledger_free(&snapshot->ledger);
    free(snapshot->inputs);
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
    *state = snapshot->ledger.state;
    value_store_expand(snapshot->ledger.shown, values);
    const int64_t changed_wall_ms = snapshot->ledger.changed_wall_ms;
    pthread_mutex_unlock(&snapshot->lock);
    state->values = values;
    return changed_wall_ms;
}

void snapshot_post(struct snapshot *snapshot, const struct display_state *state, bool changed,
                   const struct result *result)
{
    bool is_news = false;

    if (state) {
        const int64_t wall_ms = clock_wall_ms();

        pthread_mutex_lock(&snapshot->lock);
        is_news = ledger_update(&snapshot->ledger, state, changed, wall_ms);
        if (state->inputs != NULL) {
            free(snapshot->inputs);
            snapshot->inputs = input_list_copy(state->inputs);
            snapshot->ledger.state.input_lists++;
            is_news = true;
        }
        pthread_mutex_unlock(&snapshot->lock);
    }
    if (is_news || result) {
        outbox_post(snapshot->source, is_news, result);
    }
}

size_t snapshot_take_events(struct snapshot *snapshot, struct event_list *events)
{
    pthread_mutex_lock(&snapshot->lock);
    const size_t dropped = ledger_take_events(&snapshot->ledger, events);
    pthread_mutex_unlock(&snapshot->lock);
    return dropped;
}

void snapshot_remember(struct snapshot *snapshot, const struct display_state *earlier)
{
    const int64_t wall_ms = clock_wall_ms();

    pthread_mutex_lock(&snapshot->lock);
    const bool is_news = ledger_remember(&snapshot->ledger, earlier, wall_ms);
    pthread_mutex_unlock(&snapshot->lock);
    if (is_news) {
        outbox_post(snapshot->source, true, NULL);
    }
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
    ledger_take_over(&snapshot->ledger);
    pthread_mutex_unlock(&snapshot->lock);
}
