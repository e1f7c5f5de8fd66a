/*
 * A group as a Home Assistant device. Its members may belong to several bridges, so each tells the
 * others what its own members can do, in an offer:
 *
 *     {"discovery_prefix":"homeassistant","power":{},"input":{"hdmi1":"Player","vga":null}}
 *
 * An option has the label on which its displays agree, or null. The device is made from the offers
 * alone, so every bridge comes to the same text.
 */
#ifndef MQTT_DISCOVERY_GROUP_H
#define MQTT_DISCOVERY_GROUP_H

#include "config/config.h"

#include <cjson/cJSON.h>

/* The caller owns it. */
cJSON *group_offer_new(const char *prefix);
void group_offer_add(cJSON *offer, const struct display_config *member);

/* NULL if it is no offer. */
const char *group_offer_prefix(const cJSON *offer);

/* offers has one under each bridge's ID. Those for another prefix do not count. */
bool group_is_offered(const cJSON *offers, const char *prefix);
char *group_discovery_payload(const struct config *config, const char *group, const cJSON *offers);

#endif
