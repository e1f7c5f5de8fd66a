/* Cuts the controller's bytes into frames, judges their pacing and hands them to the displays. */
#ifndef SIM_INTAKE_H
#define SIM_INTAKE_H

#include "sim/framing.h"

struct sim_bus {
    const struct sim_framing *framing;
    struct sim_display **displays;
    size_t display_count;
    struct sim_wire wire;
    struct sim_buffer input;
    int64_t input_at_us; /* when bytes last came */
    unsigned long requests;
};

/* Both need a bus that has a display. */
void sim_intake_greet(struct sim_bus *bus);
void sim_intake(struct sim_bus *bus, const uint8_t *bytes, size_t size);

#endif
