/* The [hours NAME] sections. Displays name them, so they are begun before those are read. */
#ifndef CONFIG_SECTIONS_HOURS_SECTION_H
#define CONFIG_SECTIONS_HOURS_SECTION_H

#include "config/sections/sections.h"

void hours_sections_read(struct loader *loader, const struct section *const sections[],
                         size_t count);

/* The hours that a display's key names. NULL for none, and for a wrong name, which it reports. */
const struct hours_config *hours_sections_find(const struct config *config,
                                               const struct entry *entry);

/* Reads at_open and at, which need the displays and the scenes. */
void hours_sections_finish(struct loader *loader, const struct section *const sections[]);

#endif
