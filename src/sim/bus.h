/* The inside of a bus, for the simulator's own files. */
#ifndef SIM_BUS_H
#define SIM_BUS_H

#include "sim/framing.h"
#include "sim/outbox.h"

#define SIM_US_PER_MS INT64_C(1000)

enum {
    SIM_OFFENCE_TEXT_SIZE = 240
};

struct sim_bus {
    const struct sim_framing *framing;
    struct sim_display **displays;
    size_t display_count;
    struct sim_line line;
    uint64_t random;
    sim_observer *observer;
    void *observer_context;

    struct sim_buffer input;
    struct sim_outbox outbox;
    int64_t now_us;
    int64_t input_at_us;     /* when bytes last came */
    int64_t request_end_us;  /* when the last request was through the wire */
    int64_t exchange_end_us; /* likewise its reply, had no fault held it back */

    unsigned long requests;
    unsigned long offences[SIM_OFFENCE_KINDS];
    char last_offence[SIM_OFFENCE_TEXT_SIZE];
};

void sim_bus_offend(struct sim_bus *bus, enum sim_offence kind, const uint8_t *bytes, size_t size,
                    const char *format, ...) __attribute__((format(printf, 5, 6)));

/* From 0 up to, and not including, the bound. */
size_t sim_bus_random(struct sim_bus *bus, size_t bound);

int64_t sim_bus_wire_us(const struct sim_bus *bus, size_t size);

#endif
