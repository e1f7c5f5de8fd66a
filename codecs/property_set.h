/* Some of a profile's properties, by index. Zeroed is empty. */
#ifndef CODECS_PROPERTY_SET_H
#define CODECS_PROPERTY_SET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    PROPERTY_MAX = 128 /* in one profile */
};

struct property_set {
    uint64_t bits[PROPERTY_MAX / 64];
};

/* Inline, since a poll asks it of every row. */
static inline bool property_set_has(const struct property_set *set, size_t index)
{
    return (set->bits[index / 64] >> index % 64 & 1) != 0;
}

void property_set_add(struct property_set *set, size_t index);
void property_set_remove(struct property_set *set, size_t index);
struct property_set property_set_common(const struct property_set *a, const struct property_set *b);
struct property_set property_set_without(const struct property_set *a,
                                         const struct property_set *b);
bool property_set_is_empty(const struct property_set *set);

/* The first member from this index on, or PROPERTY_MAX. */
size_t property_set_next(const struct property_set *set, size_t from);

#endif
