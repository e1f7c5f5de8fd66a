/* Reads back what render_state() wrote. Anybody may have written it, so each value is checked. */
#ifndef MQTT_STATE_READER_H
#define MQTT_STATE_READER_H

#include "config/settings.h"
#include "link/state.h"

/*
 * state begins zeroed, with room for the profile's values. It gets silent, online_changed_ms and
 * the values that fit their properties. False if this is no state of such a display.
 */
bool state_read(const struct display_settings *display, const char *payload, size_t size,
                struct display_state *state);

#endif
