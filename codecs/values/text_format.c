#include "codecs/values/text_format.h"

#include "codecs/framings/wire.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* No manual says what text is padded with. */
static bool is_padding(uint8_t byte)
{
    return byte == 0x00 || byte == 0xFF || byte == ' ';
}

static bool read_ascii(const struct record *record, char text[VALUE_TEXT_SIZE])
{
    size_t first = 0;
    size_t end = record->size;
    size_t size = 0;

    while (end > 0 && is_padding(record->at[end - 1])) {
        end--;
    }
    while (first < end && is_padding(record->at[first])) {
        first++;
    }
    for (; first < end; first++) {
        text[size++] = (char)(isprint(record->at[first]) ? record->at[first] : '?');
    }
    text[size] = '\0';
    return true;
}

static bool read_hex_pairs(const struct record *record, char text[VALUE_TEXT_SIZE])
{
    struct record decoded;

    return read_ascii(record_from_hex(&decoded, record->at, record->size) ? &decoded : record,
                      text);
}

bool text_is_hex_pairs(const struct record *record)
{
    struct record decoded;

    if (!record_from_hex(&decoded, record->at, record->size)) {
        return false;
    }
    while (decoded.size > 0 && decoded.at[decoded.size - 1] == 0x00) {
        decoded.size--;
    }
    for (size_t i = 0; i < decoded.size; i++) {
        if (!isprint(decoded.at[i])) {
            return false;
        }
    }
    return decoded.size > 0;
}

static bool read_either(const struct record *record, char text[VALUE_TEXT_SIZE])
{
    return (text_is_hex_pairs(record) ? read_hex_pairs : read_ascii)(record, text);
}

static bool read_tag(const struct record *record, char text[VALUE_TEXT_SIZE])
{
    return (record->size == 2 * TAG_SIZE ? read_hex_pairs : read_ascii)(record, text);
}

static bool parse_tag(const char *given, char text[VALUE_TEXT_SIZE])
{
    const size_t size = strlen(given);

    for (size_t i = 0; i < size; i++) {
        if (!isprint((uint8_t)given[i])) {
            return false;
        }
    }
    snprintf(text, VALUE_TEXT_SIZE, "%s", given);
    return size <= TAG_SIZE;
}

/* The size of the report shows which form the display uses. Padding leaves no old tail. */
static bool write_tag(const char *text, struct record *record)
{
    char padded[VALUE_TEXT_SIZE];
    uint8_t written[FRAME_MAX];
    struct wire wire = wire_begin(written);

    if (record->size != TAG_SIZE && record->size != 2 * TAG_SIZE) {
        return false;
    }
    snprintf(padded, sizeof(padded), "%-*s", TAG_SIZE, text);
    (record->size == TAG_SIZE ? wire_put_bytes : wire_put_hex)(
        &wire, (struct bytes){(const uint8_t *)padded, TAG_SIZE});
    record_from_bytes(record, written, wire.size);
    return true;
}

static bool read_version(const struct record *record, char text[VALUE_TEXT_SIZE])
{
    if (record->size < 2) {
        return false;
    }
    const uint8_t *version = record->at + record->size - 2;
    snprintf(text, VALUE_TEXT_SIZE, "%d.%02d", version[0], version[1]);
    return true;
}

const struct text_format text_ascii = {.read = read_ascii};
const struct text_format text_hex_pairs = {.read = read_hex_pairs};
const struct text_format text_ascii_or_hex_pairs = {.read = read_either};
const struct text_format text_version = {.read = read_version};

const struct text_format text_tag = {
    .read = read_tag,
    .help = "up to 32 printable ASCII characters",
    .parse = parse_tag,
    .write = write_tag,
};
