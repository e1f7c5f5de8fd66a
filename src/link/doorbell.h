/* How other threads get a sleeping worker's attention. */
#ifndef LINK_DOORBELL_H
#define LINK_DOORBELL_H

#include <stdatomic.h>
#include <stdint.h>

struct doorbell {
    int descriptor; /* an eventfd, or -1 where nobody rings */
    atomic_bool stopping;
};

void doorbell_ring(struct doorbell *doorbell);

/*
 * Sleeps until descriptor (which may be -1) has one of these poll() events, the bell rings or the
 * deadline passes. Returns the descriptor's events, or 0.
 */
int doorbell_wait(struct doorbell *doorbell, int descriptor, short events, int64_t deadline_ms);

#endif
