/* The Home Assistant entities that a profile's properties become, and how each is presented. */
#ifndef MQTT_DISCOVERY_ENTITY_H
#define MQTT_DISCOVERY_ENTITY_H

#include "config/settings.h"

enum platform {
    PLATFORM_SWITCH,
    PLATFORM_BINARY_SENSOR,
    PLATFORM_SELECT,
    PLATFORM_NUMBER,
    PLATFORM_TEXT,
    PLATFORM_SENSOR,
    PLATFORM_BUTTON,
};

struct entity {
    const struct property *property;
    enum platform platform;
    const char *option; /* what a button sends, where one property makes several entities */
};

typedef void entity_visitor(void *context, const struct entity *entity);

/* Visits all that a display of this profile can have. Schedules have no entity. */
void entity_each(const struct profile *profile, entity_visitor *visit, void *context);

/* Whether Home Assistant would take one of the profile's entities for this one. */
bool entity_is_in(const struct entity *entity, const struct profile *profile);

/* False for what needs allow_destructive, and for what a broadcast address cannot do. */
bool entity_is_offered(const struct entity *entity, const struct display_settings *display);

const char *platform_name(enum platform platform);

enum {
    ENTITY_NAME_SIZE = 80
};

/* What does not apply is NULL. */
struct entity_look {
    char name[ENTITY_NAME_SIZE];
    char icon[ENTITY_NAME_SIZE];
    const char *category;
    const char *device_class;
    const char *state_class;
    bool enabled;
};

struct entity_look entity_look(const struct entity *entity);

#endif
