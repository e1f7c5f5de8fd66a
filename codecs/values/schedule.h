/* A display's own on and off timers: their keys as text, and their bytes in a record. */
#ifndef CODECS_VALUES_SCHEDULE_H
#define CODECS_VALUES_SCHEDULE_H

#include "codecs/values/value.h"

enum {
    DAYS_A_WEEK = 7,
    SCHEDULE_RECORD_MIN = 7, /* every layout lies within this many bytes */
    SCHEDULE_TIME_SIZE = sizeof("23:59"),
};

struct schedule_layout {
    uint8_t times_at; /* hour and minute of on, then of off */
    uint8_t input_at;
    uint8_t days_at;
    uint8_t monday_bit;
    uint8_t enabled_at;
    uint8_t enabled_mask;
    uint8_t repeat_at;
    uint8_t repeat_mask;
    uint8_t weekly; /* these three are values under repeat_mask */
    uint8_t once;
    uint8_t daily; /* a bit that means every day, whatever the rest says; 0 if there is none */
};

/* "mon" to "sun". */
extern const char *const schedule_day_names[DAYS_A_WEEK];

/*
 * Adds one key of a command to a schedule that began zeroed. text is NULL for JSON null; booleans
 * come as "true" and "false". "days" is called once for each day, or with "" for none.
 * False for an unknown key or a wrong value: value_help() names the right ones.
 */
bool schedule_parse_key(const struct property *property, const char *key, const char *text,
                        struct schedule *schedule);

/* 06:30, for a time other than NO_TIME. */
void schedule_format_time(int16_t minutes, char text[SCHEDULE_TIME_SIZE]);

/* Both are false if the record is too short. Writing changes only the given keys. */
bool schedule_read(const struct property *property, const struct record *record,
                   struct schedule *schedule);
bool schedule_write(const struct property *property, const struct schedule *schedule,
                    struct record *record);

#endif
