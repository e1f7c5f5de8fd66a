#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static bool is_continuation(char byte)
{
    return ((uint8_t)byte & 0xC0) == 0x80;
}

/* Returns the size of the character at the start of bytes, or 0 if it is malformed. */
static size_t decode(const char *bytes, size_t size, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t)bytes[0];

    if (lead < 0x80) {
        *code = lead;
        return 1;
    }
    const size_t width = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || width > size) {
        return 0;
    }
    *code = lead & (0x7FU >> width);
    for (size_t i = 1; i < width; i++) {
        if (!is_continuation(bytes[i])) {
            return 0;
        }
        *code = *code << 6 | ((uint8_t)bytes[i] & 0x3FU);
    }
    const bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < least[width] || *code > 0x10FFFF || surrogate ? 0 : width;
}

bool text_is_utf8(const char *bytes, size_t size)
{
    for (size_t at = 0; at < size;) {
        uint32_t code = 0;
        const size_t width = decode(bytes + at, size - at, &code);
        if (width == 0 || code == 0) {
            return false;
        }
        at += width;
    }
    return true;
}

static bool is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code <= 0x9F);
}

bool text_is_plain(const char *text)
{
    const size_t size = strlen(text);

    for (size_t at = 0; at < size;) {
        uint32_t code = 0;
        const size_t width = decode(text + at, size - at, &code);
        if (width == 0 || is_control(code) || (code >= 0xFDD0 && code <= 0xFDEF) ||
            (code & 0xFFFE) == 0xFFFE) {
            return false;
        }
        at += width;
    }
    return true;
}

void text_sanitise(char *text)
{
    const size_t size = strlen(text);
    size_t kept = 0;

    for (size_t at = 0; at < size;) {
        uint32_t code = 0;
        const size_t width = decode(text + at, size - at, &code);
        if (width == 0 || is_control(code)) {
            text[kept++] = '?';
        } else {
            memmove(text + kept, text + at, width);
            kept += width;
        }
        at += width > 0 ? width : 1;
    }
    text[kept] = '\0';
}

bool text_equal(const char *a, const char *b)
{
    return a == NULL || b == NULL ? a == b : strcmp(a, b) == 0;
}

void text_copy(char *to, size_t capacity, const char *from)
{
    size_t size = strnlen(from, capacity - 1);

    while (size > 0 && is_continuation(from[size])) {
        size--;
    }
    memcpy(to, from, size);
    to[size] = '\0';
}

char *text_lower(char *text)
{
    for (char *at = text; *at != '\0'; at++) {
        *at = (char)tolower((unsigned char)*at);
    }
    return text;
}

char *text_trim_end(char *text)
{
    for (size_t size = text != NULL ? strlen(text) : 0;
         size > 0 && strchr(" \t\r\n", text[size - 1]) != NULL; size--) {
        text[size - 1] = '\0';
    }
    return text;
}

void text_hex(char *to, size_t capacity, const uint8_t *bytes, size_t size)
{
    size_t used = 0;

    to[0] = '\0';
    for (size_t i = 0; i < size && used + sizeof(" 00") <= capacity; i++) {
        used += (size_t)snprintf(to + used, capacity - used, i == 0 ? "%02X" : " %02X", bytes[i]);
    }
}

uint64_t text_hash(uint64_t hash, const char *text)
{
    for (; *text != '\0'; text++) {
        hash = (hash ^ (uint8_t)*text) * UINT64_C(0x100000001b3);
    }
    return hash;
}
