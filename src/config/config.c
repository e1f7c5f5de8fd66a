#include "config/config.h"

#include "codecs/words.h"

#include <stdlib.h>
#include <string.h>

const char *const config_protocol_names[BROKER_PROTOCOL_311 + 1] = {
    [BROKER_PROTOCOL_AUTO] = "auto",
    [BROKER_PROTOCOL_5] = "5",
    [BROKER_PROTOCOL_311] = "3.1.1",
};

static void mqtt_config_free(struct mqtt_config *mqtt)
{
    free(mqtt->host);
    free(mqtt->username);
    free(mqtt->password);
    free(mqtt->password_file);
    free(mqtt->ca_file);
    free(mqtt->cert_file);
    free(mqtt->key_file);
    free(mqtt->client_id);
    free(mqtt->base_topic);
}

void display_config_free(struct display_config *display)
{
    for (size_t i = 0; i < display->group_count; i++) {
        free(display->groups[i]);
    }
    for (size_t i = 0; i < display->input_label_count; i++) {
        free(display->input_labels[i].label);
    }
    for (size_t i = 0; i < display->scene_count; i++) {
        free(display->scenes[i].goals.at);
    }
    free(display->scenes);
    free(display->at_open.at);
    free(display->groups);
    free(display->input_labels);
    free(display->label);
    free(display->area);
    free(display->password_file);
}

static void setting_list_free(struct setting_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->at[i].property);
        free(list->at[i].value);
    }
    free(list->at);
}

static void hours_config_free(struct hours_config *hours)
{
    setting_list_free(&hours->at_open);
    free(hours->cue_scenes);
    calendar_free(&hours->calendar);
}

static void scene_config_free(struct scene_config *scene)
{
    for (size_t i = 0; i < scene->line_count; i++) {
        free(scene->lines[i].target);
        setting_list_free(&scene->lines[i].settings);
    }
    free(scene->lines);
}

void config_free(struct config *config)
{
    if (config == NULL) {
        return;
    }
    for (size_t i = 0; i < config->display_count; i++) {
        display_config_free(&config->displays[i]);
    }
    for (size_t i = 0; i < config->link_count; i++) {
        link_settings_free(&config->links[i]);
    }
    for (size_t i = 0; i < config->hours_count; i++) {
        hours_config_free(&config->hours[i]);
    }
    for (size_t i = 0; i < config->scene_count; i++) {
        scene_config_free(&config->scenes[i]);
    }
    free(config->scenes);
    free(config->hours);
    index_free(&config->hours_names);
    mqtt_config_free(&config->mqtt);
    index_free(&config->display_names);
    free(config->displays);
    free(config->links);
    free(config->bridge_id);
    free(config->discovery_prefix);
    free(config->path);
    free(config);
}

const struct display_config *config_find_display(const struct config *config, const char *name)
{
    size_t number = 0;

    return index_find(&config->display_names, name, &number) ? &config->displays[number] : NULL;
}

const struct scene_config *config_find_scene(const struct config *config, const char *name)
{
    for (size_t i = 0; i < config->scene_count; i++) {
        if (words_alike(config->scenes[i].name, name)) {
            return &config->scenes[i];
        }
    }
    return NULL;
}

const struct display_scene *config_scene_of(const struct display_config *display, const char *name)
{
    for (size_t i = 0; i < display->scene_count; i++) {
        if (words_alike(display->scenes[i].scene->name, name)) {
            return &display->scenes[i];
        }
    }
    return NULL;
}

const char *config_label_of_input(const struct display_config *display, const char *input)
{
    for (size_t i = 0; i < display->input_label_count; i++) {
        if (strcmp(display->input_labels[i].input, input) == 0) {
            return display->input_labels[i].label;
        }
    }
    return NULL;
}

const char *config_input_of_label(const struct display_config *display, const char *label)
{
    for (size_t i = 0; i < display->input_label_count; i++) {
        if (strcasecmp(display->input_labels[i].label, label) == 0) {
            return display->input_labels[i].input;
        }
    }
    return NULL;
}

static bool offers_input(const struct profile *profile, const char *name)
{
    const struct property *input = profile_property(profile, "input");

    return input != NULL && option_find(input->options, name) != NULL;
}

const char *config_resolve_label(const struct display_config *display, const char *property,
                                 const char *value)
{
    if (strcmp(property, "input") != 0) {
        return value;
    }
    const char *input = config_input_of_label(display, value);

    /* Like a name, a label may come without its spaces; but a name means its own input. */
    for (size_t i = 0; input == NULL && i < display->input_label_count; i++) {
        if (words_alike(display->input_labels[i].label, value) &&
            !offers_input(display->settings->profile, value)) {
            input = display->input_labels[i].input;
        }
    }
    return input != NULL ? input : value;
}
