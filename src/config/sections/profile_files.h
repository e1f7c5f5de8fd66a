/* The display key profile. A file is read once for a config, however many displays name it. */
#ifndef CONFIG_SECTIONS_PROFILE_FILES_H
#define CONFIG_SECTIONS_PROFILE_FILES_H

#include "config/sections/sections.h"

/* NULL without the entry, or after a mistake has been reported. */
const struct profile *profile_files_find(const struct loader *loader, const struct entry *entry);

void profile_files_forget(struct loader *loader);

#endif
