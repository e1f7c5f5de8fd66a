/* A file of saved settings: one JSON object. */
#ifndef CLI_SETTINGS_FILE_H
#define CLI_SETTINGS_FILE_H

#include "codecs/profile.h"
#include "config/diagnostics.h"

#include <cjson/cJSON.h>

/*
 * Returns the settings under their proper names, in the order for writing. Every name is in the
 * catalogue or in one of the profiles, a list that ends with NULL, and its value is of the right
 * type. Otherwise NULL, after "NAME:LINE:COLUMN: cause" has gone to the handler for each error.
 */
cJSON *settings_file_parse(const char *name, const void *bytes, size_t size,
                           const struct profile *const profiles[], diagnostic_handler *handler,
                           void *context);

/* The same for a path, or - for stdin. It prints the errors. */
cJSON *settings_file_read(const char *path, const struct profile *const profiles[]);

/* As order_of_setting() has it for this profile, or with NULL for the catalogue. */
int setting_order(const cJSON *setting, const struct profile *profile);

/* Whether another of the settings locks this one, as tiling OFF does a wall's size. A display may
 * then refuse it, and looks the same without it. */
bool setting_is_dormant(const cJSON *settings, const cJSON *setting, const struct profile *profile);

/* Puts an object of settings into the order for writing. profile may be NULL. */
void settings_sort(cJSON *settings, const struct profile *profile);

/* One key a line. The caller frees the text. */
char *settings_file_format(const cJSON *settings);

#endif
