/* Why a person should look at a display. Decided here alone; all else only shows it. Pure. */
#ifndef BRIDGE_ATTENTION_H
#define BRIDGE_ATTENTION_H

#include "link/state.h"

#include <cjson/cJSON.h>

/* Bits of a set, the worst first. */
enum attention {
    ATTENTION_OFFLINE = 1 << 0,
    ATTENTION_PROBLEM = 1 << 1,
    ATTENTION_OFF_IN_HOURS = 1 << 2,
    ATTENTION_NO_SIGNAL = 1 << 3,
    ATTENTION_BLANK = 1 << 4,
};

/* state is a snapshot's copy. 0 if all is well. */
unsigned attention_of(const struct profile *profile, const struct display_state *state,
                      bool is_expected_on);

/* The set as an array of names. */
cJSON *attention_render(unsigned attention);

#endif
