/* A display's scenes as the property `scene`. It is no row of a profile, and never reaches a link.
 */
#ifndef MQTT_SCENE_ROW_H
#define MQTT_SCENE_ROW_H

#include "mqtt/payload.h"

/* An enum whose options are the display's scenes and NO_SCENE. It must not be moved. */
struct scene_row {
    struct property row;
    struct option_code options[SCENES_MAX + 2];
};

void scene_row_init(struct scene_row *scenes, const struct display_config *display);

/* What requests and results have instead, since they may outlast a config: the name as a text. */
extern const struct property scene_property;

/* Like batch_check(), for a set of scene, or without a value a get. */
bool scene_request_read(const struct display_config *display, const struct payload *value,
                        struct request *request, struct result *refusal);

#endif
