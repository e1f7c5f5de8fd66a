/*
 * Discovery has no media player, so a package of YAML builds one for each display. It brings its
 * own sensors: the discovered entities' IDs depend on labels, areas and Home Assistant's version.
 */
#ifndef MQTT_DISCOVERY_TV_TILES_H
#define MQTT_DISCOVERY_TV_TILES_H

#include "config/config.h"

#include <stdio.h>

void tv_tiles_print(FILE *out, const struct config *config);

#endif
