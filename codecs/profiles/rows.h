/* Shorthand for the tables in this folder. */
#ifndef CODECS_PROFILES_ROWS_H
#define CODECS_PROFILES_ROWS_H

#include "codecs/profile.h"
#include "codecs/values/schedule.h"

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Commands, from the fields of struct command; GET and SET for those that are only a code. Rows
 * that share a report must name one command, so that one poll serves them all. */
#define READ(...) (&(const struct command){__VA_ARGS__})
#define WRITE(...) (&(const struct command){.writes = true, __VA_ARGS__})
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
#define ENUM(...) .type = TYPE_ENUM, .options = OPTIONS(__VA_ARGS__)
#define SWITCH(on, off) \
    .type = TYPE_SWITCH, .options = OPTIONS(OPTION("ON", on), OPTION("OFF", off))
#define ACTION(...) .type = TYPE_ACTION, .set = WRITE(.once = true, __VA_ARGS__)
#define IDENTITY .type = TYPE_TEXT, .identity = true

#define PROPERTIES(rows) .properties = (rows), .property_count = sizeof(rows) / sizeof((rows)[0])
#define CHECKS(rows) .checks = (rows), .check_count = sizeof(rows) / sizeof((rows)[0])

#endif
