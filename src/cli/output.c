#include "cli/output.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/text_stream.h"
#include "cli/subcommands.h"
#include "codecs/profiles/catalogue.h"
#include "mqtt/json.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

enum {
    MESSAGE_SIZE = 768,
    PROGRESS_AFTER_MS = 1000,
    PROGRESS_GAP_MS = 250,
};

static const char *command_name = "";
static int64_t progress_shown_ms; /* 0 while there is none */

void output_set_command(const char *name)
{
    command_name = name;
}

__attribute__((format(printf, 1, 0))) static void print_error(const char *format, va_list arguments)
{
    char message[MESSAGE_SIZE];

    vsnprintf(message, sizeof(message), format, arguments);
    text_sanitise(message);
    output_end_progress();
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

void output_note(const char *format, ...)
{
    va_list arguments;

    output_end_progress();
    fflush(stdout);
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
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

static const char *or_empty(const char *text)
{
    return text != NULL ? text : "";
}

/* The separator, if there is a text for it to set off. */
static const char *beside(const char *text, const char *separator)
{
    return text != NULL ? separator : "";
}

void output_failure(const char *name, const cJSON *result)
{
    const char *property = json_text_at(result, "property");
    const char *reason = json_text_at(result, "reason");
    const char *message = json_text_at(result, "message");

    fflush(stdout);
    output_error("%s%s%s%s%s%s%s%s%s", or_empty(name), beside(name, property != NULL ? " " : ": "),
                 or_empty(property), beside(property, ": "),
                 or_empty(json_text_at(result, "status")), beside(reason, " "), or_empty(reason),
                 beside(message, ": "), or_empty(message));
}

void output_skipped(const char *name, const cJSON *result)
{
    const char *property = json_text_at(result, "property");

    output_error("%s%s%s: skipped: %s", name, beside(property, " "), or_empty(property),
                 or_empty(json_text_at(result, "message")));
}

void output_value(const char *name, const char *property, const cJSON *value, const char *status)
{
    char *text = output_text_of(value);
    char *line = memory_format("%s%s%s=%s%s%s", or_empty(name), beside(name, " "),
                               or_empty(property), text, beside(status, " "), or_empty(status));

    text_sanitise(line);
    output_end_progress();
    puts(line);
    free(line);
    free(text);
}

char *output_text_of(const cJSON *value)
{
    char *text = cJSON_IsString(value) ? memory_copy_text(value->valuestring)
                                       : json_finish(json_copy(value));

    text_sanitise(text);
    return text;
}

char *output_list_of(const cJSON *array, const char *separator)
{
    struct text_stream stream;
    FILE *to = text_stream_open(&stream);

    for (const cJSON *item = array->child; item != NULL; item = item->next) {
        char *text = output_text_of(item);

        fprintf(to, "%s%s", text, item->next != NULL ? separator : "");
        free(text);
    }
    return text_stream_close(&stream);
}

char *output_json_line(cJSON *json)
{
    char *text = json_finish(json);

    text_sanitise(text);
    char *line = memory_format("%s\n", text);

    free(text);
    return line;
}

void output_json(cJSON *json)
{
    if (json != NULL) {
        char *line = output_json_line(json);

        output_end_progress();
        fputs(line, stdout);
        free(line);
    }
}

void output_progress(int64_t start_ms, const char *format, ...)
{
    const int64_t now_ms = clock_now_ms();
    va_list arguments;

    if (now_ms < later(start_ms + PROGRESS_AFTER_MS, progress_shown_ms + PROGRESS_GAP_MS) ||
        log_enabled(LOG_LEVEL_DEBUG) || !output_is_screen(STDERR_FILENO)) {
        return;
    }
    fputs(CLEAR_LINE, stderr);
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fprintf(stderr, ", %d s", (int)((now_ms - start_ms) / 1000));
    progress_shown_ms = now_ms;
}

void output_end_progress(void)
{
    if (progress_shown_ms != 0) {
        fputs(CLEAR_LINE, stderr);
        progress_shown_ms = 0;
    }
}

int output_name_width(const struct profile *profile)
{
    size_t width = 0;

    for (size_t i = 0; i < profile->property_count; i++) {
        const size_t size = strlen(profile->properties[i].name);

        width = size > width ? size : width;
    }
    return (int)width;
}

bool output_is_screen(int descriptor)
{
    const char *terminal = getenv("TERM");

    return isatty(descriptor) && (terminal == NULL || strcmp(terminal, "dumb") != 0);
}
