#include "link/finding.h"

#include <stdlib.h>

enum finding finding_of(const struct property *row, const struct value *target,
                        const struct value *before, const struct value *read)
{
    if (!read->known) {
        return FOUND_NOTHING;
    }
    if (value_equal(row, target, read)) {
        return FOUND_TARGET;
    }
    /* One that had the target, by our last read, has been changed since. */
    const bool knows_before = before->known && !value_equal(row, before, target);
    const bool unmoved = value_equal(row, before, read);

    if (row->type == TYPE_NUMBER) {
        const int32_t distance = abs(read->number - target->number);

        if (unmoved ? distance < property_step(row) : distance <= property_step(row)) {
            return knows_before && !unmoved ? FOUND_ROUNDED : FOUND_CLOSE;
        }
    }
    if (!unmoved && !value_is_listed(row, read)) {
        return FOUND_UNLISTED;
    }
    return unmoved || !knows_before ? FOUND_OLD : FOUND_OTHER;
}
