/* What the commands print in common. For the main thread. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "config/load.h"
#include <cjson/cJSON.h>
#include <stdbool.h>
#include <stdint.h>

struct profile;

enum {
    PROGRESS_REFRESH_MS = 500 /* how often a wait wakes up to call output_progress() */
};

/* The subcommand that messages begin with. The name is not copied. */
void output_set_command(const char *name);

/* Prints "display2mqtt COMMAND: ..." on stderr, with control characters replaced. */
void output_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same with a pointer to --help. Returns EXIT_USAGE. */
int output_usage_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints a line on stderr that reports no error. */
void output_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* For config_load(), without a context. The first prints warnings too. */
void output_diagnostic(void *context, bool is_error, const char *text);
void output_config_error(void *context, bool is_error, const char *text);

/* Prints a result as "lobby volume: NAV standby: ..." on stderr. name may be NULL. */
void output_failure(const char *name, const cJSON *result);

/* The same for a result that is no failure, since a group's member lacks the property. */
void output_skipped(const char *name, const cJSON *result);

/* Prints the line "lobby volume=20 ACK" on stdout. All but the property may be NULL. */
void output_value(const char *name, const char *property, const cJSON *value, const char *status);

/* A value in the form that set takes, and a tree as one line. The caller frees both. */
char *output_text_of(const cJSON *value);
char *output_json_line(cJSON *json); /* deletes json */

/* The items of an array as such values, with the separator between. The caller frees it. */
char *output_list_of(const cJSON *array, const char *separator);

/* Prints that line on stdout, unless json is NULL. */
void output_json(cJSON *json);

/*
 * Once a wait has lasted a second, keeps a line about it at the foot of a terminal. The functions
 * above remove it.
 */
void output_progress(int64_t start_ms, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void output_end_progress(void);

/* Of the profile's longest property name, for a column. */
int output_name_width(const struct profile *profile);

/* Whether this descriptor is a terminal that understands escape sequences. */
bool output_is_screen(int descriptor);

#endif
