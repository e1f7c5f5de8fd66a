/*
 * LG's text protocol (49SH7DB owner's manual, page 68).
 *
 *   request    c1 c2 SP id SP data [SP data]... CR     sv 01 02 ff
 *   accepted   c2 SP id SP OK data... x                v 01 OK0201x
 *   refused    c2 SP id SP NG data... x                v 01 NGffx
 *
 * id and data are hex, and data ff asks for the value. A command's code is its two letters and
 * any sub-command. There is no checksum and a reply repeats only c2, so every character and the
 * size of the data are checked. c2 can itself be x, so a reply is read from the front.
 */
#include "codecs/framings/wire.h"

#include <ctype.h>
#include <string.h>

enum {
    LETTERS = 2,
    BROADCAST_ID = 0x00,
    ASK = 0xFF,
    END = 'x',
    AT_ID = 2,
    ID_DIGITS_MAX = 4,
    NUMBER_DIGITS_MAX = 8,
    TEXT_MAX = RECORD_MAX,
};

/* A reply, taken apart. */
struct answer {
    uint8_t letter;
    uint32_t id;
    bool accepted;
    struct bytes text;
};

static void put_pairs(struct wire *wire, struct bytes bytes)
{
    static const uint8_t digits[] = "0123456789abcdef";

    for (size_t i = 0; i < bytes.size; i++) {
        wire_put(wire, ' ');
        wire_put(wire, digits[bytes.at[i] >> 4]);
        wire_put(wire, digits[bytes.at[i] & 0x0F]);
    }
}

static struct bytes after_letters(struct bytes body)
{
    return (struct bytes){body.at + LETTERS, (uint8_t)(body.size - LETTERS)};
}

/* Two letters, and at least one word of data after a space. */
static bool is_sound_raw(const struct record *text)
{
    return text->size > LETTERS + 1 && islower(text->at[0]) && islower(text->at[1]) &&
           text->at[LETTERS] == ' ';
}

static size_t encode(const struct query *query, uint8_t frame[FRAME_MAX])
{
    static const uint8_t ask = ASK;
    const struct message *message = query->message;
    const struct bytes start = message->raw ? record_bytes(&query->data) : message->code;
    const uint8_t id = query->broadcast ? BROADCAST_ID : query->id;
    struct wire wire = wire_begin(frame);

    if (message->raw && !is_sound_raw(&query->data)) {
        return 0;
    }
    wire_put_bytes(&wire, (struct bytes){start.at, LETTERS});
    put_pairs(&wire, (struct bytes){&id, 1});
    if (message->raw) {
        wire_put_bytes(&wire, after_letters(start));
    } else {
        put_pairs(&wire, after_letters(start));
        put_pairs(&wire, message->writes ? record_bytes(&query->data) : (struct bytes){&ask, 1});
        put_pairs(&wire, message->tail);
    }
    wire_put(&wire, WIRE_CR);
    return wire_finish(&wire);
}

/* Returns how many of the leading bytes are hex digits, up to limit. */
static size_t read_hex(const uint8_t *text, size_t limit, uint32_t *number)
{
    size_t count = 0;

    for (*number = 0; count < limit && wire_hex_digit(text[count]) >= 0; count++) {
        *number = *number << 4 | (uint32_t)wire_hex_digit(text[count]);
    }
    return count;
}

/* Spaces may only pad the end. One elsewhere shows a cut reply that runs into the next. */
static enum verdict find_end(const uint8_t *bytes, size_t size, struct bytes *text)
{
    for (size_t at = 0; at < size; at++) {
        if (bytes[at] == END) {
            *text = (struct bytes){bytes, (uint8_t)at};
            return VERDICT_OK;
        }
        if (at == TEXT_MAX || !isprint(bytes[at]) ||
            (at > 0 && bytes[at - 1] == ' ' && bytes[at] != ' ')) {
            return VERDICT_NOISE;
        }
    }
    return VERDICT_INCOMPLETE;
}

/* VERDICT_OK here means only that the frame is sound. */
static enum verdict read_envelope(const uint8_t *bytes, size_t size, struct answer *answer)
{
    static const struct bytes ok = ASCII(" OK");
    static const struct bytes ng = ASCII(" NG");

    if (!islower(bytes[0]) || (size > 1 && bytes[1] != ' ')) {
        return VERDICT_NOISE;
    }
    if (size <= AT_ID) {
        return VERDICT_INCOMPLETE;
    }
    const size_t room = size - AT_ID;
    const size_t digits =
        read_hex(bytes + AT_ID, room < ID_DIGITS_MAX ? room : ID_DIGITS_MAX, &answer->id);
    const uint8_t *status = bytes + AT_ID + digits;
    const size_t rest = room - digits;

    answer->letter = bytes[0];
    answer->accepted = wire_may_start_with(status, rest, ok);
    if (digits == 0 || answer->id > UINT8_MAX ||
        (!answer->accepted && !wire_may_start_with(status, rest, ng))) {
        return VERDICT_NOISE;
    }
    return rest <= ok.size ? VERDICT_INCOMPLETE
                           : find_end(status + ok.size, rest - ok.size, &answer->text);
}

static bool read_number(struct bytes text, struct record *data)
{
    uint32_t number = 0;

    if (text.size == 0 || text.size > NUMBER_DIGITS_MAX ||
        read_hex(text.at, text.size, &number) != text.size) {
        return false;
    }
    *data = (struct record){4,
                            {(uint8_t)(number >> 24), (uint8_t)(number >> 16),
                             (uint8_t)(number >> 8), (uint8_t)number}};
    return true;
}

/* The pairs begin with the sub-command. Those of a write then repeat what was sent. */
static bool read_pairs(const struct query *query, struct bytes text, struct record *data)
{
    const struct message *message = query->message;
    const struct bytes sub = after_letters(message->code);
    const struct bytes sent = query_written_value(query);
    struct record pairs;

    if (!record_from_hex(&pairs, text.at, text.size) || pairs.size <= sub.size ||
        memcmp(pairs.at, sub.at, sub.size) != 0) {
        return false;
    }
    record_from_bytes(data, pairs.at + sub.size, (size_t)pairs.size - sub.size);
    if (message->writes) {
        return data->size == sent.size && wire_may_start_with(data->at, data->size, sent);
    }
    return message->report_size == 0 || data->size == message->report_size;
}

/* False if the text cannot answer this query. */
static bool read_data(const struct query *query, struct bytes text, struct record *data)
{
    if (query->message->raw || query->message->coding == CODING_TEXT) {
        record_from_bytes(data, text.at, text.size);
        return true;
    }
    return query->message->coding == CODING_HEX_NUMBER ? read_number(text, data)
                                                       : read_pairs(query, text, data);
}

static enum verdict decode(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply)
{
    const struct message *message = query->message;
    struct answer answer;
    const enum verdict envelope = read_envelope(bytes, size, &answer);

    if (envelope != VERDICT_OK) {
        return envelope;
    }
    reply->frame_size = (size_t)(answer.text.at - bytes) + answer.text.size + 1;
    /* Some answer as ID 00 in standby, which on a chain could be any of them. */
    reply->id = answer.id == BROADCAST_ID && query->is_alone ? query->id : (uint8_t)answer.id;
    if (reply->id != query->id ||
        answer.letter != (message->raw ? query->data.at : message->code.at)[1]) {
        return VERDICT_UNRELATED;
    }
    if (!answer.accepted) {
        reply->refusal = REFUSAL_UNEXPLAINED;
        return VERDICT_REFUSED;
    }
    return read_data(query, answer.text, &reply->data) ? VERDICT_OK : VERDICT_UNRELATED;
}

const struct codec codec_lg = {
    .name = "LG",
    .receipt = RECEIPT_STATUS,
    .is_text = true,
    .probe = &(const struct message){.code = ASCII("ka"), .report_size = 1},
    .encode = encode,
    .decode = decode,
};
