#include "cli/options.h"
#include "config/parse.h"
#include "mqtt/json.h"
#include "mqtt/render.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CELL_SIZE = 32
};

static const char help[] =
    "Usage: display2mqtt profiles [PROFILE] [--json]\n\n"
    "Lists the profiles, or the properties of one with the values that they take.\n\n"
    "Options:\n"
    "  --json  Print the properties as the info topic has them; without PROFILE, those of\n"
    "          every profile under its name\n\n"
    "Example:\n"
    "  display2mqtt profiles agneovo-qm\n";

static void print_json(const struct profile *profile)
{
    cJSON *object =
        profile != NULL ? render_properties(profile, false, NULL) : cJSON_CreateObject();

    for (size_t i = 0; profile == NULL && profiles[i] != NULL; i++) {
        json_add(object, profiles[i]->name, render_properties(profiles[i], false, NULL));
    }
    char *text = json_finish(object);
    puts(text);
    free(text);
}

static void print_list(void)
{
    printf("%-16s  %-8s  %-16s  %-10s  %s\n", "PROFILE", "TCP PORT", "IDS", "PROPERTIES", "MODEL");
    for (size_t i = 0; profiles[i] != NULL; i++) {
        const struct profile *profile = profiles[i];
        char port[CELL_SIZE] = "-";
        char ids[CELL_SIZE] = "-";

        if (profile->tcp_port != 0) {
            snprintf(port, sizeof(port), "%u", profile->tcp_port);
        }
        if (profile->max_id != 0) {
            snprintf(ids, sizeof(ids), "1-%u%s", profile->max_id,
                     profile->has_broadcast ? ", broadcast" : "");
        }
        printf("%-16s  %-8s  %-16s  %-10zu  %s %s\n", profile->name, port, ids,
               profile->property_count, profile->maker, profile->model);
    }
}

static void print_range(const struct property *property)
{
    if (property->hole_end != 0) {
        printf("%" PRId32 " or %" PRId32, property->min, property->hole_end);
    } else {
        printf("%" PRId32, property->min);
    }
    if (property->field.maximum_at != 0) {
        fputs(" to the display's maximum", stdout);
    } else {
        printf(" to %" PRId32, value_maximum(property, NULL));
    }
    if (property->unit != NULL) {
        printf(" %s", property->unit);
    }
    if (property->scale > 1) {
        printf(" in steps of %" PRId32, property->scale);
    }
}

static void print_options(const struct option_code *options)
{
    const char *joint = "";

    for (const struct option_code *option = options; option->name != NULL; option++) {
        if (option_find(options, option->name) == option) {
            printf("%s%s", joint, option->name);
            joint = ", ";
        }
    }
}

static void print_values(const struct property *property)
{
    char text[VALUE_HELP_SIZE] = "any text";

    if (property->type == TYPE_NUMBER) {
        print_range(property);
    } else if (property->options != NULL) {
        fputs(property->type == TYPE_SCHEDULE ? "input: " : "", stdout);
        print_options(property->options);
    } else if (property->type == TYPE_ACTION) {
        fputs("PRESS", stdout);
    } else {
        if (property->set != NULL) {
            value_help(property, NULL, text);
        }
        fputs(text, stdout);
    }
    puts(property->destructive ? " (needs allow_destructive)" : "");
}

static void print_properties(const struct profile *profile)
{
    size_t width = strlen("PROPERTY");

    for (size_t i = 0; i < profile->property_count; i++) {
        const size_t size = strlen(profile->properties[i].name);
        width = size > width ? size : width;
    }
    printf("%-*s  %-8s  %-6s  %s\n", (int)width, "PROPERTY", "TYPE", "ACCESS", "VALUES");
    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *property = &profile->properties[i];
        printf("%-*s  %-8s  %-6s  ", (int)width, property->name, property_type_name(property->type),
               access_name(property_access(property, false)));
        print_values(property);
    }
}

int cli_profiles(int argc, char **argv)
{
    bool json = false;
    const struct cli_option options[] = {{.name = "--json", .flag = &json}, {0}};
    const struct cli_syntax syntax = {.help = help, .options = options, .max_operands = 1};
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);
    const struct profile *profile = NULL;

    if (arguments.operand_count > 0) {
        char problem[PROFILE_PROBLEM_SIZE];
        profile = parse_profile(arguments.operands[0], problem);
        if (profile == NULL) {
            return output_usage_error("%s", problem);
        }
    }
    if (json) {
        print_json(profile);
    } else if (profile != NULL) {
        print_properties(profile);
    } else {
        print_list();
    }
    return EXIT_DONE;
}
