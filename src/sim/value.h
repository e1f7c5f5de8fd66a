/* The value of one setting, and its text as sim_get and sim_set have it. */
#ifndef SIM_VALUE_H
#define SIM_VALUE_H

#include "sim/model.h"

#include <time.h>

enum {
    SIM_MAX_TEXT = 64,
    SIM_USUAL_TEXT = 36,          /* the limit where a row has no `max` */
    SIM_NOT_AVAILABLE = 0xFFFFFF, /* a number whose every byte on the wire is FF */
    SIM_NO_HOUR = 24,
    SIM_NO_MINUTE = 60,
};

/* As iiyama counts them. Its manual has 3 behave as daily. */
enum sim_repeat {
    SIM_ONCE,
    SIM_DAILY,
    SIM_WEEKLY,
};

struct sim_time {
    uint8_t hour;
    uint8_t minute;
};

struct sim_schedule {
    uint8_t enabled;
    struct sim_time on;
    struct sim_time off;
    uint8_t input;
    uint8_t days; /* Monday is bit 0 */
    uint8_t repeat;
    uint8_t tag;
};

/* The fields that a setting's type does not use are zero. */
struct sim_value {
    int number; /* in wire units; for a choice or a key, its code */
    struct sim_schedule schedule;
    char text[SIM_MAX_TEXT + 1]; /* also the clock */
};

bool sim_value_parse(const struct sim_setting *setting, const char *text, struct sim_value *value);
void sim_value_show(const struct sim_setting *setting, const struct sim_value *value,
                    char shown[SIM_SHOWN_SIZE]);
bool sim_value_equal(const struct sim_value *a, const struct sim_value *b);

/* Reads 2026-03-01T08:00 and works out the weekday. False unless it exists and is in 2000..2099. */
bool sim_parse_clock(const char *text, struct tm *date);

/* A whole decimal number within the bounds. */
bool sim_parse_int(const char *text, int min, int max, int *number);

#endif
