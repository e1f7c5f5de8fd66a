#include "codecs/profiles/catalogue.h"

#include "codecs/words.h"

#include <string.h>

const char *const property_use_names[] = {"setting",  "power",  "unit",        "moment",
                                          "link",     "status", "measurement", "fault",
                                          "identity", "action", NULL};
const char *const write_order_names[] = {
    "input",      "mode",      "preset",        "white_point",
    "plain",      "dependent", "unless_tiling", "wall_size",
    "wall_place", "tiling",    "while_tiling",  "place_while_tiling",
    NULL};

bool property_is_saved(const struct property *property)
{
    const enum property_use use = property->meaning->use;

    return (use == USE_SETTING || use == USE_UNIT) && !property->destructive &&
           property_access(property, false) == ACCESS_READ_WRITE;
}

bool property_is_fault(const struct property *property)
{
    return property->set == NULL && property->meaning->use == USE_FAULT;
}

bool property_is_identity(const struct property *property)
{
    return property->meaning->use == USE_IDENTITY;
}

/* A self-diagnosis is a row of hex pairs. 00 is healthy, and B0 only means no signal. */
static bool has_fault_code(const char *codes)
{
    for (size_t left = strlen(codes); left >= 2; left -= 2, codes += 2) {
        const char code[] = {codes[0], codes[1], '\0'};

        if (!words_equal(code, "00") && !words_equal(code, "B0")) {
            return true;
        }
    }
    return false;
}

bool value_is_problem(const struct property *property, const struct value *value)
{
    if (!value->known || !property_is_fault(property)) {
        return false;
    }
    if (property->type == TYPE_TEXT) {
        return has_fault_code(value->text);
    }
    const struct option_code *option = option_by_code(property->options, value->number);
    return option != NULL && strcmp(option->name, "ok") != 0;
}

bool property_can_blank(const struct property *property)
{
    return property->options != NULL && property->meaning->blank != NULL &&
           option_named(property->options, property->meaning->blank) != NULL;
}

bool value_is_blank(const struct property *property, const struct value *value)
{
    if (!value->known || !property_can_blank(property)) {
        return false;
    }
    const struct option_code *option = option_by_code(property->options, value->number);

    return option != NULL && strcmp(option->name, property->meaning->blank) == 0;
}
