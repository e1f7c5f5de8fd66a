#include "cli/selftest/survey.h"

#include "cli/selftest/verdict.h"
#include "codecs/framings/text_template.h"
#include "codecs/values/field.h"
#include "codecs/values/word_field.h"

#include <stdlib.h>

/* Whether a sound display may answer without a value: for a sensor or a lamp that it lacks, or with
 * a record that ends before a later model's fields. */
static bool may_be_absent(const struct property *property, const struct record *report)
{
    const struct field *field = &property->field;

    if (property->get->form != NULL && property->type == TYPE_NUMBER) {
        return property->set == NULL && word_field_part(field, report).size == 0;
    }
    return field->ff_is_unknown || field->read != NULL ||
           (report->size > 0 && report->size <= field->at) ||
           (property->set == NULL &&
            (property->type == TYPE_NUMBER || property->type == TYPE_TEXT));
}

/* The bridge has null for a switch that is neither on nor off. Read as an enum, its code shows. */
static struct value value_read(const struct unit *unit, const struct result *read)
{
    struct property as_enum = *read->property;
    struct value value = read->value;

    if (!value.known && as_enum.type == TYPE_SWITCH) {
        as_enum.type = TYPE_ENUM;
        field_read(&as_enum, &unit->report, &value);
    }
    return value;
}

/* The text as it came is what a profile's file needs. */
static void quote_answer(struct tested_row *tested, const struct record *report)
{
    char answer[VALUE_TEXT_SIZE];

    template_spell(record_bytes(report), answer, sizeof(answer));
    verdict_give(tested, ROW_ODD, "'%s', which the profile does not know", answer);
}

void survey_judge(struct unit *unit, size_t row, const struct result *read)
{
    const struct property *property = unit_property(unit, row);
    struct tested_row *tested = &unit->rows[row];

    if (!result_is_ok(read)) {
        verdict_give(tested, verdict_of_failure(read), "%s", read->message);
        return;
    }
    const struct value value = value_read(unit, read);
    char *text = unit_text_of(unit, row, &value);

    tested->saved = tested->last = read->value;
    if (value_is_listed(property, &read->value)) {
        verdict_give(tested, ROW_OK, "%s", text);
    } else if (!value.known && may_be_absent(property, &unit->report)) {
        verdict_give(tested, ROW_REFUSED, "The display reports no value.");
    } else if (property->get->form != NULL) {
        quote_answer(tested, &unit->report);
    } else if (value.known) {
        verdict_give(tested, ROW_ODD, "%s, which the profile does not know", text);
    } else {
        verdict_give(tested, ROW_ODD, "The answer holds no value that the profile knows.");
    }
    free(text);
}

void survey_rows(struct unit *unit, const struct property_set *rows, bool prints)
{
    unit_begin_stage(unit, "Reading", rows);
    EACH_ROW (unit, rows, row) {
        if (unit->is_gone) {
            return;
        }
        const struct result read = unit_read(unit, row);

        if (!unit->is_gone) {
            survey_judge(unit, row, &read);
        }
        if (prints) {
            verdict_print(unit, row);
        }
        unit->done++;
    }
}
