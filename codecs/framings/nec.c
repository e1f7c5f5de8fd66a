/*
 * NEC's external control (MultiSync Mxx1 and MExx1 external control manual).
 *
 *   request   SOH 0 id 0  type length(2) STX message ETX bcc CR
 *   reply     SOH 0 0  id type length(2) STX message ETX bcc CR
 *
 * id is 40 hex plus the monitor ID.
 */
#include "codecs/framings/hex_message.h"

#include <string.h>

enum {
    RESERVED = '0',
    CONTROLLER = '0',
    ID_BASE = 0x40,
    ID_MAX = 100,
    BROADCAST_ID = '*',
    PARAMETER_REPORT_SIZE = 5, /* kind, maximum and value */
};

enum reply_offset {
    AT_ID = 3,
    AT_TYPE,
};

static const struct bytes header = BYTES(SOH, RESERVED, CONTROLLER);

static size_t encode(const struct query *query, uint8_t frame[FRAME_MAX])
{
    const uint8_t id = query->broadcast ? BROADCAST_ID : (uint8_t)(ID_BASE + query->id);
    const uint8_t start[] = {SOH, RESERVED, id, CONTROLLER};
    struct wire wire = wire_begin(frame);

    wire_put_bytes(&wire, (struct bytes){start, sizeof(start)});
    return hex_message_finish(&wire, query);
}

/* Older models answer a key with the request's code and key between two other bytes (NEC's SDK). */
static bool is_older_key_reply(const struct query *query, struct hex_message body)
{
    const struct bytes code = query->message->code;
    struct record reply;

    return query->message->once && query->data.size == 1 && body.type == 'B' &&
           record_from_hex(&reply, body.text, body.size) && reply.size == code.size + 3 &&
           wire_may_start_with(reply.at + 1, code.size, code) &&
           reply.at[1 + code.size] == query->data.at[0];
}

/* The write that selects a sensor is the only parameter with its value in the tail. Its reply's
 * maximum counts the sensors; a display that lacks the chosen one would go on reporting another. */
static bool selects_missing_sensor(const struct message *message, const struct record *report)
{
    return message->reply.size == 0 && message->tail.size == 2 &&
           report->size == PARAMETER_REPORT_SIZE && memcmp(message->tail.at, report->at + 1, 2) > 0;
}

static enum verdict judge(const struct query *query, struct hex_message body, struct reply *reply)
{
    if (is_older_key_reply(query, body)) {
        return VERDICT_OK;
    }
    const enum verdict verdict = hex_message_judge(query, body, reply);

    /* An M551 sent the NULL message to a sound power read for a minute after it was switched on. */
    if (verdict == VERDICT_REFUSED && reply->refusal == REFUSAL_PARSE_ERROR) {
        reply->refusal = REFUSAL_BUSY;
    } else if (verdict == VERDICT_OK && selects_missing_sensor(query->message, &reply->data)) {
        reply->refusal = REFUSAL_UNSUPPORTED;
        return VERDICT_REFUSED;
    }
    return verdict;
}

static enum verdict decode(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply)
{
    if (!wire_may_start_with(bytes, size, header)) {
        return VERDICT_NOISE;
    }
    struct hex_message body;
    const enum verdict shape = hex_message_unwrap(bytes, size, AT_TYPE, reply, &body);
    if (shape != VERDICT_OK) {
        return shape;
    }
    const int id = bytes[AT_ID] - ID_BASE;
    if (!body.bcc_is_right || id < 1 || id > ID_MAX) {
        return VERDICT_NOISE;
    }
    reply->id = (uint8_t)id;
    return reply->id == query->id ? judge(query, body, reply) : VERDICT_UNRELATED;
}

const struct codec codec_nec = {
    .name = "NEC",
    .receipt = RECEIPT_STATUS,
    .has_checksum = true,
    .is_text = true,
    .probe = &hex_message_probe,
    .encode = encode,
    .decode = decode,
};
