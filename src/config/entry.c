#include "config/entry.h"

#include "base/array.h"
#include "base/memory.h"
#include "base/nearest.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TOPIC_SIZE_MAX = 200,
    CHOICES_TEXT_SIZE = 160,
};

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
        report_error(entry->where, "%s %s", entry->key, problem);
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
    report_error(entry->where, "%s takes %s, not '%.60s'%s", entry->key, list, entry->value,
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

bool entry_number(const struct entry *entry, uint32_t min, uint32_t max, uint32_t *value)
{
    if (!entry_is_readable(entry)) {
        return false;
    }
    if (!parse_decimal(entry->value, min, max, value)) {
        report_error(entry->where,
                     "%s takes a whole number from %" PRIu32 " to %" PRIu32 ", not '%.60s'",
                     entry->key, min, max, entry->value);
        return false;
    }
    return true;
}

bool entry_duration(const struct entry *entry, int64_t min_ms, int64_t max_ms, int64_t *ms)
{
    char min[DURATION_TEXT_SIZE];
    char max[DURATION_TEXT_SIZE];
    int64_t parsed = 0;

    if (!entry_is_readable(entry)) {
        return false;
    }
    if (!parse_duration(entry->value, &parsed) || parsed < min_ms || parsed > max_ms) {
        report_error(
            entry->where,
            "%s takes a duration from %s to %s, not '%.60s'; write it like 250ms, 1.5s, 5m or "
            "1h (a bare number is seconds)",
            entry->key, format_duration(min_ms, min), format_duration(max_ms, max), entry->value);
        return false;
    }
    *ms = parsed;
    return true;
}

bool entry_baud(const struct entry *entry, uint32_t *baud)
{
    if (!entry_is_readable(entry)) {
        return false;
    }
    if (!parse_baud(entry->value, baud)) {
        report_error(entry->where, "baud takes a standard rate from 1200 to 115200, not '%.60s'",
                     entry->value);
        return false;
    }
    return true;
}

void entry_check_uncut(const struct entry *entry)
{
    if (entry != NULL && entry->comment != NULL && entry->comment[0] == '#' &&
        isalnum((unsigned char)entry->comment[1])) {
        report_warning(
            entry->where,
            "'%.60s' is a comment; put the value in double quotes if it is part of the %s",
            entry->comment, entry->key);
    }
}

void entry_check_list_uncut(const struct entry *entry, bool (*is_item)(char *item))
{
    if (!entry_is_set(entry) || entry->comment == NULL || entry->comment[0] != ';') {
        return;
    }
    char *comment = memory_copy_text(entry->comment + 1);
    char *rest = comment;
    char *item = ini_trim(strsep(&rest, ",;"));

    if (item[0] != '\0' && is_item(item)) {
        report_warning(entry->where,
                       "'%.60s' is a comment; if it is part of %s, write a comma for the ;",
                       entry->comment, entry->key);
    }
    free(comment);
}

void entry_check_unit(const struct entry *entry, uint32_t least, const char *unit)
{
    uint32_t number = 0;

    if (entry_is_set(entry) && parse_decimal(entry->value, least, UINT32_MAX, &number)) {
        report_warning(entry->where,
                       "%s is %" PRIu32 " seconds; write %" PRIu32
                       "%s if that is meant, or else %" PRIu32 "s",
                       entry->key, number, number, unit, number);
    }
}
