#include "codecs/values/unlisted.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PREFIX "unknown_"

/* The numbers come first, then the whole words, then those that were cut. */
enum {
    DIGITS_MAX = 9,
    LETTERS_MAX = 5,
    FIRST_WORD = 1000000000,
    FIRST_CUT_WORD = FIRST_WORD + 100000000,
};

/* Place 0 stands for no character. */
static const char alphabet[] = " _0123456789abcdefghijklmnopqrstuvwxyz";
static const int32_t radix = sizeof(alphabet) - 1;

int32_t unlisted_code(struct bytes word)
{
    int32_t packed = 0;
    size_t at = 0;

    for (; at < word.size && at < DIGITS_MAX && isdigit(word.at[at]); at++) {
        packed = packed * 10 + (word.at[at] - '0');
    }
    if (at == word.size) {
        return -1 - packed;
    }
    packed = 0;
    for (at = word.size < LETTERS_MAX ? word.size : LETTERS_MAX; at-- > 0;) {
        const int letter = isalnum(word.at[at]) ? tolower(word.at[at]) : '_';

        packed = packed * radix + (int32_t)(strchr(alphabet, letter) - alphabet);
    }
    return -1 - packed - (word.size > LETTERS_MAX ? FIRST_CUT_WORD : FIRST_WORD);
}

void unlisted_format(int32_t code, char *text, size_t size)
{
    const int32_t packed = code < 0 ? -1 - code : 0;
    const bool is_cut = packed >= FIRST_CUT_WORD;
    char word[LETTERS_MAX + 1] = "";

    if (packed < FIRST_WORD) {
        snprintf(text, size, code < 0 ? PREFIX "%" PRIu32 : PREFIX "0x%02" PRIx32,
                 (uint32_t)(code < 0 ? packed : code));
        return;
    }
    int32_t letters = packed - (is_cut ? FIRST_CUT_WORD : FIRST_WORD);
    for (size_t at = 0; at < LETTERS_MAX && letters > 0; at++, letters /= radix) {
        word[at] = alphabet[letters % radix];
    }
    snprintf(text, size, PREFIX "%s%s", word, is_cut ? "..." : "");
}

bool unlisted_parse(const char *text, int32_t *code)
{
    const size_t size = strnlen(text, RECORD_MAX);
    char again[RECORD_MAX];

    if (size <= strlen(PREFIX) || strncmp(text, PREFIX, strlen(PREFIX)) != 0) {
        return false;
    }
    const char *word = text + strlen(PREFIX);

    *code = strncmp(word, "0x", 2) == 0
                ? (int32_t)(strtoul(word, NULL, 16) & INT32_MAX)
                : unlisted_code(
                      (struct bytes){(const uint8_t *)word, (uint8_t)(size - strlen(PREFIX))});
    unlisted_format(*code, again, sizeof(again));
    return strcmp(again, text) == 0;
}
