#ifndef SIM_WRITE_H
#define SIM_WRITE_H

#include "sim/display.h"

/* Carries out a controller's write of a value already checked. */
void sim_display_write(struct sim_display *display, int row, const struct sim_value *value);

#endif
