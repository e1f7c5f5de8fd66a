#include "cli/selftest/estimate.h"

#include "cli/selftest/trial.h"

#include <inttypes.h>

enum {
    MINUTES_FROM_S = 100
};

static int64_t exchange_ms(const struct unit *unit)
{
    return unit->display->command_gap_ms + direct_state(unit->link->direct, 0)->stats.reply_ms;
}

static int64_t read_ms(const struct unit *unit, size_t row)
{
    return exchange_ms(unit) * (unit_property(unit, row)->select != NULL ? 2 : 1);
}

/* With the read that follows it, and for a whole record the one before. */
static int64_t write_ms(const struct unit *unit, size_t row)
{
    const struct message *set = unit_property(unit, row)->set;

    return exchange_ms(unit) + set->settle_ms + read_ms(unit, row) * (set->record_size > 0 ? 2 : 1);
}

/* One read serves all the rows of its report. */
static int64_t look_ms(const struct unit *unit, const struct property_set *rows)
{
    struct property_set left = *rows;
    int64_t total_ms = 0;

    EACH_ROW (unit, &left, row) {
        const struct property_set served = unit_rows_of_report(unit, row);

        total_ms += read_ms(unit, row);
        left = property_set_without(&left, &served);
    }
    return total_ms;
}

static int64_t trial_ms(const struct unit *unit, struct property_set left,
                        const struct property_set *saved)
{
    const int64_t check_ms = look_ms(unit, saved);
    int64_t total_ms = property_set_is_empty(&left) ? 0 : check_ms;

    EACH_ROW (unit, &left, row) {
        total_ms += 2 * write_ms(unit, row) + read_ms(unit, row);
    }
    while (!property_set_is_empty(&left)) {
        trial_take_batch(unit, &left);
        total_ms += check_ms - exchange_ms(unit);
    }
    return total_ms;
}

void estimate_print(const struct unit *unit, const struct property_set *readable,
                    const struct property_set *movable, const struct property_set *saved)
{
    int64_t total_ms = trial_ms(unit, *movable, saved);

    EACH_ROW (unit, readable, row) {
        total_ms += read_ms(unit, row);
    }
    const int64_t seconds = total_ms / 1000 + 1;
    const bool is_long = seconds >= MINUTES_FROM_S;

    output_note("Reading %zu properties%s takes about %" PRId64 " %s, and longer if some fail.",
                unit_count(unit, readable),
                property_set_is_empty(movable) ? "" : " and trying the settings",
                is_long ? (seconds + 30) / 60 : seconds, is_long ? "minutes" : "s");
}
