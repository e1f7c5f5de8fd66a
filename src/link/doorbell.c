#include "link/doorbell.h"

#include "base/array.h"
#include "base/clock.h"

#include <poll.h>
#include <sys/eventfd.h>

void doorbell_ring(struct doorbell *doorbell)
{
    eventfd_write(doorbell->descriptor, 1);
}

int doorbell_wait(struct doorbell *doorbell, int descriptor, short events, int64_t deadline_ms)
{
    struct pollfd watched[] = {
        {.fd = descriptor, .events = events},
        {.fd = doorbell->descriptor, .events = POLLIN},
    };

    if (poll(watched, ARRAY_SIZE(watched), clock_poll_timeout(deadline_ms)) <= 0) {
        return 0;
    }
    if (watched[1].revents != 0) {
        eventfd_t rings;
        eventfd_read(doorbell->descriptor, &rings);
    }
    return watched[0].revents;
}
