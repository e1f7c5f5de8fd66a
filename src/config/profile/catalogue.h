/* The names of properties, from codecs/profiles/catalogue.ini. It is read when first asked. */
#ifndef CONFIG_PROFILE_CATALOGUE_H
#define CONFIG_PROFILE_CATALOGUE_H

#include "codecs/profiles/catalogue.h"

/* Sorted by name. Ends with NULL. */
const struct catalogue_entry *const *catalogue_entries(void);

/* Ignores letter case. NULL for a name that no shipped profile has. */
const struct catalogue_entry *catalogue_find(const char *name);

/* Before the pool is freed. */
void catalogue_forget(void);

#endif
