#include "cli/selftest/verdict.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *verdict_name(enum row_verdict verdict)
{
    static const char *const names[] = {
        [ROW_OK] = "ok",   [ROW_REFUSED] = "refused",         [ROW_IGNORED] = "ignored",
        [ROW_ODD] = "odd", [ROW_NOT_APPLIED] = "not_applied",
    };

    return names[verdict];
}

enum row_verdict verdict_of_failure(const struct result *result)
{
    if (result->reason == REASON_NOT_APPLIED) {
        return ROW_NOT_APPLIED;
    }
    return result->status == STATUS_TIMEOUT || result->reason == REASON_OFFLINE ||
                   result->reason == REASON_EXPIRED
               ? ROW_IGNORED
               : ROW_REFUSED;
}

void verdict_give(struct tested_row *row, enum row_verdict verdict, const char *format, ...)
{
    va_list arguments;

    row->verdict = verdict;
    va_start(arguments, format);
    vsnprintf(row->detail, sizeof(row->detail), format, arguments);
    va_end(arguments);
}

void verdict_print(const struct unit *unit, size_t row)
{
    const struct tested_row *tested = &unit->rows[row];
    const char *joint = "; also changes ";

    if (tested->verdict == ROW_UNTESTED) {
        return;
    }
    output_end_progress();
    printf("%-*s %-11s %s", output_name_width(unit->profile), unit_property(unit, row)->name,
           verdict_name(tested->verdict), tested->detail);
    EACH_ROW (unit, &tested->changes, other) {
        printf("%s%s", joint, unit_property(unit, other)->name);
        joint = ", ";
    }
    putchar('\n');
    fflush(stdout);
}

void verdicts_print(const struct unit *unit, const struct property_set *rows)
{
    EACH_ROW (unit, rows, row) {
        verdict_print(unit, row);
    }
}

static void print_astray(const struct unit *unit, size_t row)
{
    char *saved = unit_text_of(unit, row, &unit->rows[row].saved);
    char *last = unit_text_of(unit, row, &unit->rows[row].last);

    output_error("%s could not be put back to %s; it %s%s", unit_property(unit, row)->name, saved,
                 unit->rows[row].last.known ? "is " : "cannot be read",
                 unit->rows[row].last.known ? last : "");
    free(saved);
    free(last);
}

bool verdicts_sum_up(const struct unit *unit)
{
    size_t counts[ROW_NOT_APPLIED + 1] = {0};
    bool is_whole = true;

    for (size_t i = 0; i < unit->profile->property_count; i++) {
        counts[unit->rows[i].verdict] += unit_property(unit, i)->get != NULL;
        if (unit->rows[i].is_astray) {
            print_astray(unit, i);
            is_whole = false;
        }
    }
    output_note("%zu ok, %zu refused, %zu ignored, %zu odd, %zu not applied, %zu not reached.",
                counts[ROW_OK], counts[ROW_REFUSED], counts[ROW_IGNORED], counts[ROW_ODD],
                counts[ROW_NOT_APPLIED], counts[ROW_UNTESTED]);
    return is_whole && counts[ROW_ODD] + counts[ROW_NOT_APPLIED] == 0;
}
