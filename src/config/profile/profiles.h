/*
 * Profiles by name or from a file. A shipped one is built when it is first asked for. Equal
 * profiles are one pointer, and last as long as the process. One thread at a time.
 */
#ifndef CONFIG_PROFILE_PROFILES_H
#define CONFIG_PROFILE_PROFILES_H

#include "base/nearest.h"
#include "config/diagnostics.h"
#include "config/profile/catalogue.h"

enum {
    PROFILE_PROBLEM_SIZE = 640
};

/* A shipped one, in any letter case; or NULL. */
const struct profile *profile_find(const char *name);

/* Builds them all. Ends with NULL. */
const struct profile *const *profiles_shipped(void);

/* A shipped one, or the file if the name ends in .ini. NULL after a mistake has been reported. */
const struct profile *profile_load(const char *name, struct location named_at);

/* The same for the command line. problem gets the first mistake. */
const struct profile *parse_profile(const char *name, char problem[PROFILE_PROBLEM_SIZE]);

/* Offers the names of the profile's properties, or of the catalogue for NULL. */
void offer_properties(const struct profile *profile, struct nearest *nearest);

/* Once nothing refers to any. */
void profiles_free(void);

#endif
