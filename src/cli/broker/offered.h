/* A profile as a bridge offers it in a display's info: with that display's ranges and options. */
#ifndef CLI_BROKER_OFFERED_H
#define CLI_BROKER_OFFERED_H

#include "base/table.h"
#include "codecs/profile.h"

#include <cjson/cJSON.h>

struct offer {
    const struct profile *profile; /* for checking values only; NULL if this program lacks it */
    bool allows_raw;
};

/*
 * Returns an info payload as JSON without its properties, which go into offer. The offer's profile
 * belongs to known, a table that starts zeroed.
 */
cJSON *offered_read_info(struct table *known, const char *payload, struct offer *offer);
void offered_clear(struct table *known);

#endif
