/*
 * NEC's external control.
 *
 *   request  01 "0" id "0" type length(2) 02 message 03 BCC 0D
 *   reply    01 "0" "0" id type length(2) 02 message 03 BCC 0D
 *
 * The length counts from the 02 through the 03; the BCC is the XOR of all between 01 and itself.
 */
#include "sim/framings/hex_message.h"

#include <ctype.h>
#include <string.h>

#define KEY_COMMAND "C21000"
#define KEY_REPEATS "03"
#define POWER_PARAMETER "00D6"

enum {
    SOH = 0x01,
    STX = 0x02,
    ETX = 0x03,
    ID_AT = 2,
    SOURCE_AT = 3,
    TYPE_AT = 4,
    LENGTH_AT = 5,
    HEADER_SIZE = 7,
    TRAILER_SIZE = 2,
    MESSAGE_CAPACITY = 256,
    ID_BASE = 0x40,
    TYPE_COMMAND = 'A',
    TYPE_GET = 'C',
    TYPE_SET = 'E',
};

static int length_of(const uint8_t *frame)
{
    const uint8_t digits[] = {(uint8_t)toupper(frame[LENGTH_AT]),
                              (uint8_t)toupper(frame[LENGTH_AT + 1])};

    return sim_hex_value(digits, sizeof digits);
}

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    if (bytes[0] != SOH || (size > 1 && bytes[1] != '0')) {
        return SIM_STRAY_BYTE;
    }
    if (size < HEADER_SIZE) {
        return SIM_INCOMPLETE;
    }
    if (length_of(bytes) < 2) {
        return SIM_STRAY_BYTE;
    }
    *frame_size = HEADER_SIZE + (size_t)length_of(bytes) + TRAILER_SIZE;
    return size < *frame_size ? SIM_INCOMPLETE : SIM_FRAME;
}

static int address(const struct sim_display *display, const uint8_t *frame)
{
    (void)display;
    if (frame[ID_AT] == '*') {
        return SIM_BROADCAST;
    }
    return frame[ID_AT] > ID_BASE ? frame[ID_AT] - ID_BASE : SIM_NOBODY;
}

/* In upper case. False if it holds a NUL. */
static bool copy_message(const struct sim_request *request, char message[MESSAGE_CAPACITY])
{
    const size_t size = request->size - HEADER_SIZE - 2 - TRAILER_SIZE;

    for (size_t i = 0; i < size; i++) {
        message[i] = (char)toupper(request->frame[HEADER_SIZE + 1 + i]);
    }
    message[size] = '\0';
    return strlen(message) == size;
}

static bool is_key(const char *message)
{
    return strncmp(message, KEY_COMMAND, strlen(KEY_COMMAND)) == 0;
}

static void parse_key(const struct sim_display *display, const char *data,
                      struct sim_request *request)
{
    const int key = sim_hex_value((const uint8_t *)data, 2);

    if (key < 0 || strcmp(data + 2, KEY_REPEATS) != 0) {
        sim_reject_malformed(request, "wrong data");
        return;
    }
    sim_request_rows(request, true, sim_display_find(display, "key"), 1);
    request->values[0].number = key;
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    const uint8_t *frame = request->frame;
    const uint8_t *trailer = frame + request->size - TRAILER_SIZE;
    const int type = frame[TYPE_AT];
    char message[MESSAGE_CAPACITY];

    if (frame[SOURCE_AT] != '0' || frame[HEADER_SIZE] != STX || trailer[-1] != ETX ||
        trailer[1] != '\r' || !copy_message(request, message)) {
        sim_reject_malformed(request, "wrong fixed byte");
    } else if (sim_xor(frame + 1, request->size - 2) != 0) {
        sim_reject_malformed(request, "wrong check code");
    } else if (type == TYPE_COMMAND && is_key(message)) {
        parse_key(display, message + strlen(KEY_COMMAND), request);
    } else if (type == TYPE_COMMAND) {
        sim_hex_parse_command(display, message, request);
    } else if (type == TYPE_GET || type == TYPE_SET) {
        sim_hex_parse_parameter(display, message, type == TYPE_SET, request);
    } else {
        sim_reject_malformed(request, "undefined message type");
    }
    if (request->row_count > 0 && request->first_row == SIM_POWER && !request->is_write) {
        request->row_count = 2; /* and power_state */
    }
}

/* Appends nothing where the display answers with the NULL message. */
static void put_answer(const struct sim_display *display, const struct sim_request *request,
                       const char *message, struct sim_buffer *text)
{
    const bool is_done = request->status == SIM_DONE;

    if (request->frame[TYPE_AT] != TYPE_COMMAND) {
        sim_hex_answer_parameter(display, message, request, text);
        if (strcmp(message, POWER_PARAMETER) == 0) {
            text->bytes[strlen("00" POWER_PARAMETER "0")] = '1'; /* the kind, as on some displays */
        }
    } else if (is_key(message) && is_done) {
        sim_put_text(text, display->traits.old_key_reply ? "00C2%.8s" : "C3%.6s", message + 2);
    } else if (is_done && sim_row_is(display, request->first_row, "signal")) {
        /* The status, whose top bit says "no signal"; then 67.5 kHz and 60 Hz. */
        sim_put_text(text,
                     sim_display_holds(display, "signal", "ON") ? "4E031A5E1770" : "4E8000000000");
    } else if (!is_key(message)) {
        sim_hex_answer_command(display, message, request, text);
    }
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    int type = request->frame[TYPE_AT] + 1;
    struct sim_buffer text = {0};
    char message[MESSAGE_CAPACITY];

    if (request->status != SIM_NOT_PARSED && request->status != SIM_BUSY &&
        copy_message(request, message)) {
        put_answer(display, request, message, &text);
    }
    if (text.size == 0) {
        type = TYPE_COMMAND + 1;
        sim_put_text(&text, "BE");
    }
    sim_cut(&text, answer.data_limit);
    sim_put_text(reply, "%c00%c%c%02zX%c", SOH, ID_BASE + answer.id, type, text.size + 2, STX);
    sim_put(reply, text.bytes, text.size);
    sim_put_byte(reply, ETX);
    sim_put_byte(reply, sim_xor(reply->bytes + 1, reply->size - 1));
    sim_put_byte(reply, '\r');
}

const struct sim_framing sim_nec_framing = {
    .scan = scan,
    .address = address,
    .parse = parse,
    .reply = put_reply,
    .byte_timeout_ms = 100,
    .check_from_end = 2,
};
