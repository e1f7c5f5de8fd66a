/* From a command's text to an intent, and from an intent to the value to write. */
#include "codecs/values/text_format.h"
#include "codecs/values/value.h"
#include "codecs/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    WORD_SIZE = 128, /* longer than any value */
    FAR_OUT = 1000000000,
};

static void trim(const char **text, size_t *size)
{
    for (; *size > 0 && isspace((unsigned char)**text); --*size) {
        ++*text;
    }
    while (*size > 0 && isspace((unsigned char)(*text)[*size - 1])) {
        --*size;
    }
}

/* False for nothing at all. "" is an empty word, so that a text can be cleared. */
static bool unwrap(const char *text, char word[WORD_SIZE])
{
    size_t size = strlen(text);

    trim(&text, &size);
    if (size == 0) {
        return false;
    }
    if (size >= 2 && text[0] == '"' && text[size - 1] == '"') {
        text++;
        size -= 2;
        trim(&text, &size);
    }
    if (size >= WORD_SIZE) {
        return false;
    }
    memcpy(word, text, size);
    word[size] = '\0';
    return true;
}

static struct value known_number(int32_t number)
{
    return (struct value){.known = true, .number = number};
}

static int32_t rounded(double number)
{
    if (number > FAR_OUT || number < -FAR_OUT) {
        return number > 0 ? FAR_OUT : -FAR_OUT;
    }
    return (int32_t)(number < 0 ? number - 0.5 : number + 0.5);
}

/* The nearest number that the wire can carry. */
static int32_t round_to_wire(const struct property *property, double number)
{
    const int32_t grain = property_grain(property);

    /* The lowest value need not lie on a step. */
    if (rounded(number) == property->min) {
        return property->min;
    }
    return property->offset + grain * rounded((number - property->offset) / grain);
}

static int32_t out_of_hole(const struct property *property, int32_t number, bool upwards)
{
    if (property->hole_end == 0 || number <= property->min || number >= property->hole_end) {
        return number;
    }
    return upwards ? property->hole_end : property->min;
}

static int32_t share_of_range(const struct property *property, int32_t maximum, double share)
{
    /* 70 % of 45 must round up as 31.5 does, though the product falls just short of it. */
    const double exact = property->min + share * (maximum - property->min) + 1e-9;

    return out_of_hole(property, round_to_wire(property, exact), true);
}

static enum value_error parse_share(const struct property *property, double percent,
                                    struct intent *intent)
{
    if (percent < 0 || percent > 100) {
        return VALUE_OUT_OF_RANGE;
    }
    if (property->field.maximum_at > 0) {
        intent->kind = INTENT_SHARE;
        intent->share = percent / 100;
    } else {
        intent->value = known_number(share_of_range(property, property->max, percent / 100));
    }
    return VALUE_OK;
}

static enum value_error parse_number(const struct property *property, const char *word,
                                     struct intent *intent)
{
    if (words_equal(word, "up") || words_equal(word, "down")) {
        intent->kind = words_equal(word, "up") ? INTENT_UP : INTENT_DOWN;
        return VALUE_OK;
    }
    /* strtod() alone would also take hex, inf and nan. */
    char *end = NULL;
    const double number = strtod(word, &end);
    if (end == word || end != word + strspn(word, "0123456789+-.eE")) {
        return VALUE_BAD;
    }
    if (strcmp(end + strspn(end, " "), "%") == 0) {
        return parse_share(property, number, intent);
    }
    /* 0.5 is more likely half of the range than a level. */
    if (*end != '\0' || (number > 0 && number < 1)) {
        return VALUE_BAD;
    }
    intent->value = known_number(rounded(number));

    struct value widest = intent->value;
    widest.has_maximum = property->field.maximum_at > 0;
    widest.maximum = UINT16_MAX;
    if (!value_is_listed(property, &widest)) {
        return VALUE_OUT_OF_RANGE;
    }
    intent->value.number = round_to_wire(property, number);
    return VALUE_OK;
}

static bool parse_option(const struct property *property, const char *name, struct intent *intent)
{
    const struct option_code *option = option_find(property->options, name);

    if (option != NULL) {
        intent->value = known_number(option->code);
    }
    return option != NULL;
}

static bool parse_switch(const struct property *property, const char *word, struct intent *intent)
{
    bool on = false;

    if (words_equal(word, "toggle")) {
        intent->kind = INTENT_TOGGLE;
        return true;
    }
    return words_boolean(word, &on) && parse_option(property, on ? "ON" : "OFF", intent);
}

static bool parse_press(const char *word, struct intent *intent)
{
    bool on = false;

    intent->value.known = words_equal(word, "press") || (words_boolean(word, &on) && on);
    return intent->value.known;
}

static bool parse_text(const struct text_format *format, const char *word, struct intent *intent)
{
    if (format == NULL || format->parse == NULL) {
        return false;
    }
    if (format->from_time != NULL && words_equal(word, "now")) {
        intent->kind = INTENT_NOW;
        return true;
    }
    intent->value.known = format->parse(word, intent->value.text);
    return intent->value.known;
}

enum value_error value_parse(const struct property *property, const char *text,
                             struct intent *intent)
{
    char word[WORD_SIZE];
    bool understood = false;

    *intent = (struct intent){.kind = INTENT_VALUE};
    if (!unwrap(text, word)) {
        return VALUE_BAD;
    }
    switch (property->type) {
    case TYPE_NUMBER:
        return parse_number(property, word, intent);
    case TYPE_SWITCH:
        understood = parse_switch(property, word, intent);
        break;
    case TYPE_ENUM:
    case TYPE_ACTION:
        understood = property->options != NULL ? parse_option(property, word, intent)
                                               : parse_press(word, intent);
        break;
    case TYPE_TEXT:
        understood = parse_text(property->text, word, intent);
        break;
    case TYPE_SCHEDULE:
        break;
    }
    return understood ? VALUE_OK : VALUE_BAD;
}

/* A display can report more than may be written: up then stays, and down enters the range. */
static int32_t step_from(const struct property *property, const struct value *current, bool up)
{
    const int32_t maximum = value_maximum(property, current);
    const int32_t off_step = property->only_steps ? current->number % property->step : 0;
    const int32_t steps = up ? 1 : off_step > 0 ? 0 : -1;
    const int32_t next = current->number - off_step + steps * property_step(property);

    if (up ? current->number >= maximum : current->number <= property->min) {
        return current->number;
    }
    return next > maximum         ? maximum
           : next < property->min ? property->min
                                  : out_of_hole(property, next, up);
}

enum value_error value_resolve(const struct property *property, const struct intent *intent,
                               const struct value *current, int64_t elapsed_s, struct value *target)
{
    const int32_t maximum = value_maximum(property, current);

    switch (intent->kind) {
    case INTENT_VALUE:
        *target = intent->value;
        break;
    case INTENT_SHARE:
        *target = known_number(share_of_range(property, maximum, intent->share));
        break;
    case INTENT_UP:
    case INTENT_DOWN:
        *target = known_number(step_from(property, current, intent->kind == INTENT_UP));
        return VALUE_OK;
    case INTENT_TOGGLE:
        *target = known_number(
            option_find(property->options, value_is_on(property, current) ? "OFF" : "ON")->code);
        break;
    case INTENT_NOW:
        *target = (struct value){0};
        target->known = property->text->from_time(intent->local_s + elapsed_s, target->text);
        return target->known ? VALUE_OK : VALUE_OUT_OF_RANGE;
    }
    const bool outside = property->type == TYPE_NUMBER &&
                         (target->number < property->min || target->number > maximum);
    return outside ? VALUE_OUT_OF_RANGE : VALUE_OK;
}

bool intent_equal(const struct property *property, const struct intent *a, const struct intent *b)
{
    return a->kind == b->kind && a->share == b->share &&
           value_equal(property, &a->value, &b->value);
}

bool intent_is_relative(const struct intent *intent)
{
    return intent->kind == INTENT_UP || intent->kind == INTENT_DOWN ||
           intent->kind == INTENT_TOGGLE;
}
