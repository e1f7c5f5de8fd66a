/* Names of ours that another bridge lists too. The two then overwrite each other's topics. */
#ifndef BRIDGE_READBACK_SHARED_NAMES_H
#define BRIDGE_READBACK_SHARED_NAMES_H

#include "bridge/fleet.h"
#include "bridge/publisher.h"

#include <cjson/cJSON.h>

/* For the names in another bridge's list. Logs each clash once. */
void shared_names_note(const struct fleet *fleet, const char *bridge_id, const cJSON *first_name,
                       bool retained);

/* That bridge has sent a new list, as it does when it has stopped or has cleared a name's topics.
 * So the displays that it shared with us are published again. */
void shared_names_reclaim(const struct fleet *fleet, struct publisher *publisher,
                          const char *bridge_id);

bool shared_names_exist(const struct fleet *fleet);

#endif
