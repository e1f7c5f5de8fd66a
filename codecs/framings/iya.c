/*
 * iiyama's extended commands (iiyama serial control specification, 4.2 to 5.5).
 *
 *   start I Y A id 0 type length(2) STX message ETX bcc CR
 *
 * The worked example in 4.5 has another bcc than its own rule gives; this follows the rule. The
 * X4071 sends 0E as every bcc, by the client mvillion/iiyama_x4071.
 */
#include "codecs/framings/hex_message.h"

enum {
    CONTROLLER = '0',
    FIRST_ID = 'A',
    LAST_ID = 'Z',
    BROADCAST_ID = '*',
    AT_VENDOR = 1,
    AT_ADDRESS = 4,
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
    return hex_message_finish(&wire, query);
}

static enum verdict decode(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply)
{
    if ((bytes[0] != STX && bytes[0] != SOH) ||
        !wire_may_start_with(bytes + AT_VENDOR, size - AT_VENDOR, vendor)) {
        return VERDICT_NOISE;
    }
    if (size <= AT_ADDRESS + 1) {
        return VERDICT_INCOMPLETE;
    }
    /* 4.3 gives every header the controller's address, but the replies are drawn without it. It is
     * never an ID or a type, so it may stand before the ID, after it or nowhere. */
    const bool controller_first = bytes[AT_ADDRESS] == CONTROLLER;
    const bool has_controller = controller_first || bytes[AT_ADDRESS + 1] == CONTROLLER;
    const uint8_t id = bytes[controller_first ? AT_ADDRESS + 1 : AT_ADDRESS];
    if (id < FIRST_ID || id > LAST_ID) {
        return VERDICT_NOISE;
    }
    struct hex_message body;
    const enum verdict shape =
        hex_message_unwrap(bytes, size, AT_ADDRESS + (has_controller ? 2 : 1), reply, &body);
    if (shape != VERDICT_OK) {
        return shape;
    }
    reply->unchecked = !query->strict && body.bcc == CONSTANT_BCC;
    if (!reply->unchecked && !body.bcc_is_right) {
        return VERDICT_NOISE;
    }
    reply->id = (uint8_t)(id - FIRST_ID + 1);
    return reply->id == query->id ? hex_message_judge(query, body, reply) : VERDICT_UNRELATED;
}

const struct codec codec_iya = {
    .name = "iiyama extended",
    .receipt = RECEIPT_STATUS,
    .has_checksum = true,
    .is_text = true,
    .probe = &hex_message_probe,
    .encode = encode,
    .decode = decode,
};
