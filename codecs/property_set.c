#include "codecs/property_set.h"

static uint64_t bit_of(size_t index)
{
    return UINT64_C(1) << (index % 64);
}

void property_set_add(struct property_set *set, size_t index)
{
    set->bits[index / 64] |= bit_of(index);
}

void property_set_remove(struct property_set *set, size_t index)
{
    set->bits[index / 64] &= ~bit_of(index);
}

size_t property_set_next(const struct property_set *set, size_t from)
{
    for (; from < PROPERTY_MAX; from = (from / 64 + 1) * 64) {
        const uint64_t rest = set->bits[from / 64] >> from % 64;

        if (rest != 0) {
            return from + (size_t)__builtin_ctzll(rest);
        }
    }
    return PROPERTY_MAX;
}

struct property_set property_set_common(const struct property_set *a, const struct property_set *b)
{
    struct property_set common;

    for (size_t i = 0; i < PROPERTY_MAX / 64; i++) {
        common.bits[i] = a->bits[i] & b->bits[i];
    }
    return common;
}

struct property_set property_set_without(const struct property_set *a, const struct property_set *b)
{
    struct property_set rest;

    for (size_t i = 0; i < PROPERTY_MAX / 64; i++) {
        rest.bits[i] = a->bits[i] & ~b->bits[i];
    }
    return rest;
}

bool property_set_is_empty(const struct property_set *set)
{
    uint64_t any = 0;

    for (size_t i = 0; i < PROPERTY_MAX / 64; i++) {
        any |= set->bits[i];
    }
    return any == 0;
}
