/* A display's clock as 2026-03-01T08:00. It has no seconds and no zone. */
#include "codecs/values/text_format.h"

#include <stdio.h>
#include <string.h>

enum {
    FIRST_YEAR = 2000,
    YEARS = 100,
    FIRST_WEEKDAY = 6, /* 1 January 2000 was a Saturday */
    MINUTES_A_DAY = 24 * 60,
};

static const int64_t first_second = 946684800;

enum clock_field {
    YEAR,
    MONTH,
    DAY,
    WEEKDAY,
    HOUR,
    MINUTE,
    SUMMER_TIME,
    FIELD_COUNT,
};

/* In this century every fourth year is a leap year. */
static int days_in_month(int year, int month)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

    return days[month - 1] + (month == 2 && year % 4 == 0 ? 1 : 0);
}

static uint8_t weekday(const uint8_t *fields)
{
    int days = fields[DAY] - 1;

    for (int month = 0; month < fields[YEAR] * 12 + fields[MONTH] - 1; month++) {
        days += days_in_month(month / 12, month % 12 + 1);
    }
    return (uint8_t)((FIRST_WEEKDAY + days) % 7);
}

static bool read_clock(const struct record *record, char text[VALUE_TEXT_SIZE])
{
    const uint8_t *fields = record->at;

    if (record->size <= MINUTE || fields[YEAR] >= YEARS || fields[MONTH] < 1 ||
        fields[MONTH] > 12 || fields[DAY] < 1 ||
        fields[DAY] > days_in_month(fields[YEAR], fields[MONTH]) || fields[HOUR] > 23 ||
        fields[MINUTE] > 59) {
        return false;
    }
    snprintf(text, VALUE_TEXT_SIZE, "%d-%02d-%02dT%02d:%02d", FIRST_YEAR + fields[YEAR],
             fields[MONTH], fields[DAY], fields[HOUR], fields[MINUTE]);
    return true;
}

/* Seconds are accepted and dropped. */
static bool has_shape(const char *text)
{
    static const char shape[] = "20dd-dd-ddTdd:dd:dd";
    const size_t size = strlen(text);

    for (size_t i = 0; i < size && i < strlen(shape); i++) {
        const bool fits = shape[i] == 'd'   ? text[i] >= '0' && text[i] <= '9'
                          : shape[i] == 'T' ? strchr("Tt ", text[i]) != NULL
                                            : text[i] == shape[i];
        if (!fits) {
            return false;
        }
    }
    return size == strlen(shape) || size == strlen(shape) - strlen(":dd");
}

static void put_fields(const char *text, uint8_t *fields)
{
    static const enum clock_field order[] = {YEAR, MONTH, DAY, HOUR, MINUTE};

    for (size_t i = 0; i < sizeof(order) / sizeof(order[0]); i++) {
        const char *digits = text + strlen("20") + i * strlen("dd-");
        fields[order[i]] = (uint8_t)((digits[0] - '0') * 10 + (digits[1] - '0'));
    }
}

static bool parse_clock(const char *given, char text[VALUE_TEXT_SIZE])
{
    struct record record = {.size = FIELD_COUNT};

    if (!has_shape(given)) {
        return false;
    }
    put_fields(given, record.at);
    return read_clock(&record, text);
}

/* The summer time flag stays as it was read. */
static bool write_clock(const char *text, struct record *record)
{
    if (record->size <= MINUTE) {
        return false;
    }
    put_fields(text, record->at);
    record->at[WEEKDAY] = weekday(record->at);
    return true;
}

static bool clock_from_time(int64_t local_s, char text[VALUE_TEXT_SIZE])
{
    const int64_t minutes = (local_s - first_second) / 60;
    int64_t days = minutes / MINUTES_A_DAY;
    int month = 0;

    for (; month < YEARS * 12 && days >= days_in_month(month / 12, month % 12 + 1); month++) {
        days -= days_in_month(month / 12, month % 12 + 1);
    }
    const struct record record = {FIELD_COUNT,
                                  {
                                      [YEAR] = (uint8_t)(month / 12),
                                      [MONTH] = (uint8_t)(month % 12 + 1),
                                      [DAY] = (uint8_t)(days + 1),
                                      [HOUR] = (uint8_t)(minutes % MINUTES_A_DAY / 60),
                                      [MINUTE] = (uint8_t)(minutes % 60),
                                  }};
    return local_s >= first_second && read_clock(&record, text);
}

const struct text_format text_clock = {
    .read = read_clock,
    .help = "now, or a local time such as 2026-03-01T08:00 in the years 2000 to 2099",
    .parse = parse_clock,
    .write = write_clock,
    .from_time = clock_from_time,
};
