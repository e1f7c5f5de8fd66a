/*
 * Values, results, events, state and info as JSON. The caller owns what is returned. Integers are
 * raw items, which print several times faster, so these trees are for printing only.
 */
#ifndef MQTT_RENDER_H
#define MQTT_RENDER_H

#include "config/config.h"
#include "link/event.h"
#include "link/request.h"
#include "link/state.h"

#include <cjson/cJSON.h>

/* JSON null for an unknown value. */
cJSON *render_value(const struct property *property, const struct value *value);

/* values has one for each property and supplies the display's own maxima; it may be NULL. */
cJSON *render_properties(const struct profile *profile, bool broadcast, const struct value *values);

cJSON *render_result(const char *name, const struct result *result, int64_t wall_ms);

/* Its property, status, ok, reason and time. */
cJSON *render_result_summary(const struct result *result, int64_t wall_ms);

cJSON *render_event(const char *name, const struct event *event);
cJSON *render_event_value(const struct event *event, const struct value *value);

/* The names of the values that report a warning or a fault; null if none of them can tell. */
cJSON *render_problems(const struct profile *profile, const struct value values[]);

/* changed_ms is wall time, or 0 for never. Takes over last_result, which may be NULL. */
cJSON *render_state(const struct display_settings *display, const char *bridge_id,
                    const struct display_state *state, int64_t changed_ms, cJSON *last_result);

cJSON *render_info(const struct display_config *display, const char *link, const char *bridge_id,
                   const char *instance, const struct value *values);

#endif
