#include "config/profile/row_rules.h"

#include "base/array.h"
#include "base/nearest.h"
#include "codecs/framings/text_template.h"
#include "codecs/values/field.h"
#include "codecs/values/text_format.h"
#include "config/profile/catalogue.h"

#include <inttypes.h>
#include <string.h>

enum {
    NAME_SIZE_MAX = 40,
    DIGITS_LIMIT = 100000000,
};

/* What would share a JSON object with a property. */
static const char *const reserved_names[] = {
    /* The state. */
    "attention", "bridge", "expected_power", "last_changed", "last_result", "last_write", "name",
    "next_change", "online", "online_changed", "phase", "plan", "problems", "remembered", "scene",
    "scene_until", "silent",
    /* A command. */
    "raw", "request_id",
    /* Telemetry. */
    "ack_total", "area", "label", "last_seen_s", "nack_total", "nav_total", "problem", "profile",
    "reply_ms", "retry_total", "time", "timeout_total", "well_in_hours",
    /* Home Assistant's other entities, and the lines of `status NAME`. */
    "connectivity", "groups", "id", "link", "refresh", "result"};

/* Reports the fault if the rule does not hold. */
#define RULE(holds, key, ...) \
    ((holds) || (report_error(row_location(row, key), __VA_ARGS__), false))

static bool is_reserved(const char *name)
{
    for (size_t i = 0; i < ARRAY_SIZE(reserved_names); i++) {
        if (strcmp(name, reserved_names[i]) == 0) {
            return true;
        }
    }
    return false;
}

static bool check_new_name(const struct row *row)
{
    const char *name = row->property.name;
    const size_t size = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_");
    struct nearest nearest = {.word = name};

    for (const struct catalogue_entry *const *entry = catalogue_entries(); *entry; entry++) {
        nearest_offer(&nearest, (*entry)->name);
    }
    return RULE(name[0] >= 'a' && name[size] == '\0' && size <= NAME_SIZE_MAX, "",
                "a property's name takes up to %d of a-z 0-9 _, a letter first; not '%.60s'",
                NAME_SIZE_MAX, name) &&
           RULE(!is_reserved(name), "", "the bridge uses the name %s itself; choose another",
                name) &&
           RULE(row_has_key(row, "type") && row->meaning.label != NULL, "",
                "%s is a new name, so it needs type and label%s", name, nearest.hint);
}

static bool check_meaning(const struct row *row)
{
    const struct property *property = &row->property;
    const struct catalogue_entry *known = catalogue_find(property->name);
    const enum property_use use = row->meaning.use;
    const bool only_tells =
        use == USE_STATUS || use == USE_MEASUREMENT || use == USE_FAULT || use == USE_IDENTITY;

    if (known == NULL && !check_new_name(row)) {
        return false;
    }
    return RULE(known == NULL || known->type == property->type, "type",
                "%s is of the type %s in every profile; choose another name for this one",
                known->name, property_type_name(known->type)) &&
           RULE(known == NULL || !known->destructive || property->destructive, "destructive",
                "%s is destructive in every profile", known->name) &&
           RULE(row->meaning.label != NULL && row->meaning.icon != NULL, "label",
                "%s needs a label and an icon", property->name) &&
           RULE((use == USE_POWER) == (strcmp(property->name, "power") == 0), "use",
                "power, and nothing else, has use = power") &&
           RULE((use == USE_ACTION) == (property->type == TYPE_ACTION), "use",
                "an action, and nothing else, has use = action") &&
           RULE(use != USE_FAULT || property->type == TYPE_ENUM || property->type == TYPE_TEXT,
                "use", "a fault is an enum, whose healthy option is ok") &&
           RULE(!only_tells || property->set == NULL, "set", "%s can only be read; remove set",
                property->name);
}

static bool fits_frame(const struct row *row, const char *key, const struct message *message,
                       size_t data_size)
{
    const struct dialect *dialect = row->draft->dialect;
    struct query query = {.message = message, .id = 1, .data.size = (uint8_t)data_size};
    uint8_t frame[FRAME_MAX];

    memset(query.data.at, '0', data_size);
    return message == NULL ||
           RULE(message->code.size >= dialect->code_min &&
                    dialect->codec->encode(&query, frame) > 0,
                key, "%s is too long or too short for a frame of the codec %s", key, dialect->name);
}

static size_t written_size(const struct row *row)
{
    const struct property *property = &row->property;

    if (row->set.record_size > 0 || (property->type == TYPE_ACTION && property->options == NULL)) {
        return row->set.record_size;
    }
    return property->field.wide ? 2 : 1;
}

/* Without its key a template would do nothing, and the property would silently lack an access. */
static bool check_is_used(const struct row *row, const char *template, const char *key)
{
    return RULE(!row_has_key(row, template) || row_names_key(row, key) ||
                    row_names_key(row, "code"),
                template, "%s needs %s, with any text if it has no {code}", template, key);
}

static bool check_messages(const struct row *row)
{
    const struct property *property = &row->property;
    const bool reads = property->get != NULL;

    return check_is_used(row, "get_template", "get") && check_is_used(row, "set_template", "set") &&
           RULE(reads || property->set != NULL, "", "%s needs get, set or both", property->name) &&
           RULE(!reads || property->type != TYPE_ACTION, "get",
                "an action cannot be read; give only set") &&
           RULE(reads || property->select == NULL, "select", "select needs get") &&
           RULE(property->select == NULL || row->select.writes || property->set == NULL, "get_high",
                "get_high is for a number that is only read") &&
           RULE(reads || row->set.record_size == 0, "record_size",
                "a record is read before it is written, so record_size needs get") &&
           RULE(!reads || row->get.code.size > 0, "get", "get needs a code") &&
           RULE(property->summary_at == 0 || row->draft->profile.summary != NULL, "summary_byte",
                "summary_byte needs a [report summary]") &&
           fits_frame(row, "select", property->select, 0) &&
           fits_frame(row, "get", property->get, 0) &&
           fits_frame(row, "set", property->set, written_size(row));
}

static bool check_record(const struct row *row)
{
    const struct field *field = &row->property.field;
    const size_t end = field->at + (field->wide ? 2U : 1U);
    const size_t record_size = row->set.record_size;

    return RULE(record_size == 0 || end <= record_size, "byte",
                "byte lies outside the record of %zu", record_size) &&
           RULE(row->get.report_size == 0 || end <= row->get.report_size, "byte",
                "byte lies outside the report of %u", row->get.report_size) &&
           RULE(row->set.filler.size <= record_size, "filler",
                "filler is longer than record_size") &&
           RULE(field->mask == 0 || (!field->wide && !field->is_signed), "mask",
                "mask is for one byte without a sign");
}

static int64_t highest_in_digits(const struct field *field)
{
    int64_t limit = 1;

    for (size_t i = 0; (field->digits == 0 || i < field->digits) && limit < DIGITS_LIMIT; i++) {
        limit *= field->in_hex ? 16 : 10;
    }
    return limit - 1;
}

static int64_t highest_code(const struct property *row)
{
    const struct field *field = &row->field;
    const int64_t all_ones = field->wide ? UINT16_MAX : UINT8_MAX;

    if ((row->set != NULL ? row->set : row->get)->form != NULL) {
        return highest_in_digits(field);
    }
    if (field->read != NULL && row->set == NULL) {
        return INT32_MAX;
    }
    if (field->mask != 0) {
        return field->mask / (field->mask & -field->mask);
    }
    return field->is_signed ? all_ones / 2 : all_ones - field->ff_is_unknown;
}

int32_t row_rules_highest_number(const struct property *row)
{
    const int64_t divisor = row->divisor > 0 ? row->divisor : 1;
    const int64_t number = row->offset + property_scale(row) * highest_code(row) / divisor;

    return (int32_t)(number < INT32_MAX ? number : INT32_MAX);
}

static bool check_written_number(const struct row *row)
{
    const struct property *property = &row->property;
    const int32_t highest = row_rules_highest_number(property);
    const bool is_decimal = row->set.form != NULL && !property->field.in_hex;
    const int64_t lowest_code =
        property->field.is_signed || is_decimal ? -highest_code(property) - 1 : 0;
    const int64_t lowest = property->offset + property_scale(property) * lowest_code;

    return RULE(property->min < property->max, "range", "range needs two ends, as in 0..60") &&
           RULE(property->min >= lowest && property->max <= highest, "range",
                "the %ss of %s hold only %" PRId64 "..%" PRId32 "; see the key %s",
                row->set.form != NULL ? "digit" : "byte", property->name, lowest, highest,
                row->set.form != NULL ? "digits" : "byte") &&
           RULE(property->divisor <= 1, "divisor", "divisor is for a number that is only read") &&
           RULE(property_step(property) % property_scale(property) == 0, "step",
                "step must be a multiple of scale") &&
           RULE((property->max - property->offset) % property_grain(property) == 0, "range",
                "%s goes in steps of %" PRId32 ", so it cannot end at %" PRId32, property->name,
                property_grain(property), property->max) &&
           RULE(row->draft->dialect->options != NOTATION_TEXT || row->set.coding == CODING_DECIMAL,
                "set", "the codec %s cannot write this number", row->draft->dialect->name);
}

static bool check_number(const struct row *row)
{
    const struct property *property = &row->property;

    return RULE(row->has_range, "range", "%s needs its range, as in range = 0..100",
                property->name) &&
           RULE(!property->only_steps || property->step > 0, "only_steps",
                "only_steps needs step") &&
           RULE(property->hole_end == 0 ||
                    (property->hole_end > property->min && property->hole_end <= property->max),
                "second_lowest", "second_lowest lies outside range") &&
           RULE(property->field.read == NULL || property->set != NULL || property->scale <= 1,
                "scale", "scale does not go with read") &&
           (property->set == NULL || check_written_number(row));
}

static bool check_codes(const struct row *row)
{
    const struct property *property = &row->property;
    const int64_t highest = property->type == TYPE_SCHEDULE ? UINT8_MAX : highest_code(property);
    bool offers = false;

    for (const struct option_code *option = property->options; option->name != NULL; option++) {
        if (!RULE(option->word != NULL ||
                      (option->code <= highest && option->write_code <= highest),
                  "options", "the code of %s is at most %02" PRIX64 " here; see the key byte",
                  option->name, highest)) {
            return false;
        }
        offers = offers || !option->read_only;
    }
    return RULE(offers, "options", "%s needs options beside reported", property->name);
}

static bool check_options(const struct row *row)
{
    const struct property *property = &row->property;
    const bool is_switch = property->type == TYPE_SWITCH;

    if (property->type == TYPE_NUMBER || property->type == TYPE_TEXT) {
        return RULE(property->options == NULL, "options", "a %s has no options",
                    property_type_name(property->type));
    }
    if (property->options == NULL) {
        return RULE(property->type == TYPE_ACTION, "options",
                    "%s needs options, as in options = %s", property->name,
                    is_switch ? "ON: 01, OFF: 00" : "low: 01, high: 02");
    }
    return check_codes(row) &&
           RULE(!is_switch || (option_find(property->options, "ON") != NULL &&
                               (property->set == NULL || option_find(property->options, "OFF"))),
                "options", "%s needs both ON and OFF", property->name);
}

static bool check_type(const struct row *row)
{
    const struct property *property = &row->property;
    const bool writes_record = property->set != NULL && row->set.record_size > 0;

    if (property->type == TYPE_NUMBER) {
        return check_number(row);
    }
    return RULE(!row->has_range && property->field.maximum_at == 0, "range",
                "only a number has a range") &&
           RULE(property->type != TYPE_TEXT || property->set == NULL ||
                    (writes_record && property->text != NULL && property->text->write != NULL),
                "set", "this text cannot be written; remove set") &&
           RULE(property->type != TYPE_SCHEDULE ||
                    (writes_record && row->set.record_size >= SCHEDULE_RECORD_MIN &&
                     row->schedule.enabled_mask != 0),
                "record_size", "a schedule needs get, set, a record_size from %d, and its layout",
                SCHEDULE_RECORD_MIN);
}

static bool check_keys_suit_codec(const struct row *row)
{
    static const char *const of_text[] = {"get_template",  "set_template", "reply_template",
                                          "done_template", "word",         "characters",
                                          "digits",        "hex",          NULL};
    static const char *const of_others[] = {
        "byte",          "mask",      "signed",    "ff_is_unknown", "maximum_byte",
        "summary_byte",  "read",      "mend",      "record_size",   "report_size",
        "filler",        "get_reply", "set_reply", "get_coding",    "set_coding",
        "unechoed_byte", NULL};
    const struct dialect *dialect = row->draft->dialect;

    for (const char *const *key = dialect->codec == &codec_text ? of_others : of_text; *key;
         key++) {
        if (!RULE(!row_has_key(row, *key), *key, "%s does not go with the codec %s", *key,
                  dialect->name)) {
            return false;
        }
    }
    return true;
}

static bool fits_template(const struct row *row, int32_t number)
{
    const struct value value = {.known = true, .number = number};
    struct query query = {.message = row->property.set, .id = row->draft->profile.max_id};
    uint8_t frame[FRAME_MAX];

    return field_write(&row->property, &value, &query.data) && codec_text.encode(&query, frame) > 0;
}

static bool check_templates(const struct row *row)
{
    const struct property *property = &row->property;
    const bool has_value = property->type != TYPE_ACTION || property->options != NULL;

    if (row->set.form == NULL) {
        return true;
    }
    for (const struct option_code *option = property->options;
         property->set != NULL && option != NULL && option->name != NULL; option++) {
        if (!RULE(option->read_only || fits_template(row, option->code), "options",
                  "the code of %s is wider than {value} in set", option->name)) {
            return false;
        }
    }
    return RULE(template_has(row->get.form->reply, PLACEHOLDER_VALUE), "reply_template",
                "reply_template needs {value}") &&
           RULE(!has_value || template_has(row->set.form->request, PLACEHOLDER_VALUE),
                "set_template", "set_template needs {value}") &&
           RULE(row->done_template == NULL || row->draft->text.form.done != NULL, "done_template",
                "done_template needs done in [text]") &&
           RULE(property->type != TYPE_NUMBER || property->set == NULL ||
                    (fits_template(row, property->min) && fits_template(row, property->max)),
                "range", "the numbers of %s are wider than {value} in set", property->name);
}

/* Power is how a display is found and woken, so its messages stand alone and always go out. */
static bool check_power(const struct row *row)
{
    const struct property *power = &row->property;

    return RULE(power->get != NULL && power->set != NULL, "get", "power needs both get and set") &&
           RULE(row->get.in_standby && row->set.in_standby, "in_standby",
                "power is always read and written in standby") &&
           RULE(power->needs == 0 && row->main == NULL && power->select == NULL &&
                    row->set.record_size == 0 && !row->set.wakes && !row->set.once,
                "", "power takes no needs, select, record_size, wakes, once or [otherwise]");
}

void row_rules_check_property(const struct row *row)
{
    if (check_meaning(row) && check_keys_suit_codec(row) && check_messages(row) &&
        check_record(row) && check_options(row) && check_type(row) && check_templates(row) &&
        row->meaning.use == USE_POWER) {
        check_power(row);
    }
}

void row_rules_check_read(const struct row *row)
{
    if (RULE(row->property.get != NULL && row->get.code.size > 0, "get", "get is missing")) {
        fits_frame(row, "get", row->property.get, 0);
    }
}
