#include "codecs/values/pjlink_reports.h"

#include "codecs/framings/wire.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum {
    DIGITS_MAX = 5
};

static struct bytes word_at(const struct record *report, size_t place)
{
    return bytes_word(record_bytes(report), place, " ");
}

static bool read_number(struct bytes word, int32_t *number)
{
    if (word.size == 0 || word.size > DIGITS_MAX) {
        return false;
    }
    *number = 0;
    for (size_t i = 0; i < word.size; i++) {
        if (!isdigit(word.at[i])) {
            return false;
        }
        *number = *number * 10 + (word.at[i] - '0');
    }
    return true;
}

static bool read_input(struct bytes word, int32_t *code)
{
    if (word.size != 2 || !isdigit(word.at[0]) || !isalnum(word.at[1])) {
        return false;
    }
    *code = isdigit(word.at[1]) ? wire_hex_pair(word.at)
                                : PJLINK_LETTER_CODE(word.at[0] - '0', toupper(word.at[1]));
    return true;
}

bool pjlink_read_input(const struct record *report, int32_t *code)
{
    return read_input(record_bytes(report), code);
}

bool pjlink_read_listed_input(const struct record *report, size_t place, int32_t *code)
{
    uint8_t pair[2] = {0};
    size_t seen = 0;

    for (size_t i = 0; i < report->size && seen < 2 * place + 2; i++) {
        if (report->at[i] != ' ') {
            pair[seen++ % 2] = report->at[i];
        }
    }
    return seen == 2 * place + 2 && read_input((struct bytes){pair, 2}, code);
}

/* Optoma answers "Class 1", and BenQ "Version1". */
bool pjlink_read_class(const struct record *report, int32_t *code)
{
    for (size_t i = 0; i < report->size; i++) {
        if (isdigit(report->at[i])) {
            *code = report->at[i] - '0';
            return true;
        }
    }
    *code = 1;
    return true;
}

static bool is_only(const struct record *report, uint8_t character)
{
    return report->size == 1 && report->at[0] == character;
}

/* The first number from *at on. */
static bool take_number(const struct record *report, size_t *at, int32_t *number)
{
    while (*at < report->size && !isdigit(report->at[*at])) {
        ++*at;
    }
    const size_t start = *at;
    while (*at < report->size && isdigit(report->at[*at])) {
        ++*at;
    }
    return read_number((struct bytes){report->at + start, (uint8_t)(*at - start)}, number);
}

/* Makers spell it freely: 1280x800, 1280 x 800, 1920*1080@60Hz. */
static bool read_resolution(const struct record *report, char text[VALUE_TEXT_SIZE])
{
    size_t at = 0;
    int32_t width = 0;
    int32_t height = 0;

    if (is_only(report, '-') || is_only(report, '*')) {
        snprintf(text, VALUE_TEXT_SIZE, "%s", is_only(report, '-') ? "none" : "unknown");
        return true;
    }
    if (!take_number(report, &at, &width)) {
        return false;
    }
    while (at < report->size && report->at[at] == ' ') {
        at++;
    }
    if (at == report->size || (tolower(report->at[at]) != 'x' && report->at[at] != '*') ||
        !take_number(report, &at, &height)) {
        return false;
    }
    snprintf(text, VALUE_TEXT_SIZE, width > 0 ? "%dx%d" : "none", (int)width, (int)height);
    return true;
}

bool pjlink_read_signal(const struct record *report, int32_t *code)
{
    char resolution[VALUE_TEXT_SIZE];
    const bool known = read_resolution(report, resolution);

    *code = known && strcmp(resolution, "none") != 0;
    return known;
}

bool pjlink_read_hours(const struct record *report, int32_t *code)
{
    return read_number(word_at(report, 1), code);
}

bool pjlink_read_lit(const struct record *report, int32_t *code)
{
    return read_number(word_at(report, 2), code);
}

bool pjlink_read_hours_2(const struct record *report, int32_t *code)
{
    return read_number(word_at(report, 3), code);
}

bool pjlink_read_hours_3(const struct record *report, int32_t *code)
{
    return read_number(word_at(report, 5), code);
}

bool pjlink_read_hours_4(const struct record *report, int32_t *code)
{
    return read_number(word_at(report, 7), code);
}

/* The size of the printable UTF-8 character at the start of bytes, or 0 if there is none. */
static size_t character_size(const uint8_t *bytes, size_t size)
{
    static const uint32_t least[] = {0, 0x20, 0xA0, 0x800, 0x10000};
    const size_t width = bytes[0] < 0x80 ? 1 : bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t code = width == 1 ? bytes[0] : bytes[0] & (0xFFU >> width);

    if (width > size || (bytes[0] & 0xC0) == 0x80) {
        return 0;
    }
    for (size_t i = 1; i < width; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    const bool is_reserved = code == 0x7F || (code >= 0xD800 && code <= 0xDFFF) ||
                             (code >= 0xFDD0 && code <= 0xFDEF) || (code & 0xFFFE) == 0xFFFE;
    return code < least[width] || code > 0x10FFFF || is_reserved ? 0 : width;
}

static bool read_text(const struct record *report, char text[VALUE_TEXT_SIZE])
{
    size_t used = 0;

    for (size_t at = (size_t)(word_at(report, 1).at - report->at); at < report->size;) {
        const size_t size = character_size(report->at + at, report->size - at);
        const size_t taken = size > 0 ? size : 1;

        memcpy(text + used, size > 0 ? report->at + at : (const uint8_t *)"?", taken);
        used += taken;
        at += taken;
    }
    text[used] = '\0';
    return true;
}

const struct text_format pjlink_text = {.read = read_text};
const struct text_format pjlink_resolution = {.read = read_resolution};
