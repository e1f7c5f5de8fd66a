#include "mqtt/state_reader.h"

#include "base/text.h"
#include "codecs/profiles/catalogue.h"
#include "codecs/values/schedule.h"
#include "codecs/values/unlisted.h"
#include "mqtt/json_parser.h"
#include "mqtt/payload.h"

#include <stdlib.h>
#include <string.h>

/* Unlike a command, a state may show an option that cannot be written, or a code without a name. */
static bool read_option(const struct option_code *options, const char *name, int32_t *code)
{
    if (name == NULL) {
        return false;
    }
    for (const struct option_code *option = options; option->name != NULL; option++) {
        if (strcmp(option->name, name) == 0) {
            *code = option->code;
            return true;
        }
    }
    return unlisted_parse(name, code) && *code <= UINT16_MAX &&
           option_by_code(options, *code) == NULL;
}

static bool read_schedule_key(const struct property *property, const cJSON *item,
                              struct schedule *schedule)
{
    int32_t input = 0;

    if (strcmp(item->string, "input") != 0) {
        return payload_read_schedule_key(NULL, property, item, schedule);
    }
    const bool good = read_option(property->options, cJSON_GetStringValue(item), &input);

    schedule->given |= SCHEDULE_INPUT;
    schedule->input = (uint8_t)input;
    return good;
}

static bool read_schedule(const struct property *property, const cJSON *object,
                          struct schedule *schedule)
{
    bool good = cJSON_IsObject(object) && object->child != NULL;

    for (const cJSON *item = object->child; good && item != NULL; item = item->next) {
        good = read_schedule_key(property, item, schedule);
    }
    return good;
}

static bool read_value(const struct property *property, const cJSON *item, struct value *value)
{
    const char *text = cJSON_GetStringValue(item);

    switch (property->type) {
    case TYPE_NUMBER:
        value->number = item->valueint;
        return cJSON_IsNumber(item) && item->valuedouble == item->valueint;
    case TYPE_SWITCH:
    case TYPE_ENUM:
        return read_option(property->options, text, &value->number);
    case TYPE_TEXT:
        text_copy(value->text, sizeof(value->text), text != NULL ? text : "");
        return text != NULL;
    case TYPE_SCHEDULE:
        return read_schedule(property, item, &value->schedule);
    default:
        return false;
    }
}

/* A property that the profile lacks shows that another profile wrote the state. */
static bool read_values(const struct display_settings *display, const cJSON *object,
                        struct value values[])
{
    for (const cJSON *item = object->child; item != NULL; item = item->next) {
        const struct property *property = profile_property(display->profile, item->string);

        if (property == NULL && catalogue_find(item->string) != NULL) {
            return false;
        }
        if (property != NULL && property_access(property, display->broadcast) != ACCESS_NONE) {
            struct value *value = &values[property_index(display->profile, property)];

            value->known = read_value(property, item, value);
        }
    }
    return true;
}

bool state_read(const struct display_settings *display, const char *payload, size_t size,
                struct display_state *state)
{
    cJSON *object = json_parse(payload, size, NULL);
    const bool good = cJSON_IsObject(object) && read_values(display, object, state->values);

    state->silent = cJSON_IsTrue(json_at(object, "silent"));
    state->online_changed_ms = json_time_at(object, "online_changed");
    cJSON_Delete(object);
    return good;
}
