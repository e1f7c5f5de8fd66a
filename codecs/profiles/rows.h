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
#define IDENTITY .type = TYPE_TEXT, .identity = true

#define PROPERTIES(rows) .properties = (rows), .property_count = sizeof(rows) / sizeof((rows)[0])

#endif
