#include "mqtt/scene_row.h"

const struct property scene_property = {.name = SCENE_PROPERTY, .type = TYPE_TEXT};

void scene_row_init(struct scene_row *scenes, const struct display_config *display)
{
    static const struct message none;

    *scenes = (struct scene_row){.row = {.name = SCENE_PROPERTY,
                                         .type = TYPE_ENUM,
                                         .get = &none,
                                         .set = &none,
                                         .options = scenes->options}};
    for (size_t i = 0; i <= display->scene_count; i++) {
        scenes->options[i] = (struct option_code){
            .name = i < display->scene_count ? display->scenes[i].scene->name : NO_SCENE,
            .code = (uint16_t)i,
        };
    }
}

bool scene_request_read(const struct display_config *display, const struct payload *value,
                        struct request *request, struct result *refusal)
{
    struct scene_row scenes;

    request->kind = value != NULL ? REQUEST_SET : REQUEST_GET;
    request->property = &scene_property;
    if (display->scene_count == 0) {
        *refusal = result_refuse(request, REASON_UNSUPPORTED,
                                 "No [scene NAME] in the config concerns this display.");
        return false;
    }
    if (value == NULL) {
        return true;
    }
    struct request option = *request;

    scene_row_init(&scenes, display);
    option.property = &scenes.row;
    if (payload_read(display, value, &option, refusal)) {
        request->intent.value.known = true;
        value_format(&scenes.row, &option.intent.value, request->intent.value.text);
        return true;
    }
    refusal->property = &scene_property;
    refusal->value = (struct value){0};
    /* A group's scene need not concern each member. */
    if (request->group[0] != '\0' && refusal->reason == REASON_BAD_VALUE) {
        refusal->status = STATUS_NAV;
        refusal->reason = REASON_UNSUPPORTED;
    }
    return false;
}
