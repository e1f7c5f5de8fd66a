#include "codecs/values/schedule.h"

#include "codecs/words.h"

#include <stdio.h>
#include <string.h>

enum {
    NO_HOUR = 24,
    NO_MINUTE = 60,
    EVERY_DAY = (1 << DAYS_A_WEEK) - 1,
};

const char *const schedule_day_names[DAYS_A_WEEK] = {"mon", "tue", "wed", "thu",
                                                     "fri", "sat", "sun"};

static int16_t minutes_of(int hour, int minute)
{
    return (int16_t)(hour < NO_HOUR && minute < NO_MINUTE ? hour * 60 + minute : NO_TIME);
}

static bool parse_time(const char *text, int16_t *minutes)
{
    static const char digits[] = "0123456789";

    if (text == NULL) {
        *minutes = NO_TIME;
        return true;
    }
    const size_t hour_size = strspn(text, digits);
    if (hour_size < 1 || hour_size > 2 || text[hour_size] != ':') {
        return false;
    }
    const char *minute = text + hour_size + 1;
    if (strspn(minute, digits) != 2 || minute[2] != '\0') {
        return false;
    }
    *minutes = minutes_of((hour_size == 2 ? text[0] - '0' : 0) * 10 + text[hour_size - 1] - '0',
                          (minute[0] - '0') * 10 + minute[1] - '0');
    return *minutes != NO_TIME;
}

static bool parse_day(const char *text, uint8_t *days)
{
    static const char *const long_names[DAYS_A_WEEK] = {
        "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"};

    for (size_t day = 0; day < DAYS_A_WEEK; day++) {
        if (words_equal(text, schedule_day_names[day]) || words_equal(text, long_names[day])) {
            *days |= (uint8_t)(1U << day);
            return true;
        }
    }
    return text[0] == '\0';
}

static bool parse_input(const struct property *property, const char *text, uint8_t *input)
{
    const struct option_code *option = option_find(property->options, text);

    *input = option != NULL ? (uint8_t)option->code : 0;
    return option != NULL;
}

bool schedule_parse_key(const struct property *property, const char *key, const char *text,
                        struct schedule *schedule)
{
    if (words_equal(key, "on")) {
        schedule->given |= SCHEDULE_ON;
        return parse_time(text, &schedule->on);
    }
    if (words_equal(key, "off")) {
        schedule->given |= SCHEDULE_OFF;
        return parse_time(text, &schedule->off);
    }
    if (text == NULL) {
        return false;
    }
    if (words_equal(key, "enabled")) {
        schedule->given |= SCHEDULE_ENABLED;
        return words_boolean(text, &schedule->enabled);
    }
    if (words_equal(key, "repeat")) {
        schedule->given |= SCHEDULE_REPEAT;
        return words_boolean(text, &schedule->repeat);
    }
    if (words_equal(key, "input")) {
        schedule->given |= SCHEDULE_INPUT;
        return parse_input(property, text, &schedule->input);
    }
    if (words_equal(key, "days")) {
        schedule->given |= SCHEDULE_DAYS;
        return parse_day(text, &schedule->days);
    }
    return false;
}

void schedule_format_time(int16_t minutes, char text[SCHEDULE_TIME_SIZE])
{
    snprintf(text, SCHEDULE_TIME_SIZE, "%02d:%02d", minutes / 60, minutes % 60);
}

bool schedule_read(const struct property *property, const struct record *record,
                   struct schedule *schedule)
{
    const struct schedule_layout *layout = property->schedule;

    if (record->size < SCHEDULE_RECORD_MIN) {
        return false;
    }
    const uint8_t *times = record->at + layout->times_at;
    const uint8_t mode = record->at[layout->repeat_at] & layout->repeat_mask;
    const int days = record->at[layout->days_at] >> layout->monday_bit;
    const bool daily = (mode & layout->daily) != 0;

    *schedule = (struct schedule){
        .given = SCHEDULE_WHOLE,
        .enabled = (record->at[layout->enabled_at] & layout->enabled_mask) != 0,
        .repeat = mode != layout->once,
        .days = (uint8_t)(daily ? EVERY_DAY : days & EVERY_DAY),
        .input = record->at[layout->input_at],
        .on = minutes_of(times[0], times[1]),
        .off = minutes_of(times[2], times[3]),
    };
    return true;
}

static void put_bits(uint8_t *byte, unsigned mask, unsigned bits)
{
    *byte = (uint8_t)((*byte & ~mask) | bits);
}

static void put_time(uint8_t bytes[2], int16_t minutes)
{
    bytes[0] = (uint8_t)(minutes == NO_TIME ? NO_HOUR : minutes / 60);
    bytes[1] = (uint8_t)(minutes == NO_TIME ? NO_MINUTE : minutes % 60);
}

bool schedule_write(const struct property *property, const struct schedule *schedule,
                    struct record *record)
{
    const struct schedule_layout *layout = property->schedule;
    const unsigned given = schedule->given;
    struct schedule old;

    if (!schedule_read(property, record, &old)) {
        return false;
    }
    if (given & SCHEDULE_ENABLED) {
        put_bits(&record->at[layout->enabled_at], layout->enabled_mask,
                 schedule->enabled ? layout->enabled_mask : 0);
    }
    if (given & SCHEDULE_ON) {
        put_time(record->at + layout->times_at, schedule->on);
    }
    if (given & SCHEDULE_OFF) {
        put_time(record->at + layout->times_at + 2, schedule->off);
    }
    if (given & SCHEDULE_INPUT) {
        record->at[layout->input_at] = schedule->input;
    }
    /* Written together, since a daily mode stands for both. */
    if (given & (SCHEDULE_DAYS | SCHEDULE_REPEAT)) {
        const unsigned days = given & SCHEDULE_DAYS ? schedule->days : old.days;
        const bool repeat = given & SCHEDULE_REPEAT ? schedule->repeat : old.repeat;

        put_bits(&record->at[layout->days_at], (unsigned)EVERY_DAY << layout->monday_bit,
                 days << layout->monday_bit);
        put_bits(&record->at[layout->repeat_at], layout->repeat_mask,
                 repeat ? layout->weekly : layout->once);
    }
    if (property->page != 0) {
        put_bits(&record->at[layout->enabled_at], 0xF0, (unsigned)property->page << 4);
    }
    return true;
}
