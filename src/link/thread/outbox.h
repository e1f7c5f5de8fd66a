/*
 * The way back from all workers to the one thread that consumes their news. Its lock covers
 * copying only. Posting is for any thread; the rest is for the consumer.
 */
#ifndef LINK_THREAD_OUTBOX_H
#define LINK_THREAD_OUTBOX_H

#include "link/request.h"

struct outbox;
struct worker;

/* What one display's news comes from. */
struct outbox_source;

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
    void *owner; /* of the source */
    struct result result;
    int64_t wall_ms; /* when the result came about */
    struct worker *worker;
};

/* The oldest news. A result is told at once, but stays until it is taken or dropped. */
bool outbox_take(struct outbox *outbox, struct news *news);

/* The oldest result that outbox_take() has told of, for when the broker has room. */
bool outbox_take_result(struct outbox *outbox, struct news *news);

/* Removes the result that outbox_take() has just told of. */
void outbox_drop_result(struct outbox *outbox);

struct outbox_source *outbox_source_new(struct outbox *outbox, void *owner);

/* Also withdraws its news that has not been taken. */
void outbox_source_free(struct outbox_source *source);

/* result may be NULL. */
void outbox_post(struct outbox_source *source, bool changed, const struct result *result);
void outbox_post_ended(struct outbox *outbox, struct worker *worker);

#endif
