/* display2mqtt set: writes to a display with no broker. */
#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/direct.h"
#include "cli/target.h"
#include "mqtt/command.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char help[] =
    "Usage: display2mqtt set TARGET PROPERTY=VALUE... [--allow-destructive] [--trace]\n\n"
    "Writes straight to a display. It needs no broker, but a serial port must not be held by a\n"
    "running bridge. Values are those of the MQTT topics, and nothing is sent unless all are\n"
    "valid. They go out in order, but power=ON first and power=OFF last.\n\n" TARGET_HELP
    "\nOptions:\n"
    "  --allow-destructive  Permit resets and the like\n"
    "  --trace              Log each frame in hex\n\n"
    "Example:\n"
    "  display2mqtt set --display lobby power=ON input=hdmi2 volume=50%\n";

static bool read_assignment(const struct target *target, char *text, struct request *request)
{
    char *equals = strchr(text, '=');
    struct result refusal;

    if (!equals || equals == text) {
        output_error("'%s' is not PROPERTY=VALUE", text);
        return false;
    }
    *equals = '\0';
    if (!command_read_set(&target->display, text, equals + 1, request, &refusal)) {
        if (refusal.reason == REASON_NOT_ALLOWED) {
            text_copy(refusal.message, sizeof(refusal.message),
                      "It is destructive, and needs --allow-destructive.");
        }
        output_failure(&refusal);
        return false;
    }
    return true;
}

static bool write_each(const struct target *target, const struct request requests[], size_t count)
{
    struct direct *direct = direct_new(&target->link);
    struct result result;
    size_t done = 0;

    for (size_t i = 0; i < count && direct_run(direct, 0, &requests[i], &result); i++) {
        if (result_is_ok(&result)) {
            output_value(requests[i].property, &result.value);
            printf(" %s\n", status_name(result.status));
            fflush(stdout);
            done++;
        } else {
            output_failure(&result);
        }
        if (result.status == STATUS_TIMEOUT && i + 1 < count &&
            request_sets_power(&requests[i], target->display.settings->profile, true)) {
            fputs("Waiting to send the rest, in case the display is starting up.\n", stderr);
        }
    }
    direct_suggest_probe(direct);
    direct_wait_out(direct);
    direct_free(direct);
    return done == count;
}

static int set(const struct target *target, const struct cli_arguments *arguments)
{
    const size_t count = arguments->operand_count;
    struct request *requests = memory_new(count, sizeof(*requests));
    int status = EXIT_DONE;

    for (size_t i = 0; i < count; i++) {
        requests[i].arrived_ms = clock_now_ms();
        if (!read_assignment(target, arguments->operands[i], &requests[i])) {
            status = EXIT_USAGE;
        }
    }
    if (status == EXIT_DONE) {
        command_order(target->display.settings->profile, requests, count);
        status = write_each(target, requests, count) ? EXIT_DONE : EXIT_REFUSED;
    }
    free(requests);
    return status;
}

int cli_set(int argc, char **argv)
{
    struct target_options where = {0};
    bool allow_destructive = false;
    const struct cli_option options[] = {
        TARGET_OPTIONS(where),
        {.name = "--allow-destructive", .flag = &allow_destructive},
        {0},
    };
    const struct cli_syntax syntax = {help, options, true, ANY_OPERANDS};
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);
    struct target target;

    if (arguments.operand_count == 0) {
        return output_usage_error("nothing to set; give PROPERTY=VALUE");
    }
    if (!target_find(&target, &where, &arguments)) {
        return EXIT_USAGE;
    }
    if (allow_destructive) {
        target.link.displays->allow_destructive = true;
    }
    const int status = set(&target, &arguments);
    target_free(&target);
    return status;
}
