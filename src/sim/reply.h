#ifndef SIM_REPLY_H
#define SIM_REPLY_H

#include "sim/framing.h"

/* Builds the reply, lets the faults at it and posts it. False if the protocol has none. */
bool sim_reply(struct sim_display *display, const struct sim_request *request, int id);

#endif
