/* What to try on one link, and in what order. */
#ifndef CLI_PROBE_SEARCH_H
#define CLI_PROBE_SEARCH_H

#include "cli/probe/scan.h"
#include "cli/probe/section.h"

/* The same for every link. */
struct search_plan {
    const struct family *families;
    size_t family_count;
    struct id_range ids;
    bool ids_given;
    bool baud_given;
    bool profile_given;
    struct credentials credentials;
    struct sections *sections;
};

/* Prints a section for each display at the place. Different places may be searched at once. */
void search_place(const struct search_plan *plan, struct place *place);

#endif
