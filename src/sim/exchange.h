#ifndef SIM_EXCHANGE_H
#define SIM_EXCHANGE_H

#include "sim/display.h"

/* Judges one frame addressed to this display, carries it out, and posts the reply on its bus. */
void sim_exchange(struct sim_display *display, const uint8_t *frame, size_t size, bool broadcast);

#endif
