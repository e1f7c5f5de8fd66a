#include "cli/selftest/trial.h"

#include "cli/selftest/interrupt.h"
#include "cli/selftest/move.h"
#include "cli/selftest/restore.h"
#include "cli/selftest/verdict.h"
#include "codecs/profiles/catalogue.h"

enum {
    BATCH_MAX = 8
};

/* What has come of moving some settings. */
struct effects {
    struct property_set moved;
    struct property_set changed; /* though not by their own write */
    struct property_set unsure;  /* these may differ from their saved values */
};

static bool is_plain(const struct property *property)
{
    return property->meaning->order == ORDER_PLAIN && !property->is_mode &&
           property->affects == NULL && !property->affects_all;
}

struct property_set trial_take_batch(const struct unit *unit, struct property_set *left)
{
    struct property_set batch = {0};
    size_t count = 0;

    EACH_ROW (unit, left, row) {
        const bool goes_alone = !is_plain(unit_property(unit, row));

        if (count == 0 || (count < BATCH_MAX && !goes_alone)) {
            property_set_add(&batch, row);
            count = goes_alone ? BATCH_MAX : count + 1;
        }
    }
    *left = property_set_without(left, &batch);
    return batch;
}

/* While a mode is astray, the saved values are those of another mode. */
static bool must_stop(const struct unit *unit)
{
    for (size_t i = 0; i < unit->profile->property_count; i++) {
        if (unit->rows[i].is_astray && unit_property(unit, i)->meaning->order <= ORDER_MODE) {
            return true;
        }
    }
    return unit->is_gone || interrupt_is_pending();
}

static void watch(struct unit *unit, size_t row, struct effects *effects)
{
    struct tested_row *tested = &unit->rows[row];
    const struct value value = unit_look(unit, row);

    if (value_equal(unit_property(unit, row), &value, &tested->last)) {
        return;
    }
    property_set_add(&effects->unsure, row);
    if (value.known && tested->last.known) {
        property_set_add(&effects->changed, row);
    }
    tested->last = value;
}

/* What was moved goes back first, since it may have moved a mode in which it would stay. */
static void put_back(struct unit *unit, struct effects *effects)
{
    const bool has_side_effects = !property_set_is_empty(&effects->unsure);

    EACH_ROW (unit, &effects->moved, row) {
        struct tested_row *tested = &unit->rows[row];
        const struct result write =
            unit->is_gone ? (struct result){0} : unit_write(unit, row, &tested->saved);

        tested->last = tested->saved;
        if (has_side_effects || !write.verified ||
            !value_equal(unit_property(unit, row), &write.value, &tested->saved)) {
            property_set_add(&effects->unsure, row);
        }
    }
    restore_settings(unit, &effects->unsure);
}

/* Returns those of watched that were changed by the write of another. */
static struct property_set try_together(struct unit *unit, const struct property_set *batch,
                                        const struct property_set *watched)
{
    struct effects effects = {0};

    EACH_ROW (unit, batch, row) {
        /* Its own write would hide what an earlier one has done to it. */
        if (!property_set_is_empty(&effects.moved) && !must_stop(unit)) {
            watch(unit, row, &effects);
        }
        if (!must_stop(unit) && !unit->rows[row].is_astray && move_setting(unit, row)) {
            property_set_add(&effects.moved, row);
        }
    }
    EACH_ROW (unit, watched, row) {
        if (!property_set_is_empty(&effects.moved) && !must_stop(unit)) {
            watch(unit, row, &effects);
        }
    }
    put_back(unit, &effects);
    return effects.changed;
}

static void try_alone(struct unit *unit, size_t row, struct property_set watched)
{
    struct property_set batch = {0};

    property_set_add(&batch, row);
    property_set_remove(&watched, row);
    unit->rows[row].changes = try_together(unit, &batch, &watched);
}

static void try_batch(struct unit *unit, const struct property_set *batch,
                      const struct property_set *saved)
{
    const bool is_one = unit_count(unit, batch) == 1;
    const struct property_set changed = is_one ? *saved : try_together(unit, batch, saved);
    struct property_set unexplained = is_one ? (struct property_set){0} : changed;

    EACH_ROW (unit, batch, row) {
        if (unit->rows[row].verdict != ROW_OK) {
            try_alone(unit, row, *saved);
        } else if (!property_set_is_empty(&changed)) {
            try_alone(unit, row, changed);
        }
        unexplained = property_set_without(&unexplained, &unit->rows[row].changes);
        if (unit->rows[row].was_written || !must_stop(unit)) {
            verdict_print(unit, row);
        }
        unit->done++;
    }
    EACH_ROW (unit, &unexplained, row) {
        output_note("%s changed meanwhile, but no single write was seen to do it.",
                    unit_property(unit, row)->name);
    }
}

bool trial_run(struct unit *unit, const struct property_set *movable,
               const struct property_set *saved)
{
    struct property_set left = *movable;

    interrupt_defer();
    unit_begin_stage(unit, "Writing", movable);
    while (!property_set_is_empty(&left) && !must_stop(unit)) {
        const struct property_set batch = trial_take_batch(unit, &left);

        try_batch(unit, &batch, saved);
    }
    const bool is_complete = !must_stop(unit);

    /* A display that has been waited for already is not waited for again. */
    if (!unit->is_gone) {
        unit_begin_stage(unit, "Checking that all is put back", &(struct property_set){0});
        unit->fresh = (struct property_set){0};
        restore_settings(unit, saved);
    }
    return is_complete;
}
