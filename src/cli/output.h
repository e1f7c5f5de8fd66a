/* What the commands print in common. For the main thread. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "config/load.h"
#include "link/request.h"

/* The subcommand that messages begin with. The name is not copied. */
void output_set_command(const char *name);

/* Prints "display2mqtt COMMAND: ..." on stderr, with control characters replaced. */
void output_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same with a pointer to --help. Returns EXIT_USAGE. */
int output_usage_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* For config_load(), without a context. The first prints warnings too. */
void output_diagnostic(void *context, bool is_error, const char *text);
void output_config_error(void *context, bool is_error, const char *text);

/* Prints "volume: NAV standby: ..." on stderr. */
void output_failure(const struct result *result);

/* Prints "volume=20" on stdout, in the form that set takes, without a line end. */
void output_value(const struct property *property, const struct value *value);

/* Prints the line "volume=20 ACK" on stdout. */
void output_success(const struct result *result);

/* Whether this descriptor is a terminal that understands escape sequences. */
bool output_is_screen(int descriptor);

#endif
