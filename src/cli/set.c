/* display2mqtt set: writes to a display with no broker. */
#include "cli/direct.h"
#include "cli/target.h"

#include <stdio.h>
#include <string.h>

static const char help[] =
    "Usage: display2mqtt set TARGET PROPERTY=VALUE... [OPTION...]\n\n"
    "Writes straight to a display. It needs no broker, but a serial port must not be held by a\n"
    "running bridge. Values are those of the MQTT topics, and nothing is sent unless all are\n"
    "valid. They go out in order, but power=ON first and power=OFF last.\n\n" TARGET_HELP
    "\nOptions:\n"
    "  --allow-destructive  Permit resets and the like\n"
    "  --allow-raw          Permit raw=MESSAGE\n"
    "  --trace              Log each frame in hex\n\n"
    "Example:\n"
    "  display2mqtt set --display lobby power=ON input=hdmi2 volume=50%\n";

static bool add_assignment(struct batch *batch, char *text)
{
    char *equals = strchr(text, '=');

    if (!equals || equals == text) {
        output_error("'%s' is not PROPERTY=VALUE", text);
        return false;
    }
    *equals = '\0';
    return batch_add(batch, text,
                     &(struct payload){.bytes = equals + 1, .size = strlen(equals + 1)});
}

/* ON goes first and OFF last, so two values for power would not run in the order given. */
static bool contradicts_itself(const struct batch *batch)
{
    const struct property *power = profile_power(batch->display->settings->profile);
    const struct intent *first = NULL;

    for (size_t i = 0; i < batch->count; i++) {
        const struct request *request = &batch->requests[i];

        if (request->property != power) {
            continue;
        }
        if (first && !intent_equal(power, first, &request->intent)) {
            output_error("power is given with different values; use one command for each");
            return true;
        }
        first = &request->intent;
    }
    return false;
}

static bool write_each(const struct target *target, const struct request requests[], size_t count)
{
    struct direct *direct = direct_new(&target->link);
    struct result result;
    size_t done = 0;

    for (size_t i = 0; i < count && direct_run(direct, 0, &requests[i], &result); i++) {
        if (result_is_ok(&result)) {
            output_success(&result);
            fflush(stdout);
            done++;
        } else {
            output_failure(&result);
        }
    }
    direct_suggest_probe(direct);
    direct_wait_out(direct);
    direct_free(direct);
    return done == count;
}

static int set(const struct target *target, const struct cli_arguments *arguments)
{
    struct batch batch = target_batch(target);
    int status = EXIT_DONE;

    for (size_t i = 0; i < arguments->operand_count; i++) {
        if (!add_assignment(&batch, arguments->operands[i])) {
            status = EXIT_USAGE;
        }
    }
    if (contradicts_itself(&batch)) {
        status = EXIT_USAGE;
    }
    if (status == EXIT_DONE && !write_each(target, batch.requests, batch.count)) {
        status = EXIT_REFUSED;
    }
    batch_free(&batch);
    return status;
}

int cli_set(int argc, char **argv)
{
    struct target_options where = {0};
    bool allow_destructive = false;
    bool allow_raw = false;
    const struct cli_option options[] = {
        TARGET_OPTIONS(where),
        {.name = "--allow-destructive", .flag = &allow_destructive},
        {.name = "--allow-raw", .flag = &allow_raw},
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
    target.link.displays->allow_destructive |= allow_destructive;
    target.link.displays->allow_raw |= allow_raw;
    const int status = set(&target, &arguments);
    target_free(&target);
    return status;
}
