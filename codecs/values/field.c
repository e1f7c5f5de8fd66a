#include "codecs/values/field.h"

#include "codecs/framings/wire.h"
#include "codecs/values/schedule.h"
#include "codecs/values/text_format.h"
#include "codecs/values/word_field.h"

static size_t field_end(const struct field *field)
{
    return field->at + (field->wide ? 2U : 1U);
}

static uint16_t word_at(const struct record *record, size_t at)
{
    return (uint16_t)(record->at[at] << 8 | record->at[at + 1]);
}

static int32_t lowest_bit(uint8_t mask)
{
    return mask & -mask;
}

static bool is_in_words(const struct message *message)
{
    return message != NULL && message->form != NULL;
}

static bool read_code(const struct property *property, const struct record *report, int32_t *code)
{
    const struct field *field = &property->field;

    if (is_in_words(property->get)) {
        return word_field_read(property, report, code);
    }
    if (field->read != NULL) {
        return field->read(report, code);
    }
    if (report->size < field_end(field)) {
        return false;
    }
    *code = field->wide ? word_at(report, field->at) : report->at[field->at];
    if (field->ff_is_unknown && *code == UINT8_MAX) {
        return false;
    }
    if (field->is_signed) {
        const int32_t range = 1 << (field->wide ? 16 : 8);

        *code -= *code >= range / 2 ? range : 0;
    } else if (field->mask != 0) {
        *code = (*code & field->mask) / lowest_bit(field->mask);
    }
    return true;
}

bool field_read_counter(const struct record *report, int32_t *code)
{
    uint32_t count = 0;
    bool all_ff = true;

    for (size_t i = 0; i < report->size; i++) {
        count = count << 8 | report->at[i];
        all_ff = all_ff && report->at[i] == UINT8_MAX;
    }
    *code = (int32_t)(count & INT32_MAX);
    return report->size >= 2 && report->size <= sizeof(count) && count <= INT32_MAX && !all_ff;
}

/* Several codes can share a name; a value holds the first, so that equal states compare equal. */
static int32_t first_code(const struct option_code *options, int32_t code)
{
    const struct option_code *reported = option_by_code(options, code);
    const struct option_code *first =
        reported != NULL && reported->read_only ? option_find(options, reported->name) : NULL;

    return first != NULL ? first->code : code;
}

static bool read_scalar(const struct property *property, const struct record *report,
                        struct value *value)
{
    const struct field *field = &property->field;
    const int32_t divisor = property->divisor > 0 ? property->divisor : 1;
    int32_t code = 0;

    if (!read_code(property, report, &code)) {
        return false;
    }
    if (property->type != TYPE_NUMBER) {
        value->number = first_code(property->options, code);
        return property->type != TYPE_SWITCH ||
               option_by_code(property->options, value->number) != NULL;
    }
    if (field->maximum_at > 0 && report->size >= field->maximum_at + 2) {
        value->has_maximum = true;
        value->maximum = word_at(report, field->maximum_at);
    }
    const int64_t number = property->offset + (int64_t)property_scale(property) * code / divisor;
    if (number < INT32_MIN || number > INT32_MAX) {
        return false;
    }
    value->number = (int32_t)number;

    /* A setting shows as reported, but a measurement out of range is a missing sensor. */
    return property->set != NULL ||
           (value->number >= property->min && value->number <= property->max);
}

static bool read_text(const struct property *property, const struct record *report,
                      char text[VALUE_TEXT_SIZE])
{
    const struct bytes part = word_field_part(&property->field, report);
    const struct text_format *format = property->text != NULL ? property->text : &text_ascii;
    struct record own;

    if (part.size == report->size) {
        return format->read(report, text);
    }
    record_from_bytes(&own, part.at, part.size);
    return own.size > 0 && format->read(&own, text);
}

void field_read(const struct property *property, const struct record *report, struct value *value)
{
    switch (property->type) {
    case TYPE_TEXT:
        value->known = read_text(property, report, value->text);
        break;
    case TYPE_SCHEDULE:
        value->known = schedule_read(property, report, &value->schedule);
        break;
    default:
        value->known = read_scalar(property, report, value);
        break;
    }
}

enum power_phase field_phase(const struct property *power, const struct record *report)
{
    int32_t code = 0;
    const struct option_code *option =
        read_code(power, report, &code) ? option_by_code(power->options, code) : NULL;

    return option != NULL ? option->phase : PHASE_STEADY;
}

/* Cuts a long report to the record that the manual defines, and completes a short one if the
 * manual gives all the bytes that it lacks. */
static void fit_record(const struct message *set, struct record *record)
{
    const size_t filler_at = (size_t)(set->record_size - set->filler.size);

    if (record->size > set->record_size) {
        record->size = set->record_size;
    }
    for (; record->size >= filler_at && record->size < set->record_size; record->size++) {
        record->at[record->size] = set->filler.at[record->size - filler_at];
    }
}

static uint16_t code_to_write(const struct property *property, const struct value *value)
{
    if (property->type == TYPE_NUMBER) {
        return (uint16_t)((value->number - property->offset) / property_scale(property));
    }
    const struct option_code *option = option_by_code(property->options, value->number);
    return option->write_code != 0 ? option->write_code : option->code;
}

static bool write_scalar(const struct property *property, const struct value *value,
                         struct record *data)
{
    if (property->type != TYPE_NUMBER && option_by_code(property->options, value->number) == NULL) {
        return false; /* an option that only another variant of the model has */
    }
    if (is_in_words(property->set)) {
        word_field_write(property, value->number, data);
        return true;
    }
    const uint16_t code = code_to_write(property, value);
    const uint8_t mask = property->field.mask;
    size_t at = property->field.at;

    if (property->set->record_size == 0) {
        at = 0;
        data->size = property->field.wide ? 2 : 1;
    } else if (data->size < field_end(&property->field)) {
        return false;
    } else if (mask != 0) {
        data->at[at] = (uint8_t)((data->at[at] & ~mask) | code * lowest_bit(mask));
        return true;
    }
    if (property->field.wide) {
        data->at[at++] = (uint8_t)(code >> 8);
    }
    data->at[at] = (uint8_t)code;
    return true;
}

static bool write_value(const struct property *property, const struct value *value,
                        struct record *data)
{
    switch (property->type) {
    case TYPE_TEXT:
        return property->text->write(value->text, data);
    case TYPE_SCHEDULE:
        return schedule_write(property, &value->schedule, data);
    default:
        /* A plain action has no data. */
        return (property->type == TYPE_ACTION && property->options == NULL) ||
               write_scalar(property, value, data);
    }
}

bool field_write(const struct property *property, const struct value *value, struct record *data)
{
    fit_record(property->set, data);
    const bool written = write_value(property, value, data);

    if (property->set->mend != NULL && data->size == property->set->record_size) {
        property->set->mend(data);
    }
    return written;
}
