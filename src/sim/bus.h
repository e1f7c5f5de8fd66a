/* For a TCP port, whose clients take turns on one bus. */
#ifndef SIM_BUS_H
#define SIM_BUS_H

#include "sim/wire.h"

/* That of the client who sent last. NULL if the protocol makes nothing of connections. */
struct sim_session *sim_bus_session(struct sim_bus *bus);

/* What arrives next is no request, but a step towards the first. */
bool sim_bus_is_opening(const struct sim_bus *bus);

#endif
