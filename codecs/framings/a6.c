/*
 * AG Neovo's 0xA6 framing (QM-G2 manual, 2.3 and 2.4; IFP6504E manual, 2 and 3).
 *
 *   request   A6 id 00 00 00 length 01 command data... xor
 *   reply     21 id 00 00    length 01 command data... xor
 *
 * length counts from the 01 through the xor. Nothing is escaped, so only length ends a frame.
 */
#include "codecs/framings/wire.h"

enum {
    REQUEST_START = 0xA6,
    REPLY_START = 0x21,
    BROADCAST_ID = 0x00,
    CONTROL = 0x01,
    STATUS_COMMAND = 0x00,
    STATUS_DONE = 0x00,
    LENGTH_MIN = 3,
    LENGTH_MAX = 39,
};

enum reply_offset {
    AT_ID = 1,
    AT_CATEGORY,
    AT_PAGE,
    AT_LENGTH,
    AT_CONTROL,
    AT_COMMAND,
    AT_DATA,
};

static size_t encode(const struct query *query, uint8_t frame[FRAME_MAX])
{
    const struct message *message = query->message;
    const size_t length = 2U + message->code.size + query->data.size + message->tail.size;
    const uint8_t id = query->broadcast ? BROADCAST_ID : query->id;
    const uint8_t header[] = {REQUEST_START, id, 0, 0, 0, (uint8_t)length, CONTROL};
    struct wire wire = wire_begin(frame);

    wire_put_bytes(&wire, (struct bytes){header, sizeof(header)});
    wire_put_message(&wire, query);
    wire_put_xor(&wire, 0);
    return length >= LENGTH_MIN && length <= LENGTH_MAX ? wire_finish(&wire) : 0;
}

static enum verdict judge_status(const struct query *query, uint8_t status, struct reply *reply)
{
    reply->code = status;
    switch (status) {
    case STATUS_DONE:
        /* A read may be acknowledged before its report comes (QM-G2 manual, 2.2). */
        return query->message->writes ? VERDICT_OK : VERDICT_UNRELATED;
    case 0x01:
        reply->refusal = REFUSAL_OVER_LIMIT;
        break;
    case 0x02:
        reply->refusal = REFUSAL_UNDER_LIMIT;
        break;
    case 0x04:
        reply->refusal = REFUSAL_PARSE_ERROR;
        break;
    default:
        reply->refusal = REFUSAL_CANCELLED;
        break;
    }
    return VERDICT_REFUSED;
}

static enum verdict decode(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply)
{
    if (bytes[0] != REPLY_START) {
        return VERDICT_NOISE;
    }
    if (size <= AT_CONTROL) {
        return VERDICT_INCOMPLETE;
    }
    const size_t length = bytes[AT_LENGTH];
    if (bytes[AT_CATEGORY] != 0 || bytes[AT_PAGE] != 0 || bytes[AT_CONTROL] != CONTROL ||
        length < LENGTH_MIN || length > LENGTH_MAX) {
        return VERDICT_NOISE;
    }
    reply->frame_size = AT_CONTROL + length;
    if (size < reply->frame_size) {
        return VERDICT_INCOMPLETE;
    }
    if (wire_xor(bytes, reply->frame_size) != 0) {
        return VERDICT_NOISE;
    }
    reply->id = bytes[AT_ID];

    const size_t data_size = length - LENGTH_MIN;
    const bool repeats_code = bytes[AT_COMMAND] == query_first_byte(query);
    if (reply->id != query->id || (!repeats_code && bytes[AT_COMMAND] != STATUS_COMMAND)) {
        return VERDICT_UNRELATED;
    }
    if (repeats_code && query_accepts_report(query)) {
        record_from_bytes(&reply->data, bytes + AT_DATA, data_size);
        return VERDICT_OK;
    }
    /* The IFP puts a write's status behind the write's own code, where it looks like a report. */
    return data_size > 0 ? judge_status(query, bytes[AT_DATA], reply) : VERDICT_UNRELATED;
}

const struct codec codec_a6 = {
    .name = "AG Neovo 0xA6",
    .receipt = RECEIPT_STATUS,
    .has_checksum = true,
    .probe = &(const struct message){.code = BYTES(0x19)},
    .encode = encode,
    .decode = decode,
};
