/*
 * Samsung's Multiple Display Control (MDC protocol manual 13.7c).
 *
 *   request   AA command id length data...                 sum
 *   ACK       AA FF      id length 41 command values...    sum
 *   NAK       AA FF      id 03     4E command error        sum
 *
 * length counts the bytes between itself and sum, and sum adds up all between AA and itself. A
 * read is a command without data. Nothing is escaped, so only length ends a frame.
 */
#include "codecs/framings/wire.h"

#include <string.h>

enum {
    START = 0xAA,
    REPLY_MARK = 0xFF,
    BROADCAST_ID = 0xFE,
    ACK = 0x41,
    NAK = 0x4E,
    ENVELOPE_SIZE = 5,
    LENGTH_MIN = 2,
    LENGTH_MAX = 66, /* above the longest report, so that noise is not waited for */
};

enum reply_offset {
    AT_ID = 2,
    AT_LENGTH,
    AT_STATUS,
    AT_COMMAND,
    AT_VALUES,
};

static const struct bytes header = BYTES(START, REPLY_MARK);

static uint8_t sum_of(const uint8_t *bytes, size_t size)
{
    unsigned sum = 0;

    for (size_t i = 0; i < size; i++) {
        sum += bytes[i];
    }
    return (uint8_t)sum;
}

static size_t encode(const struct query *query, uint8_t frame[FRAME_MAX])
{
    uint8_t body[FRAME_MAX];
    struct wire inner = wire_begin(body);
    struct wire wire = wire_begin(frame);

    wire_put_message(&inner, query);
    if (inner.size == 0 || inner.size - 1 + ENVELOPE_SIZE > FRAME_MAX) {
        return 0;
    }
    const struct bytes data = {body + 1, (uint8_t)(inner.size - 1)};

    wire_put(&wire, START);
    wire_put(&wire, body[0]);
    wire_put(&wire, query->broadcast ? BROADCAST_ID : query->id);
    wire_put(&wire, data.size);
    wire_put_bytes(&wire, data);
    wire_put(&wire, sum_of(frame + 1, wire.size - 1));
    return wire_finish(&wire);
}

/* A real display acknowledged a tiling record that it had not taken, and gave other values. A
 * single value may rightly come back under another code. */
static bool alters_record(const struct query *query, const struct record *values)
{
    return query->message->record_size > 0 &&
           (values->size < query->data.size ||
            memcmp(values->at, query->data.at, query->data.size) != 0);
}

static enum verdict judge(const struct query *query, const uint8_t *frame, struct reply *reply)
{
    const size_t value_count = (size_t)frame[AT_LENGTH] - LENGTH_MIN;

    if (reply->id != query->id || frame[AT_COMMAND] != query_first_byte(query)) {
        return VERDICT_UNRELATED;
    }
    if (frame[AT_STATUS] == NAK) {
        reply->code = (int16_t)(value_count > 0 ? frame[AT_VALUES] : NO_CODE);
        reply->refusal = REFUSAL_UNEXPLAINED;
        return VERDICT_REFUSED;
    }
    record_from_bytes(&reply->data, frame + AT_VALUES, value_count);
    if (alters_record(query, &reply->data)) {
        reply->refusal = REFUSAL_CANCELLED;
        return VERDICT_REFUSED;
    }
    return VERDICT_OK;
}

static enum verdict decode(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply)
{
    if (!wire_may_start_with(bytes, size, header)) {
        return VERDICT_NOISE;
    }
    if (size <= AT_STATUS) {
        return VERDICT_INCOMPLETE;
    }
    const size_t length = bytes[AT_LENGTH];
    if (length < LENGTH_MIN || length > LENGTH_MAX ||
        (bytes[AT_STATUS] != ACK && bytes[AT_STATUS] != NAK)) {
        return VERDICT_NOISE;
    }
    reply->frame_size = length + ENVELOPE_SIZE;
    if (size < reply->frame_size) {
        return VERDICT_INCOMPLETE;
    }
    if (sum_of(bytes + 1, reply->frame_size - 2) != bytes[reply->frame_size - 1]) {
        return VERDICT_NOISE;
    }
    reply->id = bytes[AT_ID];
    return judge(query, bytes, reply);
}

const struct codec codec_mdc = {
    .name = "Samsung MDC",
    .receipt = RECEIPT_STATUS,
    .has_checksum = true,
    .login = LOGIN_SECURED_MDC,
    .probe = &(const struct message){.code = BYTES(0x11)},
    .encode = encode,
    .decode = decode,
};
