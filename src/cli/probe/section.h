/* What probe has found, as a section of the config file. */
#ifndef CLI_PROBE_SECTION_H
#define CLI_PROBE_SECTION_H

#include "config/settings.h"

struct finding {
    const struct link_settings *link;
    const struct display_settings *display;
    const struct value *values;
    bool is_guess;
    bool in_standby;
};

/* On stdout, at once. */
void probe_print_section(const struct finding *finding);

#endif
