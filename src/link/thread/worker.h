/* The thread that alone owns one link. These functions are for the outbox's consumer. */
#ifndef LINK_THREAD_WORKER_H
#define LINK_THREAD_WORKER_H

#include "link/thread/snapshot.h"

enum {
    WORKER_DESCRIPTORS = 2 /* a worker holds one for its link and one for its mailbox */
};

struct worker;

/*
 * Copies link, and the array of snapshots, which has one for each display. The worker takes
 * commands at once, but its thread runs only after worker_start(). NULL with errno on failure.
 */
struct worker *worker_new(const struct link_settings *link, struct outbox *outbox,
                          struct snapshot *const snapshots[]);

/*
 * predecessor is NULL, or the ended worker of the same link, which hands on its settle times,
 * its kept values and its place among the threads.
 * delay_ms spreads the first connects of a large fleet. False with errno on failure.
 */
bool worker_start(struct worker *worker, struct worker *predecessor, int64_t delay_ms);

const struct link_settings *worker_settings(const struct worker *worker);

/* Never blocks. The requests reach the scheduler together, and each gets exactly one result. */
void worker_submit(struct worker *worker, size_t display, const struct request requests[],
                   size_t count);

/* See scheduler_forgive_login(). */
void worker_forgive_login(struct worker *worker);

/* Every display begins in HOURS_OPEN, unless this is called before worker_start(). */
void worker_set_hours_phase(struct worker *worker, size_t display, enum hours_phase phase);

/* Returns at once; results for its commands follow, then NEWS_ENDED. Also for one not started. */
void worker_stop(struct worker *worker);

/* After NEWS_ENDED. */
void worker_free(struct worker *worker);

#endif
