#include "codecs/values/word_field.h"

#include "codecs/framings/wire.h"
#include "codecs/values/unlisted.h"

#include <ctype.h>
#include <string.h>

enum {
    NUMBER_MAX = 1000000000
};

struct bytes word_field_part(const struct field *field, const struct record *report)
{
    const struct bytes word = field->word > 0 ? bytes_word(record_bytes(report), field->word, " ,")
                                              : record_bytes(report);

    if (field->first_character == 0) {
        return word;
    }
    if (field->last_character > word.size) {
        return (struct bytes){word.at, 0};
    }
    return bytes_trimmed(
        (struct bytes){word.at + field->first_character - 1,
                       (uint8_t)(field->last_character - field->first_character + 1)});
}

/* A measurement may have decimals, which are dropped. */
static bool read_number(struct bytes text, int base, int32_t *number)
{
    const size_t first = text.at[0] == '-' || text.at[0] == '+';
    int64_t size = 0;
    size_t at = first;

    for (; at < text.size && (text.at[at] != '.' || at == first); at++) {
        const int digit = wire_hex_digit(text.at[at]);

        size = size * base + digit;
        if (digit < 0 || digit >= base || size > NUMBER_MAX) {
            return false;
        }
    }
    for (size_t decimal = at + 1; decimal < text.size; decimal++) {
        if (!isdigit(text.at[decimal])) {
            return false;
        }
    }
    *number = (int32_t)(text.at[0] == '-' ? -size : size);
    return at > first;
}

static struct bytes without_zeros(struct bytes word, size_t least_size)
{
    while (word.size > least_size && word.at[0] == '0') {
        word = (struct bytes){word.at + 1, (uint8_t)(word.size - 1)};
    }
    return word;
}

/* One display answers 1 to one read and 0001 to the next. But 0 for 00 may be a cut 01. */
static bool is_word(struct bytes text, const char *word)
{
    const struct bytes listed =
        bytes_trimmed((struct bytes){(const uint8_t *)word, (uint8_t)strlen(word)});

    text = without_zeros(text, listed.size);
    return text.size == listed.size &&
           strncasecmp((const char *)text.at, (const char *)listed.at, text.size) == 0;
}

bool word_field_read(const struct property *property, const struct record *report, int32_t *code)
{
    const struct bytes text = word_field_part(&property->field, report);

    if (text.size == 0) {
        return false;
    }
    if (property->type == TYPE_NUMBER) {
        return read_number(text, property->field.in_hex ? 16 : 10, code);
    }
    for (const struct option_code *option = property->options; option->name != NULL; option++) {
        if (is_word(text, option->word)) {
            *code = option->code;
            return true;
        }
    }
    for (size_t i = 0; i < text.size; i++) {
        if (!isprint(text.at[i])) {
            return false;
        }
    }
    *code = unlisted_code(without_zeros(text, 1));
    return true;
}

static void put_padded(struct record *data, const char *word, size_t size, size_t width)
{
    while (data->size + size < width) {
        data->at[data->size++] = '0';
    }
    for (size_t i = 0; i < size && data->size < RECORD_MAX; i++) {
        data->at[data->size++] = (uint8_t)word[i];
    }
}

/* Not by snprintf(), whose 2 KiB of stack would cost each worker a further page. */
static void put_number(struct record *data, const struct field *field, int32_t number)
{
    const uint32_t base = field->in_hex ? 16 : 10;
    uint32_t rest = (uint32_t)number;
    char digits[sizeof("4294967295")];
    size_t first = sizeof(digits);

    if (number < 0 && !field->in_hex) {
        data->at[data->size++] = '-';
        rest = 0 - rest;
    }
    do {
        digits[--first] = "0123456789ABCDEF"[rest % base];
        rest /= base;
    } while (rest > 0);
    put_padded(data, digits + first, sizeof(digits) - first, field->digits);
}

void word_field_write(const struct property *property, int32_t number, struct record *data)
{
    data->size = 0;
    if (property->type == TYPE_NUMBER) {
        put_number(data, &property->field, (number - property->offset) / property_scale(property));
        return;
    }
    const struct option_code *option = option_by_code(property->options, number);
    const char *word = option->sent_word != NULL ? option->sent_word : option->word;

    put_padded(data, word, strlen(word), property->field.digits);
}
