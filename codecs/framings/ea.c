/*
 * AG Neovo's video wall framing (VW-55H2 manual, 2).
 *
 *   EA 07 id type command value 0D       type: 73 set, 67 get, 20 report
 *
 * There is no checksum and no reply to a set. id and value can be 0D or EA. A raw message is
 * type, command and value.
 */
#include "codecs/framings/wire.h"

enum {
    START = 0xEA,
    FRAME_SIZE = 7,
    BROADCAST_ID = 0xFD,
    TYPE_SET = 0x73,
    TYPE_GET = 0x67,
    TYPE_REPORT = 0x20,
};

enum offset {
    AT_ID = 2,
    AT_TYPE,
    AT_COMMAND,
    AT_VALUE,
    AT_END,
};

static const struct bytes header = BYTES(START, FRAME_SIZE);

static size_t encode(const struct query *query, uint8_t frame[FRAME_MAX])
{
    struct wire wire = wire_begin(frame);

    wire_put_bytes(&wire, header);
    wire_put(&wire, query->broadcast ? BROADCAST_ID : query->id);
    if (!query->message->raw) {
        wire_put(&wire, query->message->writes ? TYPE_SET : TYPE_GET);
    }
    wire_put_message(&wire, query);
    wire_put(&wire, WIRE_CR);
    return wire.size == FRAME_SIZE ? FRAME_SIZE : 0;
}

static enum verdict decode(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply)
{
    if (!wire_may_start_with(bytes, size, header)) {
        return VERDICT_NOISE;
    }
    if (size < FRAME_SIZE) {
        return VERDICT_INCOMPLETE;
    }
    if (bytes[AT_TYPE] != TYPE_REPORT || bytes[AT_END] != WIRE_CR) {
        return VERDICT_NOISE;
    }
    reply->frame_size = FRAME_SIZE;
    reply->id = bytes[AT_ID];
    if (reply->id != query->id || !query_accepts_report(query) ||
        bytes[AT_COMMAND] != (query->message->raw ? query->data.at[1] : query_first_byte(query))) {
        return VERDICT_UNRELATED;
    }
    record_from_bytes(&reply->data, bytes + AT_VALUE, 1);
    return VERDICT_OK;
}

static bool raw_is_read(const struct record *body)
{
    return body->at[0] == TYPE_GET;
}

const struct codec codec_ea = {
    .name = "AG Neovo 0xEA",
    .receipt = RECEIPT_NONE,
    .probe = &(const struct message){.code = BYTES(0xAD), .tail = BYTES(0x00)},
    .encode = encode,
    .decode = decode,
    .raw_is_read = raw_is_read,
};
