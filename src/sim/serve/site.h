/* All the ports of the process, as the command line describes them. */
#ifndef SIM_SERVE_SITE_H
#define SIM_SERVE_SITE_H

#include "sim/serve/keys.h"

struct sim_site {
    struct sim_port *first;
    struct sim_port *last;
    size_t display_count;
};

/* Adds the ports of "[NAME=]PROFILE[:IDS][+PROFILE:IDS...][,KEY[=VALUE]...]", and opens nothing. */
bool sim_site_add(struct sim_site *site, const char *link, char error[SIM_ERROR_SIZE]);

/* False if two displays have one name. */
bool sim_site_check(const struct sim_site *site, char error[SIM_ERROR_SIZE]);

/* Opens every port. Logs why it failed. */
bool sim_site_start(const struct sim_site *site);

/* A [display NAME] section for each display, on stdout. */
void sim_site_print_config(const struct sim_site *site);

void sim_site_free(struct sim_site *site);

#endif
