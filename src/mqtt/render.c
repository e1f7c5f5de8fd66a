#include "mqtt/render.h"

#include "base/text.h"
#include "codecs/profiles/catalogue.h"
#include "codecs/profiles/functions.h"
#include "codecs/values/schedule.h"
#include "codecs/wording.h"
#include "mqtt/json.h"
#include "mqtt/scene_row.h"

#include <string.h>

static cJSON *render_time_of_day(int16_t minutes)
{
    char text[SCHEDULE_TIME_SIZE];

    if (minutes == NO_TIME) {
        return cJSON_CreateNull();
    }
    schedule_format_time(minutes, text);
    return json_text(text);
}

static cJSON *render_days(uint8_t days)
{
    cJSON *array = cJSON_CreateArray();

    for (size_t day = 0; day < DAYS_A_WEEK; day++) {
        if (days >> day & 1) {
            cJSON_AddItemToArray(array, cJSON_CreateStringReference(schedule_day_names[day]));
        }
    }
    return array;
}

static cJSON *render_schedule(const struct property *property, const struct schedule *schedule)
{
    cJSON *object = cJSON_CreateObject();

    if (schedule->given & SCHEDULE_ENABLED) {
        json_add(object, "enabled", cJSON_CreateBool(schedule->enabled));
    }
    if (schedule->given & SCHEDULE_ON) {
        json_add(object, "on", render_time_of_day(schedule->on));
    }
    if (schedule->given & SCHEDULE_OFF) {
        json_add(object, "off", render_time_of_day(schedule->off));
    }
    if (schedule->given & SCHEDULE_INPUT) {
        char input[VALUE_TEXT_SIZE];
        option_format(property->options, schedule->input, input);
        json_add(object, "input", json_text(input));
    }
    if (schedule->given & SCHEDULE_DAYS) {
        json_add(object, "days", render_days(schedule->days));
    }
    if (schedule->given & SCHEDULE_REPEAT) {
        json_add(object, "repeat", cJSON_CreateBool(schedule->repeat));
    }
    return object;
}

cJSON *render_value(const struct property *property, const struct value *value)
{
    char text[VALUE_TEXT_SIZE];

    if (property == NULL || !value->known) {
        return cJSON_CreateNull();
    }
    if (property->type == TYPE_NUMBER) {
        return json_integer(value->number);
    }
    if (property->type == TYPE_SCHEDULE) {
        return render_schedule(property, &value->schedule);
    }
    value_format(property, value, text);
    if (property->type == TYPE_TEXT) {
        text_sanitise(text);
    }
    return json_text(text);
}

/* Each display's info is retained, so it has a label only where the name would read badly. */
static void add_label(cJSON *object, const char *key, const char *name, const char *label)
{
    char plain[WORDING_SIZE];

    if (strcmp(label, wording_plain(name, plain)) != 0) {
        json_add(object, key, json_text(label));
    }
}

static void add_options(cJSON *object, const struct option_code *options)
{
    cJSON *names = cJSON_CreateArray();
    cJSON *labels = cJSON_CreateObject();
    char label[WORDING_SIZE];

    for (const struct option_code *option = options; option->name != NULL; option++) {
        if (option_find(options, option->name) == option) {
            cJSON_AddItemToArray(names, cJSON_CreateStringReference(option->name));
            add_label(labels, option->name, option->name, wording_label(option->name, label));
        }
    }
    json_add(object, "options", names);
    if (labels->child != NULL) {
        json_add(object, "option_labels", labels);
    } else {
        cJSON_Delete(labels);
    }
}

static cJSON *render_property(const struct property *property, enum access access,
                              const struct value *current)
{
    cJSON *object = cJSON_CreateObject();

    json_add(object, "type", json_text(property_type_name(property->type)));
    json_add(object, "access", json_text(access_name(access)));
    if (property->type == TYPE_NUMBER) {
        json_add(object, "min", json_integer(property->min));
        json_add(object, "max", json_integer(value_maximum(property, current)));
        if (access & ACCESS_WRITE) {
            json_add(object, "step", json_integer(property_step(property)));
        }
    }
    if (property->unit != NULL) {
        json_add(object, "unit", json_text(property->unit));
    }
    if (property->options != NULL && property->type != TYPE_SWITCH) {
        add_options(object, property->options);
    }
    if (property->destructive) {
        json_add(object, "destructive", cJSON_CreateTrue());
    }
    return object;
}

/* What a command needs in order to check, save and apply a value without the profile's file. */
static void add_rules(cJSON *row, const struct property *property)
{
    const struct catalogue_entry *entry = property->meaning;
    const struct catalogue_entry *usual = catalogue_find(property->name);

    if (usual == NULL || usual->use != entry->use) {
        json_add(row, "use", json_text(property_use_names[entry->use]));
    }
    if (entry->order != (usual != NULL ? usual->order : ORDER_PLAIN)) {
        json_add(row, "order", json_text(write_order_names[entry->order - ORDER_INPUT]));
    }
    if (property->set == NULL) {
        return;
    }
    if (property_grain(property) > 1) {
        json_add(row, "multiple_of", json_integer(property_grain(property)));
    }
    if (property->field.maximum_at > 0) {
        json_add(row, "own_max", cJSON_CreateTrue());
    }
    if (property->hole_end > 0) {
        json_add(row, "second_lowest", json_integer(property->hole_end));
    }
    for (const struct model_function *function = model_functions;
         property->text != NULL && function->name != NULL; function++) {
        if (function->kind == FUNCTION_TEXT && function->text == property->text) {
            json_add(row, "format", json_text(function->name));
        }
    }
}

cJSON *render_properties(const struct profile *profile, bool broadcast, const struct value *values)
{
    cJSON *object = cJSON_CreateObject();

    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *property = &profile->properties[i];
        const enum access access = property_access(property, broadcast);
        if (access == ACCESS_NONE) {
            continue;
        }
        const struct catalogue_entry *entry = property->meaning;
        cJSON *row = render_property(property, access, values != NULL ? &values[i] : NULL);

        add_label(row, "label", property->name, entry->label);
        if (entry->use == USE_LINK && (access & ACCESS_WRITE)) {
            json_add(row, "cuts_link", cJSON_CreateTrue());
        }
        add_rules(row, property);
        json_add(object, property->name, row);
    }
    return object;
}

/* These texts quote what a user sent, and may have been cut within a character. */
static cJSON *render_user_text(const char *text)
{
    char clean[RESULT_MESSAGE_SIZE];

    text_copy(clean, sizeof(clean), text);
    text_sanitise(clean);
    return json_text(clean[0] != '\0' ? clean : NULL);
}

static cJSON *render_request_id(const struct request_id *id)
{
    if (id->kind == REQUEST_ID_NUMBER) {
        return cJSON_CreateRaw(id->text);
    }
    return json_text(id->kind == REQUEST_ID_TEXT ? id->text : NULL);
}

static cJSON *render_result_value(const struct result *result)
{
    char text[RAW_TEXT_SIZE];

    if (result->property != &raw_property || !result->value.known) {
        return render_value(result->property, &result->value);
    }
    raw_format(&result->value.raw, text);
    return json_text(text);
}

static cJSON *render_names(const struct profile *profile, const struct property_set *set)
{
    cJSON *names = cJSON_CreateArray();

    for (size_t i = 0; i < profile->property_count; i++) {
        if (property_set_has(set, i)) {
            cJSON_AddItemToArray(names, cJSON_CreateStringReference(profile->properties[i].name));
        }
    }
    return names;
}

cJSON *render_result(const char *name, const struct result *result, int64_t wall_ms)
{
    cJSON *object = cJSON_CreateObject();

    json_add(object, "name", json_text(name));
    json_add(object, "property", render_user_text(result->property_name));
    json_add(object, "value", render_result_value(result));
    json_add(object, "status", json_text(status_name(result->status)));
    json_add(object, "ok", cJSON_CreateBool(result_is_ok(result)));
    json_add(object, "verified", cJSON_CreateBool(result->verified));
    json_add(object, "reason", json_text(reason_name(result->reason)));
    json_add(object, "message", render_user_text(result->message));
    json_add(object, "code",
             result->code != NO_CODE ? json_integer(result->code) : cJSON_CreateNull());
    if (result->profile != NULL) {
        json_add(object, "unread", render_names(result->profile, &result->unread));
    }
    json_add(object, "attempts", json_integer(result->attempts));
    json_add(object, "elapsed_ms", json_integer(result->elapsed_ms));
    json_add(object, "request_id", render_request_id(&result->id));
    json_add(object, "group", json_text(result->group[0] != '\0' ? result->group : NULL));
    json_add(object, "time", json_time(wall_ms, true));
    return object;
}

cJSON *render_result_summary(const struct result *result, int64_t wall_ms)
{
    cJSON *object = cJSON_CreateObject();

    json_add(object, "property", render_user_text(result->property_name));
    json_add(object, "status", json_text(status_name(result->status)));
    json_add(object, "ok", cJSON_CreateBool(result_is_ok(result)));
    json_add(object, "reason", json_text(reason_name(result->reason)));
    json_add(object, "time", json_time(wall_ms, true));
    return object;
}

cJSON *render_event_value(const struct event *event, const struct value *value)
{
    return event->property != NULL ? render_value(event->property, value)
                                   : cJSON_CreateBool(value->number);
}

cJSON *render_event(const char *name, const struct event *event)
{
    cJSON *object = cJSON_CreateObject();

    json_add(object, "name", json_text(name));
    json_add(object, "property", json_text(event_subject(event)));
    json_add(object, "old", render_event_value(event, &event->before));
    json_add(object, "new", render_event_value(event, &event->after));
    json_add(object, "by", json_text(event_author(event)));
    json_add(object, "request_id", render_request_id(&event->id));
    json_add(object, "time", json_time(event->wall_ms, true));
    return object;
}

cJSON *render_problems(const struct profile *profile, const struct value values[])
{
    cJSON *names = NULL;

    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *property = &profile->properties[i];

        if (!values[i].known || !property_is_fault(property)) {
            continue;
        }
        names = names != NULL ? names : cJSON_CreateArray();
        if (value_is_problem(property, &values[i])) {
            cJSON_AddItemToArray(names, cJSON_CreateStringReference(property->name));
        }
    }
    return names != NULL ? names : cJSON_CreateNull();
}

cJSON *render_state(const struct display_settings *display, const char *bridge_id,
                    const struct display_state *state, int64_t changed_ms, cJSON *last_result)
{
    cJSON *object = cJSON_CreateObject();

    json_add(object, "name", json_text(display->name));
    json_add(object, "bridge", json_text(bridge_id));
    json_add(object, "online", cJSON_CreateBool(state->presence == PRESENCE_ONLINE));
    json_add(object, "phase", json_text(display_phase_name(state->phase)));
    json_add(object, "last_changed", json_time(changed_ms, false));
    json_add(object, "silent", cJSON_CreateBool(state->silent));
    json_add(object, "online_changed", json_time(state->online_changed_ms, false));
    for (size_t i = 0; i < display->profile->property_count; i++) {
        const struct property *property = &display->profile->properties[i];
        if (property->type != TYPE_ACTION &&
            property_access(property, display->broadcast) != ACCESS_NONE) {
            json_add(object, property->name, render_value(property, &state->values[i]));
        }
    }
    json_add(object, "problems", render_problems(display->profile, state->values));
    json_add(object, "remembered", render_names(display->profile, &state->remembered));
    json_add(object, "last_result", last_result != NULL ? last_result : cJSON_CreateNull());
    return object;
}

static cJSON *render_id(const struct display_settings *display)
{
    if (display->broadcast) {
        return json_text("broadcast");
    }
    return display->profile->max_id > 0 ? json_integer(display->id) : cJSON_CreateNull();
}

static cJSON *render_input_labels(const struct display_config *display)
{
    cJSON *object = cJSON_CreateObject();

    for (size_t i = 0; i < display->input_label_count; i++) {
        json_add(object, display->input_labels[i].input, json_text(display->input_labels[i].label));
    }
    return object;
}

cJSON *render_info(const struct display_config *display, const char *link, const char *bridge_id,
                   const char *instance, const struct value *values)
{
    const struct display_settings *settings = display->settings;
    cJSON *object = cJSON_CreateObject();
    cJSON *groups = cJSON_CreateArray();
    cJSON *properties = render_properties(settings->profile, settings->broadcast, values);

    for (size_t i = 0; i < display->group_count; i++) {
        cJSON_AddItemToArray(groups, json_text(display->groups[i]));
    }
    json_add(object, "name", json_text(settings->name));
    json_add(object, "profile", json_text(settings->profile->name));
    json_add(object, "bridge", json_text(bridge_id));
    json_add(object, "instance", json_text(instance));
    json_add(object, "label", json_text(display->label));
    json_add(object, "area", json_text(display->area));
    json_add(object, "groups", groups);
    json_add(object, "link", json_text(link));
    json_add(object, "id", render_id(settings));
    if (display->input_label_count > 0) {
        json_add(object, "input_labels", render_input_labels(display));
    }
    if (display->scene_count > 0) {
        struct scene_row scenes;

        scene_row_init(&scenes, display);
        json_add(properties, SCENE_PROPERTY, render_property(&scenes.row, ACCESS_READ_WRITE, NULL));
    }
    if (settings->allow_raw) {
        const struct property as_typed = {.type = TYPE_TEXT};
        json_add(properties, raw_property.name, render_property(&as_typed, ACCESS_WRITE, NULL));
    }
    json_add(object, "properties", properties);
    return object;
}
