/*
 * Makes the exchanges of default polling with the displays whose ports a file lists, from one
 * thread with epoll: power, input and volume, 50 ms apart, every 5 s. It starts five links a
 * millisecond and stretches their intervals by up to 5%, as the bridge does, so that both meet the
 * same bursts. It keeps no state and has no timeouts.
 */
#include "base/array.h"
#include "base/clock.h"
#include "bench/bare_client.h"
#include "bench/bare_link.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>

enum {
    DISPLAYS_MAX = 5000,
    INTERVAL_MS = 5000,
    STRETCH_MS = 250,
    GAP_MS = 50,
    LINKS_PER_MS = 5,
    WHEEL_MS = 16384, /* longer than any wait */
    BATCH = 64,
};

static const uint8_t reads[] = {0x19, 0xAD, 0x45};

struct display {
    struct display *next; /* due in the same millisecond */
    int link;
    size_t step;
    int64_t rest_ms;
};

static struct display displays[DISPLAYS_MAX];
static struct display *wheel[WHEEL_MS];

static void schedule(struct display *display, int64_t due_ms)
{
    display->next = wheel[due_ms % WHEEL_MS];
    wheel[due_ms % WHEEL_MS] = display;
}

static size_t connect_all(const char *path, int epoll)
{
    FILE *file = fopen(path, "r");
    char line[16];
    size_t count = 0;

    if (file == NULL) {
        err(EXIT_FAILURE, "%s", path);
    }
    for (; count < DISPLAYS_MAX && fgets(line, sizeof(line), file) != NULL; count++) {
        struct display *display = &displays[count];
        struct epoll_event event = {.events = EPOLLIN, .data.ptr = display};

        display->link = bare_link_open((int)strtol(line, NULL, 10));
        display->rest_ms = INTERVAL_MS - 2 * GAP_MS + random() % STRETCH_MS;
        epoll_ctl(epoll, EPOLL_CTL_ADD, display->link, &event);
    }
    fclose(file);
    return count;
}

/* Sends what is due from *tick_ms to now, and returns when the next is. */
static int64_t send_due(int64_t *tick_ms)
{
    for (const int64_t now_ms = clock_now_ms(); *tick_ms <= now_ms; ++*tick_ms) {
        for (struct display **due = &wheel[*tick_ms % WHEEL_MS]; *due; *due = (*due)->next) {
            bare_link_send((*due)->link, &reads[(*due)->step], 1);
        }
    }
    int64_t next_ms = *tick_ms;

    while (wheel[next_ms % WHEEL_MS] == NULL && next_ms < *tick_ms + INTERVAL_MS) {
        next_ms++;
    }
    return next_ms;
}

static void take_reply(struct display *display)
{
    bare_link_receive(display->link);
    display->step = (display->step + 1) % ARRAY_SIZE(reads);
    schedule(display, clock_now_ms() + (display->step > 0 ? GAP_MS : display->rest_ms));
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        errx(EXIT_FAILURE, "usage: poller FILE_OF_PORTS");
    }
    const int epoll = epoll_create1(0);
    const size_t count = connect_all(argv[1], epoll);
    int64_t tick_ms = clock_now_ms();

    for (size_t i = 0; i < count; i++) {
        schedule(&displays[i], tick_ms + (int64_t)i / LINKS_PER_MS);
    }
    bare_ready();
    for (;;) {
        struct epoll_event events[BATCH];
        const int ready = epoll_wait(epoll, events, BATCH, clock_poll_timeout(send_due(&tick_ms)));

        for (int i = 0; i < ready; i++) {
            take_reply(events[i].data.ptr);
        }
    }
}
