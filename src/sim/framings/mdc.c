/*
 * Samsung's Multiple Display Control.
 *
 *   request  AA command id length data.. sum            a get has no data
 *   ACK      AA FF id length 41 command values.. sum
 *   NAK      AA FF id 03     4E command error sum
 *
 * The sum is that of all bytes between AA and itself. A wrong one gets silence.
 *
 * With Secured Protocol, as vgavro/samsung-mdc speaks it, a TCP connection begins
 *
 *   < MDCSTART<<TLS>>   TLS handshake   > PIN   < MDCAUTH<<PASS>> or MDCAUTH<<FAIL:0x01>>
 */
#include "sim/framing.h"

#include <string.h>

#define FIRST_PIN "0000"

enum {
    WRONG_PIN = 1,
    BLOCKED = 2,

    START = 0xAA,
    REPLY = 0xFF,
    ACK = 0x41,
    NAK = 0x4E,
    NAK_ERROR = 0x01, /* no error code has a published meaning */
    BROADCAST_ID = 0xFE,
    COMMAND_AT = 1,
    ID_AT = 2,
    LENGTH_AT = 3,
    DATA_AT = 4,
    MAX_LENGTH = 66,

    STATUS = 0x00,
    STATUS_ROWS = 5, /* the first ones of the table */
    SERIAL = 0x0B,
    SERIAL_SIZE = 18,
    LAMP_FAILED = 0x01,
    WALL = 0x89,
    WALL_ROWS = 3,
};

static uint8_t sum_of(const uint8_t *bytes, size_t size)
{
    unsigned sum = 0;

    for (size_t i = 0; i < size; i++) {
        sum += bytes[i];
    }
    return (uint8_t)sum;
}

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    if (bytes[0] != START) {
        return SIM_STRAY_BYTE;
    }
    if (size <= LENGTH_AT) {
        return SIM_INCOMPLETE;
    }
    if (bytes[LENGTH_AT] > MAX_LENGTH) {
        return SIM_STRAY_BYTE;
    }
    *frame_size = DATA_AT + 1U + bytes[LENGTH_AT];
    return size < *frame_size ? SIM_INCOMPLETE : SIM_FRAME;
}

static int address(const struct sim_display *display, const uint8_t *frame)
{
    (void)display;
    return frame[ID_AT] == BROADCAST_ID ? SIM_BROADCAST : frame[ID_AT];
}

static bool data_is(const struct sim_request *request, const struct sim_bytes *fixed)
{
    return request->frame[LENGTH_AT] == fixed->size &&
           memcmp(request->frame + DATA_AT, fixed->bytes, fixed->size) == 0;
}

/* A real display acknowledged a malformed layout as 00 00, and left the wall. */
static void parse_wall(int row, struct sim_request *request)
{
    const uint8_t *data = request->frame + DATA_AT;

    sim_request_rows(request, true, row, WALL_ROWS);
    if (request->frame[LENGTH_AT] != 2 || data[0] >> 4 == 0 || (data[0] & 0x0F) == 0 ||
        data[1] == 0) {
        sim_reject_undefined(request, SIM_DONE, "malformed video wall layout");
        return;
    }
    request->values[0].number = data[0] & 0x0F;
    request->values[1].number = data[0] >> 4;
    request->values[2].number = data[1];
}

/* Reads, and actions with fixed data. Restart is a value of the power command. */
static bool parse_exact(const struct sim_display *display, struct sim_request *request)
{
    const int command = request->frame[COMMAND_AT];

    if (command == STATUS) {
        sim_request_rows(request, false, SIM_POWER, STATUS_ROWS);
        request->status = display->traits.no_status ? SIM_LACKING : SIM_DONE;
        return request->frame[LENGTH_AT] == 0;
    }
    for (int row = 0; row < sim_row_count(display); row++) {
        const struct sim_setting *setting = sim_row(display, row);
        const bool is_fixed = setting->set_tail.size > 0;

        if (is_fixed ? setting->set == command && data_is(request, &setting->set_tail)
                     : setting->get == command && data_is(request, &setting->get_tail)) {
            sim_request_rows(request, is_fixed, row, sim_record_size(display, row));
            return true;
        }
    }
    return false;
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    const uint8_t *frame = request->frame;
    const int command = frame[COMMAND_AT];

    if (sum_of(frame + 1, request->size - 2) != frame[request->size - 1]) {
        sim_reject_malformed(request, "wrong checksum");
        return;
    }
    if (parse_exact(display, request)) {
        return;
    }
    for (int row = 0; command != STATUS && row < sim_row_count(display); row++) {
        const struct sim_setting *setting = sim_row(display, row);

        if (setting->set == command && command == WALL) {
            parse_wall(row, request);
            return;
        }
        if (setting->set == command && setting->set_tail.size == 0 && frame[LENGTH_AT] == 1) {
            sim_request_rows(request, true, row, 1);
            request->values[0].number = frame[DATA_AT];
            return;
        }
    }
    sim_reject_undefined(request, SIM_REFUSED, "undefined command or data");
}

/* The counter has two bytes until it needs a third. */
static void put_number(struct sim_buffer *values, const struct sim_display *display, int row)
{
    /* An old model that answers in standby takes its dark lamp for a failed one. */
    const bool is_dark = !sim_display_is_on(display) && sim_row_is(display, row, "lamp_status");
    const int number = sim_display_lacks(display, row) ? SIM_NOT_AVAILABLE
                       : is_dark                       ? LAMP_FAILED
                                                       : sim_display_reported(display, row);

    if (sim_row(display, row)->wide) {
        if (number > UINT16_MAX) {
            sim_put_byte(values, number >> 16);
        }
        sim_put_byte(values, number >> 8);
    }
    sim_put_byte(values, number);
}

static void put_values(struct sim_buffer *values, const struct sim_display *display,
                       const struct sim_request *request)
{
    const int command = request->frame[COMMAND_AT];
    const struct sim_state *states = &display->states[request->first_row];

    if (command == WALL) {
        sim_put_byte(values, states[1].value.number << 4 | (states[0].value.number & 0x0F));
        sim_put_byte(values, states[2].value.number);
        return;
    }
    /* The value of a write, or the sub-command of a read. */
    sim_put(values, request->frame + DATA_AT, request->frame[LENGTH_AT]);
    if (request->is_write) {
        return;
    }
    if (sim_row(display, request->first_row)->type == SIM_TEXT) {
        sim_put_text(values, "%s", states->value.text);
    } else {
        for (int i = 0; i < request->row_count; i++) {
            put_number(values, display, request->first_row + i);
        }
    }
    const size_t padded = command == STATUS ? STATUS_ROWS + 2 : command == SERIAL ? SERIAL_SIZE : 0;
    while (values->size < padded) {
        sim_put_byte(values, 0);
    }
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    struct sim_buffer values = {0};

    if (request->status == SIM_NOT_PARSED) {
        return;
    }
    if (request->status == SIM_DONE) {
        put_values(&values, display, request);
        sim_cut(&values, answer.data_limit);
    } else {
        sim_put_byte(&values, request->refusal_code != 0 ? request->refusal_code : NAK_ERROR);
    }
    const uint8_t header[] = {START,
                              REPLY,
                              (uint8_t)answer.id,
                              (uint8_t)(values.size + 2),
                              request->status == SIM_DONE ? ACK : NAK,
                              request->frame[COMMAND_AT]};
    sim_put(reply, header, sizeof header);
    sim_put(reply, values.bytes, values.size);
    sim_put_byte(reply, sum_of(reply->bytes + 1, reply->size - 1));
}

static void greet(const struct sim_display *display, struct sim_buffer *greeting)
{
    const struct sim_traits *traits = &display->traits;

    (void)greeting;
    if (traits->secured || *traits->password != '\0') {
        display->wire->session.tls = sim_tls_new("MDCSTART<<TLS>>", traits->old_tls);
        display->wire->session.login = SIM_OPENING;
    }
}

/* Nothing ends the PIN but its TLS record. */
static size_t take_pin(const struct sim_display *display, const struct sim_buffer *input,
                       struct sim_buffer *reply)
{
    const struct sim_traits *traits = &display->traits;
    const char *pin = *traits->password != '\0' ? traits->password : FIRST_PIN;

    if (!traits->blocked && input->size == strlen(pin) &&
        memcmp(input->bytes, pin, input->size) == 0) {
        sim_put_text(reply, "MDCAUTH<<PASS>>");
        display->wire->session.login = SIM_LOGGED_IN;
    } else {
        sim_put_text(reply, "MDCAUTH<<FAIL:0x%02x>>", traits->blocked ? BLOCKED : WRONG_PIN);
        sim_wire_refuse_login(display->wire, SIM_SHUT_OUT);
    }
    return input->size;
}

const struct sim_framing sim_mdc = {
    .scan = scan,
    .address = address,
    .parse = parse,
    .reply = put_reply,
    .greet = greet,
    .open = take_pin,
    .byte_timeout_ms = 100, /* the manual gives none */
    .check_from_end = 1,
};
