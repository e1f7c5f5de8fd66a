/* The keys password and password_file, of the broker or of a display. No message holds a secret. */
#ifndef CONFIG_SECTIONS_PASSWORD_H
#define CONFIG_SECTIONS_PASSWORD_H

#include "config/sections/sections.h"

/* Either entry may be NULL. Sets what is given, for the caller to free. */
void password_read(const struct loader *loader, const struct entry *text, const struct entry *file,
                   char **password, char **path);

#endif
