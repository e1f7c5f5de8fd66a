/* How other threads get a sleeping worker's attention. */
#ifndef LINK_IO_WAKEUP_H
#define LINK_IO_WAKEUP_H

#include <stdint.h>

struct wakeup {
    int descriptor; /* an eventfd, or -1 where no other thread signals */
};

void wakeup_signal(struct wakeup *wakeup);

/*
 * Sleeps until descriptor (which may be -1) has one of these poll() events, the wakeup is signalled
 * or the deadline passes. Returns the descriptor's events, or 0.
 */
int wakeup_wait(struct wakeup *wakeup, int descriptor, short events, int64_t deadline_ms);

#endif
