/*
 * The least that a profile needs of its line, as the floor for the rows at 9600 baud. The frames'
 * sizes come from the simulator's trace of a run without gaps. A frame that the bridge sends beyond
 * need is left out, so it counts against the bridge.
 */
#ifndef BENCH_REHEARSAL_H
#define BENCH_REHEARSAL_H

#include "support/each_profile.h"

struct traffic {
    size_t exchanges;
    size_t bytes; /* of requests and replies */
};

struct rehearsal {
    const struct profile *profile;
    struct sample_setting setting;
    int gap_ms;                /* the manual's if it has one, without the profile's margin */
    struct traffic first_read; /* each request once */
    struct traffic command;    /* a write of the setting, until its result is certain */
};

/* One for each of profiles[]. They last until the row ends. */
const struct rehearsal *rehearse_all(void);

#endif
