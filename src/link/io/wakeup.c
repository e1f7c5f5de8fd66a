#include "link/io/wakeup.h"

#include "base/array.h"
#include "base/clock.h"

#include <poll.h>
#include <sys/eventfd.h>

void wakeup_signal(struct wakeup *wakeup)
{
    eventfd_write(wakeup->descriptor, 1);
}

int wakeup_wait(struct wakeup *wakeup, int descriptor, short events, int64_t deadline_ms)
{
    struct pollfd watched[] = {
        {.fd = descriptor, .events = events},
        {.fd = wakeup->descriptor, .events = POLLIN},
    };

    if (poll(watched, ARRAY_SIZE(watched), clock_poll_timeout(deadline_ms)) <= 0) {
        return 0;
    }
    if (watched[1].revents != 0) {
        eventfd_t signals;
        eventfd_read(wakeup->descriptor, &signals);
    }
    return watched[0].revents;
}
