/*
 * iiyama's extended frames, sections 4.2 to 4.6 of its manual.
 *
 *   request  02 "IYA" id "0" type length(2) 02 message 03 BCC 0D
 *   reply    02 "IYA" id     type length(2) 02 message 03 BCC 0D      (see enum sim_header)
 *
 * The length counts from the inner 02 through the 03; the BCC is the XOR from "I" through the 03.
 */
#include "sim/framings/hex_message.h"

#include <string.h>

#define VENDOR "IYA"

enum {
    SOH = 0x01,
    STX = 0x02,
    ETX = 0x03,
    X4071_BCC = 0x0E,
    VENDOR_SIZE = sizeof VENDOR - 1,
    ID_AT = 4,
    SOURCE_AT = 5,
    TYPE_AT = 6,
    LENGTH_AT = 7,
    HEADER_SIZE = 9,
    TRAILER_SIZE = 2,
    MESSAGE_CAPACITY = 256,
    TYPE_COMMAND = 'A',
    TYPE_GET = 'C',
    TYPE_SET = 'E',
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    if ((bytes[0] != STX && bytes[0] != SOH) ||
        memcmp(bytes + 1, VENDOR, size - 1 < VENDOR_SIZE ? size - 1 : VENDOR_SIZE) != 0) {
        return SIM_STRAY_BYTE;
    }
    if (size < HEADER_SIZE) {
        return SIM_INCOMPLETE;
    }
    const int length = sim_hex_value(bytes + LENGTH_AT, 2);
    if (length < 2) {
        return SIM_STRAY_BYTE;
    }
    *frame_size = HEADER_SIZE + (size_t)length + TRAILER_SIZE;
    return size < *frame_size ? SIM_INCOMPLETE : SIM_FRAME;
}

static int start_byte(const struct sim_display *display)
{
    return display->traits.start_byte_01 ? SOH : STX;
}

static int address(const struct sim_display *display, const uint8_t *frame)
{
    if (frame[0] != start_byte(display)) {
        return SIM_NOBODY;
    }
    if (frame[ID_AT] == '*') {
        return SIM_BROADCAST;
    }
    return frame[ID_AT] >= 'A' ? frame[ID_AT] - 'A' + 1 : SIM_NOBODY;
}

/* False if it holds a NUL. */
static bool copy_message(const struct sim_request *request, char message[MESSAGE_CAPACITY])
{
    const size_t size = request->size - HEADER_SIZE - 2 - TRAILER_SIZE;

    memcpy(message, request->frame + HEADER_SIZE + 1, size);
    message[size] = '\0';
    return strlen(message) == size;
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
    } else if (type == TYPE_COMMAND) {
        sim_hex_parse_command(display, message, request);
    } else if (type == TYPE_GET || type == TYPE_SET) {
        sim_hex_parse_parameter(display, message, type == TYPE_SET, request);
    } else {
        sim_reject_malformed(request, "undefined message type");
    }
}

static void put_frame(struct sim_buffer *reply, const struct sim_display *display, int id, int type,
                      const struct sim_buffer *message)
{
    const enum sim_header header = display->traits.header;

    sim_put_byte(reply, start_byte(display));
    sim_put_text(reply, VENDOR "%s", header == SIM_HEADER_ZERO_ID ? "0" : "");
    sim_put_byte(reply, 'A' + id - 1);
    sim_put_text(reply, "%s%c%02zX", header == SIM_HEADER_ID_ZERO ? "0" : "", type,
                 message->size + 2);
    sim_put_byte(reply, STX);
    sim_put(reply, message->bytes, message->size);
    sim_put_byte(reply, ETX);
    sim_put_byte(reply,
                 display->traits.x4071 ? X4071_BCC : sim_xor(reply->bytes + 1, reply->size - 1));
    sim_put_byte(reply, '\r');
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    const int type = request->frame[TYPE_AT];
    struct sim_buffer text = {0};
    char message[MESSAGE_CAPACITY];

    if (request->status != SIM_NOT_PARSED && copy_message(request, message)) {
        if (type == TYPE_COMMAND) {
            sim_hex_answer_command(display, message, request, &text);
        } else {
            sim_hex_answer_parameter(display, message, request, &text);
        }
    }
    if (text.size == 0) {
        sim_put_text(&text, "BE"); /* the NULL message, which section 5.5.2 shows with type A */
        put_frame(reply, display, answer.id, TYPE_COMMAND, &text);
    } else {
        sim_cut(&text, answer.data_limit);
        put_frame(reply, display, answer.id, type + 1, &text);
    }
}

const struct sim_framing sim_iya = {
    .scan = scan,
    .address = address,
    .parse = parse,
    .reply = put_reply,
    .byte_timeout_ms = 10,
    .check_from_end = 2,
};
