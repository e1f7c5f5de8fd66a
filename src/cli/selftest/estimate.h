/* How long a self-test takes on a display that answers every row, at the pace of its last reply. */
#ifndef CLI_SELFTEST_ESTIMATE_H
#define CLI_SELFTEST_ESTIMATE_H

#include "cli/selftest/unit.h"

/* movable may be empty. Its writes are checked against saved. */
void estimate_print(const struct unit *unit, const struct property_set *readable,
                    const struct property_set *movable, const struct property_set *saved);

#endif
