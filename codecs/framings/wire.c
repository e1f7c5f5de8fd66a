#include "codecs/framings/wire.h"

#include <string.h>

struct wire wire_begin(uint8_t frame[FRAME_MAX])
{
    struct wire wire = {0};

    wire.frame = frame;
    return wire;
}

void wire_put(struct wire *wire, uint8_t byte)
{
    if (wire->size < FRAME_MAX) {
        wire->frame[wire->size] = byte;
    }
    wire->size++;
}

void wire_put_bytes(struct wire *wire, struct bytes bytes)
{
    for (size_t i = 0; i < bytes.size; i++) {
        wire_put(wire, bytes.at[i]);
    }
}

void wire_put_hex(struct wire *wire, struct bytes bytes)
{
    static const uint8_t digits[] = "0123456789ABCDEF";

    for (size_t i = 0; i < bytes.size; i++) {
        wire_put(wire, digits[bytes.at[i] >> 4]);
        wire_put(wire, digits[bytes.at[i] & 0x0F]);
    }
}

void wire_put_message(struct wire *wire, const struct query *query)
{
    wire_put_bytes(wire, query->message->code);
    wire_put_bytes(wire, record_bytes(&query->data));
    wire_put_bytes(wire, query->message->tail);
}

void wire_put_xor(struct wire *wire, size_t first)
{
    const size_t written = wire->size < FRAME_MAX ? wire->size : FRAME_MAX;

    wire_put(wire, wire_xor(wire->frame + first, written - first));
}

size_t wire_finish(const struct wire *wire)
{
    return wire->size <= FRAME_MAX ? wire->size : 0;
}

uint8_t wire_xor(const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;

    for (size_t i = 0; i < size; i++) {
        sum ^= bytes[i];
    }
    return sum;
}

bool wire_may_start_with(const uint8_t *bytes, size_t size, struct bytes prefix)
{
    for (size_t i = 0; i < size && i < prefix.size; i++) {
        if (bytes[i] != prefix.at[i]) {
            return false;
        }
    }
    return true;
}

int wire_hex_digit(uint8_t digit)
{
    if (digit >= '0' && digit <= '9') {
        return digit - '0';
    }
    const int lower = digit | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

int wire_hex_pair(const uint8_t digits[2])
{
    const int high = wire_hex_digit(digits[0]);
    const int low = wire_hex_digit(digits[1]);

    return high < 0 || low < 0 ? -1 : high * 16 + low;
}

bool record_from_hex(struct record *record, const uint8_t *text, size_t size)
{
    if (size % 2 != 0 || size / 2 > RECORD_MAX) {
        return false;
    }
    record->size = 0;
    for (size_t at = 0; at < size; at += 2) {
        const int byte = wire_hex_pair(text + at);
        if (byte < 0) {
            return false;
        }
        record->at[record->size++] = (uint8_t)byte;
    }
    return true;
}

void record_from_bytes(struct record *record, const uint8_t *bytes, size_t size)
{
    record->size = (uint8_t)(size < RECORD_MAX ? size : RECORD_MAX);
    memcpy(record->at, bytes, record->size);
}

struct bytes record_bytes(const struct record *record)
{
    return (struct bytes){record->at, record->size};
}

static bool is_padding(uint8_t byte)
{
    return byte == ' ' || byte == '\r' || byte == '\n' || byte == '\0';
}

struct bytes bytes_trimmed(struct bytes text)
{
    while (text.size > 0 && is_padding(text.at[text.size - 1])) {
        text.size--;
    }
    for (; text.size > 0 && is_padding(text.at[0]); text.size--) {
        text.at++;
    }
    return text;
}

static bool is_among(uint8_t byte, const char *characters)
{
    return byte != '\0' && strchr(characters, byte) != NULL;
}

struct bytes bytes_word(struct bytes text, size_t place, const char *separators)
{
    size_t start = 0;
    size_t end = 0;

    for (size_t i = 0; i < place; i++) {
        for (start = end; start < text.size && is_among(text.at[start], separators); start++) {
        }
        for (end = start; end < text.size && !is_among(text.at[end], separators); end++) {
        }
    }
    return (struct bytes){text.at + start, (uint8_t)(end - start)};
}

uint8_t query_first_byte(const struct query *query)
{
    return query->message->code.size > 0 ? query->message->code.at[0] : query->data.at[0];
}

struct bytes query_written_value(const struct query *query)
{
    return query->data.size > 0 ? record_bytes(&query->data) : query->message->tail;
}

bool query_accepts_report(const struct query *query)
{
    return query->message->raw || !query->message->writes;
}
