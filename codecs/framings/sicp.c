/*
 * Philips' Serial/Ethernet Interface Communication Protocol (SICP specification 2.10, 2.2 and 2.3).
 *
 *   request   size id group command data... xor
 *   report    size id group command data... xor
 *   status    06   id group 00      status  xor
 *
 * size counts the whole frame. Real displays answer with group 01 whatever they were sent, so the
 * group of a reply is ignored. There is no start byte: pieces of two frames can pass the xor, and
 * skipping them as one frame would swallow the answer. So only a likely frame counts as unrelated.
 */
#include "codecs/framings/wire.h"

#include <string.h>

enum {
    BROADCAST_ID = 0x00,
    NO_GROUP = 0x00,
    STATUS_COMMAND = 0x00,
    ACK = 0x06,
    NACK = 0x15,
    NAV = 0x18,
    FRAME_SIZE_MIN = 5,
    FRAME_SIZE_MAX = 41, /* 2.2 says 40, but a text may have 36 characters */
    STATUS_SIZE = 6,
};

enum offset {
    AT_SIZE,
    AT_ID,
    AT_GROUP,
    AT_COMMAND,
    AT_DATA,
};

static size_t encode(const struct query *query, uint8_t frame[FRAME_MAX])
{
    struct wire wire = wire_begin(frame);

    wire_put(&wire, 0);
    wire_put(&wire, query->broadcast ? BROADCAST_ID : query->id);
    wire_put(&wire, NO_GROUP);
    wire_put_message(&wire, query);
    frame[AT_SIZE] = (uint8_t)(wire.size + 1);
    wire_put_xor(&wire, 0);
    return wire.size >= FRAME_SIZE_MIN && wire.size <= FRAME_SIZE_MAX ? wire.size : 0;
}

/* A request looks like a report, but no real report equals its request. */
static bool is_echo(const struct query *query, const uint8_t *frame, size_t size)
{
    uint8_t request[FRAME_MAX];

    return encode(query, request) == size && memcmp(request, frame, size) == 0;
}

static enum verdict judge_status(const struct query *query, uint8_t status, struct reply *reply)
{
    reply->code = status;
    if (status == ACK) {
        return query->message->writes ? VERDICT_OK : VERDICT_UNRELATED;
    }
    reply->refusal = status == NACK  ? REFUSAL_PARSE_ERROR
                     : status == NAV ? REFUSAL_UNSUPPORTED
                                     : REFUSAL_CANCELLED;
    return VERDICT_REFUSED;
}

static enum verdict judge(const struct query *query, const uint8_t *frame, struct reply *reply)
{
    const size_t size = reply->frame_size;
    const bool is_status = frame[AT_COMMAND] == STATUS_COMMAND;
    const bool repeats_code = frame[AT_COMMAND] == query_first_byte(query);

    if (is_echo(query, frame, size)) {
        return VERDICT_UNRELATED;
    }
    if (is_status && size != STATUS_SIZE) {
        return VERDICT_NOISE;
    }
    if (reply->id != query->id) {
        return is_status || repeats_code ? VERDICT_UNRELATED : VERDICT_NOISE;
    }
    if (is_status) {
        return judge_status(query, frame[AT_DATA], reply);
    }
    if (!repeats_code || !query_accepts_report(query) || size == FRAME_SIZE_MIN) {
        return VERDICT_UNRELATED;
    }
    record_from_bytes(&reply->data, frame + AT_DATA, size - FRAME_SIZE_MIN);
    return VERDICT_OK;
}

static enum verdict decode(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply)
{
    reply->frame_size = bytes[AT_SIZE];
    if (reply->frame_size < FRAME_SIZE_MIN || reply->frame_size > FRAME_SIZE_MAX ||
        (size > AT_ID && bytes[AT_ID] == BROADCAST_ID)) {
        return VERDICT_NOISE;
    }
    if (size < reply->frame_size) {
        return VERDICT_INCOMPLETE;
    }
    if (wire_xor(bytes, reply->frame_size) != 0) {
        return VERDICT_NOISE;
    }
    reply->id = bytes[AT_ID];
    return judge(query, bytes, reply);
}

const struct codec codec_sicp = {
    .name = "Philips SICP",
    .receipt = RECEIPT_STATUS,
    .has_checksum = true,
    .probe = &(const struct message){.code = BYTES(0x19)},
    .encode = encode,
    .decode = decode,
};
