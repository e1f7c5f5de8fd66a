#include "sim/buffer.h"

#include <assert.h>
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void sim_put(struct sim_buffer *buffer, const void *bytes, size_t size)
{
    assert(size <= sizeof buffer->bytes - buffer->size);
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
}

void sim_put_byte(struct sim_buffer *buffer, int byte)
{
    sim_put(buffer, &(uint8_t){(uint8_t)byte}, 1);
}

void sim_put_text(struct sim_buffer *buffer, const char *format, ...)
{
    char text[SIM_BUFFER_CAPACITY];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    sim_put(buffer, text, strlen(text));
}

void sim_cut(struct sim_buffer *buffer, size_t size)
{
    if (buffer->size > size) {
        buffer->size = size;
    }
}

uint8_t sim_xor(const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;

    for (size_t i = 0; i < size; i++) {
        sum ^= bytes[i];
    }
    return sum;
}

int sim_hex_value(const uint8_t *digits, size_t count)
{
    int value = 0;

    for (size_t i = 0; i < count; i++) {
        if (!isxdigit(digits[i]) || islower(digits[i])) {
            return -1;
        }
        value = value * 16 + (isdigit(digits[i]) ? digits[i] - '0' : digits[i] - 'A' + 10);
    }
    return value;
}

bool sim_put_parsed_hex(struct sim_buffer *buffer, const char *text)
{
    while (*(text += strspn(text, " ")) != '\0') {
        const uint8_t digits[] = {(uint8_t)toupper((uint8_t)text[0]),
                                  (uint8_t)toupper((uint8_t)text[1])};
        const int byte = sim_hex_value(digits, sizeof digits);

        if (byte < 0 || buffer->size == sizeof buffer->bytes) {
            return false;
        }
        sim_put_byte(buffer, byte);
        text += sizeof digits;
    }
    return true;
}
