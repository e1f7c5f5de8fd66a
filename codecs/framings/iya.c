/*
 * iiyama's extended commands (iiyama serial control specification, 4.2 to 5.5).
 *
 *   start I Y A id 0 type length(2) STX message ETX bcc CR
 *
 * length counts STX through ETX. It and the message are hex pairs. bcc is the XOR from the I
 * through ETX and can be any byte, so only length ends a frame. The worked example in 4.5 has
 * another bcc than its own rule gives; this follows the rule. The X4071 sends 0E as every bcc,
 * by the client mvillion/iiyama_x4071.
 */
#include "codecs/framings/hex_message.h"

enum {
    CONTROLLER = '0',
    FIRST_ID = 'A',
    LAST_ID = 'Z',
    BROADCAST_ID = '*',
    AT_VENDOR = 1,
    AT_ADDRESS = 4,
    HEADER_SIZE = 9,
    TRAILER_SIZE = 2,
    CONSTANT_BCC = 0x0E,
};

static const struct bytes vendor = ASCII("IYA");

static size_t encode(const struct query *query, uint8_t frame[FRAME_MAX])
{
    struct wire wire = wire_begin(frame);

    wire_put(&wire, query->start_byte);
    wire_put_bytes(&wire, vendor);
    wire_put(&wire, query->broadcast ? BROADCAST_ID : (uint8_t)(FIRST_ID + query->id - 1));
    wire_put(&wire, CONTROLLER);
    if (!hex_message_put(&wire, query)) {
        return 0;
    }
    wire_put_xor(&wire, AT_VENDOR);
    wire_put(&wire, WIRE_CR);
    return wire_finish(&wire);
}

/* VERDICT_OK here means only that the frame is sound. */
static enum verdict open_envelope(const struct query *query, const uint8_t *bytes, size_t size,
                                  struct reply *reply, struct hex_message *message)
{
    if ((bytes[0] != STX && bytes[0] != SOH) ||
        !wire_may_start_with(bytes + AT_VENDOR, size - AT_VENDOR, vendor)) {
        return VERDICT_NOISE;
    }
    if (size < HEADER_SIZE) {
        return VERDICT_INCOMPLETE;
    }
    /* 4.3 gives every header the controller's address, but the replies are drawn without it. It is
     * never an ID or a type, so it may stand before the ID, after it or nowhere. */
    const bool controller_first = bytes[AT_ADDRESS] == CONTROLLER;
    const bool has_controller = controller_first || bytes[AT_ADDRESS + 1] == CONTROLLER;
    const uint8_t id = bytes[controller_first ? AT_ADDRESS + 1 : AT_ADDRESS];
    const size_t at_stx = has_controller ? HEADER_SIZE : HEADER_SIZE - 1;
    const int length = wire_hex_pair(bytes + at_stx - 2);

    if (id < FIRST_ID || id > LAST_ID || length < 2 ||
        length > FRAME_MAX - HEADER_SIZE - TRAILER_SIZE) {
        return VERDICT_NOISE;
    }
    const size_t at_bcc = at_stx + (size_t)length;
    reply->frame_size = at_bcc + TRAILER_SIZE;
    if (size < reply->frame_size) {
        return VERDICT_INCOMPLETE;
    }
    reply->unchecked = !query->strict && bytes[at_bcc] == CONSTANT_BCC;
    if (bytes[at_stx] != STX || bytes[at_bcc - 1] != ETX || bytes[at_bcc + 1] != WIRE_CR ||
        (!reply->unchecked && wire_xor(bytes + AT_VENDOR, at_bcc - AT_VENDOR) != bytes[at_bcc])) {
        return VERDICT_NOISE;
    }
    reply->id = (uint8_t)(id - FIRST_ID + 1);
    *message = (struct hex_message){bytes[at_stx - 3], bytes + at_stx + 1, (size_t)length - 2};
    return VERDICT_OK;
}

static enum verdict decode(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply)
{
    struct hex_message message;
    const enum verdict envelope = open_envelope(query, bytes, size, reply, &message);

    if (envelope != VERDICT_OK) {
        return envelope;
    }
    return reply->id == query->id ? hex_message_judge(query, message, reply) : VERDICT_UNRELATED;
}

const struct codec codec_iya = {
    .name = "iiyama extended",
    .receipt = RECEIPT_STATUS,
    .has_checksum = true,
    .is_text = true,
    .probe = &(const struct command){.code = BYTES(0x01, 0xD6),
                                     .reply = BYTES(0x02, 0xD6),
                                     .result_at = 2},
    .encode = encode,
    .decode = decode,
};
