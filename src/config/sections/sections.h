/* The reader of each kind of section, which has a file in this folder, and what they share. */
#ifndef CONFIG_SECTIONS_SECTIONS_H
#define CONFIG_SECTIONS_SECTIONS_H

#include "config/config.h"
#include "config/entry.h"
#include "config/sections/keys.h"

struct loader {
    struct config *config;
    struct diagnostics diagnostics;
    struct table *profile_files; /* while the displays are read */
    bool uses_machine; /* may look at the environment, the host name and the files that are named */
    bool needs_zone;   /* the hours are to be carried out, or their times shown */
};

extern const struct section_keys mqtt_section_keys, bridge_section_keys, homeassistant_section_keys,
    display_section_keys, hours_section_keys, scene_section_keys;

/* Each takes NULL for a section that is missing. [mqtt] is read after [bridge], for its ID. */
void bridge_section_read(struct loader *loader, const struct section *section);
void homeassistant_section_read(struct loader *loader, const struct section *section);
void mqtt_section_read(struct loader *loader, const struct section *section);

void display_sections_read(struct loader *loader, const struct section *defaults,
                           const struct section *const sections[], size_t count);

/* After the displays. */
void scene_sections_read(struct loader *loader, const struct section *const sections[],
                         size_t count);

#endif
