/* Any text as the value of every property that can be written. */
#include "fuzz/fuzz.h"

#include "base/text.h"
#include "codecs/values/value.h"

#include <stdio.h>
#include <stdlib.h>

/* The value is one that the manual lists, and reads back from its own text. */
static void check_value(const struct property *property, struct value value)
{
    char text[VALUE_TEXT_SIZE];
    char quoted[VALUE_TEXT_SIZE + 2];
    struct intent again;

    value.has_maximum = property->field.maximum_at > 0;
    value.maximum = UINT16_MAX;
    REQUIRE(value_is_listed(property, &value));
    REQUIRE(property->scale <= 1 || (value.number - property->offset) % property->scale == 0);
    REQUIRE(property->options == NULL ||
            !option_by_code(property->options, value.number)->read_only);

    value_format(property, &value, text);
    REQUIRE(text_is_plain(text));
    snprintf(quoted, sizeof(quoted), "\"%s\"", text);
    REQUIRE(value_parse(property, quoted, &again) == VALUE_OK && again.kind == INTENT_VALUE);
    REQUIRE(value_equal(property, &value, &again.value));
}

static void check_text(const struct property *property, const char *text)
{
    const struct value current = {
        .known = true,
        .number = property->options != NULL ? property->options[0].code : property->min,
    };
    struct intent intent;
    struct value target;

    if (value_parse(property, text, &intent) != VALUE_OK) {
        return;
    }
    REQUIRE(intent.value.known == (intent.kind == INTENT_VALUE));
    REQUIRE(intent.share >= 0 && intent.share <= 1);
    if (intent.kind == INTENT_VALUE) {
        check_value(property, intent.value);
    } else if (intent.kind != INTENT_NOW) {
        REQUIRE(value_resolve(property, &intent, &current, 0, &target) == VALUE_OK);
        REQUIRE(value_is_listed(property, &target));
        check_value(property, target);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_text(data, size);

    const struct profile *const *profiles = profiles_shipped();

    for (size_t i = 0; profiles[i] != NULL; i++) {
        for (size_t k = 0; k < profiles[i]->property_count; k++) {
            if (profiles[i]->properties[k].set != NULL) {
                check_text(&profiles[i]->properties[k], text);
            }
        }
    }
    free(text);
    return 0;
}
