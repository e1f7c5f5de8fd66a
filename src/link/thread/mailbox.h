/*
 * Commands on their way to one worker. They wait in a queue for each display, so that a flood
 * merges and stays bounded while the worker is stuck in a connect. The lock covers copying only.
 */
#ifndef LINK_THREAD_MAILBOX_H
#define LINK_THREAD_MAILBOX_H

#include "link/io/wakeup.h"
#include "link/queue.h"

#include <pthread.h>

enum mail {
    MAIL_REQUESTS = 1 << 0,
    MAIL_RESET_KEPT = 1 << 1,
};

struct mailbox {
    struct wakeup wakeup;
    atomic_uint mail; /* what has come since the last mailbox_collect() */
    pthread_mutex_t lock;
    struct queue *queues;
};

/* False with errno if no descriptor is left. */
bool mailbox_init(struct mailbox *mailbox, size_t display_count);

/* The queues must be empty. */
void mailbox_destroy(struct mailbox *mailbox);

/* For the sender. *displaced, which it frees, holds the results of requests that were replaced
 * or found no room. Returns their number. */
size_t mailbox_put(struct mailbox *mailbox, size_t display, const struct request requests[],
                   size_t count, struct result **displaced);
void mailbox_announce(struct mailbox *mailbox, enum mail mail);

/* For the worker: the bits of enum mail, and then all that waits for one display. */
unsigned mailbox_collect(struct mailbox *mailbox);
struct queue mailbox_take(struct mailbox *mailbox, size_t display);

#endif
