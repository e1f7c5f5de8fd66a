/* Gives displays with `stagger` their turns to be switched on, which spreads the inrush. Pure. */
#ifndef BRIDGE_PLAN_STAGGER_H
#define BRIDGE_PLAN_STAGGER_H

#include "config/config.h"
#include "link/request.h"
#include "link/state.h"

/* A monotonic time. Zeroed is none. */
struct turn {
    bool exists;
    int64_t at_ms;
};

/*
 * Makes a request wait if it switches the display on. last is the bridge's latest turn, and own the
 * display's, which it keeps while that is still to come.
 */
void stagger_request(struct turn *last, struct turn *own, const struct display_config *display,
                     const struct display_state *state, struct request *request);

#endif
