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
    bool is_serial;
    const char *link_keys; /* for the simulator */
    struct sample_setting setting;
    int gap_ms;                /* the manual's if it has one, without the profile's margin */
    struct traffic first_read; /* each request once */
    struct traffic command;    /* a write of the setting, and the read that verifies it */
};

/* Each profile over TCP, and on a serial port if it has one. They last until the row ends. */
struct rehearsals {
    struct rehearsal *at;
    size_t count;
};

struct rehearsals rehearse_all(void);

/* The least silence between exchanges that the manual demands, or 0. */
int manual_gap_ms(const struct profile *profile);

#endif
