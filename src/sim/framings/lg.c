/*
 * LG's text protocol.
 *
 *   request  c1 c2 SP id SP data [SP data].. CR      sv 01 02 ff
 *   reply    c2 SP id SP OK|NG data.. x              v 01 OK0201x
 *
 * A get has the data ff. A reply repeats only the second letter, which several commands share.
 */
#include "sim/framing.h"

#include <ctype.h>
#include <string.h>

enum {
    MAX_FRAME = 32,
    ID_AT = 2, /* with its space */
    MAX_ID_DIGITS = 3,
    MAX_DATA_DIGITS = 2,
    GET = 0xFF,
};

struct message {
    int id;
    struct sim_buffer data;
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    if (!islower(bytes[0]) || (size > 1 && !islower(bytes[1])) ||
        (size > ID_AT && bytes[ID_AT] != ' ')) {
        return SIM_STRAY_BYTE;
    }
    const uint8_t *end = memchr(bytes, '\r', size < MAX_FRAME ? size : MAX_FRAME);
    if (end == NULL) {
        return size < MAX_FRAME ? SIM_INCOMPLETE : SIM_STRAY_BYTE;
    }
    *frame_size = (size_t)(end - bytes) + 1;
    return SIM_FRAME;
}

/* A space and a hex number, or -1. The frame's CR ends it at the latest. */
static int read_number(const uint8_t **at, size_t max_digits)
{
    size_t digits = 0;

    if (**at != ' ') {
        return -1;
    }
    while (isxdigit((*at)[1 + digits])) {
        digits++;
    }
    const uint8_t *first = *at + 1;
    uint8_t upper[MAX_ID_DIGITS];

    if (digits == 0 || digits > max_digits) {
        return -1;
    }
    for (size_t i = 0; i < digits; i++) {
        upper[i] = (uint8_t)toupper(first[i]);
    }
    *at = first + digits;
    return sim_hex_value(upper, digits);
}

/* False unless there is data, and nothing else. The ID is -1 if even that is wrong. */
static bool read_message(const uint8_t *frame, struct message *message)
{
    const uint8_t *at = frame + ID_AT;

    *message = (struct message){.id = read_number(&at, MAX_ID_DIGITS)};
    for (int byte = 0; (byte = read_number(&at, MAX_DATA_DIGITS)) >= 0;) {
        sim_put_byte(&message->data, byte);
    }
    return *at == '\r' && message->data.size > 0;
}

static int address(const struct sim_display *display, const uint8_t *frame)
{
    struct message message;

    (void)display;
    read_message(frame, &message);
    return message.id < 0 ? SIM_NOBODY : message.id == 0 ? SIM_BROADCAST : message.id;
}

static bool is_command(const struct sim_request *request, const char *letters)
{
    return letters != NULL && memcmp(request->frame, letters, 2) == 0;
}

static bool begins_with(const struct sim_buffer *data, const struct sim_bytes *fixed, size_t more)
{
    return data->size == fixed->size + more && memcmp(data->bytes, fixed->bytes, fixed->size) == 0;
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    struct message message;
    const struct sim_buffer *data = &message.data;

    if (!read_message(request->frame, &message)) {
        sim_reject_malformed(request, "data that is not hex");
        return;
    }
    const int value = data->bytes[data->size - 1];

    /* Reads and fixed data win: restart is a value of the power command. */
    for (int row = 0; row < sim_row_count(display); row++) {
        const struct sim_setting *setting = sim_row(display, row);
        const bool has_value = begins_with(data, &setting->get_tail, 1);

        if (is_command(request, setting->get_text) && has_value && value == GET) {
            sim_request_rows(request, false, row, sim_record_size(display, row));
            return;
        }
        if (!is_command(request, setting->set_text)) {
            continue;
        }
        if (setting->set_tail.size > 0 && begins_with(data, &setting->set_tail, 0)) {
            sim_request_rows(request, true, row, 1);
            request->values[0].number = 0;
            return;
        }
        if (setting->set_tail.size == 0 && has_value) {
            sim_request_rows(request, true, row, 1);
            request->values[0].number = value;
        }
    }
    if (request->row_count == 0) {
        sim_reject_undefined(request, SIM_LACKING, "undefined command");
    }
}

static void put_hex(struct sim_buffer *text, const struct sim_display *display, int digits,
                    int number)
{
    sim_put_text(text, display->traits.other_case ? "%0*X" : "%0*x", digits, (unsigned)number);
}

static void put_value(struct sim_buffer *text, const struct sim_display *display, int row)
{
    const struct sim_setting *setting = sim_row(display, row);

    if (setting->type != SIM_TEXT) {
        const int number = sim_display_reported(display, row);

        put_hex(text, display, setting->wide ? 4 : 2, setting->wide ? number : number & 0xFF);
        return;
    }
    for (const char *c = display->states[row].value.text; *c != '\0'; c++) {
        if (setting->hex_text) {
            put_hex(text, display, 2, (uint8_t)*c);
        } else if (*c != '.') { /* the firmware's dots are the menu's */
            sim_put_byte(text, *c);
        }
    }
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    const bool is_report = request->status == SIM_DONE && !request->is_write;
    struct sim_buffer values = {0};
    struct message message;

    if (request->status == SIM_NOT_PARSED || !read_message(request->frame, &message)) {
        return;
    }
    const bool hides_id =
        message.id == 0 || (display->traits.id_0_in_standby && !sim_display_is_on(display));

    sim_put_text(reply, "%c ", request->frame[1]);
    put_hex(reply, display, display->traits.long_id ? 3 : 2, hides_id ? 0 : answer.id);
    sim_put_text(reply, request->status == SIM_DONE ? " OK" : " NG");

    /* A report repeats the sub-command, and any other reply all the data. */
    for (size_t i = 0; i < message.data.size - is_report; i++) {
        put_hex(reply, display, 2, message.data.bytes[i]);
    }
    for (int i = 0; is_report && i < request->row_count; i++) {
        put_value(&values, display, request->first_row + i);
    }
    sim_cut(&values, answer.data_limit);
    sim_put(reply, values.bytes, values.size);
    sim_put_byte(reply, 'x');
}

const struct sim_framing sim_lg = {
    .scan = scan,
    .address = address,
    .parse = parse,
    .reply = put_reply,
    .byte_timeout_ms = 100, /* the manuals give none */
    .check_from_end = 1,
};
