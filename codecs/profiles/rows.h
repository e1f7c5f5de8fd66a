/* Shorthand for the tables in this folder. */
#ifndef CODECS_PROFILES_ROWS_H
#define CODECS_PROFILES_ROWS_H

#include "codecs/profile.h"
#include "codecs/values/field.h"
#include "codecs/values/schedule.h"

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Commands, from the fields of struct command; GET and SET for those that are only a code. Rows
 * that share a report must name one command, so that one poll serves them all. */
#define READ(...) (&(const struct message){__VA_ARGS__})
#define WRITE(...) (&(const struct message){.writes = true, __VA_ARGS__})
#define GET(...) READ(.code = BYTES(__VA_ARGS__))
#define SET(...) WRITE(.code = BYTES(__VA_ARGS__))
#define GET_SET(get_, set_) .get = GET(get_), .set = SET(set_)
#define GET_SET_IN_STANDBY(get_, set_)                    \
    .get = READ(.code = BYTES(get_), .in_standby = true), \
    .set = WRITE(.code = BYTES(set_), .in_standby = true)

/* One byte of a record, for which the table defines the commands get_NAME and set_NAME. */
#define PART(name, at_) .get = &get_##name, .set = &set_##name, .field.at = (at_)

#define OPTION(name_, code_)             \
    {                                    \
        .name = (name_), .code = (code_) \
    }
#define REPORTED(name_, code_)                              \
    {                                                       \
        .name = (name_), .code = (code_), .read_only = true \
    }
#define OPTIONS(...) ((const struct option_code[]){__VA_ARGS__, {.name = NULL}})

#define NUMBER(min_, max_) .type = TYPE_NUMBER, .min = (min_), .max = (max_)
#define CELSIUS(min_, max_) NUMBER(min_, max_), .unit = "°C"
#define HOURS_COUNTER NUMBER(0, 1000000), .unit = "h", .field.read = field_read_counter
#define ENUM(...) .type = TYPE_ENUM, .options = OPTIONS(__VA_ARGS__)
#define SWITCH(on, off) \
    .type = TYPE_SWITCH, .options = OPTIONS(OPTION("ON", on), OPTION("OFF", off))
#define ACTION(...) .type = TYPE_ACTION, .set = WRITE(.once = true, __VA_ARGS__)
#define RESTART(...) ACTION(__VA_ARGS__), .restarts = true
#define IDENTITY .type = TYPE_TEXT, .identity = true

/* A schedule as AG Neovo, Philips and ProLite have it: enable flag, on, off, input, then the days
 * with the repeat flag in bit 0. */
#define PAGED_SCHEDULE_LAYOUT                                                          \
    .enabled_mask = 0x01, .times_at = 1, .input_at = 5, .days_at = 6, .monday_bit = 1, \
    .repeat_at = 6, .repeat_mask = 0x01

/* The table defines schedule_layout, schedule_inputs and set_schedule. */
#define PAGED_SCHEDULE(page_)                                                   \
    .name = "schedule_" #page_, .type = TYPE_SCHEDULE, .get = GET(0x5B, page_), \
    .set = &set_schedule, .page = (page_), .schedule = &schedule_layout,        \
    .options = schedule_inputs

#define PROPERTIES(rows) .properties = (rows), .property_count = sizeof(rows) / sizeof((rows)[0])
#define CHECKS(rows) .checks = (rows), .check_count = sizeof(rows) / sizeof((rows)[0])

#endif
