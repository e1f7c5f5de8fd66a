/*
 * iiyama's extended commands (iiyama serial control specification, 4.2 to 5.5).
 *
 *   start I Y A id 0 type length(2) STX message ETX bcc CR
 *
 * length counts STX through ETX. It and the message are hex pairs. bcc is the XOR from the I
 * through ETX and can be any byte, so only length ends a frame. The worked example in 4.5 has
 * another bcc than its own rule gives; this follows the rule.
 *
 * A parameter is read with type C and written with E; the replies, D and F, hold
 *
 *   result page opcode kind maximum(2) value(2)
 *
 * Everything else is a command of type A, whose reply B has a form of its own.
 */
#include "codecs/framings/wire.h"

#include <string.h>

enum {
    SOH = 0x01,
    STX = 0x02,
    ETX = 0x03,
    CONTROLLER = '0',
    FIRST_ID = 'A',
    LAST_ID = 'Z',
    BROADCAST_ID = '*',
    AT_VENDOR = 1,
    AT_ADDRESS = 4,
    HEADER_SIZE = 9,
    TRAILER_SIZE = 2,
    RESULT_OK = 0x00,
};

static const struct bytes vendor = ASCII("IYA");

struct message {
    uint8_t type;
    const uint8_t *text;
    size_t size;
};

static bool is_parameter(const struct command *command)
{
    return command->reply.size == 0;
}

static uint8_t request_type(const struct command *command)
{
    return !is_parameter(command) ? 'A' : command->writes ? 'E' : 'C';
}

static size_t encode(const struct query *query, uint8_t frame[FRAME_MAX])
{
    const struct command *command = query->command;
    const bool is_text = command->coding == CODING_TEXT;
    const uint8_t length = (uint8_t)(2 + 2 * (command->code.size + command->tail.size) +
                                     (is_text ? 1 : 2) * query->data.size);
    struct wire wire = wire_begin(frame);

    wire_put(&wire, query->start_byte);
    wire_put_bytes(&wire, vendor);
    wire_put(&wire, query->broadcast ? BROADCAST_ID : (uint8_t)(FIRST_ID + query->id - 1));
    wire_put(&wire, CONTROLLER);
    wire_put(&wire, request_type(command));
    wire_put_hex(&wire, (struct bytes){&length, 1});
    wire_put(&wire, STX);
    wire_put_hex(&wire, command->code);
    (is_text ? wire_put_bytes : wire_put_hex)(&wire, record_bytes(&query->data));
    wire_put_hex(&wire, command->tail);
    wire_put(&wire, ETX);
    wire_put_xor(&wire, AT_VENDOR);
    wire_put(&wire, WIRE_CR);
    return wire_finish(&wire);
}

/* VERDICT_OK here means only that the frame is sound. */
static enum verdict open_envelope(const uint8_t *bytes, size_t size, struct reply *reply,
                                  struct message *message)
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
    if (bytes[at_stx] != STX || bytes[at_bcc - 1] != ETX || bytes[at_bcc + 1] != WIRE_CR ||
        wire_xor(bytes + AT_VENDOR, at_bcc - AT_VENDOR) != bytes[at_bcc]) {
        return VERDICT_NOISE;
    }
    reply->id = (uint8_t)(id - FIRST_ID + 1);
    *message = (struct message){bytes[at_stx - 3], bytes + at_stx + 1, (size_t)length - 2};
    return VERDICT_OK;
}

/* 5.5.2 prints it with type A, though replies have B. */
static bool is_null_message(const struct message *message)
{
    return (message->type == 'A' || message->type == 'B') && message->size == 2 &&
           wire_hex_pair(message->text) == 0xBE;
}

/* Takes from the message the bytes that name the command, and the result code among them. */
static bool take_heading(const struct command *command, struct message *message,
                         struct reply *reply)
{
    const struct bytes heading = is_parameter(command) ? command->code : command->reply;
    const size_t result_at = is_parameter(command) ? 1 : command->result_at;
    const size_t count = heading.size + (result_at > 0 ? 1U : 0U);
    size_t matched = 0;

    for (size_t place = 1; place <= count; place++) {
        const int byte = message->size >= 2 ? wire_hex_pair(message->text) : -1;

        if (byte < 0 || (place != result_at && byte != heading.at[matched++])) {
            return false;
        }
        if (place == result_at) {
            reply->code = (int16_t)byte;
        }
        message->text += 2;
        message->size -= 2;
    }
    return true;
}

/* A write's reply ends with what was written, which tells it from the reply to an earlier one. */
static bool repeats_write(const struct query *query, const struct record *reply)
{
    const struct bytes written =
        query->data.size > 0 ? record_bytes(&query->data) : query->command->tail;

    return written.size == 0 ||
           (reply->size >= written.size &&
            memcmp(reply->at + reply->size - written.size, written.at, written.size) == 0);
}

static enum verdict decode(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply)
{
    const struct command *command = query->command;
    struct message message;
    const enum verdict envelope = open_envelope(bytes, size, reply, &message);

    if (envelope != VERDICT_OK) {
        return envelope;
    }
    if (reply->id != query->id) {
        return VERDICT_UNRELATED;
    }
    if (is_null_message(&message)) {
        reply->refusal = REFUSAL_PARSE_ERROR;
        return VERDICT_REFUSED;
    }
    if (message.type != request_type(command) + 1 || !take_heading(command, &message, reply)) {
        return VERDICT_UNRELATED;
    }
    if (reply->code != NO_CODE && reply->code != RESULT_OK) {
        reply->refusal = REFUSAL_UNSUPPORTED;
        return VERDICT_REFUSED;
    }
    if (command->coding == CODING_TEXT) {
        record_from_bytes(&reply->data, message.text, message.size);
        return VERDICT_OK;
    }
    if (!record_from_hex(&reply->data, message.text, message.size)) {
        return VERDICT_NOISE;
    }
    return !command->writes || repeats_write(query, &reply->data) ? VERDICT_OK : VERDICT_UNRELATED;
}

const struct codec codec_iya = {
    .name = "iiyama extended",
    .receipt = RECEIPT_STATUS,
    .has_checksum = true,
    .probe = &(const struct command){.code = BYTES(0x01, 0xD6),
                                     .reply = BYTES(0x02, 0xD6),
                                     .result_at = 2},
    .encode = encode,
    .decode = decode,
};
