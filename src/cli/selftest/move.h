/* Moves one setting to another value, and judges what the display makes of it. */
#ifndef CLI_SELFTEST_MOVE_H
#define CLI_SELFTEST_MOVE_H

#include "cli/selftest/unit.h"

/* Whether a self-test may move it, on any display. */
bool move_is_allowed(const struct property *property);

/* Whether this unit's saved value can be put back, and there is another to go to. */
bool move_is_possible(const struct unit *unit, size_t row);

/* Gives the row its verdict. False if the display has refused, so nothing can have changed. */
bool move_setting(struct unit *unit, size_t row);

#endif
