#ifndef SIM_RANGES_H
#define SIM_RANGES_H

#include "sim/framing.h"

/* Rejects a parsed write if one of its values is not in the manual. */
void sim_check_ranges(const struct sim_display *display, struct sim_request *request);

#endif
