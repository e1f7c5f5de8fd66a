/*
 * The way back from all workers to the one thread that consumes their news. Its lock covers
 * copying only. Posting is for any thread; the rest is for the consumer.
 */
#ifndef LINK_OUTBOX_H
#define LINK_OUTBOX_H

#include "link/request.h"
#include "link/state.h"

enum {
    OUTBOX_RESULTS_MAX = 10000
};

struct outbox;
struct worker;

/* The newest state of one display. The consumer creates it, and frees it once no worker has it. */
struct snapshot;

struct outbox *outbox_new(void); /* NULL with errno if no descriptor is left */
void outbox_free(struct outbox *outbox);

/* Readable when there is news. Call outbox_take() until it returns false. */
int outbox_descriptor(const struct outbox *outbox);

enum news_kind {
    NEWS_RESULT,
    NEWS_CHANGED, /* a snapshot; many changes make one piece of news */
    NEWS_ENDED,   /* a stopped worker, after all its results: it is ready for worker_free() */
};

struct news {
    enum news_kind kind;
    void *owner; /* of the snapshot */
    struct result result;
    int64_t wall_ms; /* when the result came about */
    struct worker *worker;
};

bool outbox_take(struct outbox *outbox, struct news *news);

/* Results that found the outbox full. */
uint64_t outbox_dropped(struct outbox *outbox);

struct snapshot *snapshot_new(struct outbox *outbox, const struct profile *profile, void *owner);

/* Also withdraws its news that has not been taken. */
void snapshot_free(struct snapshot *snapshot);

/* state->values has room for the profile's properties. Returns the wall time of the last change
 * of a value or of presence, or 0 if there was none. */
int64_t snapshot_read(struct snapshot *snapshot, struct display_state *state);

/* The arguments are those of a scheduler's report; state is NULL for a result alone. */
void snapshot_post(struct snapshot *snapshot, const struct display_state *state, bool changed,
                   const struct result *result);

/* A new scheduler will report from now on. What is known stays until that one knows better. */
void snapshot_take_over(struct snapshot *snapshot);

void outbox_post_ended(struct outbox *outbox, struct worker *worker);

#endif
