#include "link/thread/outbox.h"

#include "base/clock.h"
#include "base/memory.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/queue.h>
#include <unistd.h>

/* One piece of news. That of a change is part of its source; the others are allocated. */
struct item {
    TAILQ_ENTRY(item) order;
    enum news_kind kind;
    struct outbox_source *source;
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
    TAILQ_HEAD(items, item) items;
    struct item *unread; /* the items before it are results that wait for the broker */
};

struct outbox_source {
    struct outbox *outbox;
    void *owner;

    /* Under the outbox's lock. */
    struct item change;
    bool change_waits;
    size_t results_waiting;
};

static void unlink_item(struct outbox *outbox, struct item *item)
{
    if (outbox->unread == item) {
        outbox->unread = TAILQ_NEXT(item, order);
    }
    TAILQ_REMOVE(&outbox->items, item, order);
    if (item->kind == NEWS_CHANGED) {
        item->source->change_waits = false;
    } else if (item->kind == NEWS_RESULT) {
        item->source->results_waiting--;
    }
}

/* Returns whether to wake the consumer, which reads all news each time. */
static bool append(struct outbox *outbox, struct item *item)
{
    TAILQ_INSERT_TAIL(&outbox->items, item, order);
    if (outbox->unread == NULL) {
        outbox->unread = item;
    }
    return outbox->unread == item;
}

static void unlock_and_wake(struct outbox *outbox, bool wake)
{
    pthread_mutex_unlock(&outbox->lock);
    if (wake) {
        eventfd_write(outbox->descriptor, 1);
    }
}

void outbox_post(struct outbox_source *source, bool changed, const struct result *result)
{
    struct outbox *outbox = source->outbox;
    struct result_item *entry = NULL;
    bool wake = false;

    if (result) {
        entry = memory_new(1, sizeof(*entry));
        entry->item = (struct item){.kind = NEWS_RESULT, .source = source};
        entry->result = *result;
        entry->wall_ms = clock_wall_ms();
    }
    pthread_mutex_lock(&outbox->lock);
    if (changed && !source->change_waits) {
        source->change_waits = true;
        wake = append(outbox, &source->change);
    }
    if (entry) {
        source->results_waiting++;
        wake = append(outbox, &entry->item) || wake;
    }
    unlock_and_wake(outbox, wake);
}

static void describe(const struct item *item, struct news *news)
{
    news->kind = item->kind;
    news->owner = item->source ? item->source->owner : NULL;
    news->worker = item->worker;
    if (item->kind == NEWS_RESULT) {
        const struct result_item *entry = (const struct result_item *)item;
        news->result = entry->result;
        news->wall_ms = entry->wall_ms;
    }
}

static bool take(struct outbox *outbox, struct news *news)
{
    pthread_mutex_lock(&outbox->lock);
    struct item *item = outbox->unread;
    if (item) {
        outbox->unread = TAILQ_NEXT(item, order);
    }
    if (item && item->kind != NEWS_RESULT) {
        unlink_item(outbox, item);
    }
    pthread_mutex_unlock(&outbox->lock);
    if (!item) {
        return false;
    }
    describe(item, news);
    if (item->kind == NEWS_ENDED) {
        free(item);
    }
    return true;
}

bool outbox_take_result(struct outbox *outbox, struct news *news)
{
    pthread_mutex_lock(&outbox->lock);
    struct item *item = TAILQ_FIRST(&outbox->items);
    const bool was_read = item != outbox->unread;
    if (was_read) {
        unlink_item(outbox, item);
    }
    pthread_mutex_unlock(&outbox->lock);
    if (was_read) {
        describe(item, news);
        free(item);
    }
    return was_read;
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

    while (take(outbox, &unwanted) || outbox_take_result(outbox, &unwanted)) {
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

void outbox_drop_result(struct outbox *outbox)
{
    pthread_mutex_lock(&outbox->lock);
    struct item *item = outbox->unread ? TAILQ_PREV(outbox->unread, items, order)
                                       : TAILQ_LAST(&outbox->items, items);
    unlink_item(outbox, item);
    pthread_mutex_unlock(&outbox->lock);
    free(item);
}

void outbox_post_ended(struct outbox *outbox, struct worker *worker)
{
    struct item *item = memory_new(1, sizeof(*item));

    *item = (struct item){.kind = NEWS_ENDED, .worker = worker};
    pthread_mutex_lock(&outbox->lock);
    unlock_and_wake(outbox, append(outbox, item));
}

struct outbox_source *outbox_source_new(struct outbox *outbox, void *owner)
{
    struct outbox_source *source = memory_new(1, sizeof(*source));

    source->outbox = outbox;
    source->owner = owner;
    source->change = (struct item){.kind = NEWS_CHANGED, .source = source};
    return source;
}

void outbox_source_free(struct outbox_source *source)
{
    struct outbox *outbox = source->outbox;

    pthread_mutex_lock(&outbox->lock);
    if (source->change_waits) {
        unlink_item(outbox, &source->change);
    }
    for (struct item *next = TAILQ_FIRST(&outbox->items); source->results_waiting > 0;) {
        struct item *item = next;

        next = TAILQ_NEXT(item, order);
        if (item->source == source) {
            unlink_item(outbox, item);
            free(item);
        }
    }
    pthread_mutex_unlock(&outbox->lock);
    free(source);
}
