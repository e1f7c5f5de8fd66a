#include "mqtt/discovery/entity.h"

#include "base/array.h"
#include "codecs/profiles/catalogue.h"
#include "codecs/values/text_format.h"
#include "codecs/wording.h"
#include "config/profile/catalogue.h"
#include "mqtt/discovery/entity_template.h"
#include "mqtt/json.h"
#include "mqtt/topic.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ENTITY_NAME_SIZE = 256
};

struct entity {
    const struct property *property;
    const char *option; /* what a button sends, where one property makes several entities */
};

char *announcement_topic(const struct announcement *a, const char *tail)
{
    return topic_display(a->config->mqtt.base_topic, a->name, tail);
}

cJSON *announcement_add_device(cJSON *root, char *identifier, const char *version)
{
    cJSON *device = cJSON_AddObjectToObject(root, "device");
    cJSON *origin = cJSON_AddObjectToObject(root, "origin");

    cJSON_AddItemToArray(cJSON_AddArrayToObject(device, "identifiers"), json_text(identifier));
    free(identifier);
    json_add_text(origin, "name", "display2mqtt");
    json_add_text(origin, "sw_version", version);
    return device;
}

static cJSON *add_component(const struct announcement *a, const char *id, const char *platform)
{
    cJSON *component = cJSON_CreateObject();

    json_add_text(component, "platform", platform);
    cJSON_AddItemToObject(a->components, id, component);
    for (char *slash; (slash = strchr(component->string, '/')) != NULL;) {
        *slash = '-';
    }
    return component;
}

cJSON *entity_add(const struct announcement *a, const char *id, const char *platform)
{
    cJSON *component = add_component(a, id, platform);

    json_add_and_free(component, "unique_id", announcement_topic(a, id));
    return component;
}

/* With nothing but its platform, a component removes the entity. */
void entity_remove(const struct announcement *a, const char *id, const char *platform)
{
    add_component(a, id, platform);
}

void entity_add_options(cJSON *component, const struct choices *choices)
{
    cJSON *options = cJSON_AddArrayToObject(component, "options");

    for (size_t i = 0; i < choices->count; i++) {
        cJSON_AddItemToArray(options, json_text(choices->at[i].shown));
    }
}

void entity_add_availability(cJSON *object, const struct announcement *a, bool of_display_too)
{
    cJSON *list = cJSON_AddArrayToObject(object, "availability");

    cJSON_AddItemToArray(list, cJSON_CreateObject());
    json_add_and_free(
        list->child, "topic",
        topic_bridge(a->config->mqtt.base_topic, a->config->bridge_id, TOPIC_AVAILABILITY));
    if (of_display_too) {
        cJSON_AddItemToArray(list, cJSON_CreateObject());
        json_add_and_free(list->child->next, "topic", announcement_topic(a, TOPIC_AVAILABILITY));
    }
}

static bool is_writable(const struct property *property)
{
    return property_access(property, false) & ACCESS_WRITE;
}

static bool is_button(const struct entity *entity)
{
    return entity->property->type == TYPE_ACTION || entity->option != NULL;
}

static const char *platform_of(const struct entity *entity)
{
    static const char *const controls[] = {
        [TYPE_SWITCH] = "switch",
        [TYPE_ENUM] = "select",
        [TYPE_NUMBER] = "number",
        [TYPE_TEXT] = "text",
    };

    if (is_button(entity)) {
        return "button";
    }
    if (is_writable(entity->property)) {
        return controls[entity->property->type];
    }
    return entity->property->type == TYPE_SWITCH ? "binary_sensor" : "sensor";
}

/* "Black level", "Key volume up", "Set clock to now". */
static void write_name(char name[ENTITY_NAME_SIZE], const struct entity *entity, const char *label)
{
    char words[WORDING_SIZE];

    if (!entity->option) {
        snprintf(name, ENTITY_NAME_SIZE, "%s", label);
    } else if (entity->property->type == TYPE_ACTION) {
        snprintf(name, ENTITY_NAME_SIZE, "%s %s", label, wording_words(entity->option, words));
    } else {
        snprintf(name, ENTITY_NAME_SIZE, "Set %s to %s",
                 wording_words(entity->property->name, words), entity->option);
    }
}

/* Home Assistant drops an entity whose unit does not fit its class, so the unit decides. */
static const char *class_of_unit(const char *unit)
{
    if (strcmp(unit, "°C") == 0) {
        return "temperature";
    }
    if (strcmp(unit, "s") == 0 || strcmp(unit, "min") == 0 || strcmp(unit, "h") == 0) {
        return "duration";
    }
    return NULL;
}

/* Buttons for a value or for the remote's other keys would crowd out the controls. */
static bool is_seldom(const struct entity *entity, const struct catalogue_entry *entry)
{
    static const char *const usual_keys[] = {"menu", "ok", "back"};

    if (entity->option != NULL && entity->property->type != TYPE_ACTION) {
        return true;
    }
    if (strcmp(entity->property->name, "key") != 0 || entity->option == NULL) {
        return entry->rank == RANK_SELDOM;
    }
    for (size_t i = 0; i < ARRAY_SIZE(usual_keys); i++) {
        if (strcmp(entity->option, usual_keys[i]) == 0) {
            return false;
        }
    }
    return true;
}

static void describe_look(cJSON *component, const struct entity *entity)
{
    const struct property *property = entity->property;
    const struct catalogue_entry *entry = property->meaning;
    char name[ENTITY_NAME_SIZE];

    write_name(name, entity, entry->label);
    json_add_text(component, "name", name);
    snprintf(name, sizeof(name), "mdi:%s", entry->icon);
    json_add_text(component, "icon", name);
    if (!is_writable(property) || entry->rank != RANK_MAIN) {
        json_add_text(component, "entity_category",
                      is_writable(property) ? "config" : "diagnostic");
    }
    /* Whoever has set allow_destructive expects to see those entities. */
    if (is_seldom(entity, entry) && !property->destructive) {
        json_add(component, "enabled_by_default", cJSON_CreateFalse());
    }
    if (property->unit != NULL && !is_button(entity)) {
        json_add_text(component, "device_class", class_of_unit(property->unit));
        json_add_text(component, "unit_of_measurement", property->unit);
    }
}

static void describe_switch(cJSON *component, const struct announcement *a,
                            const struct property *property)
{
    if (property == profile_power(a->display->settings->profile)) {
        /* A display that is silent in standby is offline, and must still be able to wake. */
        entity_add_availability(component, a, false);
        json_add_text(component, "value_template", template_power);
    } else {
        json_add_and_free(component, "value_template", template_switch(property->name));
    }
    if (!is_writable(property)) {
        json_add_text(component, "device_class", property->meaning->device_class);
    }
    /* The state is only what was last sent, so Home Assistant must offer both on and off. */
    if (property_access(property, a->display->settings->broadcast) == ACCESS_WRITE) {
        json_add(component, "optimistic", cJSON_CreateTrue());
    }
}

static void describe_enum(cJSON *component, const struct announcement *a,
                          const struct property *property)
{
    const bool worded =
        !a->display->settings->profile->options_by_name || catalogue_find(property->name) == NULL;
    struct choices choices = choices_of(property, a->display, worded);

    entity_add_options(component, &choices);
    json_add_and_free(component, "value_template", template_choice(property->name, &choices));
    if (!is_writable(property)) {
        json_add_text(component, "device_class", "enum");
    } else if (choices.renamed) {
        json_add_and_free(component, "command_template", template_choice_command(&choices));
    }
    free(choices.at);
}

/* Home Assistant offers every step from the lowest value up. So a value that stands apart below
 * the others, as 0 does before 3 to 10, is left to a button. */
static int32_t start_of_steps(const struct property *property)
{
    const int32_t start = property->hole_end > 0 ? property->hole_end : property->min;
    const int32_t off_step = property->only_steps ? start % property->step : 0;

    return off_step > 0 ? start - off_step + property->step : start - off_step;
}

static void describe_number(cJSON *component, const struct announcement *a,
                            const struct property *property)
{
    const struct profile *profile = a->display->settings->profile;
    const int32_t step = property_step(property);
    const int32_t min = start_of_steps(property);
    const struct value *value = &a->values[property_index(profile, property)];
    int32_t max = value_maximum(property, value);

    /* A remembered value comes without the display's maximum, and must still be shown. */
    if (property->field.maximum_at > 0 && !value->has_maximum && value->known &&
        value->number > max) {
        max = value->number;
    }
    /* A display may report an empty range on some inputs; Home Assistant would drop the entity. */
    if (max <= min) {
        max = min + step;
    }

    json_add(component, "min", json_integer(min));
    json_add(component, "max", json_integer(max));
    if (step != 1) {
        json_add(component, "step", json_integer(step));
    }
    if (property->destructive) {
        json_add_text(component, "mode", "box"); /* a slider is easily moved by accident */
    }
    json_add_and_free(component, "value_template", template_number(property->name, min, max));
}

static void describe_text(cJSON *component, const struct property *property)
{
    json_add_and_free(component, "value_template", template_text(property->name));
    json_add_text(component, "command_template", template_text_command);
    if (property->text == &text_tag) {
        json_add(component, "max", json_integer(TAG_SIZE));
    }
}

static void describe_value(cJSON *component, const struct announcement *a,
                           const struct entity *entity)
{
    const struct property *property = entity->property;

    if (is_button(entity)) {
        json_add_text(component, "payload_press", entity->option);
    } else if (property->type == TYPE_SWITCH) {
        describe_switch(component, a, property);
    } else if (property->type == TYPE_ENUM) {
        describe_enum(component, a, property);
    } else if (!is_writable(property)) {
        json_add_and_free(component, "value_template", template_plain(property->name));
        if (property->type == TYPE_NUMBER) {
            json_add_text(component, "state_class",
                          property->meaning->counts_up ? "total_increasing" : "measurement");
        }
    } else if (property->type == TYPE_NUMBER) {
        describe_number(component, a, property);
    } else {
        describe_text(component, property);
    }
}

/* False for what needs allow_destructive, and for what a broadcast address cannot do. */
static bool is_offered(const struct property *property, const struct display_settings *display)
{
    return property_access(property, display->broadcast) != ACCESS_NONE &&
           (display->allow_destructive || !property->destructive);
}

static void add_or_remove(const struct announcement *a, const struct entity *entity)
{
    const struct property *property = entity->property;
    const struct display_settings *display = a->display->settings;
    char id[ENTITY_NAME_SIZE];

    snprintf(id, sizeof(id), entity->option ? "%s/%s" : "%s", property->name, entity->option);
    if (!is_offered(property, display)) {
        entity_remove(a, id, platform_of(entity));
        return;
    }
    cJSON *component = entity_add(a, id, platform_of(entity));

    describe_look(component, entity);
    if (is_writable(property)) {
        json_add_and_free(component, "command_topic",
                          topic_set(a->config->mqtt.base_topic, display->name, property->name));
    }
    describe_value(component, a, entity);
}

static bool is_clock(const struct property *property)
{
    struct intent intent;

    return property->type == TYPE_TEXT && is_writable(property) &&
           value_parse(property, "now", &intent) == VALUE_OK && intent.kind == INTENT_NOW;
}

static void add_property(const struct announcement *a, const struct property *property)
{
    if (property->type == TYPE_ACTION && property->options) {
        for (const struct option_code *option = property->options; option->name; option++) {
            add_or_remove(a, &(struct entity){property, option->name});
        }
    } else if (property->type != TYPE_SCHEDULE) {
        add_or_remove(a, &(struct entity){property, NULL});
    }
    if (is_clock(property)) {
        add_or_remove(a, &(struct entity){property, "now"});
    }
    if (property->type == TYPE_NUMBER && is_writable(property) &&
        start_of_steps(property) != property->min) {
        char lowest[sizeof("-2147483648")];

        snprintf(lowest, sizeof(lowest), "%" PRId32, property->min);
        add_or_remove(a, &(struct entity){property, lowest});
    }
}

/* Removals go last: Home Assistant stops reading at a component that it is still removing. */
void entity_add_properties(const struct announcement *a)
{
    const struct profile *profile = a->display->settings->profile;

    for (int offered = true; offered >= false; offered--) {
        for (size_t i = 0; i < profile->property_count; i++) {
            if (is_offered(&profile->properties[i], a->display->settings) == offered) {
                add_property(a, &profile->properties[i]);
            }
        }
    }
}
