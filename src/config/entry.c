#include "config/entry.h"

#include "base/array.h"
#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

enum {
    TOPIC_SIZE_MAX = 200,
    CHOICES_TEXT_SIZE = 160,
};

static const struct {
    const char *name;
    int64_t ms;
} units[] = {{"h", HOUR_MS}, {"m", MINUTE_MS}, {"s", SECOND_MS}, {"ms", 1}};

bool entry_is_readable(const struct entry *entry)
{
    return entry != NULL && entry->value != NULL;
}

bool entry_is_set(const struct entry *entry)
{
    return entry_is_readable(entry) && entry->value[0] != '\0';
}

bool entry_text(const struct entry *entry, char **text)
{
    if (!entry_is_set(entry)) {
        return false;
    }
    free(*text);
    *text = memory_copy_text(entry->value);
    return true;
}

static const char *topic_problem(const char *topic)
{
    const size_t size = strlen(topic);

    if (size == 0 || size > TOPIC_SIZE_MAX) {
        return "must be 1 to 200 bytes long";
    }
    if (strpbrk(topic, "+#") != NULL) {
        return "cannot hold the wildcards + and #";
    }
    if (topic[0] == '$') {
        return "cannot begin with $, which marks the broker's own topics";
    }
    if (topic[0] == '/' || topic[size - 1] == '/' || strstr(topic, "//") != NULL) {
        return "cannot begin or end with /, or hold //";
    }
    return NULL;
}

bool entry_topic(const struct entry *entry, char **topic)
{
    const char *problem = entry_is_readable(entry) ? topic_problem(entry->value) : NULL;

    if (problem != NULL) {
        say_error(entry->origin, "%s %s", entry->key, problem);
        return false;
    }
    return entry_text(entry, topic);
}

/* Reports a value that is none of the words, of which the first few are named. */
static bool choose(const struct entry *entry, const char *const words[], size_t count, size_t named,
                   size_t *choice)
{
    char list[CHOICES_TEXT_SIZE] = "";

    if (!entry_is_readable(entry)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(entry->value, words[i]) == 0) {
            *choice = i;
            return true;
        }
    }
    struct nearest nearest = {.word = entry->value};
    for (size_t i = 0; i < named; i++) {
        const size_t used = strlen(list);
        const char *joint = i == 0 ? "" : i + 1 < named ? ", " : " or ";
        snprintf(list + used, sizeof(list) - used, "%s%s", joint, words[i]);
        nearest_offer(&nearest, words[i]);
    }
    say_error(entry->origin, "%s takes %s, not '%.60s'%s", entry->key, list, entry->value,
              nearest.hint);
    return false;
}

bool entry_choice(const struct entry *entry, const char *const words[], size_t count,
                  size_t *choice)
{
    return choose(entry, words, count, count, choice);
}

bool entry_boolean(const struct entry *entry, bool *value)
{
    static const char *const words[] = {"true", "false", "yes", "no", "on", "off", "1", "0"};
    size_t choice = 0;

    if (!choose(entry, words, ARRAY_SIZE(words), 2, &choice)) {
        return false;
    }
    *value = choice % 2 == 0;
    return true;
}

/* Leading zeros do not make it octal. */
bool config_parse_decimal(const char *text, uint32_t min, uint32_t max, uint32_t *value)
{
    if (text[0] == '\0' || text[strspn(text, DIGITS)] != '\0') {
        return false;
    }
    const unsigned long long number = strtoull(text, NULL, 10);
    if (number < min || number > max) {
        return false;
    }
    *value = (uint32_t)number;
    return true;
}

bool entry_number(const struct entry *entry, uint32_t min, uint32_t max, uint32_t *value)
{
    if (!entry_is_readable(entry)) {
        return false;
    }
    if (!config_parse_decimal(entry->value, min, max, value)) {
        say_error(entry->origin,
                  "%s takes a whole number from %" PRIu32 " to %" PRIu32 ", not '%.60s'",
                  entry->key, min, max, entry->value);
        return false;
    }
    return true;
}

static int64_t unit_ms(const char *name)
{
    for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
        if (strcasecmp(name, units[i].name) == 0) {
            return units[i].ms;
        }
    }
    return name[0] == '\0' ? SECOND_MS : 0;
}

/* In whole numbers, so that 14.1s is exact. False also for a part of a millisecond. */
bool config_parse_duration(const char *text, int64_t *ms)
{
    const int64_t limit = INT64_MAX / HOUR_MS / 10;
    int64_t number = 0;
    int64_t divisor = 1;
    bool has_point = false;
    bool has_digit = false;

    for (; isdigit((unsigned char)*text) || (*text == '.' && !has_point); text++) {
        if (number >= limit || divisor >= limit) {
            return false;
        }
        if (*text == '.') {
            has_point = true;
        } else {
            has_digit = true;
            number = number * 10 + (*text - '0');
            divisor *= has_point ? 10 : 1;
        }
    }
    const int64_t unit = unit_ms(text + strspn(text, " "));
    if (!has_digit || unit == 0 || number * unit % divisor != 0) {
        return false;
    }
    *ms = number * unit / divisor;
    return true;
}

const char *config_format_duration(int64_t ms, char text[DURATION_TEXT_SIZE])
{
    size_t unit = 0;

    while (ms % units[unit].ms != 0) {
        unit++;
    }
    snprintf(text, DURATION_TEXT_SIZE, "%" PRId64 "%s", ms / units[unit].ms,
             ms == 0 ? "" : units[unit].name);
    return text;
}

bool entry_duration(const struct entry *entry, int64_t min_ms, int64_t max_ms, int64_t *ms)
{
    char min[DURATION_TEXT_SIZE];
    char max[DURATION_TEXT_SIZE];
    int64_t parsed = 0;

    if (!entry_is_readable(entry)) {
        return false;
    }
    if (!config_parse_duration(entry->value, &parsed) || parsed < min_ms || parsed > max_ms) {
        say_error(
            entry->origin,
            "%s takes a duration from %s to %s, not '%.60s'; write it like 250ms, 1.5s, 5m or "
            "1h (a bare number is seconds)",
            entry->key, config_format_duration(min_ms, min), config_format_duration(max_ms, max),
            entry->value);
        return false;
    }
    *ms = parsed;
    return true;
}

void entry_check_uncut(const struct entry *entry)
{
    if (entry != NULL && entry->comment != NULL && entry->comment[0] == '#' &&
        isalnum((unsigned char)entry->comment[1])) {
        say_warning(entry->origin,
                    "'%.60s' is a comment; put the value in double quotes if it is part of the %s",
                    entry->comment, entry->key);
    }
}

bool config_name_is_valid(const char *name)
{
    const size_t size = strspn(name, NAME_LETTERS);

    return size > 0 && size < NAME_SIZE && name[size] == '\0' && name[0] != '_';
}

/* Long names often differ only at their ends, so a hash stands for what is cut. */
char *config_name_from(const char *text)
{
    const int kept = NAME_SIZE - (int)sizeof("-01234567");
    char *name = strlen(text) < NAME_SIZE
                     ? memory_copy_text(text)
                     : memory_format("%.*s-%08" PRIx32, kept, text,
                                     (uint32_t)text_hash(TEXT_HASH_START, text));

    for (char *at = name; *(at += strspn(at, NAME_LETTERS)) != '\0';) {
        *at = '_';
    }
    if (name[0] == '_') {
        name[0] = '-';
    }
    return name;
}

char *list_next(char **rest)
{
    while (*rest != NULL) {
        char *item = document_trim(strsep(rest, ","));
        if (item[0] != '\0') {
            return item;
        }
    }
    return NULL;
}
