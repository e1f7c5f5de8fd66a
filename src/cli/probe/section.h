/* What probe has found, as sections of the config file. */
#ifndef CLI_PROBE_SECTION_H
#define CLI_PROBE_SECTION_H

#include "cli/probe/identify.h"

#include <pthread.h>

/* What has been printed so far. */
struct sections {
    const char *password_file; /* or NULL */
    pthread_mutex_t lock;
    struct index names;
    struct index hosts;
};

/* On stdout, at once and whole, from any thread. */
void sections_print(struct sections *sections, const struct place *place,
                    const struct finding *finding);

size_t sections_count(struct sections *sections);

void sections_free(struct sections *sections);

#endif
