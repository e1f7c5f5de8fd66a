/*
 * PJLink, classes 1 and 2.
 *
 *   request  % class command(4) SP value CR      a get has the value ?
 *   reply    % class command(4) =  value CR      OK, ERR1 to ERR4, or what was asked for
 *
 * A row's command is its class and name, "1POWR"; an option's code is its one or two characters.
 */
#include "sim/framings/pjlink_login.h"

#include <ctype.h>
#include <string.h>

enum {
    COMMAND_SIZE = 5,
    VALUE_AT = 7,
    MAX_VALUE = 128,
    MAX_LINE = 96 + VALUE_AT + MAX_VALUE + 1, /* with a SHA-256 login before it */
};

/* The numbers of ERRn. */
enum {
    NO_SUCH_COMMAND = 1,
    BAD_VALUE,
    NOT_NOW,
};

struct message {
    char command[COMMAND_SIZE + 1];
    char value[MAX_VALUE + 1];
    bool is_class_2;
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    if (bytes[0] != '%' && bytes[0] != 'P' && !isxdigit(bytes[0])) {
        return SIM_STRAY_BYTE;
    }
    const uint8_t *end = memchr(bytes, '\r', size < MAX_LINE ? size : MAX_LINE);
    if (end == NULL) {
        return size < MAX_LINE ? SIM_INCOMPLETE : SIM_STRAY_BYTE;
    }
    *frame_size = (size_t)(end - bytes) + 1;
    return SIM_FRAME;
}

static int address(const struct sim_display *display, const uint8_t *frame)
{
    (void)frame;
    return display->id;
}

static bool read_message(const struct sim_request *request, struct message *message)
{
    const uint8_t *line = request->frame;

    *message = (struct message){0};
    if (request->size <= VALUE_AT || request->size > VALUE_AT + MAX_VALUE + 1 || line[0] != '%' ||
        !isdigit(line[1]) || line[VALUE_AT - 1] != ' ' || memchr(line, 0, request->size) != NULL) {
        return false;
    }
    for (size_t i = 0; i < COMMAND_SIZE; i++) {
        message->command[i] = (char)toupper(line[1 + i]);
    }
    memcpy(message->value, line + VALUE_AT, request->size - VALUE_AT - 1);
    message->is_class_2 = line[1] == '2';
    return true;
}

static bool is_named(const struct message *message, const char *name)
{
    return strcmp(message->command + 1, name) == 0;
}

/* Class 2 has these two commands of class 1 again, with more codes. */
static bool has_both_forms(const struct message *message)
{
    return is_named(message, "INPT") || is_named(message, "INST");
}

static bool is_command(const struct message *message, const char *command)
{
    return command != NULL && is_named(message, command + 1) &&
           (message->command[0] == command[0] || (message->is_class_2 && has_both_forms(message)));
}

/* -1 unless it has one or two characters. */
static int code_of(const char *value)
{
    const size_t size = strlen(value);

    return size == 1   ? (uint8_t)value[0]
           : size == 2 ? (uint8_t)value[0] << 8 | (uint8_t)value[1]
                       : -1;
}

static bool is_class_1_input(const char *code)
{
    return code[0] != '6' && isdigit((uint8_t)code[1]);
}

/* The place of a code in the device's list of inputs, or -1. */
static int place_of_input(const struct sim_display *display, const char *code)
{
    const char *list = sim_display_value(display, "input_list")->text;
    const char *found = strlen(code) == 2 && strchr(code, ' ') == NULL ? strstr(list, code) : NULL;

    return found == NULL ? -1 : (int)(found - list) / 3;
}

static void parse_write(const struct sim_display *display, const struct message *message,
                        struct sim_request *request)
{
    const bool is_key = is_named(message, "SVOL") || is_named(message, "MVOL");
    const int code = is_key ? message->command[1] << 8 | (code_of(message->value) & 0xFFFF)
                            : code_of(message->value);
    bool known = false;

    for (int row = 0; row < sim_row_count(display); row++) {
        const struct sim_setting *setting = sim_row(display, row);

        if (is_key ? message->is_class_2 && setting->type == SIM_ACTION
                   : is_command(message, setting->set_text)) {
            known = true;
            if (sim_option_by_code(setting, code) != NULL) {
                sim_request_rows(request, true, row, 1);
                request->values[0].number = code;
                return;
            }
        }
        known = known || is_command(message, setting->get_text);
    }
    sim_reject_undefined(request, known ? SIM_REFUSED : SIM_LACKING,
                         known ? "undefined value" : "undefined command");
}

static void parse_read(const struct sim_display *display, const struct message *message,
                       struct sim_request *request)
{
    for (int row = 0; row < sim_row_count(display); row++) {
        if (is_command(message, sim_row(display, row)->get_text)) {
            sim_request_rows(request, false, row, sim_record_size(display, row));
            return;
        }
    }
    sim_reject_undefined(request, SIM_LACKING, "undefined command");
}

/* What the specification defines and this device lacks is no offence. */
static void check_device(const struct sim_display *display, const struct message *message,
                         struct sim_request *request)
{
    const char *input = message->value + !request->is_write;

    if (message->is_class_2 && (sim_display_holds(display, "pjlink_class", "1") ||
                                (display->traits.class_1_inputs && has_both_forms(message)))) {
        request->status = SIM_LACKING;
    } else if (request->is_write && is_named(message, "INPT") && !message->is_class_2 &&
               !is_class_1_input(input)) {
        sim_reject_undefined(request, SIM_REFUSED, "an input of class 2");
    } else if (is_named(message, request->is_write ? "INPT" : "INNM") &&
               place_of_input(display, input) < 0) {
        request->status = SIM_REFUSED;
    }
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    struct message message;

    if (!read_message(request, &message)) {
        sim_reject_malformed(request, "not a command");
        return;
    }
    if (message.value[0] == '?' && (message.value[1] == '\0' || is_named(&message, "INNM"))) {
        parse_read(display, &message, request);
    } else {
        parse_write(display, &message, request);
    }
    if (request->status == SIM_DONE) {
        check_device(display, &message, request);
    }
}

static void put_input_list(struct sim_buffer *value, const struct sim_display *display,
                           bool is_class_2)
{
    const char *list = sim_display_value(display, "input_list")->text;

    for (size_t at = 0; at + 2 <= strlen(list); at += 3) {
        if (is_class_2 || is_class_1_input(list + at)) {
            sim_put_text(value, "%s%.2s", value->size > 0 ? " " : "", list + at);
        }
    }
}

static void put_input_name(struct sim_buffer *value, const struct sim_display *display,
                           const char *code)
{
    const char *name = sim_display_value(display, "input_names")->text;

    for (int place = place_of_input(display, code); place > 0; place--) {
        name += strcspn(name, "/");
        name += *name == '/';
    }
    sim_put(value, name, strcspn(name, "/"));
}

/* Hours and state of each lamp. All but the first are spares, and dark. */
static void put_lamps(struct sim_buffer *value, const struct sim_display *display, int first)
{
    const struct sim_state *states = &display->states[first];

    sim_put_text(value, "%d %c", states[0].value.number, states[1].value.number);
    for (int i = 2; i < sim_record_present(display, first); i++) {
        sim_put_text(value, " %d 0", states[i].value.number);
    }
}

static void put_text(struct sim_buffer *value, const struct sim_display *display, const char *text)
{
    const char *times = text + strspn(text, "0123456789");

    if (!display->traits.loose_texts) {
        sim_put_text(value, "%s", text);
    } else if (times != text && *times == 'x') {
        sim_put_text(value, "%.*s x %s", (int)(times - text), text, times + 1);
    } else {
        sim_put_text(value, strlen(text) > 1 ? "%s " : "%s", text);
    }
}

static void put_row(struct sim_buffer *value, const struct sim_display *display, int row)
{
    const struct sim_value *held = &display->states[row].value;
    const enum sim_type type = sim_row(display, row)->type;

    if (type == SIM_TEXT) {
        put_text(value, display, held->text);
    } else if (type == SIM_NUMBER) {
        sim_put_text(value, "%d", held->number);
    } else {
        if (held->number > UINT8_MAX) {
            sim_put_byte(value, held->number >> 8);
        }
        sim_put_byte(value, held->number);
    }
}

static const char *mutes_of(const struct sim_display *display)
{
    const bool is_silent = sim_display_holds(display, "mute", "ON");

    if (sim_display_holds(display, "backlight_power", "OFF")) {
        return is_silent ? "31" : "11";
    }
    return is_silent ? "21" : "30";
}

static const char *resolution_of(const struct sim_display *display)
{
    const char *text = sim_display_value(display, "signal_resolution")->text;

    return strcmp(text, "none") == 0 ? "-" : strcmp(text, "unknown") == 0 ? "*" : text;
}

static void put_report(struct sim_buffer *value, const struct sim_display *display,
                       const struct message *message, const struct sim_request *request)
{
    const int first = request->first_row;

    if (is_named(message, "POWR")) {
        put_row(value, display, sim_display_find(display, "power_state"));
    } else if (is_named(message, "AVMT")) {
        sim_put_text(value, "%s", mutes_of(display));
    } else if (is_named(message, "IRES")) {
        put_text(value, display, resolution_of(display));
    } else if (is_named(message, "LAMP")) {
        put_lamps(value, display, first);
    } else if (is_named(message, "INST")) {
        put_input_list(value, display, message->is_class_2);
    } else if (is_named(message, "INNM")) {
        put_input_name(value, display, message->value + 1);
    } else {
        for (int i = 0; i < request->row_count; i++) {
            put_row(value, display, first + i);
        }
    }
}

static int error_of(const struct message *message, const struct sim_request *request)
{
    if (request->refusal_code != 0) {
        return request->refusal_code;
    }
    if (request->status == SIM_LACKING) {
        /* A device that mutes only picture and sound together still has the command. */
        return request->is_write && is_named(message, "AVMT") ? BAD_VALUE : NO_SUCH_COMMAND;
    }
    const bool has_value = strcmp(message->value, "?") != 0;
    return request->status != SIM_BUSY && has_value ? BAD_VALUE : NOT_NOW;
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    struct sim_buffer value = {0};
    struct message message;

    if (request->status == SIM_NOT_PARSED || !read_message(request, &message)) {
        return;
    }
    if (request->status != SIM_DONE) {
        sim_put_text(&value, "ERR%d", error_of(&message, request));
    } else if (request->is_write) {
        sim_put_text(&value, "OK");
    } else {
        put_report(&value, display, &message, request);
        sim_cut(&value, answer.data_limit);
    }
    sim_put_byte(reply, '%');
    for (const char *c = message.command; *c != '\0'; c++) {
        sim_put_byte(reply, display->traits.other_case ? tolower((uint8_t)*c) : *c);
    }
    sim_put_byte(reply, '=');
    sim_put(reply, value.bytes, value.size);
    sim_put_byte(reply, '\r');
}

const struct sim_framing sim_pjlink_framing = {
    .scan = scan,
    .address = address,
    .parse = parse,
    .reply = put_reply,
    .greet = sim_pjlink_greet,
    .log_in = sim_pjlink_log_in,
    .byte_timeout_ms = 2000,
    .check_from_end = 1,
};
