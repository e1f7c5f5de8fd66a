/*
 * One value for each property of a profile, in a third of the room of an array: few values are
 * texts, and a display's memory is mostly its values.
 */
#ifndef LINK_VALUE_STORE_H
#define LINK_VALUE_STORE_H

#include "codecs/values/value.h"

struct value_store;

/* All are unknown at first. It is one block, for free(). */
struct value_store *value_store_new(const struct profile *profile);

struct value value_store_get(const struct value_store *store, size_t property);
void value_store_put(struct value_store *store, size_t property, const struct value *value);

/* values has room for the profile's properties. */
void value_store_expand(const struct value_store *store, struct value values[]);

bool value_store_shows_standby(const struct value_store *store);

#endif
