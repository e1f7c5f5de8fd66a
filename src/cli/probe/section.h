/* What probe has found, as sections of the config file. */
#ifndef CLI_PROBE_SECTION_H
#define CLI_PROBE_SECTION_H

#include "cli/probe/identify.h"

#include <pthread.h>

/* They go to stdout in the order of the places, each as soon as those before it are done. Any
 * thread may call. */
struct sections {
    struct places *places;
    const char *password_file; /* or NULL */

    pthread_mutex_t lock;
    size_t found;
    size_t place;   /* the first that is not done */
    size_t printed; /* of its sections */
    struct index names;
    struct index hosts;
};

/* Counts it in place->found. */
void sections_add(struct sections *sections, struct place *place, const struct sighting *sighting);
void sections_end_place(struct sections *sections, struct place *place);

size_t sections_count(struct sections *sections);

void sections_free(struct sections *sections);

#endif
