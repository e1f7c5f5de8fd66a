/* display2mqtt profiles: lists the models, or the properties or inputs of one. */
#include "base/array.h"
#include "cli/options.h"
#include "config/parse.h"
#include "config/profile/options.h"
#include "config/profile/stack.h"
#include "mqtt/json.h"
#include "mqtt/render.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    CELL_SIZE = 36
};

static const char help[] =
    "Usage: display2mqtt profiles [PROFILE] [--json | --inputs | --source]\n\n"
    "Lists the profiles, or the properties of one with the values that they take.\n"
    "A PROFILE that ends in .ini is a file of your own, whose mistakes are listed.\n\n"
    "Options:\n"
    "  --json    Print the properties as the info topic has them; without PROFILE, those of\n"
    "            every profile under its name\n"
    "  --inputs  Print the codes of PROFILE's inputs, as the config key inputs takes them\n"
    "  --source  Print a shipped PROFILE's file, or for the word catalogue that of all names\n\n"
    "Example:\n"
    "  display2mqtt profiles agneovo-qm\n";

static void print_json(const struct profile *profile)
{
    cJSON *object =
        profile != NULL ? render_properties(profile, false, NULL) : cJSON_CreateObject();

    for (const struct profile *const *each = profile == NULL ? profiles_shipped() : NULL;
         each != NULL && *each != NULL; each++) {
        json_add(object, (*each)->name, render_properties(*each, false, NULL));
    }
    output_json(object);
}

static void print_sources(unsigned sources)
{
    static const struct {
        enum profile_source source;
        const char *name;
    } names[] = {
        {SOURCE_MANUAL, "manual"}, {SOURCE_CAPTURES, "captures"}, {SOURCE_CLIENTS, "clients"}};
    const char *joint = "";

    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        if ((sources & names[i].source) != 0) {
            printf("%s%s", joint, names[i].name);
            joint = ", ";
        }
    }
    putchar('\n');
}

static void print_list(void)
{
    printf("%-16s  %-8s  %-21s  %-10s  %-*s  %s\n", "PROFILE", "TCP PORT", "IDS", "PROPERTIES",
           CELL_SIZE, "MODEL", "RESTS ON");
    for (const struct profile *const *each = profiles_shipped(); *each != NULL; each++) {
        const struct profile *profile = *each;
        char port[CELL_SIZE] = "-";
        char ids[CELL_SIZE] = "-";
        char spare[sizeof(", 255")] = "";
        char model[CELL_SIZE];

        if (profile->tcp_port != 0) {
            snprintf(port, sizeof(port), "%u", profile->tcp_port);
        }
        if (profile->spare_id != 0) {
            snprintf(spare, sizeof(spare), ", %u", profile->spare_id);
        }
        if (profile->max_id != 0) {
            snprintf(ids, sizeof(ids), "%u-%u%s%s", profile_min_id(profile), profile->max_id, spare,
                     profile->has_broadcast ? ", broadcast" : "");
        }
        snprintf(model, sizeof(model), "%s %s", profile->maker, profile->model);
        printf("%-16s  %-8s  %-21s  %-10zu  %-*s  ", profile->name, port, ids,
               profile->property_count, CELL_SIZE, model);
        print_sources(profile->sources);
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
    if (property_grain(property) > 1) {
        printf(" in steps of %" PRId32, property_grain(property));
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
    const int longest = output_name_width(profile);
    const int width = longest > (int)strlen("PROPERTY") ? longest : (int)strlen("PROPERTY");

    printf("%-*s  %-8s  %-6s  %s\n", width, "PROPERTY", "TYPE", "ACCESS", "VALUES");
    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *property = &profile->properties[i];
        printf("%-*s  %-8s  %-6s  ", width, property->name, property_type_name(property->type),
               access_name(property_access(property, false)));
        print_values(property);
    }
}

static void print_input(const struct option_code *input, enum access access)
{
    char code[OPTION_CODE_TEXT_SIZE];

    printf("%-18s  %-4s  %s\n", input->name, options_code_text(input, code), access_name(access));
}

static void print_inputs(const struct profile *profile)
{
    const struct property *row = profile_property(profile, "input");

    printf("%-18s  %-4s  %s\n", "INPUT", "CODE", "ACCESS");
    for (const struct option_code *input = row != NULL ? row->options : NULL;
         input != NULL && input->name != NULL; input++) {
        const struct option_code sent = options_as_sent(input);

        if (sent.code != input->code) {
            print_input(&sent, ACCESS_WRITE);
        }
        print_input(input,
                    input->read_only || sent.code != input->code ? ACCESS_READ : ACCESS_READ_WRITE);
    }
}

static int print_source(const char *name)
{
    const struct shipped_file *file = strcasecmp(name, shipped_catalogue.name) == 0
                                          ? &shipped_catalogue
                                          : stack_find_shipped(name);

    if (file == NULL) {
        return output_usage_error("--source takes a profile that 'display2mqtt profiles' lists");
    }
    fputs(file->text, stdout);
    return EXIT_DONE;
}

/* NULL after all mistakes are printed. */
static const struct profile *load(const char *name)
{
    char problem[PROFILE_PROBLEM_SIZE];
    struct diagnostics diagnostics = {0};

    if (!stack_names_a_file(name)) {
        const struct profile *shipped = parse_profile(name, problem);

        if (shipped == NULL) {
            output_usage_error("%s", problem);
        }
        return shipped;
    }
    const struct profile *profile =
        profile_load(name, (struct location){.diagnostics = &diagnostics});

    diagnostics_deliver(&diagnostics, output_diagnostic, NULL);
    return profile;
}

int cli_profiles(int argc, char **argv)
{
    bool json = false;
    bool inputs = false;
    bool source = false;
    const struct cli_option options[] = {{.name = "--json", .flag = &json},
                                         {.name = "--inputs", .flag = &inputs},
                                         {.name = "--source", .flag = &source},
                                         {0}};
    const struct cli_syntax syntax = {.help = help, .options = options, .max_operands = 1};
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);
    const char *name = arguments.operand_count > 0 ? arguments.operands[0] : NULL;

    if ((inputs || source) && (json + inputs + source > 1 || name == NULL)) {
        return output_usage_error("%s needs a PROFILE, and does not go with --json or %s",
                                  inputs ? "--inputs" : "--source",
                                  inputs ? "--source" : "--inputs");
    }
    if (source) {
        return print_source(name);
    }
    const struct profile *profile = name != NULL ? load(name) : NULL;

    if (name != NULL && profile == NULL) {
        return EXIT_USAGE;
    }
    if (inputs) {
        print_inputs(profile);
    } else if (json) {
        print_json(profile);
    } else if (profile != NULL) {
        print_properties(profile);
    } else {
        print_list();
    }
    return EXIT_DONE;
}
