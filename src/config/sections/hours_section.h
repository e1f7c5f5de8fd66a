/* The [hours NAME] sections. They are read before the displays, and checked after them. */
#ifndef CONFIG_SECTIONS_HOURS_SECTION_H
#define CONFIG_SECTIONS_HOURS_SECTION_H

#include "config/sections/sections.h"

void hours_sections_read(struct loader *loader, const struct section *const sections[],
                         size_t count);

/* The hours that a display's key names. NULL for none, and for a wrong name, which it reports. */
const struct hours_config *hours_sections_find(const struct config *config,
                                               const struct entry *entry);

/* Holds at_open against each display that is to get it. */
void hours_sections_check(struct loader *loader, const struct section *const sections[]);

#endif
