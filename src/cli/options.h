/* The command line of a subcommand. For the main thread, before any other starts. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "cli/output.h"
#include "cli/subcommands.h"
#include "config/config.h"

#include <stdint.h>

#define ANY_OPERANDS SIZE_MAX

/* An option of one subcommand, with either value or flag set. A list ends with a NULL name. */
struct cli_option {
    const char *name;   /* "--json" */
    const char **value; /* from "--name VALUE" or "--name=VALUE"; NULL beforehand */
    bool *flag;
};

struct cli_syntax {
    const char *help;                      /* all of --help, with an example */
    const struct cli_option *options;      /* or NULL */
    const struct cli_option *more_options; /* likewise */
    bool takes_config;                     /* -c FILE, --config FILE */
    size_t max_operands;
};

/* The strings are argv's. */
struct cli_arguments {
    const char *config_path; /* CONFIG_DEFAULT_PATH unless given */
    bool config_given;
    bool trace; /* the log level has been set to debug */
    char **operands;
    size_t operand_count;
};

/* Options may stand anywhere before "--". Ends the process after --help and on wrong usage. */
struct cli_arguments options_parse(const struct cli_syntax *syntax, int argc, char **argv);

#endif
