#include "base/signals.h"

#include "base/array.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <time.h>
#include <unistd.h>

static int descriptor;
static timer_t exit_timer; /* started by the first signal to stop; it sends SIGALRM */
static struct itimerspec exit_delay;
static atomic_uint asked;
static atomic_bool stopping;

static void on_signal(int number, siginfo_t *info, void *context)
{
    const int saved_errno = errno;

    (void)context;
    if (number == SIGALRM) {
        if (info->si_code == SI_TIMER) { /* not from kill, nor an alarm() that outlived exec */
            _Exit(EXIT_SUCCESS);
        }
        return;
    }
    if (number != SIGHUP && !atomic_exchange(&stopping, true)) {
        timer_settime(exit_timer, 0, &exit_delay, NULL);
    }
    asked |= number == SIGHUP ? SIGNALS_RELOAD : SIGNALS_STOP;
    eventfd_write(descriptor, 1);
    errno = saved_errno;
}

int signals_catch(int stop_ms)
{
    static const int numbers[] = {SIGHUP, SIGTERM, SIGINT, SIGALRM};
    const struct sigaction action = {.sa_sigaction = on_signal,
                                     .sa_flags = SA_RESTART | SA_SIGINFO};
    sigset_t caught;

    exit_delay.it_value = (struct timespec){stop_ms / 1000, stop_ms % 1000 * 1000000L};
    descriptor = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    if (descriptor < 0 || timer_create(CLOCK_MONOTONIC, NULL, &exit_timer) != 0) {
        return -1;
    }
    sigemptyset(&caught);
    for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
        sigaction(numbers[i], &action, NULL);
        sigaddset(&caught, numbers[i]);
    }
    pthread_sigmask(SIG_UNBLOCK, &caught, NULL);
    return descriptor;
}

unsigned signals_take(void)
{
    eventfd_t count;

    eventfd_read(descriptor, &count);
    return atomic_exchange(&asked, 0);
}
