#include "cli/selftest/restore.h"

#include "cli/settings/file.h"
#include "mqtt/render.h"

#include <stdio.h>

enum {
    WRITING_ROUNDS = 3 /* since putting one back may disturb another again */
};

/* In the order for writing. */
static cJSON *saved_values(const struct unit *unit, const struct property_set *settings)
{
    cJSON *saved = cJSON_CreateObject();

    EACH_ROW (unit, settings, row) {
        const struct property *property = unit_property(unit, row);

        json_add(saved, property->name, render_value(property, &unit->rows[row].saved));
    }
    settings_sort(saved, unit->profile);
    return saved;
}

bool restore_print_saved(const struct unit *unit, const struct property_set *settings)
{
    struct property_set writable = *settings;

    EACH_ROW (unit, settings, row) {
        if (!unit_can_write(unit, row, &unit->rows[row].saved)) {
            property_set_remove(&writable, row);
        }
    }
    output_note("The saved settings, which 'display2mqtt apply' takes:");
    output_json(saved_values(unit, &writable));
    return fflush(stdout) == 0 && !ferror(stdout);
}

/* Returns whether it was right already. */
static bool restore_row(struct unit *unit, size_t row, bool may_write)
{
    struct tested_row *tested = &unit->rows[row];

    tested->last = unit_look(unit, row);
    tested->is_astray = !value_equal(unit_property(unit, row), &tested->last, &tested->saved);
    if (tested->is_astray && may_write && !unit->is_gone &&
        unit_can_write(unit, row, &tested->saved)) {
        unit_write(unit, row, &tested->saved);
    }
    return !tested->is_astray;
}

/* Each is read only in its turn, since a mode that is put back brings its values with it. */
static bool restore_round(struct unit *unit, const cJSON *saved, bool may_write)
{
    bool is_whole = true;

    for (const cJSON *setting = saved->child; setting != NULL; setting = setting->next) {
        const struct property *property = profile_property(unit->profile, setting->string);

        is_whole &= restore_row(unit, property_index(unit->profile, property), may_write);
    }
    return is_whole;
}

void restore_settings(struct unit *unit, const struct property_set *settings)
{
    cJSON *saved = saved_values(unit, settings);
    bool may_write = true;
    bool is_whole = false;

    for (int round = 0; may_write && !is_whole; round++) {
        may_write = unit_recall(unit) && round < WRITING_ROUNDS;
        is_whole = restore_round(unit, saved, may_write);
    }
    cJSON_Delete(saved);
}
