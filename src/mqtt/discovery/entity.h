/* The Home Assistant entities that a profile's properties become, and how each is presented. */
#ifndef MQTT_DISCOVERY_ENTITY_H
#define MQTT_DISCOVERY_ENTITY_H

#include "mqtt/discovery/choices.h"

#include <cjson/cJSON.h>

/* A device's discovery message, while it is being built. */
struct announcement {
    const struct config *config;
    const char *name;                     /* what follows the base in its topics and unique IDs */
    const struct display_config *display; /* NULL for a group */
    const struct value *values;           /* one for each property */
    cJSON *components;
};

/* Takes over identifier. Returns the device, for its other keys. version may be NULL. */
cJSON *announcement_add_device(cJSON *root, char *identifier, const char *version);

/* One of the device's topics, which the caller frees. */
char *announcement_topic(const struct announcement *a, const char *tail);

/* Adds an entity whose unique ID ends in id, such as "volume" or "key/menu". */
cJSON *entity_add(const struct announcement *a, const char *id, const char *platform);

/* Home Assistant keeps an entity that is merely left out. */
void entity_remove(const struct announcement *a, const char *id, const char *platform);

void entity_add_options(cJSON *component, const struct choices *choices);

/* Adds the entities of every property, and removes those that the settings withhold. */
void entity_add_properties(const struct announcement *a);

/* Makes an entity or the whole device depend on the bridge being online, or on both. */
void entity_add_availability(cJSON *object, const struct announcement *a, bool of_display_too);

#endif
