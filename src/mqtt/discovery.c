#include "mqtt/discovery.h"

#include "base/memory.h"
#include "codecs/profiles/catalogue.h"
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

static char *topic_of_kind(const char *prefix, const struct config *config, const char *kind,
                           const char *id)
{
    char *name = memory_format("%s%s", kind, id);
    char *topic = discovery_topic(prefix, config->mqtt.base_topic, name);

    free(name);
    return topic;
}

char *discovery_bridge_topic(const char *prefix, const struct config *config)
{
    return topic_of_kind(prefix, config, DISCOVERY_BRIDGE, config->bridge_id);
}

char *discovery_group_topic(const char *prefix, const struct config *config, const char *group)
{
    return topic_of_kind(prefix, config, DISCOVERY_GROUP, group);
}

char *discovery_name_in(const char *topic)
{
    const char *end = strrchr(topic, '/');

    if (end == NULL || strcmp(end, "/config") != 0) {
        return NULL;
    }
    const char *slash = memrchr(topic, '/', (size_t)(end - topic));

    return slash != NULL ? memory_format("%.*s", (int)(end - slash - 1), slash + 1) : NULL;
}

static char *bridge_identifier(const struct config *config)
{
    return memory_format("%s/" TOPIC_BRIDGE "/%s", config->mqtt.base_topic, config->bridge_id);
}

static void describe_diagnostic(cJSON *component, const char *name, const char *device_class)
{
    json_add_text(component, "name", name);
    json_add_text(component, "entity_category", "diagnostic");
    json_add_text(component, "device_class", device_class);
}

/* Takes over topic, an availability topic. */
static void describe_connectivity(cJSON *component, char *topic)
{
    describe_diagnostic(component, "Connectivity", "connectivity");
    json_add_and_free(component, "state_topic", topic);
    json_add_text(component, "payload_on", PAYLOAD_ONLINE);
    json_add_text(component, "payload_off", PAYLOAD_OFFLINE);
}

/* NULL unless the display has reported this text. */
static const char *reported_text(const struct announcement *a, const char *name)
{
    const struct profile *profile = a->display->settings->profile;
    const struct property *property = profile_property(profile, name);
    const struct value *value = property ? &a->values[property_index(profile, property)] : NULL;

    return value && value->known && value->text[0] ? value->text : NULL;
}

static void describe_display(cJSON *device, const struct announcement *a)
{
    const struct display_settings *settings = a->display->settings;
    const char *maker = reported_text(a, "maker");
    const char *model = reported_text(a, "model");

    json_add_text(device, "name", a->display->label[0] ? a->display->label : settings->name);
    json_add_text(device, "manufacturer", maker ? maker : settings->profile->maker);
    json_add_text(device, "model", model ? model : settings->profile->model);
    json_add_text(device, "sw_version", reported_text(a, "firmware"));
    json_add_text(device, "serial_number", reported_text(a, "serial"));
    json_add_text(device, "suggested_area", a->display->area);
    json_add_and_free(device, "via_device", bridge_identifier(a->config));
}

/* For an entity that must stay available while the display is offline. */
static cJSON *add_needing_only_bridge(const struct announcement *a, const char *id,
                                      const char *platform)
{
    cJSON *component = entity_add(a, id, platform);

    entity_add_availability(component, a, false);
    return component;
}

static cJSON *statuses_up_to(enum status last)
{
    cJSON *names = cJSON_CreateArray();

    for (enum status status = STATUS_ACK; status <= last; status++) {
        cJSON_AddItemToArray(names, json_text(status_name(status)));
    }
    return names;
}

static void add_results(const struct announcement *a)
{
    cJSON *sensor = add_needing_only_bridge(a, "last_result", "sensor");
    cJSON *event = add_needing_only_bridge(a, "result", "event");

    describe_diagnostic(sensor, "Last result", "enum");
    json_add_text(sensor, "icon", "mdi:message-reply-text");
    json_add(sensor, "options",
             statuses_up_to(STATUS_TIMEOUT)); /* last_result is never SUPERSEDED */
    json_add_text(sensor, "value_template", template_result_status);
    json_add_and_free(sensor, "json_attributes_topic", announcement_topic(a, TOPIC_STATE));
    json_add_text(sensor, "json_attributes_template", template_result_attributes);

    describe_diagnostic(event, "Result", NULL);
    json_add_text(event, "icon", "mdi:message-reply-text");
    json_add_and_free(event, "state_topic", announcement_topic(a, TOPIC_RESULT));
    json_add(event, "event_types", statuses_up_to(STATUS_SUPERSEDED));
    json_add_text(event, "value_template", template_result_event);
}

static bool reports_faults(const struct display_settings *display)
{
    for (size_t i = 0; !display->broadcast && i < display->profile->property_count; i++) {
        if (property_is_fault(&display->profile->properties[i])) {
            return true;
        }
    }
    return false;
}

static void add_problem(const struct announcement *a)
{
    cJSON *sensor = entity_add(a, "problem", "binary_sensor");

    describe_diagnostic(sensor, "Problem", "problem");
    json_add_text(sensor, "value_template", template_problem);
    json_add_and_free(sensor, "json_attributes_topic", announcement_topic(a, TOPIC_STATE));
    json_add_text(sensor, "json_attributes_template", template_problem_attributes);
}

static void add_attention(const struct announcement *a)
{
    cJSON *sensor = add_needing_only_bridge(a, "attention", "sensor");
    struct choices reasons = {0};

    choices_add(&reasons, "offline", NULL);
    choices_add(&reasons, "problem", NULL);
    choices_add(&reasons, "off_in_hours", "Off in opening hours");
    choices_add(&reasons, "no_signal", NULL);
    choices_add(&reasons, "blank", "Picture off");
    choices_name(&reasons, true);
    describe_diagnostic(sensor, "Attention", "enum");
    entity_add_options(sensor, &reasons);
    cJSON_InsertItemInArray(json_at(sensor, "options"), 0, json_text("OK"));
    json_add_and_free(sensor, "value_template", template_first_of("attention", &reasons));
    free(reasons.at);
}

/* A display that is offline gets a held scene when it is back. */
static void add_scene(const struct announcement *a)
{
    cJSON *select = add_needing_only_bridge(a, SCENE_PROPERTY, "select");
    struct choices scenes = choices_of_scenes(a->display);

    json_add_text(select, "name", "Scene");
    json_add_text(select, "icon", "mdi:palette");
    json_add_and_free(select, "command_topic",
                      topic_set(a->config->mqtt.base_topic, a->name, SCENE_PROPERTY));
    entity_add_options(select, &scenes);
    json_add_and_free(select, "value_template", template_choice(SCENE_PROPERTY, &scenes));
    json_add_and_free(select, "command_template", template_choice_command(&scenes));
    free(scenes.at);
}

char *discovery_payload(const struct config *config, const struct display_config *display,
                        const struct display_state *state)
{
    const struct announcement a = {config, display->settings->name, display, state->values,
                                   cJSON_CreateObject()};
    char *identifier = memory_format("%s/%s", config->mqtt.base_topic, display->settings->name);
    cJSON *root = cJSON_CreateObject();

    describe_display(announcement_add_device(root, identifier, VERSION), &a);
    json_add_and_free(root, "state_topic", announcement_topic(&a, TOPIC_STATE));
    entity_add_availability(root, &a, true);
    json_add_text(root, "availability_mode", "all");
    json_add(root, "components", a.components);
    describe_connectivity(add_needing_only_bridge(&a, "connectivity", "binary_sensor"),
                          announcement_topic(&a, TOPIC_AVAILABILITY));
    if (reports_faults(display->settings)) {
        add_problem(&a);
    }
    add_attention(&a);
    add_results(&a);
    if (display->scene_count > 0) {
        add_scene(&a);
    }
    entity_add_properties(&a);
    if (display->scene_count == 0) {
        entity_remove(&a, SCENE_PROPERTY, "select");
    }
    return json_finish(root);
}

char *discovery_bridge_payload(const struct config *config)
{
    const char *base = config->mqtt.base_topic;
    cJSON *root = cJSON_CreateObject();
    cJSON *device = announcement_add_device(root, bridge_identifier(config), VERSION);
    cJSON *components = cJSON_AddObjectToObject(root, "components");
    cJSON *sensor = cJSON_AddObjectToObject(components, "connectivity");

    json_add_and_free(device, "name", memory_format("display2mqtt %s", config->bridge_id));
    json_add_text(device, "model", "Bridge");
    json_add_text(device, "sw_version", VERSION);
    json_add_text(sensor, "platform", "binary_sensor");
    json_add_and_free(sensor, "unique_id", topic_bridge(base, config->bridge_id, "connectivity"));
    describe_connectivity(sensor, topic_bridge(base, config->bridge_id, TOPIC_AVAILABILITY));
    /* A broker that lost power together with the bridge still has it as online. */
    json_add(sensor, "expire_after",
             json_integer((int64_t)config->mqtt.keepalive_s * KEEPALIVES_UNTIL_GONE));
    return json_finish(root);
}
