/* What a read shows of a write. A result, an event's author and a kept value all rest on it. */
#ifndef LINK_FINDING_H
#define LINK_FINDING_H

#include "codecs/values/value.h"

enum finding {
    FOUND_NOTHING,
    FOUND_TARGET,
    FOUND_ROUNDED,  /* a number that has moved to within one step of the target */
    FOUND_CLOSE,    /* a number that is not known to have moved, but may be the target, rounded */
    FOUND_OLD,      /* what the display had, or may have had, before */
    FOUND_OTHER,    /* another value of the manual, as from a limit in the display's menu */
    FOUND_UNLISTED, /* a new code that the manual lacks, perhaps the target's other one */
};

/* before is unknown unless a read has shown it. */
enum finding finding_of(const struct property *row, const struct value *target,
                        const struct value *before, const struct value *read);

#endif
