/* Gathers displays on their links, and checks what those on one link must agree on. */
#ifndef CONFIG_SECTIONS_LINKS_H
#define CONFIG_SECTIONS_LINKS_H

#include "config/sections/display_section.h"

/* Start with only loader set. */
struct link_builder {
    struct loader *loader;
    struct link_note *notes; /* one for each of the config's links */
    struct index addresses;
    struct index ports; /* serial ports by their resolved paths */
};

/* Moves a section that has an address into the config, unless it clashes with its link. */
void links_add(struct link_builder *builder, struct display_section *section);

/* Warns of what only a whole link shows, completes the config's displays and frees the builder. */
void links_finish(struct link_builder *builder);

#endif
