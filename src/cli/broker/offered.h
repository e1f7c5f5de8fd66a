/* A profile as a bridge offers it in a display's info, so that a command needs no file of its own.
 */
#ifndef CLI_BROKER_OFFERED_H
#define CLI_BROKER_OFFERED_H

#include "base/table.h"
#include "codecs/profile.h"

#include <cjson/cJSON.h>

struct offer {
    const struct profile
        *profile; /* without codes, for checking values; NULL if it is unreadable */
    bool allows_raw;
};

/*
 * Returns an info payload as JSON without its properties, which go into offer. known is a table
 * that starts zeroed, and spares reading the same properties again.
 */
cJSON *offered_read_info(struct table *known, const char *payload, struct offer *offer);
void offered_clear(struct table *known);

#endif
