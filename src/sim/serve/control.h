/* The control channel: a line on stdin is a command, and gets one line on stdout. */
#ifndef SIM_SERVE_CONTROL_H
#define SIM_SERVE_CONTROL_H

#include "sim/serve/site.h"

/* Its end leaves the displays running. The site must outlive the loop. */
void sim_control_start(const struct sim_site *site);

#endif
