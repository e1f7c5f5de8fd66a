/*
 * Home Assistant's device-based discovery: one retained message makes a display a device with its
 * entities. These functions only make text, which the caller frees.
 */
#ifndef MQTT_DISCOVERY_H
#define MQTT_DISCOVERY_H

#include "config/config.h"
#include "link/state.h"

/* These begin the names of the other devices. No display's name begins with an underscore. */
#define DISCOVERY_BRIDGE "_bridge-"
#define DISCOVERY_GROUP "_group-"

/* An empty retained payload on this topic removes the device. */
char *discovery_topic(const char *prefix, const char *base_topic, const char *name);

/*
 * The state supplies the model, firmware, serial and maxima, as far as they are known.
 *
 * Home Assistant keeps an entity that is merely left out. So the payload itself removes those of
 * the profile's entities that the settings withhold, and the caller needs no memory of them.
 */
char *discovery_payload(const struct config *config, const struct display_config *display,
                        const struct display_state *state);

/* The bridge is a device too, through which its displays are connected. */
char *discovery_bridge_topic(const char *prefix, const struct config *config);
char *discovery_bridge_payload(const struct config *config);

/* discovery/group.h makes its payload. */
char *discovery_group_topic(const char *prefix, const struct config *config, const char *group);

/* The device's name in a discovery topic. NULL for any other topic. */
char *discovery_name_in(const char *topic);

#endif
