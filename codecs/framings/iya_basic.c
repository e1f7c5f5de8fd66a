/*
 * iiyama's basic commands (iiyama serial control specification, 4.1). All of it is ASCII.
 *
 *   1048 function data CR
 *
 * A write is answered by its echo, a read by its function and the data. There is no ID, no
 * checksum and no refusal.
 */
#include "codecs/framings/wire.h"

#include <stdio.h>

enum {
    CODE_DATA_MAX = 2,    /* r1 */
    DECIMAL_DATA_MAX = 6, /* + 125, with room for another space */
    DIGITS_MAX = 3,
};

static size_t encode(const struct query *query, uint8_t frame[FRAME_MAX])
{
    static const struct bytes address = ASCII("1048");
    struct wire wire = wire_begin(frame);

    wire_put_bytes(&wire, address);
    if (query->message->coding == CODING_DECIMAL && query->data.size == 2) {
        char digits[sizeof("65535")];
        const int size =
            snprintf(digits, sizeof(digits), "%03d", query->data.at[0] << 8 | query->data.at[1]);

        wire_put_bytes(&wire, query->message->code);
        wire_put_bytes(&wire, (struct bytes){(const uint8_t *)digits, (uint8_t)size});
    } else {
        wire_put_message(&wire, query);
    }
    wire_put(&wire, WIRE_CR);
    return wire.size > address.size + 1U ? wire_finish(&wire) : 0;
}

/* The manual prints a temperature both as "+25" and as "+ 25". */
static bool read_decimal(const uint8_t *text, size_t size, struct record *record)
{
    const bool negative = text[0] == '-';
    size_t at = negative || text[0] == '+' ? 1 : 0;
    int number = 0;

    while (at < size && text[at] == ' ') {
        at++;
    }
    if (at == size || size - at > DIGITS_MAX) {
        return false;
    }
    for (; at < size; at++) {
        if (text[at] < '0' || text[at] > '9') {
            return false;
        }
        number = number * 10 + (text[at] - '0');
    }
    const uint16_t word = (uint16_t)(negative ? -number : number);
    *record = (struct record){2, {(uint8_t)(word >> 8), (uint8_t)word}};
    return true;
}

static enum verdict decode(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply)
{
    const bool decimal = query->message->coding == CODING_DECIMAL;
    const size_t report_max = decimal || query->message->raw ? DECIMAL_DATA_MAX : CODE_DATA_MAX;
    const size_t data_max = query_accepts_report(query) ? report_max : 0;
    uint8_t request[FRAME_MAX];

    /* Either kind of answer begins as the request does. */
    const size_t data_at = encode(query, request) - 1;
    if (!wire_may_start_with(bytes, size, (struct bytes){request, (uint8_t)data_at})) {
        return VERDICT_NOISE;
    }
    size_t end = data_at;
    for (; end < size && bytes[end] != WIRE_CR; end++) {
        if (end - data_at == data_max) {
            return VERDICT_NOISE;
        }
    }
    if (end >= size) {
        return VERDICT_INCOMPLETE;
    }
    reply->frame_size = end + 1;
    if (end == data_at) {
        return query->message->writes ? VERDICT_OK : VERDICT_UNRELATED;
    }
    if (decimal) {
        return read_decimal(bytes + data_at, end - data_at, &reply->data) ? VERDICT_OK
                                                                          : VERDICT_NOISE;
    }
    record_from_bytes(&reply->data, bytes + data_at, end - data_at);
    return VERDICT_OK;
}

const struct codec codec_iya_basic = {
    .name = "iiyama basic",
    .receipt = RECEIPT_ECHO,
    .is_text = true,
    .probe = &(const struct message){.code = ASCII("vP")},
    .encode = encode,
    .decode = decode,
};
