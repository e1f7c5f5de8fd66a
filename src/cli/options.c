#include "cli/options.h"

#include "base/array.h"
#include "base/nearest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct cli_option *find_option(const struct cli_option *options, struct nearest *name)
{
    for (; options != NULL && options->name != NULL; options++) {
        if (strcmp(options->name, name->word) == 0) {
            return options;
        }
        /* Any letter is one typo away from any other. */
        if (options->name[1] == '-') {
            nearest_offer(name, options->name);
        }
    }
    return NULL;
}

/* words ends with NULL. Returns how many of them the option took. */
static int take_option(const struct cli_option *const lists[], size_t list_count, char **words)
{
    char name[NEAREST_HINT_SIZE];
    const char *equals = strchr(words[0], '=');
    struct nearest nearest = {.word = name};
    const struct cli_option *option = NULL;

    snprintf(name, sizeof(name), "%.*s", (int)strcspn(words[0], "="), words[0]);
    for (size_t i = 0; i < list_count && option == NULL; i++) {
        option = find_option(lists[i], &nearest);
    }
    if (option == NULL) {
        exit(output_usage_error("unknown option '%s'%s", name, nearest.hint));
    }
    if (option->flag != NULL) {
        if (equals != NULL) {
            exit(output_usage_error("%s takes no value", name));
        }
        *option->flag = true;
        return 1;
    }
    const char *value = equals != NULL ? equals + 1 : words[1];
    if (value == NULL || value[0] == '\0') {
        exit(output_usage_error("%s needs a value", name));
    }
    if (*option->value != NULL) {
        exit(output_usage_error("%s is given twice", name));
    }
    *option->value = value;
    return equals != NULL ? 1 : 2;
}

struct cli_arguments options_parse(const struct cli_syntax *syntax, int argc, char **argv)
{
    struct cli_arguments arguments = {.operands = argv + 1};
    bool help = false;
    bool options_ended = false;
    const struct cli_option common[] = {
        {.name = "--help", .flag = &help},
        {.name = "-h", .flag = &help},
        {.name = "--trace", .flag = &arguments.trace},
        {0},
    };
    const struct cli_option config[] = {
        {.name = "--config", .value = &arguments.config_path},
        {.name = "-c", .value = &arguments.config_path},
        {0},
    };
    const struct cli_option *const lists[] = {common, syntax->takes_config ? config : NULL,
                                              syntax->options, syntax->more_options};

    output_set_command(argv[0]);
    for (int i = 1; i < argc && !help;) {
        if (options_ended || argv[i][0] != '-' || argv[i][1] == '\0') {
            arguments.operands[arguments.operand_count++] = argv[i++];
        } else if (strcmp(argv[i], "--") == 0) {
            options_ended = true;
            i++;
        } else {
            i += take_option(lists, ARRAY_SIZE(lists), argv + i);
        }
    }
    if (help) {
        fputs(syntax->help, stdout);
        exit(EXIT_DONE);
    }
    if (arguments.operand_count > syntax->max_operands) {
        exit(output_usage_error(
            "unexpected argument '%s'%s", arguments.operands[syntax->max_operands],
            syntax->takes_config && arguments.config_path == NULL ? "; a config file goes after -c"
                                                                  : ""));
    }
    arguments.config_given = arguments.config_path != NULL;
    if (!arguments.config_given) {
        arguments.config_path = CONFIG_DEFAULT_PATH;
    }
    if (arguments.trace) {
        log_set_level(LOG_LEVEL_DEBUG);
    }
    return arguments;
}
