/* The display keys that name inputs. config has the displays that were read before. */
#ifndef CONFIG_SECTIONS_DISPLAY_INPUTS_H
#define CONFIG_SECTIONS_DISPLAY_INPUTS_H

#include "base/nearest.h"
#include "config/profile/adaptation.h"
#include "config/sections/display_section.h"

/* Reads inputs into an adaptation, whose stock profile may be NULL. */
void display_inputs_read(const struct config *config, const struct entry *entry,
                         struct adaptation *adaptation);

/* Once the section's profile is adapted. */
void display_inputs_read_labels(const struct config *config, struct display_section *section);

/* Whether any profile or display has this input. If not, name has the nearest. */
bool display_inputs_know(const struct config *config, struct nearest *name);

#endif
