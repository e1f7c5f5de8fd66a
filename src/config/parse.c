#include "config/parse.h"

#include "base/array.h"
#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    int64_t ms;
} units[] = {{"h", HOUR_MS}, {"m", MINUTE_MS}, {"s", SECOND_MS}, {"ms", 1}};

/* Leading zeros do not make it octal. */
bool parse_decimal(const char *text, uint32_t min, uint32_t max, uint32_t *value)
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
bool parse_duration(const char *text, int64_t *ms)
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

const char *format_duration(int64_t ms, char text[DURATION_TEXT_SIZE])
{
    size_t unit = 0;

    while (ms % units[unit].ms != 0) {
        unit++;
    }
    snprintf(text, DURATION_TEXT_SIZE, "%" PRId64 "%s", ms / units[unit].ms,
             ms == 0 ? "" : units[unit].name);
    return text;
}

bool parse_baud(const char *text, uint32_t *baud)
{
    static const uint32_t rates[] = {1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200};

    for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
        if (parse_decimal(text, rates[i], rates[i], baud)) {
            return true;
        }
    }
    return false;
}

bool parse_id(const char *text, struct display_settings *settings)
{
    const struct profile *profile = settings->profile;
    uint32_t id = 0;

    if (profile->has_broadcast && strcasecmp(text, BROADCAST_ID) == 0) {
        settings->broadcast = true;
        return true;
    }
    /* A protocol without IDs still takes the default, 1. */
    if (!parse_decimal(text, 0, UINT8_MAX, &id) ||
        !(profile->max_id > 0 ? profile_has_id(profile, id) : id == 1)) {
        return false;
    }
    settings->id = (uint8_t)id;
    return true;
}

const char *format_ids(const struct profile *profile, char text[IDS_TEXT_SIZE])
{
    char spare[sizeof(" or 255")] = "";

    if (profile->spare_id > 0) {
        snprintf(spare, sizeof(spare), "%s %u", profile->has_broadcast ? "," : " or",
                 profile->spare_id);
    }
    snprintf(text, IDS_TEXT_SIZE, "%u to %u%s%s", profile_min_id(profile), profile->max_id, spare,
             profile->has_broadcast ? " or " BROADCAST_ID : "");
    return text;
}

bool parse_start_byte(const char *text, struct display_settings *settings)
{
    const struct bytes *choices = &settings->profile->start_bytes;
    char *end = NULL;
    const unsigned long byte = strtoul(text, &end, 16);

    for (size_t i = 0; i < choices->size; i++) {
        if (isxdigit((unsigned char)text[0]) && *end == '\0' && byte == choices->at[i]) {
            settings->start_byte = choices->at[i];
            return true;
        }
    }
    return false;
}

const char *format_start_bytes(const struct profile *profile, char text[START_BYTES_TEXT_SIZE])
{
    text[0] = '\0';
    for (size_t i = 0; i < profile->start_bytes.size; i++) {
        const size_t used = strlen(text);
        snprintf(text + used, START_BYTES_TEXT_SIZE - used, "%s%02X", i > 0 ? " or " : "",
                 profile->start_bytes.at[i]);
    }
    return text;
}

bool name_is_valid(const char *name)
{
    const size_t size = strspn(name, NAME_LETTERS);

    return size > 0 && size < NAME_SIZE && name[size] == '\0' && name[0] != '_';
}

/* Long names often differ only at their ends, so a hash stands for what is cut. */
char *name_from(const char *text)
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

void help_with_fixed_value(const struct property *property, char help[VALUE_HELP_SIZE])
{
    struct property unread = *property;

    unread.get = NULL;
    value_help(&unread, NULL, help);
}
