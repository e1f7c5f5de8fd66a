#include "cli/status/detail.h"

#include "base/array.h"
#include "base/text_stream.h"
#include "cli/status/report.h"
#include "mqtt/json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const first_keys[] = {
    "phase", "power",  "expected_power",  "next_change", "scene",   "scene_until",
    "input", "signal", "backlight_power", "backlight",   "av_mute", "problems"};
static const char *const info_keys[] = {"label", "area", "groups", "profile", "link", "id"};

enum {
    KEY_WIDTH = 26
};

static const struct property *property_of(const struct topic_owner *display, const char *key)
{
    return display->offer.profile != NULL ? profile_property(display->offer.profile, key) : NULL;
}

static bool is_last_sent(const struct topic_owner *display, const cJSON *value)
{
    const struct property *property = property_of(display, value->string);

    return property != NULL && !cJSON_IsNull(value) &&
           (property->get == NULL || display_is_broadcast(display));
}

/* The display has not confirmed it since the bridge started, or cannot do so now. */
static bool is_remembered(const struct topic_owner *display, const cJSON *value)
{
    const struct property *property = property_of(display, value->string);

    if (cJSON_IsNull(value) || is_last_sent(display, value)) {
        return false;
    }
    if (property == NULL) {
        return strcmp(value->string, "problems") == 0 && !display_is_online(display);
    }
    return !display_is_online(display) || state_only_remembers(display->state, property);
}

static void print_item(FILE *to, const char *key, const cJSON *item, const char *mark)
{
    char *text = cJSON_IsArray(item) ? output_list_of(item, ", ") : output_text_of(item);
    const bool is_empty_list = cJSON_IsArray(item) && item->child == NULL;

    fprintf(to, "%-*s %s%s\n", KEY_WIDTH, key,
            cJSON_IsNull(item) ? "-"
            : is_empty_list    ? "none"
                               : text,
            mark);
    free(text);
}

static void print_value(FILE *to, const struct topic_owner *display, const char *key)
{
    const cJSON *value = json_at(display->state, key);

    if (value != NULL && (property_of(display, key) != NULL || !cJSON_IsNull(value))) {
        print_item(to, key, value,
                   is_last_sent(display, value)    ? " (last sent)"
                   : is_remembered(display, value) ? " (remembered)"
                                                   : "");
    }
}

/* Prints the prefix and the text under this key, if there is one. */
static void print_word(FILE *to, const char *prefix, const cJSON *object, const char *key)
{
    if (json_text_at(object, key) != NULL) {
        char *text = output_text_of(json_at(object, key));

        fprintf(to, "%s%s", prefix, text);
        free(text);
    }
}

static void print_heading(FILE *to, const struct topic_owner *display)
{
    fprintf(to, "%s is %s", display->name, report_presence(display));
    if (display_is_online(display) || cJSON_IsTrue(json_at(display->state, "silent"))) {
        print_word(to, " since ", display->state, "online_changed");
    }
    if (!display->bridge->says_online && display_presence(display) == PRESENCE_OFFLINE) {
        fprintf(to, ", and its bridge %s is offline", display->bridge->name);
    }
    fputs("\n\n", to);
}

static void print_attention(FILE *to, const struct topic_owner *display)
{
    cJSON *attention = report_attention(display);

    if (attention->child != NULL) {
        print_item(to, "attention", attention, "");
    }
    cJSON_Delete(attention);
}

static void print_last_result(FILE *to, const cJSON *result)
{
    if (cJSON_IsObject(result)) {
        fprintf(to, "%-*s", KEY_WIDTH, "last_result");
        print_word(to, " ", result, "property");
        print_word(to, " ", result, "status");
        print_word(to, " ", result, "reason");
        print_word(to, " at ", result, "time");
        fputc('\n', to);
    }
}

static bool comes_first(const char *key)
{
    for (size_t i = 0; i < ARRAY_SIZE(first_keys); i++) {
        if (strcmp(key, first_keys[i]) == 0) {
            return true;
        }
    }
    return false;
}

char *detail_text(const struct topic_owner *display)
{
    const struct profile *profile = display->offer.profile;
    struct text_stream stream;
    FILE *to = text_stream_open(&stream);

    print_heading(to, display);
    print_attention(to, display);
    for (size_t i = 0; i < ARRAY_SIZE(first_keys); i++) {
        print_value(to, display, first_keys[i]);
    }
    print_last_result(to, json_at(display->state, "last_result"));

    fprintf(to, "\n%-*s %s\n", KEY_WIDTH, "bridge", display->bridge->name);
    for (size_t i = 0; i < ARRAY_SIZE(info_keys); i++) {
        if (json_at(display->info, info_keys[i]) != NULL) {
            print_item(to, info_keys[i], json_at(display->info, info_keys[i]), "");
        }
    }
    fputc('\n', to);
    for (size_t i = 0; profile != NULL && i < profile->property_count; i++) {
        if (!comes_first(profile->properties[i].name)) {
            print_value(to, display, profile->properties[i].name);
        }
    }
    return text_stream_close(&stream);
}

char *detail_json(const struct topic_owner *display)
{
    cJSON *object = report_json_head(display);
    cJSON *remembered = cJSON_CreateArray();
    cJSON *last_sent = cJSON_CreateArray();

    for (size_t i = 0; i < ARRAY_SIZE(info_keys); i++) {
        json_add(object, info_keys[i], json_copy(json_at(display->info, info_keys[i])));
    }
    json_add(object, "remembered", remembered);
    json_add(object, "last_sent", last_sent);
    for (const cJSON *value = cJSON_IsObject(display->state) ? display->state->child : NULL;
         value != NULL; value = value->next) {
        if (json_at(object, value->string) == NULL) {
            json_add(object, value->string, json_copy(value));
        }
        if (is_last_sent(display, value) || is_remembered(display, value)) {
            cJSON_AddItemToArray(is_last_sent(display, value) ? last_sent : remembered,
                                 json_text(value->string));
        }
    }
    return output_json_line(object);
}
