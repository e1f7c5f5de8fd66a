/*
 * iiyama's extended frames, sections 4.2 to 4.6 of its manual.
 *
 *   request  02 "IYA" id "0" type length(2) 02 message 03 BCC 0D
 *   reply    02 "IYA" id     type length(2) 02 message 03 BCC 0D      (see enum sim_header)
 */
#include "sim/framings/hex_message.h"

#include <string.h>

#define VENDOR "IYA"

enum {
    SOH = 0x01,
    STX = 0x02,
    VENDOR_SIZE = sizeof VENDOR - 1,
    ID_AT = 4,
    HEAD_SIZE = 5,
    X4071_BCC = 0x0E,
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    if ((bytes[0] != STX && bytes[0] != SOH) ||
        memcmp(bytes + 1, VENDOR, size - 1 < VENDOR_SIZE ? size - 1 : VENDOR_SIZE) != 0) {
        return SIM_STRAY_BYTE;
    }
    return sim_hex_scan(bytes, size, HEAD_SIZE, frame_size);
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

static void parse(const struct sim_display *display, struct sim_request *request)
{
    struct sim_hex_message message;
    const char *problem = sim_hex_read(request, HEAD_SIZE, &message);

    if (problem != NULL) {
        sim_reject_malformed(request, problem);
    } else {
        sim_hex_parse(display, &message, request);
    }
}

static void put_frame(struct sim_buffer *reply, const struct sim_display *display, int id, int type,
                      const struct sim_buffer *text)
{
    const enum sim_header header = display->traits.header;

    sim_put_byte(reply, start_byte(display));
    sim_put_text(reply, VENDOR "%s", header == SIM_HEADER_ZERO_ID ? "0" : "");
    sim_put_byte(reply, 'A' + id - 1);
    sim_put_text(reply, "%s", header == SIM_HEADER_ID_ZERO ? "0" : "");
    sim_hex_put(reply, type, text);
    if (display->traits.x4071) {
        reply->bytes[reply->size - 2] = X4071_BCC;
    }
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    struct sim_hex_message message;
    struct sim_buffer text = {0};

    if (sim_hex_read(request, HEAD_SIZE, &message) == NULL && request->status != SIM_NOT_PARSED) {
        sim_hex_answer(display, &message, request, &text);
    }
    if (text.size == 0) {
        sim_put_text(&text, "BE"); /* the NULL message, which section 5.5.2 shows with type A */
        put_frame(reply, display, answer.id, SIM_HEX_COMMAND, &text);
    } else {
        sim_cut(&text, answer.data_limit);
        put_frame(reply, display, answer.id, message.type + 1, &text);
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
