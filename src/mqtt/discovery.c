#include "mqtt/discovery.h"

#include "base/memory.h"
#include "link/result.h"
#include "mqtt/discovery/entity.h"
#include "mqtt/discovery/entity_template.h"
#include "mqtt/json.h"
#include "mqtt/topic.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

char *discovery_topic(const char *prefix, const char *base_topic, const char *name)
{
    char *node = memory_new(strlen(base_topic) + 1, 1);
    char *at = node;

    for (const char *from = base_topic; *from; from++) {
        const bool continues_character = (*from & 0xC0) == 0x80;

        if (isalnum((unsigned char)*from) || *from == '-') {
            *at++ = *from;
        } else if (!continues_character) {
            *at++ = '_';
        }
    }

    char *topic = memory_format("%s/device/%s/%s/config", prefix, node, name);

    free(node);
    return topic;
}

/* NULL unless the display has reported this text. */
static const char *reported_text(const struct announcement *a, const char *name)
{
    const struct profile *profile = a->display->settings->profile;
    const struct property *property = profile_property(profile, name);
    const struct value *value = property ? &a->values[property_index(profile, property)] : NULL;

    return value && value->known && value->text[0] ? value->text : NULL;
}

static void describe_device(cJSON *device, const struct announcement *a)
{
    const struct display_settings *settings = a->display->settings;
    const char *model = reported_text(a, "model");
    char *identifier = memory_format("%s/%s", a->config->mqtt.base_topic, settings->name);

    cJSON_AddItemToArray(cJSON_AddArrayToObject(device, "identifiers"), json_text(identifier));
    free(identifier);
    json_add_text(device, "name", a->display->label[0] ? a->display->label : settings->name);
    json_add_text(device, "manufacturer", settings->profile->maker);
    json_add_text(device, "model", model ? model : settings->profile->model);
    json_add_text(device, "sw_version", reported_text(a, "firmware"));
    json_add_text(device, "serial_number", reported_text(a, "serial"));
    json_add_text(device, "suggested_area", a->display->area);
}

static void add_last_result(const struct announcement *a, const char *state_topic)
{
    cJSON *component = entity_add(a, "last_result", "sensor");
    cJSON *options = cJSON_AddArrayToObject(component, "options");

    /* SUPERSEDED never reaches the state. */
    for (enum status status = STATUS_ACK; status < STATUS_SUPERSEDED; status++) {
        cJSON_AddItemToArray(options, json_text(status_name(status)));
    }
    json_add_text(component, "name", "Last result");
    json_add_text(component, "icon", "mdi:message-reply-text");
    json_add_text(component, "entity_category", "diagnostic");
    json_add_text(component, "device_class", "enum");
    json_add_text(component, "value_template", template_result_status);
    json_add_text(component, "json_attributes_topic", state_topic);
    json_add_text(component, "json_attributes_template", template_result_attributes);
}

char *discovery_payload(const struct config *config, const struct display_config *display,
                        const struct display_state *state)
{
    const struct announcement a = {config, display, state->values, cJSON_CreateObject()};
    char *state_topic =
        topic_display(config->mqtt.base_topic, display->settings->name, TOPIC_STATE);
    cJSON *root = cJSON_CreateObject();

    describe_device(cJSON_AddObjectToObject(root, "device"), &a);
    cJSON *origin = cJSON_AddObjectToObject(root, "origin");
    json_add_text(origin, "name", "display2mqtt");
    json_add_text(origin, "sw_version", VERSION);
    json_add_text(root, "state_topic", state_topic);
    entity_add_availability(root, &a, true);
    json_add_text(root, "availability_mode", "all");
    json_add(root, "components", a.components);
    add_last_result(&a, state_topic);
    entity_add_properties(&a);
    free(state_topic);
    return json_finish(root);
}
