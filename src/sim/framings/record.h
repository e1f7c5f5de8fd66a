/* What 0xA6 and SICP carry inside their frames: a command byte, and a byte for each field. */
#ifndef SIM_FRAMINGS_RECORD_H
#define SIM_FRAMINGS_RECORD_H

#include "sim/framing.h"

enum {
    SIM_STATUS_COMMAND = 0x00
};

struct sim_data {
    const uint8_t *bytes;
    size_t size;
};

void sim_record_parse(const struct sim_display *display, int command, struct sim_data data,
                      struct sim_request *request);

/* Fills an empty buffer with the data of the report. */
void sim_record_report(struct sim_buffer *data, const struct sim_display *display,
                       const struct sim_request *request);

#endif
