/* Asks some IDs of a link in one framing, by reads alone, and works out the model of each. */
#ifndef CLI_PROBE_SCAN_H
#define CLI_PROBE_SCAN_H

#include "cli/probe/framing.h"
#include "config/settings.h"

struct id_range {
    uint32_t first;
    uint32_t last;
};

enum scan_outcome {
    SCAN_SILENT,
    SCAN_FOUND,
    SCAN_NO_LINK, /* the cause has been printed */
};

/*
 * Prints a section for each display that answers. The link's own displays are ignored. A thorough
 * scan also tries each model's own power read, which may be all that it hears in standby.
 */
enum scan_outcome probe_scan(const struct link_settings *link, const struct framing *framing,
                             struct id_range ids, bool thorough);

#endif
