#include "config/profile/notation.h"

#include "base/memory.h"
#include "codecs/framings/text_template.h"
#include "config/parse.h"
#include "config/profile/pool.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define HEX_DIGITS DIGITS "abcdefABCDEF"

enum {
    COUNTER_DIGITS_MAX = 3
};

static bool add_byte(struct record *bytes, int byte)
{
    if (bytes->size == RECORD_MAX) {
        return false;
    }
    bytes->at[bytes->size++] = (uint8_t)byte;
    return true;
}

/* The size of the word of hex digits at text, with its 0x or h; 0 if it is none. */
static size_t hex_word(const char *text, const char **digits, size_t *count)
{
    *digits = text + (strncasecmp(text, "0x", 2) == 0 ? 2 : 0);
    *count = strspn(*digits, HEX_DIGITS);
    const char *end = *digits + *count;

    end += tolower((unsigned char)*end) == 'h';
    return *count > 0 && (*end == '\0' || *end == ' ') ? (size_t)(end - text) : 0;
}

static bool read_hex(const struct entry *entry, const char *text, struct record *bytes)
{
    while (*(text += strspn(text, " ")) != '\0') {
        const char *digits = NULL;
        size_t count = 0;
        const size_t size = hex_word(text, &digits, &count);

        if (size == 0 || count % 2 != 0) {
            report_error(entry->where,
                         "%s takes pairs of hex digits, as in 0A or C2 17, not '%.*s'", entry->key,
                         (int)strcspn(text, " "), text);
            return false;
        }
        for (size_t at = 0; at < count; at += 2) {
            if (!add_byte(bytes, wire_hex_pair((const uint8_t *)digits + at))) {
                report_error(entry->where, "%s is longer than %d bytes", entry->key, RECORD_MAX);
                return false;
            }
        }
        text += size;
    }
    return true;
}

/* The byte at *text, which then moves behind it. A < that begins no byte's name is itself. */
static int next_character(const char **text)
{
    uint8_t byte = 0;
    const char *behind = template_read_byte(*text, &byte);

    if (behind == NULL) {
        return (unsigned char)*(*text)++;
    }
    *text = behind;
    return byte;
}

/* The size of what looks like <TAB> or <0x0D>, and would be sent letter by letter; or 0. */
static size_t unknown_name(const char *text)
{
    const size_t size = text[0] == '<' ? strspn(text + 1, NAME_LETTERS) : 0;
    const char *behind = text;

    next_character(&behind);
    return size > 0 && text[size + 1] == '>' && behind == text + 1 ? size + 2 : 0;
}

/* The size of a \r or a [CR], as programs and some manuals write a byte; or 0. */
static size_t foreign_name(const char *text)
{
    const size_t size = text[0] == '[' ? strcspn(text + 1, "]") : 0;
    char name[sizeof("<STX>")];
    uint8_t byte = 0;

    if (text[0] == '\\') {
        return text[1] != '\0' && strchr("rnx", text[1]) != NULL ? 2 : 0;
    }
    if (size == 0 || size > strlen("STX") || text[size + 1] != ']' ||
        strspn(text + 1, HEX_DIGITS) == size) {
        return 0;
    }
    snprintf(name, sizeof(name), "<%.*s>", (int)size, text + 1);
    return template_read_byte(name, &byte) != NULL ? size + 2 : 0;
}

bool notation_check_bytes(const struct entry *entry, const char *text)
{
    for (; *text != '\0'; text++) {
        if (foreign_name(text) > 0) {
            report_error(entry->where,
                         "in %s, %.*s is no byte; write <CR>, <LF>, <STX> or hex, as in <1B>; a %c "
                         "that is text is written <%02X>",
                         entry->key, (int)foreign_name(text), text, *text, (unsigned)*text);
            return false;
        }
    }
    return true;
}

static bool read_text(const struct entry *entry, const char *text, struct record *bytes)
{
    if (!notation_check_bytes(entry, text)) {
        return false;
    }
    while (*text != '\0') {
        if (unknown_name(text) > 0) {
            report_error(entry->where,
                         "%.*s is no byte; write <CR>, <LF>, <STX>, <ETX> or hex, as in <1B>",
                         (int)unknown_name(text), text);
            return false;
        }
        if (!add_byte(bytes, next_character(&text))) {
            report_error(entry->where, "%s is longer than %d bytes", entry->key, RECORD_MAX);
            return false;
        }
    }
    return true;
}

static bool append(const struct entry *entry, enum notation notation, const char *text,
                   struct record *bytes)
{
    return (notation == NOTATION_HEX ? read_hex : read_text)(entry, text, bytes);
}

bool notation_bytes(const struct entry *entry, enum notation notation, const char *text,
                    struct record *bytes)
{
    bytes->size = 0;
    return append(entry, notation, text, bytes);
}

bool notation_is_code(const char *text, uint16_t *code)
{
    const char *digits = NULL;
    size_t count = 0;
    const size_t size = hex_word(text, &digits, &count);

    if (size == 0 || text[size] != '\0' || count > 4) {
        return false;
    }
    *code = (uint16_t)strtoul(digits, NULL, 16);
    return true;
}

bool notation_code(const struct entry *entry, const char *text, uint16_t *code)
{
    if (!notation_is_code(text, code)) {
        report_error(entry->where, "a code in %s is hex, as in 1F or 01A0, not '%.60s'", entry->key,
                     text);
        return false;
    }
    return true;
}

bool notation_word(const struct entry *entry, const char *text, struct option_code *option)
{
    struct record bytes = {0};

    if (!read_text(entry, text, &bytes)) {
        return false;
    }
    if (bytes.size == RECORD_MAX || memchr(bytes.at, '\0', bytes.size) != NULL) {
        report_error(entry->where, "the code of %s is too long, or holds <00>", option->name);
        return false;
    }
    option->word = pool_keep_text((const char *)bytes.at);
    option->code = pool_number_of(option->word);
    return true;
}

bool notation_check_twins(const struct entry *entry, const char *codes)
{
    const char *digits = NULL;
    size_t count = 0;
    const size_t size = hex_word(codes, &digits, &count);

    if (size > 0 && count == 2 && strncmp(digits, "00", 2) == 0 && codes[size] != '\0') {
        report_error(entry->where,
                     "'%.60s' is two codes; write one of two bytes without a space, as in 0011",
                     codes);
        return false;
    }
    return true;
}

/* A copy of a value, cut at its braces. Without any, all of it is before. */
struct braced {
    char *before;
    const char *inside;
    const char *after;
};

static struct braced cut_at_braces(const char *value)
{
    struct braced cut = {memory_copy_text(value), "", ""};
    char *opening = strchr(cut.before, '{');
    char *closing = opening != NULL ? strchr(opening, '}') : NULL;

    if (closing != NULL) {
        *opening = *closing = '\0';
        cut.inside = opening + 1;
        cut.after = closing + 1;
    }
    return cut;
}

bool notation_message(const struct entry *entry, enum notation notation, struct message *message)
{
    if (notation == NOTATION_WORDS && strchr(entry->value, '{') != NULL) {
        report_error(entry->where,
                     "%s is only the {code}; placeholders go in get_template or set_template, and "
                     "a { that is text is written <7B>",
                     entry->key);
        return false;
    }
    const struct braced cut = notation == NOTATION_WORDS
                                  ? (struct braced){memory_copy_text(entry->value), "", ""}
                                  : cut_at_braces(entry->value);
    const char *fixed = strcasecmp(cut.inside, "value") == 0 ? "" : cut.inside;
    struct record code = {0};
    struct record tail = {0};
    const bool is_sound = append(entry, notation, cut.before, &code) &&
                          append(entry, notation, fixed, &tail) &&
                          append(entry, notation, cut.after, &tail);

    pool_keep_bytes(&message->code, code.at, code.size);
    pool_keep_bytes(&message->tail, tail.at, tail.size);
    free(cut.before);
    return is_sound;
}

bool notation_reply(const struct entry *entry, struct message *message)
{
    const struct braced cut = cut_at_braces(entry->value);
    const bool has_result = strcasecmp(cut.inside, "result") == 0;
    struct record bytes = {0};
    bool is_sound = read_hex(entry, has_result ? cut.before : entry->value, &bytes);

    message->result_at = (uint8_t)(has_result ? bytes.size + 1 : 0);
    is_sound = is_sound && read_hex(entry, cut.after, &bytes);
    pool_keep_bytes(&message->reply, bytes.at, bytes.size);
    free(cut.before);
    return is_sound;
}

static bool read_end(const char **text, int32_t min, int32_t max, int32_t *end)
{
    char *behind = NULL;
    const long long number = strtoll(*text, &behind, 10);
    const bool is_sound = behind != *text && number >= min && number <= max;

    *end = is_sound ? (int32_t)number : 0;
    *text = behind + strspn(behind, " ");
    return is_sound;
}

bool notation_range(const struct entry *entry, int32_t min, int32_t max, int32_t ends[2])
{
    const char *text = entry->value;
    bool is_sound = read_end(&text, min, max, &ends[0]);

    ends[1] = ends[0];
    if (is_sound && strncmp(text, "..", 2) == 0) {
        text += 2;
        is_sound = read_end(&text, ends[0], max, &ends[1]);
    }
    if (!is_sound || *text != '\0') {
        report_error(entry->where,
                     "%s takes whole numbers from %" PRId32 " to %" PRId32
                     ", the lower first, as in 1..2; not '%.60s'",
                     entry->key, min, max, entry->value);
        return false;
    }
    return true;
}

struct counter {
    const char *start; /* NULL if there is none */
    const char *end;
    bool of_letters;
    int first;
    int last;
};

static const char *read_counter_end(const char *text, bool of_letters, int *end)
{
    const size_t size = of_letters ? isalpha((unsigned char)*text) != 0 : strspn(text, DIGITS);

    if (size == 0 || size > COUNTER_DIGITS_MAX) {
        return "";
    }
    *end = of_letters ? *text : (int)strtol(text, NULL, 10);
    return text + size;
}

static struct counter find_counter(const char *text)
{
    for (const char *at = strchr(text, '{'); at != NULL; at = strchr(at + 1, '{')) {
        struct counter counter = {.start = at, .of_letters = isalpha((unsigned char)at[1])};
        const char *dots = read_counter_end(at + 1, counter.of_letters, &counter.first);
        const char *closing = strncmp(dots, "..", 2) == 0
                                  ? read_counter_end(dots + 2, counter.of_letters, &counter.last)
                                  : "";

        if (*closing == '}' && counter.first <= counter.last) {
            counter.end = closing + 1;
            return counter;
        }
    }
    return (struct counter){0};
}

size_t notation_repeats(const char *text)
{
    const struct counter counter = find_counter(text);

    return counter.start != NULL ? (size_t)(counter.last - counter.first + 1) : 0;
}

/* A counter that is too short stays as it is, and is refused by whoever reads the text. */
char *notation_repeat(const char *text, size_t place)
{
    char *result = memory_new(strlen(text) + 1, 1);
    char *to = result;

    for (struct counter counter = find_counter(text);
         counter.start != NULL && place <= (size_t)(counter.last - counter.first);
         counter = find_counter(text)) {
        to = mempcpy(to, text, (size_t)(counter.start - text));
        to += snprintf(to, COUNTER_DIGITS_MAX + 1, counter.of_letters ? "%c" : "%d",
                       counter.first + (int)place);
        text = counter.end;
    }
    memcpy(to, text, strlen(text) + 1);
    return result;
}
