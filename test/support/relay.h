/*
 * Stands between a client and a real broker, and misbehaves as other brokers and slow lines do:
 *
 *     struct relay *relay = relay_start(broker, (struct relay_faults){.filters_max = 8});
 *     bridge_process_start(&relay->broker, ...);
 */
#ifndef SUPPORT_RELAY_H
#define SUPPORT_RELAY_H

#include "support/broker.h"

#include <stdatomic.h>

struct relay_faults {
    size_t filters_max;     /* it hangs up on a SUBSCRIBE with more */
    const char *fatal_text; /* and on any packet of the client that holds this */
    bool fatal_qos_1;       /* and on a message at QoS 1 */
    int replay_delay_ms;    /* retained messages are this late, while all else goes on */
    bool unflagged_replays; /* they lose their retain flag */
    bool exact_replays;     /* they come only for a filter without a wildcard */
    int bytes_per_ms;
};

struct relay {
    struct broker broker; /* only its port */

    /* The test may change these at any time. */
    atomic_int pubacks_to_lose;
    atomic_int subacks_to_lose;
    atomic_int session_ms; /* it hangs up on each session after this long, unless 0 */

    atomic_int sessions; /* so far */
};

/* It lasts as long as the test's process. */
struct relay *relay_start(const struct broker *broker, struct relay_faults faults);

#endif
