/* One row, from all sections that speak of it. */
#ifndef CONFIG_PROFILE_ROW_H
#define CONFIG_PROFILE_ROW_H

#include "config/profile/row_keys.h"

/*
 * Reads the sections [word name], over their patterns. A property also lies over the catalogue and
 * [defaults]. With main, it reads the row that stands in for that one. False if there is no such
 * section, or the last says remove; row_free() is due either way.
 */
bool row_read(struct row *row, const struct draft *draft, const char *word, const char *name,
              const struct property *main);
void row_free(struct row *row);

/* Moves the messages and the rest into the pool, and points row->property at them. */
void row_finish(struct row *row);

/* Where to report a fault that involves the key: in the last file that speaks of the row. */
struct location row_location(const struct row *row, const char *key);

/* Whether any of its sections gives the key a value. */
bool row_has_key(const struct row *row, const char *key);

/* The same, but an empty value counts too. */
bool row_names_key(const struct row *row, const char *key);

bool row_has_unknown_key(const struct row *row);

#endif
