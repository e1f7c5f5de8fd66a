#include "mqtt/discovery/group.h"

#include "base/array.h"
#include "base/memory.h"
#include "config/parse.h"
#include "mqtt/discovery/entity.h"
#include "mqtt/discovery/entity_template.h"
#include "mqtt/json.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

#define PREFIX_KEY "discovery_prefix"

static const struct control {
    const char *property;
    const char *platform;
    const char *name;
    const char *icon;
} controls[] = {
    {"power", "switch", "Power", "mdi:television"},
    {"input", "select", "Input", "mdi:video-input-hdmi"},
    {"volume", "number", "Volume", "mdi:volume-high"},
    {SCENE_PROPERTY, "select", "Scene", "mdi:palette"},
};

cJSON *group_offer_new(const char *prefix)
{
    cJSON *offer = cJSON_CreateObject();

    json_add_text(offer, PREFIX_KEY, prefix);
    return offer;
}

const char *group_offer_prefix(const cJSON *offer)
{
    return json_text_at(offer, PREFIX_KEY);
}

/* The property's options, which are added if the offer lacks it. */
static cJSON *offer_property(cJSON *offer, const char *property)
{
    cJSON *options = json_at(offer, property);

    return options != NULL ? options : cJSON_AddObjectToObject(offer, property);
}

static void offer_option(cJSON *options, const char *option, const char *label)
{
    const cJSON *known = json_at(options, option);

    if (known == NULL) {
        cJSON_AddItemToObject(options, option, json_text(label));
    } else if (cJSON_IsString(known) && (label == NULL || strcmp(known->valuestring, label) != 0)) {
        cJSON_ReplaceItemInObjectCaseSensitive(options, option, cJSON_CreateNull());
    }
}

void group_offer_add(cJSON *offer, const struct display_config *member)
{
    const struct display_settings *settings = member->settings;

    for (size_t i = 0; i < ARRAY_SIZE(controls); i++) {
        const struct property *property = profile_property(settings->profile, controls[i].property);

        if (property == NULL || !(property_access(property, settings->broadcast) & ACCESS_WRITE)) {
            continue;
        }
        cJSON *options = offer_property(offer, property->name);

        for (const struct option_code *option = property->options;
             property->type == TYPE_ENUM && option->name != NULL; option++) {
            if (!option->read_only) {
                offer_option(options, option->name, config_label_of_input(member, option->name));
            }
        }
    }
    if (member->scene_count > 0) {
        struct choices scenes = choices_of_scenes(member);

        for (size_t i = 0; i < scenes.count; i++) {
            offer_option(offer_property(offer, SCENE_PROPERTY), scenes.at[i].option,
                         scenes.at[i].label);
        }
        free(scenes.at);
    }
}

bool group_is_offered(const cJSON *offers, const char *prefix)
{
    for (const cJSON *offer = offers->child; offer != NULL; offer = offer->next) {
        if (json_text_is(offer, PREFIX_KEY, prefix)) {
            return true;
        }
    }
    return false;
}

static void merge(cJSON *sum, const cJSON *offer)
{
    for (size_t i = 0; i < ARRAY_SIZE(controls); i++) {
        const cJSON *theirs = json_at(offer, controls[i].property);

        if (!cJSON_IsObject(theirs)) {
            continue;
        }
        cJSON *options = offer_property(sum, controls[i].property);

        /* Anybody may have written the offer. */
        for (const cJSON *option = theirs->child; option != NULL; option = option->next) {
            if (name_is_valid(option->string)) {
                offer_option(options, option->string, cJSON_GetStringValue(option));
            }
        }
    }
}

/* The offer for this prefix whose bridge's ID is the lowest above after, or NULL. */
static const cJSON *next_offer(const cJSON *offers, const char *prefix, const char *after)
{
    const cJSON *next = NULL;

    for (const cJSON *offer = offers->child; offer != NULL; offer = offer->next) {
        if (strcmp(offer->string, after) > 0 &&
            (next == NULL || strcmp(offer->string, next->string) < 0) &&
            json_text_is(offer, PREFIX_KEY, prefix)) {
            next = offer;
        }
    }
    return next;
}

static void describe_select(cJSON *component, const cJSON *options)
{
    struct choices choices = {0};

    for (const cJSON *option = options->child; option != NULL; option = option->next) {
        choices_add(&choices, option->string, cJSON_GetStringValue(option));
    }
    choices_name(&choices, true);
    entity_add_options(component, &choices);
    json_add_and_free(component, "command_template", template_choice_command(&choices));
    free(choices.at);
}

/* The members' ranges differ. */
static void describe_share(cJSON *component)
{
    json_add(component, "min", json_integer(0));
    json_add(component, "max", json_integer(100));
    json_add_text(component, "unit_of_measurement", "%");
    json_add_text(component, "command_template", template_share_command);
}

static bool is_usable(const struct control *control, const cJSON *options)
{
    return options != NULL && (options->child != NULL || strcmp(control->platform, "select") != 0);
}

static void add_control(const struct announcement *a, const char *group,
                        const struct control *control, const cJSON *options)
{
    cJSON *component = entity_add(a, control->property, control->platform);

    json_add_text(component, "name", control->name);
    json_add_text(component, "icon", control->icon);
    json_add_and_free(component, "command_topic",
                      topic_set(a->config->mqtt.base_topic, group, control->property));
    if (strcmp(control->platform, "select") == 0) {
        describe_select(component, options);
    } else if (strcmp(control->platform, "number") == 0) {
        describe_share(component);
    }
}

/* Removals go last, as in a display's message. */
static void add_controls(const struct announcement *a, const char *group, const cJSON *sum)
{
    for (size_t i = 0; i < ARRAY_SIZE(controls); i++) {
        if (is_usable(&controls[i], json_at(sum, controls[i].property))) {
            add_control(a, group, &controls[i], json_at(sum, controls[i].property));
        }
    }
    for (size_t i = 0; i < ARRAY_SIZE(controls); i++) {
        if (!is_usable(&controls[i], json_at(sum, controls[i].property))) {
            entity_remove(a, controls[i].property, controls[i].platform);
        }
    }
}

char *group_discovery_payload(const struct config *config, const char *group, const cJSON *offers)
{
    const char *base = config->mqtt.base_topic;
    char *name = memory_format("_group/%s", group);
    const struct announcement a = {config, name, NULL, NULL, cJSON_CreateObject()};
    cJSON *root = cJSON_CreateObject();
    cJSON *device = announcement_add_device(root, memory_format("%s/%s", base, name), NULL);
    cJSON *bridges = cJSON_AddArrayToObject(root, "availability");
    cJSON *sum = cJSON_CreateObject();

    for (const cJSON *offer = next_offer(offers, config->discovery_prefix, ""); offer != NULL;
         offer = next_offer(offers, config->discovery_prefix, offer->string)) {
        cJSON *bridge = cJSON_CreateObject();

        json_add_and_free(bridge, "topic", topic_bridge(base, offer->string, TOPIC_AVAILABILITY));
        cJSON_AddItemToArray(bridges, bridge);
        merge(sum, offer);
    }
    json_add_text(root, "availability_mode", "any");
    json_add_text(device, "name", group);
    json_add_text(device, "model", "Group of displays");
    /* Nothing is published there. Without a state topic, Home Assistant would show the last
     * command as the state of all members. */
    json_add_and_free(root, "state_topic", announcement_topic(&a, TOPIC_STATE));
    json_add(root, "components", a.components);
    add_controls(&a, group, sum);
    cJSON_Delete(sum);
    free(name);
    return json_finish(root);
}
