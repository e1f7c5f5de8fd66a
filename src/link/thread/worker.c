#include "link/thread/worker.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/thread.h"
#include "link/io/link_loop.h"
#include "link/queue.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum {
    START_TRIES = 10,
    NICENESS = 10
};

enum mail {
    MAIL_REQUESTS = 1 << 0,
    MAIL_HOURS = 1 << 1,
    MAIL_FORGIVE_LOGIN = 1 << 2,
};

struct worker {
    struct link_settings link;
    struct outbox *outbox;
    struct snapshot **snapshots;
    struct link_loop *loop; /* the thread's, until it has ended */
    bool has_thread;
    pthread_t thread;

    /* The mailbox. Commands wait in a queue for each display, so that a flood merges and stays
     * bounded while the thread is busy. The lock covers copying only. */
    struct wakeup wakeup;
    atomic_bool stopping;
    atomic_uint mail; /* what has come since the thread last looked */
    pthread_mutex_t lock;
    struct queue *queues;
    enum hours_phase *phases;

    uint32_t submissions; /* counted by the consumer */
    uint32_t deliveries;  /* counted by the thread */
};

static void on_update(void *context, size_t display, const struct display_state *state,
                      bool changed, const struct result *result)
{
    const struct worker *worker = context;

    snapshot_post(worker->snapshots[display], state, changed, result);
}

static void on_outage(void *context, const char *cause)
{
    const struct worker *worker = context;

    if (cause) {
        log_warning("%s: link down: %s", worker->link.address, cause);
    } else {
        log_info("%s: link up again", worker->link.address);
    }
}

static void refuse(const struct worker *worker, size_t display, const struct request *request)
{
    struct result result = result_refuse(request, REASON_STOPPING, "The link is being stopped.");

    result.elapsed_ms = clock_now_ms() - request->arrived_ms;
    snapshot_post(worker->snapshots[display], NULL, false, &result);
}

static struct queue take_requests(struct worker *worker, size_t display)
{
    pthread_mutex_lock(&worker->lock);
    const struct queue queue = worker->queues[display];
    worker->queues[display] = (struct queue){0};
    pthread_mutex_unlock(&worker->lock);
    return queue;
}

static enum hours_phase take_phase(struct worker *worker, size_t display)
{
    pthread_mutex_lock(&worker->lock);
    const enum hours_phase phase = worker->phases[display];
    worker->phases[display] = phase == HOURS_OPENING ? HOURS_OPEN : phase;
    pthread_mutex_unlock(&worker->lock);
    return phase;
}

static void announce(struct worker *worker, enum mail mail)
{
    if (atomic_fetch_or(&worker->mail, mail) == 0) {
        wakeup_signal(&worker->wakeup);
    }
}

/* Never 0. */
static uint32_t next_batch(uint32_t *count)
{
    *count = *count % UINT32_MAX + 1;
    return *count;
}

static void deliver(struct worker *worker, size_t display)
{
    struct scheduler *scheduler = link_loop_scheduler(worker->loop);
    const uint32_t batch = next_batch(&worker->deliveries);

    /* Merging has mixed the batches, so those of one delivery count as one. */
    for (struct queue queue = take_requests(worker, display); queue.head;) {
        struct request request = queue_take(&queue, queue.head);

        request.batch = request.batch != 0 ? batch : 0;
        scheduler_submit(scheduler, display, &request, clock_now_ms());
    }
}

static void finish(struct worker *worker)
{
    for (size_t display = 0; display < worker->link.display_count; display++) {
        for (struct queue queue = take_requests(worker, display); queue.head;) {
            const struct request request = queue_take(&queue, queue.head);
            refuse(worker, display, &request);
        }
    }
    outbox_post_ended(worker->outbox, worker);
}

/* Thousands of workers that wake together must not crowd out the one thread that talks to the
 * broker, or cut each other short. On Linux both calls act on the calling thread alone. */
static void lower_priority(const struct worker *worker)
{
    errno = pthread_setschedparam(pthread_self(), SCHED_BATCH, &(struct sched_param){0});
    if (errno != 0 || (nice(NICENESS) == -1 && errno != 0)) {
        log_debug("%s: cannot lower its priority: %s", worker->link.address, strerror(errno));
    }
}

static void *work(void *context)
{
    struct worker *worker = context;

    lower_priority(worker);
    while (!worker->stopping) {
        const unsigned mail = atomic_exchange(&worker->mail, 0);

        if (mail & MAIL_FORGIVE_LOGIN) {
            scheduler_forgive_login(link_loop_scheduler(worker->loop));
        }
        for (size_t i = 0; (mail & MAIL_HOURS) && i < worker->link.display_count; i++) {
            scheduler_follow_hours(link_loop_scheduler(worker->loop), i, take_phase(worker, i));
        }
        for (size_t i = 0; (mail & MAIL_REQUESTS) && i < worker->link.display_count; i++) {
            deliver(worker, i);
        }
        link_loop_step(worker->loop);
    }
    link_loop_stop(worker->loop);
    finish(worker);
    return NULL;
}

struct worker *worker_new(const struct link_settings *link, struct outbox *outbox,
                          struct snapshot *const snapshots[])
{
    const int descriptor = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    if (descriptor < 0) {
        return NULL;
    }
    struct worker *worker = memory_new(1, sizeof(*worker));

    worker->wakeup.descriptor = descriptor;
    pthread_mutex_init(&worker->lock, NULL);
    worker->phases = memory_new(link->display_count, sizeof(*worker->phases));
    worker->queues = memory_new(link->display_count, sizeof(*worker->queues));
    worker->link = link_settings_copy(link);
    worker->outbox = outbox;
    worker->snapshots = memory_new(link->display_count, sizeof(struct snapshot *));
    memcpy(worker->snapshots, snapshots, link->display_count * sizeof(struct snapshot *));
    return worker;
}

static void join(struct worker *worker)
{
    if (worker->has_thread) {
        pthread_join(worker->thread, NULL);
        worker->has_thread = false;
    }
}

/* The kernel counts a thread against the limits for a moment after it has been joined. */
static int start_in_place_of(struct worker *worker, struct worker *predecessor)
{
    int error = EAGAIN;

    join(predecessor);
    for (int tries = 0; error == EAGAIN && tries < START_TRIES; tries++) {
        poll(NULL, 0, tries);
        error = thread_start(&worker->thread, work, worker);
    }
    return error;
}

bool worker_start(struct worker *worker, struct worker *predecessor, int64_t delay_ms)
{
    const struct link_loop_listener listener = {worker, on_update, on_outage};

    for (size_t display = 0; display < worker->link.display_count; display++) {
        snapshot_take_over(worker->snapshots[display]);
    }
    worker->loop =
        link_loop_new(&worker->link, &worker->wakeup, &listener, clock_now_ms() + delay_ms);
    if (predecessor && predecessor->loop) {
        scheduler_inherit(link_loop_scheduler(worker->loop),
                          link_loop_scheduler(predecessor->loop));
    }
    const int error = predecessor ? start_in_place_of(worker, predecessor)
                                  : thread_start(&worker->thread, work, worker);
    worker->has_thread = error == 0;
    errno = error;
    return worker->has_thread;
}

const struct link_settings *worker_settings(const struct worker *worker)
{
    return &worker->link;
}

void worker_submit(struct worker *worker, size_t display, const struct request requests[],
                   size_t count)
{
    if (worker->stopping) {
        for (size_t i = 0; i < count; i++) {
            refuse(worker, display, &requests[i]);
        }
        return;
    }
    struct result *displaced = memory_new(count, sizeof(*displaced));
    size_t displaced_count = 0;
    const uint32_t batch = count > 1 ? next_batch(&worker->submissions) : 0;

    pthread_mutex_lock(&worker->lock);
    for (size_t i = 0; i < count; i++) {
        struct request request = requests[i];
        bool has_result = false;

        request.batch = batch;
        queue_push(&worker->queues[display], &request, &has_result, &displaced[displaced_count]);
        displaced_count += has_result;
    }
    pthread_mutex_unlock(&worker->lock);

    for (size_t i = 0; i < displaced_count; i++) {
        snapshot_post(worker->snapshots[display], NULL, false, &displaced[i]);
    }
    free(displaced);
    announce(worker, MAIL_REQUESTS);
}

void worker_forgive_login(struct worker *worker)
{
    announce(worker, MAIL_FORGIVE_LOGIN);
}

void worker_set_hours_phase(struct worker *worker, size_t display, enum hours_phase phase)
{
    pthread_mutex_lock(&worker->lock);
    worker->phases[display] = phase;
    pthread_mutex_unlock(&worker->lock);
    announce(worker, MAIL_HOURS);
}

void worker_stop(struct worker *worker)
{
    if (atomic_exchange(&worker->stopping, true)) {
        return;
    }
    if (worker->has_thread) {
        wakeup_signal(&worker->wakeup);
    } else {
        finish(worker);
    }
}

void worker_free(struct worker *worker)
{
    join(worker);
    link_loop_free(worker->loop);
    close(worker->wakeup.descriptor);
    pthread_mutex_destroy(&worker->lock);
    free(worker->queues);
    free(worker->phases);
    link_settings_free(&worker->link);
    free(worker->snapshots);
    free(worker);
}
