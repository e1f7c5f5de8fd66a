#include "mqtt/discovery.h"

#include "base/memory.h"
#include "base/text.h"
#include "link/request.h"
#include "mqtt/discovery/entity.h"
#include "mqtt/discovery/entity_template.h"
#include "mqtt/json.h"
#include "mqtt/topic.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct announcement {
    const struct config *config;
    const struct display_config *display;
    const struct display_state *state; /* NULL in a removal */
    const char *base;
    const char *name;
    const struct profile *profile;
    cJSON *components;
};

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

/* Home Assistant refuses a null where it expects a string, so what is missing is left out. */
static void add_text(cJSON *object, const char *key, const char *text)
{
    if (text && *text) {
        json_add(object, key, json_text(text));
    }
}

static void add_and_free(cJSON *object, const char *key, char *text)
{
    add_text(object, key, text);
    free(text);
}

static void add_availability(cJSON *object, const struct announcement *a, bool of_display_too)
{
    cJSON *list = cJSON_CreateArray();
    cJSON *entry = cJSON_CreateObject();

    add_and_free(entry, "topic", topic_bridge(a->base, a->config->bridge_id, TOPIC_AVAILABILITY));
    cJSON_AddItemToArray(list, entry);
    if (of_display_too) {
        entry = cJSON_CreateObject();
        add_and_free(entry, "topic", topic_display(a->base, a->name, TOPIC_AVAILABILITY));
        cJSON_AddItemToArray(list, entry);
    }
    json_add(object, "availability", list);
}

static const struct value *value_of(const struct announcement *a, const struct property *property)
{
    return &a->state->values[property_index(a->profile, property)];
}

static const char *reported_text(const struct announcement *a, const char *name)
{
    const struct property *property = profile_property(a->profile, name);

    if (!a->state || !property || property->type != TYPE_TEXT) {
        return NULL;
    }

    const struct value *value = value_of(a, property);

    return value->known && value->text[0] ? value->text : NULL;
}

static cJSON *describe_device(const struct announcement *a)
{
    cJSON *device = cJSON_CreateObject();
    cJSON *identifiers = cJSON_CreateArray();
    const char *model = reported_text(a, "model");
    char *identifier = memory_format("%s/%s", a->base, a->name);

    cJSON_AddItemToArray(identifiers, json_text(identifier));
    free(identifier);

    json_add(device, "identifiers", identifiers);
    add_text(device, "name", a->display->label[0] ? a->display->label : a->name);
    add_text(device, "manufacturer", a->profile->maker);
    add_text(device, "model", model ? model : a->profile->model);
    add_text(device, "sw_version", reported_text(a, "firmware"));
    add_text(device, "serial_number", reported_text(a, "serial"));
    add_text(device, "suggested_area", a->display->area);
    return device;
}

static cJSON *begin_payload(struct announcement *a)
{
    cJSON *root = cJSON_CreateObject();
    cJSON *origin = cJSON_CreateObject();

    a->base = a->config->mqtt.base_topic;
    a->name = a->display->settings->name;
    a->profile = a->display->settings->profile;
    a->components = cJSON_CreateObject();

    add_text(origin, "name", "display2mqtt");
    add_text(origin, "sw_version", VERSION);

    json_add(root, "device", describe_device(a));
    json_add(root, "origin", origin);
    add_and_free(root, "state_topic", topic_display(a->base, a->name, TOPIC_STATE));
    add_availability(root, a, true);
    add_text(root, "availability_mode", "all");
    json_add(root, "components", a->components);
    return root;
}

/* "volume", or for a button among several "key", the separator and "menu". */
static void write_id(char id[ENTITY_NAME_SIZE], const struct entity *entity, char separator)
{
    if (entity->option) {
        snprintf(id, ENTITY_NAME_SIZE, "%s%c%s", entity->property->name, separator, entity->option);
    } else {
        text_copy(id, ENTITY_NAME_SIZE, entity->property->name);
    }
}

/* With nothing but its platform, a component removes the entity. */
static cJSON *add_bare_component(const struct announcement *a, const struct entity *entity)
{
    cJSON *component = cJSON_CreateObject();
    char key[ENTITY_NAME_SIZE];

    write_id(key, entity, '-');
    add_text(component, "platform", platform_name(entity->platform));
    cJSON_AddItemToObject(a->components, key, component);
    return component;
}

static void add_look(cJSON *component, const struct entity_look *look)
{
    add_text(component, "name", look->name);
    add_text(component, "icon", look->icon);
    add_text(component, "entity_category", look->category);
    add_text(component, "device_class", look->device_class);
    add_text(component, "state_class", look->state_class);
    if (!look->enabled) {
        json_add(component, "enabled_by_default", cJSON_CreateFalse());
    }
}

static void describe_switch(cJSON *component, const struct announcement *a,
                            const struct property *property)
{
    if (property_index(a->profile, property) == POWER_PROPERTY) {
        /* A display that is silent in standby is offline, and must still be able to wake. */
        add_availability(component, a, false);
        add_text(component, "value_template", template_power);
    } else {
        add_and_free(component, "value_template", template_switch(property->name));
    }

    /* The state is only what was last sent, so Home Assistant must offer both on and off. */
    if (property_access(property, a->display->settings->broadcast) == ACCESS_WRITE) {
        json_add(component, "optimistic", cJSON_CreateTrue());
    }
}

static void describe_enum(cJSON *component, const struct announcement *a,
                          const struct entity *entity)
{
    struct choices choices = choices_of(entity->property, a->display);
    cJSON *options = cJSON_CreateArray();

    for (size_t i = 0; i < choices.count; i++) {
        cJSON_AddItemToArray(options, json_text(choices.at[i].shown));
    }
    json_add(component, "options", options);
    add_and_free(component, "value_template", template_choice(entity->property->name, &choices));
    if (choices.renamed && entity->platform == PLATFORM_SELECT) {
        add_and_free(component, "command_template", template_choice_command(&choices));
    }
    free(choices.at);
}

static void describe_number(cJSON *component, const struct announcement *a,
                            const struct property *property)
{
    const int32_t step = property_step(property);
    int32_t max = value_maximum(property, value_of(a, property));

    /* A display may report an empty range on some inputs; Home Assistant would drop the entity. */
    if (max <= property->min) {
        max = property->min + step;
    }

    json_add(component, "min", json_integer(property->min));
    json_add(component, "max", json_integer(max));
    if (step != 1) {
        json_add(component, "step", json_integer(step));
    }
    if (property->destructive) {
        add_text(component, "mode", "box"); /* a slider is easily moved by accident */
    }
    add_and_free(component, "value_template", template_number(property->name, property->min, max));
}

static void describe_value(cJSON *component, const struct announcement *a,
                           const struct entity *entity)
{
    const struct property *property = entity->property;

    if (entity->platform == PLATFORM_BUTTON) {
        add_text(component, "payload_press", entity->option);
    } else if (entity->platform == PLATFORM_NUMBER) {
        describe_number(component, a, property);
    } else if (entity->platform == PLATFORM_TEXT) {
        add_and_free(component, "value_template", template_text(property->name));
    } else if (property->type == TYPE_SWITCH) {
        describe_switch(component, a, property);
    } else if (property->type == TYPE_ENUM) {
        describe_enum(component, a, entity);
    } else {
        add_and_free(component, "value_template", template_plain(property->name));
    }
}

static void add_if_offered(void *context, const struct entity *entity)
{
    const struct announcement *a = context;
    const struct property *property = entity->property;

    if (!entity_is_offered(entity, a->display->settings)) {
        return;
    }

    const struct entity_look look = entity_look(entity);
    cJSON *component = add_bare_component(a, entity);
    char id[ENTITY_NAME_SIZE];

    write_id(id, entity, '/');
    add_and_free(component, "unique_id", topic_display(a->base, a->name, id));
    add_look(component, &look);
    add_text(component, "unit_of_measurement", property->unit);
    if (property_access(property, false) & ACCESS_WRITE) {
        add_and_free(component, "command_topic", topic_set(a->base, a->name, property->name));
    }
    describe_value(component, a, entity);
}

static void add_last_result(const struct announcement *a)
{
    static const struct entity_look look = {
        .name = "Last result",
        .icon = "mdi:message-reply-text",
        .category = "diagnostic",
        .device_class = "enum",
        .enabled = true,
    };
    cJSON *component = cJSON_CreateObject();
    cJSON *options = cJSON_CreateArray();

    /* SUPERSEDED never reaches the state. */
    for (enum status status = STATUS_ACK; status < STATUS_SUPERSEDED; status++) {
        cJSON_AddItemToArray(options, json_text(status_name(status)));
    }

    add_text(component, "platform", platform_name(PLATFORM_SENSOR));
    add_and_free(component, "unique_id", topic_display(a->base, a->name, "last_result"));
    add_look(component, &look);
    json_add(component, "options", options);
    add_text(component, "value_template", template_result_status);
    add_and_free(component, "json_attributes_topic", topic_display(a->base, a->name, TOPIC_STATE));
    add_text(component, "json_attributes_template", template_result_attributes);
    json_add(a->components, "last_result", component);
}

static void remove_if_withheld(void *context, const struct entity *entity)
{
    const struct announcement *a = context;

    if (!entity_is_offered(entity, a->display->settings)) {
        add_bare_component(a, entity);
    }
}

char *discovery_payload(const struct config *config, const struct display_config *display,
                        const struct display_state *state)
{
    struct announcement a = {.config = config, .display = display, .state = state};
    cJSON *root = begin_payload(&a);

    entity_each(a.profile, add_if_offered, &a);
    add_last_result(&a);

    /* Removals go last: Home Assistant stops reading at a component that it is still removing. */
    entity_each(a.profile, remove_if_withheld, &a);
    return json_finish(root);
}

static void remove_if_gone(void *context, const struct entity *entity)
{
    const struct announcement *a = context;

    if (!entity_is_in(entity, a->profile)) {
        add_bare_component(a, entity);
    }
}

char *discovery_removal(const struct config *config, const struct display_config *display,
                        const struct profile *former)
{
    struct announcement a = {.config = config, .display = display};
    cJSON *root = begin_payload(&a);

    entity_each(former, remove_if_gone, &a);
    if (a.components->child) {
        return json_finish(root);
    }
    cJSON_Delete(root);
    return NULL;
}
