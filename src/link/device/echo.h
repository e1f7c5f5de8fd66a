/*
 * What one display reports for values that it rounds, or reads back under another code. Where it
 * has such a value already, a write changes nothing, and would otherwise seem to be ignored.
 */
#ifndef LINK_DEVICE_ECHO_H
#define LINK_DEVICE_ECHO_H

#include "codecs/values/value.h"

/* A list, empty as NULL. It has one entry at most for each number, and for each option. */
struct echo {
    struct echo *next;
    const struct property *property; /* the profile's */
    int32_t written;
    int32_t reported;
};

/* The display has taken the one value, and reports the other. */
void echo_note(struct echo **list, const struct property *property, const struct value *written,
               const struct value *reported);

bool echo_matches(const struct echo *list, const struct property *property,
                  const struct value *written, const struct value *reported);

/* After a reload. The predecessor may have another copy of the profile. */
void echo_inherit(struct echo **list, const struct profile *profile,
                  const struct echo *predecessor);

void echo_free(struct echo *list);

#endif
