#include "cli/output.h"

#include "base/text.h"
#include "cli/commands.h"
#include "mqtt/json.h"
#include "mqtt/render.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MESSAGE_SIZE = 768
};

static const char *command_name = "";

void output_set_command(const char *name)
{
    command_name = name;
}

__attribute__((format(printf, 1, 0))) static void print_error(const char *format, va_list arguments)
{
    char message[MESSAGE_SIZE];

    vsnprintf(message, sizeof(message), format, arguments);
    text_sanitise(message);
    fprintf(stderr, "display2mqtt %s: %s\n", command_name, message);
}

void output_error(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
}

int output_usage_error(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try 'display2mqtt %s --help'.\n", command_name);
    return EXIT_USAGE;
}

void output_diagnostic(void *context, bool is_error, const char *text)
{
    (void)context;
    fprintf(stderr, is_error ? "%s\n" : "warning: %s\n", text);
}

void output_config_error(void *context, bool is_error, const char *text)
{
    if (is_error) {
        output_diagnostic(context, is_error, text);
    }
}

void output_failure(const struct result *result)
{
    const char *reason = reason_name(result->reason);

    fflush(stdout);
    output_error("%s%s%s%s%s%s%s", result->property_name, result->property_name[0] ? ": " : "",
                 status_name(result->status), reason ? " " : "", reason ? reason : "",
                 result->message[0] ? ": " : "", result->message);
}

void output_value(const struct property *property, const struct value *value)
{
    if (value->known && property->type != TYPE_SCHEDULE) {
        char text[VALUE_TEXT_SIZE];

        value_format(property, value, text);
        printf("%s=%s", property->name, text);
    } else {
        char *json = json_finish(render_value(property, value));

        printf("%s=%s", property->name, json);
        free(json);
    }
}

void output_success(const struct result *result)
{
    if (result->raw.given) {
        char text[RAW_TEXT_SIZE];

        raw_format(&result->raw, text);
        printf("%s=%s", result->property_name, text);
    } else {
        output_value(result->property, &result->value);
    }
    printf(" %s\n", status_name(result->status));
}

bool output_is_screen(int descriptor)
{
    const char *terminal = getenv("TERM");

    return isatty(descriptor) && (terminal == NULL || strcmp(terminal, "dumb") != 0);
}
