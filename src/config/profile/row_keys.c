#include "config/profile/row_keys.h"

#include "config/entry.h"
#include "config/list.h"
#include "config/profile/option_keys.h"
#include "config/profile/text_keys.h"

#include <string.h>

#define KEY_OBJECT struct row

enum {
    NUMBER_MAX = 1000000000,
    FACTOR_MAX = 10000,
    DIGITS_MAX = 32,
};

static void read_message(const struct given *given)
{
    struct message *message = given->member;

    if (given->entry->value[0] == '\0') {
        message->code.at = NULL;
    } else {
        notation_message(given->entry, given->dialect->messages, message);
    }
}

static void read_reply(const struct given *given)
{
    notation_reply(given->entry, given->member);
}

static void read_get_and_set(const struct given *given)
{
    struct row *row = given->object;
    struct given each = *given;

    each.member = &row->get;
    read_message(&each);
    each.member = &row->set;
    read_message(&each);
}

/* The key's min says whether the message writes. */
static void read_select(const struct given *given)
{
    read_message(given);
    ((struct message *)given->member)->writes = given->key->min;
}

static void read_range(const struct given *given)
{
    struct row *row = given->object;
    int32_t ends[2];

    row->has_range = notation_range(given->entry, -NUMBER_MAX, NUMBER_MAX, ends);
    row->property.min = ends[0];
    row->property.max = ends[1];
}

static void read_byte(const struct given *given)
{
    struct field *field = given->member;
    int32_t ends[2];

    if (!notation_range(given->entry, 1, RECORD_MAX, ends)) {
        return;
    }
    if (ends[1] - ends[0] > 1) {
        report_error(given->entry->where, "a value has one byte or two, as in byte = 4..5");
    }
    field->at = (uint8_t)(ends[0] - 1);
    field->wide = ends[1] > ends[0];
}

static void read_characters(const struct given *given)
{
    struct field *field = given->member;
    int32_t ends[2] = {0, 0};

    if (given->entry->value[0] == '\0' || notation_range(given->entry, 1, RECORD_MAX, ends)) {
        field->first_character = (uint8_t)ends[0];
        field->last_character = (uint8_t)ends[1];
    }
}

/* The key's min is the kind of function. */
static void read_function(const struct given *given)
{
    struct nearest name = {.word = given->entry->value};

    for (const struct model_function *function = model_functions; function->name; function++) {
        if (function->kind == given->key->min && strcasecmp(function->name, name.word) == 0) {
            *(const struct model_function **)given->member = function;
            return;
        }
    }
    for (const struct model_function *function = model_functions; function->name; function++) {
        if (function->kind == given->key->min) {
            nearest_offer(&name, function->name);
        }
    }
    report_error(given->entry->where, "%s knows no '%.60s'%s", given->entry->key, name.word,
                 name.hint);
}

static check_set find_check(const struct given *given, const char *name)
{
    const struct draft *draft = ((const struct row *)given->object)->draft;
    struct nearest nearest = {.word = name};

    for (size_t i = 0; i < draft->profile.check_count; i++) {
        if (strcasecmp(draft->check_names[i], name) == 0) {
            return (check_set)(1U << i);
        }
    }
    for (size_t i = 0; i < draft->profile.check_count; i++) {
        nearest_offer(&nearest, draft->check_names[i]);
    }
    report_error(given->entry->where, "there is no [check %.60s]%s", name, nearest.hint);
    return 0;
}

static void read_needs(const struct given *given)
{
    check_set *needs = given->member;

    *needs = 0;
    for (struct list list = list_of(given->entry); list_next(&list);) {
        *needs |= find_check(given, list.item);
    }
}

#define WHOLE(read, member) read, .offset = offsetof(struct row, member)
#define FUNCTION(member, kind) \
    read_function, offsetof(struct row, member), sizeof(struct model_function *), .min = (kind)
#define WAIT(member) KEY_DURATION(member, 0, MINUTE_MS)
#define IN_SCHEDULE(member) KEY_PLACE(schedule.member, SCHEDULE_RECORD_MIN)

/* Each in the order of its enum. */
static const char *const ranks[] = {"seldom", "usual", "main", NULL};
static const char *const codings[] = {"native",     "decimal",     "text",
                                      "hex_number", "around_tail", NULL};
static const char *const messages[] = {"get", "set", NULL};

/* codecs/profile.h, codec.h and profiles/catalogue.h explain the members. */
const struct key row_keys[] = {
    /* What it means. The catalogue has only these, and a model may overrule it. */
    {"type", KEY_CHOICE(meaning.type, property_type_names, TYPE_NUMBER)},
    {"label", KEY_TEXT(meaning.label)},
    {"icon", KEY_TEXT(meaning.icon)},
    {"use", KEY_CHOICE(meaning.use, property_use_names, USE_SETTING)},
    {"rank", KEY_CHOICE(meaning.rank, ranks, RANK_SELDOM)},
    {"order", KEY_CHOICE(meaning.order, write_order_names, ORDER_INPUT)},
    {"counts_up", KEY_FLAG(meaning.counts_up)},
    {"device_class", KEY_TEXT(meaning.device_class)},
    {"blank", KEY_TEXT(meaning.blank)},
    {"destructive", KEY_FLAG(meaning.destructive)},
    {"leave_alone", KEY_FLAG(meaning.leave_alone)},
    {"anonymous", KEY_FLAG(meaning.anonymous)},

    {.name = "like"},
    {.name = "remove"},

    /* Its messages. */
    {"code", .read = read_get_and_set},
    {"get", WHOLE(read_message, get)},
    {"set", WHOLE(read_message, set)},
    {"select", WHOLE(read_select, select), .min = true},
    {"get_high", WHOLE(read_select, select), .min = false},
    {"get_reply", WHOLE(read_reply, get)},
    {"set_reply", WHOLE(read_reply, set)},
    {"get_coding", KEY_CHOICE(get.coding, codings, CODING_NATIVE)},
    {"set_coding", KEY_CHOICE(set.coding, codings, CODING_NATIVE)},
    {"get_timeout", KEY_DURATION(get.timeout_ms, 0, 10 * MINUTE_MS)},
    {"set_timeout", KEY_DURATION(set.timeout_ms, 0, 10 * MINUTE_MS)},
    {"settle", WAIT(set.settle_ms)},
    {"refusal_lasts", WAIT(set.refusal_lasts_ms)},
    {"in_standby", KEY_CHOICES(in_standby, messages)},
    {"wakes", KEY_FLAG(set.wakes)},
    {"once", KEY_FLAG(set.once)},
    {"report_size", KEY_NUMBER(get.report_size, 1, RECORD_MAX)},
    {"record_size", KEY_NUMBER(set.record_size, 1, RECORD_MAX)},
    {"filler", KEY_BYTES(set.filler)},
    {"mend", FUNCTION(mend, FUNCTION_MEND)},
    {"unechoed_byte", KEY_NUMBER(set.unechoed_at, 1, RECORD_MAX)},

    /* Where its value stands in a report. */
    {"byte", WHOLE(read_byte, property.field)},
    {"mask", KEY_HEX(property.field.mask)},
    {"signed", KEY_FLAG(property.field.is_signed)},
    {"ff_is_unknown", KEY_FLAG(property.field.ff_is_unknown)},
    {"maximum_byte", key_read_place, KEY_MEMBER(property.field.maximum_at), 2, RECORD_MAX - 1},
    {"summary_byte", KEY_NUMBER(property.summary_at, 1, RECORD_MAX)},
    {"read", FUNCTION(read, FUNCTION_READ)},
    {"text", FUNCTION(text, FUNCTION_TEXT)},

    /* In the codec text. */
    {"get_template", KEY_TEMPLATE(get_template, IN_REQUESTS)},
    {"set_template", KEY_TEMPLATE(set_template, IN_REQUESTS | PLACEHOLDER_VALUE)},
    {"reply_template", KEY_TEMPLATE(reply_template, IN_ANSWERS)},
    {"done_template", KEY_TEMPLATE(done_template, IN_ANSWERS)},
    {"word", KEY_NUMBER(property.field.word, 1, RECORD_MAX / 2)},
    {"characters", WHOLE(read_characters, property.field)},
    {"digits", KEY_NUMBER(property.field.digits, 1, DIGITS_MAX)},
    {"hex", KEY_FLAG(property.field.in_hex)},

    /* A number. */
    {"range", .read = read_range},
    {"unit", KEY_TEXT(property.unit)},
    {"step", KEY_NUMBER(property.step, 1, FACTOR_MAX)},
    {"only_steps", KEY_FLAG(property.only_steps)},
    {"second_lowest", KEY_NUMBER(property.hole_end, 1, NUMBER_MAX)},
    {"scale", KEY_NUMBER(property.scale, 1, FACTOR_MAX)},
    {"divisor", KEY_NUMBER(property.divisor, 1, FACTOR_MAX)},
    {"offset", KEY_NUMBER(property.offset, -UINT16_MAX, UINT16_MAX)},

    /* Named codes. */
    {"options", option_keys_read_offered, .turn = TURN_OPTIONS},
    {"reported", option_keys_read_reported, .min = PHASE_STEADY, .turn = TURN_MORE_CODES},
    {"changing", option_keys_read_reported, .min = PHASE_CHANGING, .turn = TURN_MORE_CODES},
    {"no_signal", option_keys_read_reported, .min = PHASE_NO_SIGNAL, .turn = TURN_MORE_CODES},
    {"sent_as", option_keys_read_sent, .turn = TURN_MORE_CODES},

    /* A schedule. */
    {"times_byte", KEY_PLACE(schedule.times_at, SCHEDULE_RECORD_MIN - 3)},
    {"input_byte", IN_SCHEDULE(input_at)},
    {"days_byte", IN_SCHEDULE(days_at)},
    {"monday_bit", KEY_NUMBER(schedule.monday_bit, 0, 1)},
    {"enabled_byte", IN_SCHEDULE(enabled_at)},
    {"enabled_mask", KEY_HEX(schedule.enabled_mask)},
    {"repeat_byte", IN_SCHEDULE(repeat_at)},
    {"repeat_mask", KEY_HEX(schedule.repeat_mask)},
    {"repeat_weekly", KEY_HEX(schedule.weekly)},
    {"repeat_daily", KEY_HEX(schedule.daily)},
    {"repeat_never", KEY_HEX(schedule.once)},
    {"page", KEY_NUMBER(property.page, 1, 15)},
    {"disables_first", KEY_FLAG(property.disables_first)},

    /* What it needs, and what follows from it. */
    {"needs", read_needs, KEY_MEMBER(property.needs)},
    {"affects", KEY_TEXTS(property.affects)},
    {"affects_all", KEY_FLAG(property.affects_all)},
    {"is_mode", KEY_FLAG(property.is_mode)},
    {"restarts", KEY_FLAG(property.restarts)},
    {"broadcasts", KEY_FLAG(property.broadcasts)},

    /* For [check NAME] and [report inputs]. */
    {"test", FUNCTION(test, FUNCTION_TEST)},
    {"failure", KEY_TEXT(failure)},
    {"list", FUNCTION(list, FUNCTION_LIST)},
    {0},
};
