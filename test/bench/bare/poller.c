/* Polls every display from one thread, with epoll and a wheel of timers. */
#include "base/clock.h"
#include "bench/bare_client.h"
#include "bench/bare_polls.h"

#include <sys/epoll.h>

enum {
    WHEEL_MS = 16384, /* longer than any wait */
    BATCH = 64,
};

/* For each millisecond, a list of those that are due. */
static struct polled *wheel[WHEEL_MS];

static void schedule(struct polled *display, int64_t due_ms)
{
    display->next = wheel[due_ms % WHEEL_MS];
    wheel[due_ms % WHEEL_MS] = display;
}

/* Sends what is due from *tick_ms to now, and returns when the next is. */
static int64_t send_due(int64_t *tick_ms)
{
    for (const int64_t now_ms = clock_now_ms(); *tick_ms <= now_ms; ++*tick_ms) {
        for (struct polled **due = &wheel[*tick_ms % WHEEL_MS]; *due; *due = (*due)->next) {
            polled_send(*due);
        }
    }
    int64_t next_ms = *tick_ms;

    while (wheel[next_ms % WHEEL_MS] == NULL && next_ms < *tick_ms + WHEEL_MS / 2) {
        next_ms++;
    }
    return next_ms;
}

int main(int argc, char **argv)
{
    size_t count;
    struct polled *displays = polled_start(argc, argv, &count);
    const int epoll = epoll_create1(0);
    int64_t tick_ms = clock_now_ms();

    for (size_t i = 0; i < count; i++) {
        struct epoll_event event = {.events = EPOLLIN, .data.ptr = &displays[i]};

        epoll_ctl(epoll, EPOLL_CTL_ADD, displays[i].link, &event);
        schedule(&displays[i], tick_ms + displays[i].start_ms);
    }
    bare_ready();
    for (;;) {
        struct epoll_event events[BATCH];
        const int ready = epoll_wait(epoll, events, BATCH, clock_poll_timeout(send_due(&tick_ms)));

        for (int i = 0; i < ready; i++) {
            schedule(events[i].data.ptr, clock_now_ms() + polled_receive(events[i].data.ptr));
        }
    }
}
