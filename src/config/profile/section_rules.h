/* The kinds of section that a profile's file has, and the names and keys that each takes. */
#ifndef CONFIG_PROFILE_SECTION_RULES_H
#define CONFIG_PROFILE_SECTION_RULES_H

#include "config/profile/stack.h"

/* Reports an unknown kind, name or key. The values are judged when they are read. */
void section_rules_check(const struct layer *layer);

#endif
