#include "codecs/framings/hex_message.h"

#include <ctype.h>

enum {
    RESULT_OK = 0x00,
    TRAILER_SIZE = 2,
};

const struct message hex_message_probe = {
    .code = BYTES(0x01, 0xD6), .reply = BYTES(0x02, 0xD6), .result_at = 2};

static bool is_parameter(const struct message *message)
{
    return message->reply.size == 0;
}

static uint8_t request_type(const struct message *message)
{
    return !is_parameter(message) ? 'A' : message->writes ? 'E' : 'C';
}

/* Returns the type, or 0 for a text of another form. */
static uint8_t parse_raw(const struct record *text, struct record *bytes)
{
    struct record packed = {0};

    for (size_t i = 0; i < text->size; i++) {
        if (text->at[i] != ' ') {
            packed.at[packed.size++] = (uint8_t)toupper(text->at[i]);
        }
    }
    const uint8_t type = packed.at[0];
    const bool is_sound = packed.size > 1 && (type == 'A' || type == 'C' || type == 'E') &&
                          record_from_hex(bytes, packed.at + 1, packed.size - 1U);
    return is_sound ? type : 0;
}

size_t hex_message_finish(struct wire *wire, const struct query *query)
{
    const struct message *message = query->message;
    struct record data = query->data;
    const uint8_t type = message->raw ? parse_raw(&query->data, &data) : request_type(message);
    const bool is_text = message->coding == CODING_TEXT;
    const uint8_t length = (uint8_t)(2 + 2 * (message->code.size + message->tail.size) +
                                     (is_text ? 1 : 2) * data.size);

    wire_put(wire, type);
    wire_put_hex(wire, (struct bytes){&length, 1});
    wire_put(wire, STX);
    wire_put_hex(wire, message->code);
    (is_text ? wire_put_bytes : wire_put_hex)(wire, record_bytes(&data));
    wire_put_hex(wire, message->tail);
    wire_put(wire, ETX);
    wire_put_xor(wire, 1);
    wire_put(wire, WIRE_CR);
    return type != 0 ? wire_finish(wire) : 0;
}

enum verdict hex_message_unwrap(const uint8_t *bytes, size_t size, size_t at_type,
                                struct reply *reply, struct hex_message *body)
{
    const size_t at_stx = at_type + 3;

    if (size < at_stx) {
        return VERDICT_INCOMPLETE;
    }
    const int length = wire_hex_pair(bytes + at_type + 1);
    if (length < 2 || at_stx + (size_t)length + TRAILER_SIZE > FRAME_MAX) {
        return VERDICT_NOISE;
    }
    const size_t at_bcc = at_stx + (size_t)length;
    reply->frame_size = at_bcc + TRAILER_SIZE;
    if (size < reply->frame_size) {
        return VERDICT_INCOMPLETE;
    }
    *body = (struct hex_message){
        .type = bytes[at_type],
        .text = bytes + at_stx + 1,
        .size = (size_t)length - 2,
        .bcc = bytes[at_bcc],
        .bcc_is_right = wire_xor(bytes + 1, at_bcc) == 0,
    };
    return bytes[at_stx] == STX && bytes[at_bcc - 1] == ETX && bytes[at_bcc + 1] == WIRE_CR
               ? VERDICT_OK
               : VERDICT_NOISE;
}

/* iiyama's 5.5.2 prints it with type A, though replies have B. */
static bool is_null_message(const struct hex_message *body)
{
    return (body->type == 'A' || body->type == 'B') && body->size == 2 &&
           wire_hex_pair(body->text) == 0xBE;
}

/* Strips the bytes that name the command, and notes the result code. False if they differ. */
static bool strip_heading(const struct message *message, struct hex_message *body,
                          struct reply *reply)
{
    const struct bytes heading = is_parameter(message) ? message->code : message->reply;
    const size_t result_at = is_parameter(message) ? 1 : message->result_at;
    const size_t count = heading.size + (result_at > 0 ? 1U : 0U);
    size_t matched = 0;

    for (size_t place = 1; place <= count; place++) {
        const int byte = body->size >= 2 ? wire_hex_pair(body->text) : -1;

        if (byte < 0 || (place != result_at && byte != heading.at[matched++])) {
            return false;
        }
        if (place == result_at) {
            reply->code = (int16_t)byte;
        }
        body->text += 2;
        body->size -= 2;
    }
    return true;
}

/* A write's reply ends with what was written, which tells it from the reply to an earlier one. */
static bool repeats_write(const struct query *query, const struct record *reply)
{
    const struct bytes written = query_written_value(query);

    if (reply->size < written.size) {
        return false;
    }
    const uint8_t *echo = reply->at + reply->size - written.size;
    for (size_t i = 0; i < written.size; i++) {
        if (echo[i] != written.at[i] && i + 1 != query->message->unechoed_at) {
            return false;
        }
    }
    return true;
}

/* Only a parameter's reply has a known heading, and with it a result. */
static enum verdict judge_raw(const struct query *query, struct hex_message body,
                              struct reply *reply)
{
    struct record sent = {0};
    const uint8_t type = parse_raw(&query->data, &sent);
    const struct message parameter = {.code = {sent.at, 2}};

    record_from_bytes(&reply->data, body.text, body.size);
    if (body.type != type + 1 || (type != 'A' && !strip_heading(&parameter, &body, reply))) {
        return VERDICT_UNRELATED;
    }
    reply->refusal = REFUSAL_UNSUPPORTED;
    return reply->code > RESULT_OK ? VERDICT_REFUSED : VERDICT_OK;
}

enum verdict hex_message_judge(const struct query *query, struct hex_message body,
                               struct reply *reply)
{
    const struct message *message = query->message;

    if (is_null_message(&body)) {
        reply->refusal = REFUSAL_PARSE_ERROR;
        return VERDICT_REFUSED;
    }
    if (message->raw) {
        return judge_raw(query, body, reply);
    }
    if (body.type != request_type(message) + 1 || !strip_heading(message, &body, reply)) {
        return VERDICT_UNRELATED;
    }
    if (reply->code != NO_CODE && reply->code != RESULT_OK) {
        reply->refusal = REFUSAL_UNSUPPORTED;
        return VERDICT_REFUSED;
    }
    if (message->coding == CODING_TEXT) {
        record_from_bytes(&reply->data, body.text, body.size);
        return VERDICT_OK;
    }
    if (!record_from_hex(&reply->data, body.text, body.size)) {
        return VERDICT_NOISE;
    }
    return !message->writes || repeats_write(query, &reply->data) ? VERDICT_OK : VERDICT_UNRELATED;
}
