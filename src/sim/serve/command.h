/* The commands of the control channel. */
#ifndef SIM_SERVE_COMMAND_H
#define SIM_SERVE_COMMAND_H

#include "sim/serve/site.h"

/* Carries out one line, which it cuts up, and prints "ok [RESULT]" or "error CAUSE" on stdout. */
void sim_run_command(const struct sim_site *site, char *line);

/* A line for each command, on stdout. */
void sim_print_commands(void);

#endif
