/* What the readers of the sections share while one file is loaded. */
#ifndef CONFIG_LOADER_H
#define CONFIG_LOADER_H

#include "config/entry.h"
#include "config/keys.h"

struct loader {
    struct config *config;
    struct complaints complaints;
    bool uses_machine; /* may look at the environment, the host name and the files that are named */
};

/* Each takes NULL for a section that is missing. [mqtt] is read after [bridge], for its ID. */
void bridge_read(struct loader *loader, const struct section *section);
void discovery_read(struct loader *loader, const struct section *section);
void broker_read(struct loader *loader, const struct section *section);

void displays_read(struct loader *loader, const struct section *defaults,
                   const struct section *const sections[], size_t count);

#endif
