/*
 * An alias is what one display reports for a value that it rounds, or reads back under another
 * code. Where it has that already, a write changes nothing, and would otherwise seem to be ignored.
 */
#ifndef LINK_DEVICE_ALIAS_H
#define LINK_DEVICE_ALIAS_H

#include "codecs/values/value.h"

/* A list, empty as NULL. It has one entry at most for each number, and for each option. */
struct alias {
    struct alias *next;
    const struct property *property; /* the profile's */
    int32_t written;
    int32_t reported;
};

/* The display has taken the one value, and reports the other. */
void alias_note(struct alias **list, const struct property *property, const struct value *written,
                const struct value *reported);

bool alias_matches(const struct alias *list, const struct property *property,
                   const struct value *written, const struct value *reported);

/* After a reload. The predecessor may have another copy of the profile. */
void alias_inherit(struct alias **list, const struct profile *profile,
                   const struct alias *predecessor);

void alias_free(struct alias *list);

#endif
