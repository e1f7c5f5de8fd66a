/* Names of ours that another bridge lists too. The two then overwrite each other's topics. */
#ifndef BRIDGE_READBACK_NAME_CLASH_H
#define BRIDGE_READBACK_NAME_CLASH_H

#include "bridge/fleet.h"
#include "bridge/publisher.h"

#include <cjson/cJSON.h>

/* For the names in another bridge's list. Logs each clash once. */
void name_clash_note(const struct fleet *fleet, const char *bridge_id, const cJSON *first_name,
                     bool retained);

/* That bridge has sent a new list, as it does when it has stopped or has cleared a name's topics.
 * So the displays that clashed are published again. */
void name_clash_reclaim(const struct fleet *fleet, struct publisher *publisher,
                        const char *bridge_id);

bool name_clash_exists(const struct fleet *fleet);

#endif
