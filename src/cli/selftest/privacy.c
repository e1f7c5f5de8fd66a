#include "cli/selftest/privacy.h"

#include "base/text.h"
#include "config/profile/catalogue.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    TELLING_SIZE_MIN = 4
};

/* It asks the catalogue itself, so that no file can lift this. */
static bool is_private(const struct property *property)
{
    const struct catalogue_entry *entry = catalogue_find(property->name);

    return entry != NULL ? entry->type == TYPE_TEXT && !entry->anonymous
                         : property->options == NULL;
}

static bool share_a_read(const struct property *a, const struct property *b)
{
    for (; a != NULL; a = a->otherwise) {
        for (const struct property *other = b; other != NULL; other = other->otherwise) {
            if (a->get != NULL && a->get == other->get && a->select == other->select) {
                return true;
            }
        }
    }
    return false;
}

struct property_set privacy_rows(const struct profile *profile)
{
    struct property_set rows = {0};

    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *property = &profile->properties[i];

        for (size_t k = 0; is_private(property) && k < profile->property_count; k++) {
            if (share_a_read(property, &profile->properties[k])) {
                property_set_add(&rows, k);
            }
        }
    }
    return rows;
}

static bool spells(const uint8_t *bytes, size_t size, const char *text)
{
    const size_t length = strlen(text);

    for (size_t at = 0; at + length <= size; at++) {
        if (strncasecmp((const char *)bytes + at, text, length) == 0) {
            return true;
        }
    }
    return false;
}

/* A few characters or a row of zeros tell nothing, nor does a name that is still the model's. */
static bool is_telling(const struct unit *unit, const char *text)
{
    const size_t length = strlen(text);

    return length >= TELLING_SIZE_MIN && strspn(text, (const char[]){text[0], '\0'}) < length &&
           !text_equal(text, unit_saved_text(unit, "model"));
}

bool privacy_is_breached(const struct unit *unit, const struct property_set *private_rows,
                         const uint8_t *bytes, size_t size)
{
    EACH_ROW (unit, private_rows, row) {
        const struct value *value = &unit->rows[row].saved;
        char hex[2 * VALUE_TEXT_SIZE];

        if (unit_property(unit, row)->type != TYPE_TEXT || !value->known ||
            !is_telling(unit, value->text)) {
            continue;
        }
        for (size_t i = 0; value->text[i] != '\0'; i++) {
            snprintf(hex + 2 * i, sizeof(hex) - 2 * i, "%02X", (uint8_t)value->text[i]);
        }
        if (spells(bytes, size, value->text) || spells(bytes, size, hex)) {
            return true;
        }
    }
    return false;
}
