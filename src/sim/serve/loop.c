#include "sim/serve/loop.h"

#include "base/clock.h"
#include "base/memory.h"
#include "sim/sim.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/signalfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

enum {
    BATCH = 64,
    US_PER_S = 1000000,
};

static struct {
    int epoll;
    struct epoll_event batch[BATCH];
    int batch_size;
    bool stopped;
    int status;
    struct sim_watch signals;

    /* A timerfd, because epoll_wait counts whole milliseconds. */
    struct sim_watch alarm;
    int64_t alarm_us;
    struct sim_timer **heap;
    size_t heap_size;
    size_t heap_capacity;
} loop;

bool sim_watch_open(struct sim_watch *watch, int fd, sim_handler *handler, void *context)
{
    struct epoll_event event = {.events = EPOLLIN, .data.ptr = watch};

    if (fd < 0 || epoll_ctl(loop.epoll, EPOLL_CTL_ADD, fd, &event) != 0) {
        return false;
    }
    *watch = (struct sim_watch){.handler = handler, .context = context, .fd = fd};
    return true;
}

void sim_watch_close(struct sim_watch *watch)
{
    if (watch->handler == NULL) {
        return;
    }
    for (int i = 0; i < loop.batch_size; i++) {
        if (loop.batch[i].data.ptr == watch) {
            loop.batch[i].data.ptr = NULL;
        }
    }
    epoll_ctl(loop.epoll, EPOLL_CTL_DEL, watch->fd, NULL);
    close(watch->fd);
    watch->handler = NULL;
}

static void put_at(struct sim_timer *timer, size_t place)
{
    loop.heap[place] = timer;
    timer->place = place;
}

/* Moves the timer up or down from this place to where it belongs. */
static void sift(struct sim_timer *timer, size_t place)
{
    for (; place > 1 && loop.heap[place / 2]->due_us > timer->due_us; place /= 2) {
        put_at(loop.heap[place / 2], place);
    }
    for (size_t child = place * 2; child <= loop.heap_size; child = place * 2) {
        if (child < loop.heap_size && loop.heap[child + 1]->due_us < loop.heap[child]->due_us) {
            child++;
        }
        if (loop.heap[child]->due_us >= timer->due_us) {
            break;
        }
        put_at(loop.heap[child], place);
        place = child;
    }
    put_at(timer, place);
}

static void remove_timer(struct sim_timer *timer)
{
    struct sim_timer *last = loop.heap[loop.heap_size--];

    if (last != timer) {
        sift(last, timer->place);
    }
    timer->place = 0;
}

void sim_timer_set(struct sim_timer *timer, int64_t due_us)
{
    if (timer->place != 0) {
        remove_timer(timer);
    }
    if (due_us == SIM_NEVER) {
        return;
    }
    if (++loop.heap_size >= loop.heap_capacity) {
        loop.heap_capacity = loop.heap_size * 2;
        loop.heap = memory_resize(loop.heap, loop.heap_capacity, sizeof(struct sim_timer *));
    }
    timer->due_us = due_us;
    sift(timer, loop.heap_size);
}

static void on_alarm(void *context)
{
    const int64_t now_us = clock_now_us();
    uint64_t expirations = 0;

    (void)context;
    if (read(loop.alarm.fd, &expirations, sizeof expirations) > 0) {
        loop.alarm_us = SIM_NEVER;
    }
    while (loop.heap_size > 0 && loop.heap[1]->due_us <= now_us) {
        struct sim_timer *timer = loop.heap[1];

        remove_timer(timer);
        timer->handler(timer->context);
    }
}

/* An alarm that has become too early is left to ring, which saves a call for each exchange. */
static void set_alarm(void)
{
    if (loop.heap_size > 0 && loop.heap[1]->due_us < loop.alarm_us) {
        loop.alarm_us = loop.heap[1]->due_us;
        const struct itimerspec when = {
            .it_value = {.tv_sec = loop.alarm_us / US_PER_S,
                         .tv_nsec = (long)(loop.alarm_us % US_PER_S * 1000)},
        };
        timerfd_settime(loop.alarm.fd, TFD_TIMER_ABSTIME, &when, NULL);
    }
}

static void on_signal(void *context)
{
    (void)context;
    sim_loop_stop(EXIT_SUCCESS);
}

bool sim_loop_open(void)
{
    sigset_t stops;

    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGHUP);
    sigprocmask(SIG_BLOCK, &stops, NULL);
    signal(SIGPIPE, SIG_IGN);

    loop.alarm_us = SIM_NEVER;
    loop.epoll = epoll_create1(EPOLL_CLOEXEC);
    return loop.epoll >= 0 &&
           sim_watch_open(&loop.signals, signalfd(-1, &stops, SFD_CLOEXEC), on_signal, NULL) &&
           sim_watch_open(&loop.alarm, timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC),
                          on_alarm, NULL);
}

void sim_loop_close(void)
{
    sim_watch_close(&loop.alarm);
    sim_watch_close(&loop.signals);
    close(loop.epoll);
    free(loop.heap);
}

void sim_loop_stop(int status)
{
    loop.stopped = true;
    loop.status = status;
}

int sim_loop_run(void)
{
    while (!loop.stopped) {
        set_alarm();
        loop.batch_size = epoll_wait(loop.epoll, loop.batch, BATCH, -1);
        for (int i = 0; i < loop.batch_size; i++) {
            const struct sim_watch *watch = loop.batch[i].data.ptr;

            if (watch != NULL) {
                watch->handler(watch->context);
            }
        }
        loop.batch_size = 0;
    }
    return loop.status;
}
