/*
 * Preloaded into a bridge, this gives its main thread a monotonic clock that moves only when the
 * test says so. The other threads keep the real one. support/line.c is the other side.
 *
 * Over the socket STEPPED_CLOCK the test sends the milliseconds since the start. Once the thread
 * has nothing left to do at that time, it answers with its time and with when it wants to wake. It
 * stays at the old time if a worker has woken it since its last answer: what it has sent then must
 * cross the line first.
 */
#include <dlfcn.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum {
    WATCHES_MAX = 16
};

static int (*real_clock_gettime)(clockid_t, struct timespec *);
static _Thread_local bool is_main_thread;
static int control = -1;
static time_t start_s;
static int64_t now_ms;
static bool owes_answer;

static void find_real_clock(void)
{
    const void *symbol = dlsym(RTLD_NEXT, "clock_gettime");

    memcpy(&real_clock_gettime, &symbol, sizeof(symbol));
}

__attribute__((constructor)) static void begin(void)
{
    const char *descriptor = getenv("STEPPED_CLOCK");
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    start_s = time.tv_sec;
    is_main_thread = descriptor != NULL;
    control = is_main_thread ? (int)strtol(descriptor, NULL, 10) : -1;
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int clock_gettime(clockid_t clock, struct timespec *time)
{
    if (is_main_thread && clock == CLOCK_MONOTONIC) {
        *time = (struct timespec){start_s + now_ms / 1000, now_ms % 1000 * 1000000};
        return 0;
    }
    if (real_clock_gettime == NULL) {
        find_real_clock();
    }
    return real_clock_gettime(clock, time);
}

/* The first watch is the broker's. While another thread connects, it is an eventfd. */
static bool is_dialling(const struct pollfd *watches)
{
    int type = 0;
    socklen_t size = sizeof(type);

    return watches[0].fd >= 0 && getsockopt(watches[0].fd, SOL_SOCKET, SO_TYPE, &type, &size) != 0;
}

static int stepped_poll(struct pollfd *watches, nfds_t count, int64_t due_ms)
{
    struct pollfd all[WATCHES_MAX + 1];
    bool has_answered = false;
    int64_t told_ms = 0;

    memcpy(all, watches, count * sizeof(*watches));
    for (;;) {
        const bool answers = owes_answer && !is_dialling(watches);

        all[count] = (struct pollfd){.fd = control, .events = POLLIN};
        int ready =
            ppoll(all, count + 1, answers || now_ms >= due_ms ? &(struct timespec){0} : NULL, NULL);

        ready -= all[count].revents != 0;
        if (ready != 0 || now_ms >= due_ms) {
            memcpy(watches, all, count * sizeof(*watches));
            return ready;
        }
        if (answers) {
            const int64_t answer[] = {now_ms, due_ms};

            send(control, answer, sizeof(answer), MSG_NOSIGNAL);
            has_answered = true;
            owes_answer = false;
        } else if (recv(control, &told_ms, sizeof(told_ms), 0) > 0) {
            now_ms = has_answered ? told_ms : now_ms;
            owes_answer = true;
        } else {
            control = -1;
        }
    }
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int poll(struct pollfd *watches, nfds_t count, int timeout_ms)
{
    const struct timespec timeout = {timeout_ms / 1000, timeout_ms % 1000 * 1000000L};

    if (is_main_thread && timeout_ms != 0 && count > 0 && count <= WATCHES_MAX) {
        return stepped_poll(watches, count, timeout_ms < 0 ? INT64_MAX : now_ms + timeout_ms);
    }
    return ppoll(watches, count, timeout_ms < 0 ? NULL : &timeout, NULL);
}
