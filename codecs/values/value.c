/* What a value is: its range, its name, and how to describe the valid ones. */
#include "codecs/values/value.h"

#include "codecs/values/text_format.h"
#include "codecs/values/unlisted.h"
#include "codecs/words.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

const struct option_code *option_find(const struct option_code *options, const char *name)
{
    for (const struct option_code *option = options; option->name != NULL; option++) {
        if (!option->read_only &&
            (strcmp(option->name, name) == 0 || words_alike(option->name, name))) {
            return option;
        }
    }
    return NULL;
}

const struct option_code *option_named(const struct option_code *options, const char *name)
{
    for (const struct option_code *option = options; option->name != NULL; option++) {
        if (strcmp(option->name, name) == 0) {
            return option;
        }
    }
    return NULL;
}

const struct option_code *option_by_code(const struct option_code *options, int32_t code)
{
    for (const struct option_code *option = options; option->name != NULL; option++) {
        if (option->code == code) {
            return option;
        }
    }
    return NULL;
}

/* Each state has dozens of these, so this does without snprintf(). */
static void copy_text(char to[VALUE_TEXT_SIZE], const char *from)
{
    *(char *)mempcpy(to, from, strnlen(from, VALUE_TEXT_SIZE - 1)) = '\0';
}

void option_format(const struct option_code *options, int32_t code, char text[VALUE_TEXT_SIZE])
{
    const struct option_code *option = option_by_code(options, code);

    if (option != NULL) {
        copy_text(text, option->name);
    } else {
        unlisted_format(code, text, VALUE_TEXT_SIZE);
    }
}

void value_format(const struct property *property, const struct value *value,
                  char text[VALUE_TEXT_SIZE])
{
    if (property->type == TYPE_NUMBER) {
        snprintf(text, VALUE_TEXT_SIZE, "%" PRId32, value->number);
    } else if (property->options != NULL) {
        option_format(property->options, value->number, text);
    } else {
        copy_text(text, property->type == TYPE_TEXT ? value->text : "PRESS");
    }
}

static bool schedules_equal(const struct schedule *a, const struct schedule *b)
{
    return a->given == b->given && a->enabled == b->enabled && a->repeat == b->repeat &&
           a->days == b->days && a->input == b->input && a->on == b->on && a->off == b->off;
}

bool value_equal(const struct property *property, const struct value *a, const struct value *b)
{
    if (!a->known || !b->known) {
        return a->known == b->known;
    }
    switch (property->type) {
    case TYPE_TEXT:
        return strcmp(a->text, b->text) == 0;
    case TYPE_SCHEDULE:
        return schedules_equal(&a->schedule, &b->schedule);
    default:
        return a->number == b->number;
    }
}

int32_t value_maximum(const struct property *property, const struct value *current)
{
    return current != NULL && current->has_maximum ? current->maximum : property->max;
}

bool value_is_listed(const struct property *property, const struct value *value)
{
    if (value->known && property->type == TYPE_NUMBER) {
        const bool in_hole = property->hole_end > 0 && value->number > property->min &&
                             value->number < property->hole_end;
        return value->number >= property->min && value->number <= value_maximum(property, value) &&
               !in_hole;
    }
    return value->known && (property->type != TYPE_ENUM ||
                            option_by_code(property->options, value->number) != NULL);
}

bool value_is_on(const struct property *property, const struct value *value)
{
    return value->known && value->number == option_find(property->options, "ON")->code;
}

bool values_show_standby(const struct profile *profile, const struct value values[])
{
    return values[POWER_PROPERTY].known &&
           !value_is_on(profile_power(profile), &values[POWER_PROPERTY]);
}

static void append(char help[VALUE_HELP_SIZE], const char *text)
{
    const size_t used = strlen(help);

    snprintf(help + used, VALUE_HELP_SIZE - used, "%s", text);
}

static void append_options(char help[VALUE_HELP_SIZE], const struct option_code *options)
{
    static const char more[] = " and more";
    const char *separator = "one of ";

    for (const struct option_code *option = options; option->name != NULL; option++) {
        if (option->read_only) {
            continue;
        }
        if (strlen(help) + strlen(separator) + strlen(option->name) + sizeof(more) >=
            VALUE_HELP_SIZE) {
            append(help, more);
            return;
        }
        append(help, separator);
        append(help, option->name);
        separator = ", ";
    }
}

static void describe_number(const struct property *property, const struct value *current,
                            char help[VALUE_HELP_SIZE])
{
    const bool maximum_known =
        property->field.maximum_at == 0 || (current != NULL && current->has_maximum);
    char lone[VALUE_TEXT_SIZE] = "";
    char maximum[VALUE_TEXT_SIZE] = "the display's maximum";

    if (property->hole_end > 0) {
        snprintf(lone, sizeof(lone), "%" PRId32 " or ", property->min);
    }
    if (maximum_known) {
        snprintf(maximum, sizeof(maximum), "%" PRId32, value_maximum(property, current));
    }
    snprintf(help, VALUE_HELP_SIZE, "%sa number from %" PRId32 " to %s, or 0%% to 100%%%s", lone,
             property->hole_end > 0 ? property->hole_end : property->min, maximum,
             property->get != NULL ? ", up or down" : "");
}

void value_help(const struct property *property, const struct value *current,
                char help[VALUE_HELP_SIZE])
{
    help[0] = '\0';
    if (property->type == TYPE_NUMBER) {
        describe_number(property, current, help);
    } else if (property->type == TYPE_SWITCH) {
        append(help, property->get != NULL ? "ON, OFF or toggle" : "ON or OFF");
    } else if (property->type == TYPE_TEXT) {
        append(help, property->set != NULL ? property->text->help : "text");
    } else if (property->type == TYPE_SCHEDULE) {
        append(help, "a JSON object with enabled, repeat (booleans), on, off (HH:MM or null), "
                     "days (mon to sun) or input: ");
        append_options(help, property->options);
    } else if (property->options != NULL) {
        append_options(help, property->options);
    } else {
        append(help, "PRESS");
    }
}
