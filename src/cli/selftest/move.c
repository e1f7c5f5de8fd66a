#include "cli/selftest/move.h"

#include "cli/selftest/verdict.h"
#include "codecs/profiles/catalogue.h"

#include <stdlib.h>

enum {
    TARGETS_MAX = 3 /* few displays have every option of their profile */
};

struct targets {
    struct value values[TARGETS_MAX];
    size_t count;
};

bool move_is_allowed(const struct property *property)
{
    return property_is_saved(property) && !property->meaning->leave_alone &&
           property->type != TYPE_SCHEDULE && !property->restarts;
}

static void offer(struct targets *targets, const struct unit *unit, size_t row,
                  const struct value *value)
{
    const struct property *property = unit_property(unit, row);

    if (targets->count < TARGETS_MAX && !value_equal(property, value, &unit->rows[row].saved) &&
        !value_is_blank(property, value) && unit_can_write(unit, row, value)) {
        targets->values[targets->count++] = *value;
    }
}

/* Down comes first, so that nothing gets louder or brighter. */
static void offer_numbers(struct targets *targets, const struct unit *unit, size_t row)
{
    const struct property *property = unit_property(unit, row);
    struct value value = unit->rows[row].saved;
    const int32_t from = value.number;
    const int32_t step = property_step(property);
    const int32_t grain = property_grain(property);
    const int32_t tenth = (value_maximum(property, &value) - property->min) / 10 / grain * grain;
    const int32_t distance = tenth > step ? tenth : step;

    value.number = from - distance;
    offer(targets, unit, row, &value);
    value.number = from + distance > property->hole_end || property->hole_end == 0
                       ? from + distance
                       : property->hole_end;
    offer(targets, unit, row, &value);
}

static void offer_options(struct targets *targets, const struct unit *unit, size_t row)
{
    const struct option_code *options = unit_property(unit, row)->options;

    for (const struct option_code *option = options; option->name != NULL; option++) {
        if (option_find(options, option->name) == option) {
            offer(targets, unit, row, &(struct value){.known = true, .number = option->code});
        }
    }
}

static struct targets targets_of(const struct unit *unit, size_t row)
{
    struct targets targets = {0};

    switch (unit_property(unit, row)->type) {
    case TYPE_NUMBER:
        offer_numbers(&targets, unit, row);
        break;
    case TYPE_TEXT:
        offer(&targets, unit, row, &(struct value){.known = true, .text = "SELFTEST"});
        offer(&targets, unit, row, &(struct value){.known = true, .text = "SELFTEST2"});
        break;
    default:
        offer_options(&targets, unit, row);
        break;
    }
    return targets;
}

bool move_is_possible(const struct unit *unit, size_t row)
{
    return unit_can_write(unit, row, &unit->rows[row].saved) && targets_of(unit, row).count > 0;
}

static void judge(struct unit *unit, size_t row, const struct value *target,
                  const struct result *write)
{
    const struct property *property = unit_property(unit, row);
    struct tested_row *tested = &unit->rows[row];
    const struct value found = write->verified ? write->value : unit_look(unit, row);
    char *from = unit_text_of(unit, row, &tested->saved);
    char *to = unit_text_of(unit, row, target);
    char *shown = unit_text_of(unit, row, &found);

    tested->last = found;
    tested->was_written = true;
    if (unit->is_gone) {
        verdict_give(tested, ROW_IGNORED, "%s to %s: the display went away", from, to);
    } else if (write->verified || value_equal(property, &found, target)) {
        verdict_give(tested, ROW_OK, "%s to %s", from, shown);
    } else if (!result_is_ok(write) && write->reason != REASON_NOT_APPLIED) {
        verdict_give(tested, verdict_of_failure(write), "%s to %s: %s", from, to, write->message);
    } else {
        verdict_give(tested, value_is_listed(property, &found) ? ROW_NOT_APPLIED : ROW_ODD,
                     "%s to %s, but it reads %s", from, to, shown);
    }
    free(from);
    free(to);
    free(shown);
}

static bool was_refused(const struct result *write)
{
    return !result_is_ok(write) && verdict_of_failure(write) == ROW_REFUSED;
}

bool move_setting(struct unit *unit, size_t row)
{
    const struct targets targets = targets_of(unit, row);
    struct result write;
    size_t tried = 0;

    do {
        write = unit_write(unit, row, &targets.values[tried++]);
    } while (was_refused(&write) && tried < targets.count && !unit->is_gone);
    judge(unit, row, &targets.values[tried - 1], &write);

    /* Some displays say no, and do it all the same. */
    return !was_refused(&write) ||
           !value_equal(unit_property(unit, row), &unit->rows[row].last, &unit->rows[row].saved);
}
