/*
 * One value for each property of a profile. Each struct value has room for the longest text, but
 * most are numbers and most texts are short, so an array of them would waste most of its room.
 */
#ifndef LINK_VALUE_STORE_H
#define LINK_VALUE_STORE_H

#include "codecs/values/value.h"

struct value_store;

/* All are unknown at first. */
struct value_store *value_store_new(const struct profile *profile);
void value_store_free(struct value_store *store); /* may be NULL */

struct value value_store_get(const struct value_store *store, size_t property);
void value_store_put(struct value_store *store, size_t property, const struct value *value);

/* values has room for the profile's properties. */
void value_store_expand(const struct value_store *store, struct value values[]);

bool value_store_shows_standby(const struct value_store *store);

#endif
