/* libmosquitto with MQTT's constants, which 2.1 includes itself and warns of if they are named. */
#ifndef MQTT_CONNECTION_LIBRARY_H
#define MQTT_CONNECTION_LIBRARY_H

#include <mosquitto.h>

#if LIBMOSQUITTO_VERSION_NUMBER < 2001000
#include <mqtt_protocol.h>
#endif

#endif
