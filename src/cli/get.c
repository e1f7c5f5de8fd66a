/* display2mqtt get: reads a display with no broker. */
#include "cli/direct.h"
#include "cli/target.h"
#include "mqtt/json.h"
#include "mqtt/render.h"

#include <stdio.h>
#include <stdlib.h>

static const char help[] =
    "Usage: display2mqtt get TARGET [PROPERTY...] [--json] [--trace]\n\n"
    "Reads these properties, or all, straight from a display. It needs no broker, but a serial\n"
    "port must not be held by a running bridge. What is not known shows as null.\n\n" TARGET_HELP
    "\nOptions:\n"
    "  --json               Print one JSON object\n"
    "  --trace              Log each frame in hex\n\n"
    "Example:\n"
    "  display2mqtt get --profile agneovo-qm --link /dev/ttyUSB0 power volume\n";

/* json is NULL for lines of text. */
static void show(cJSON *json, const struct property *property, const struct value *value)
{
    if (!json) {
        output_value(property, value);
        putchar('\n');
    } else if (!cJSON_HasObjectItem(json, property->name)) {
        json_add(json, property->name, render_value(property, value));
    }
}

static void show_all(cJSON *json, const struct profile *profile, const struct display_state *state)
{
    if (values_show_standby(profile, state->values)) {
        output_error("the display is in standby, where most properties cannot be read");
    }
    for (size_t i = 0; i < profile->property_count; i++) {
        if (property_access(&profile->properties[i], false) & ACCESS_READ) {
            show(json, &profile->properties[i], &state->values[i]);
        }
    }
}

static bool read_each(const struct target *target, const struct request requests[], size_t count,
                      cJSON *json)
{
    static const struct value unknown;
    struct direct *direct = direct_new(&target->link);
    const struct display_state *state = direct_state(direct, 0);
    struct result result;
    size_t done = 0;

    for (size_t i = 0; i < count && direct_run(direct, 0, &requests[i], &result); i++) {
        if (result_is_ok(&result)) {
            done++;
        } else {
            output_failure(&result);
        }
        if (state->presence == PRESENCE_OFFLINE) {
            break;
        }
        if (requests[i].property) {
            show(json, requests[i].property, result_is_ok(&result) ? &result.value : &unknown);
        } else {
            show_all(json, target->display.settings->profile, state);
        }
    }
    if (json && json->child) {
        char *text = cJSON_PrintUnformatted(json);
        puts(text);
        free(text);
    }
    direct_suggest_probe(direct);
    direct_wait_out(direct);
    direct_free(direct);
    return done == count;
}

static int get(const struct target *target, const struct cli_arguments *arguments, bool as_json)
{
    struct batch batch = target_batch(target);
    int status = EXIT_DONE;

    if (arguments->operand_count == 0 && !batch_add(&batch, NULL, NULL)) {
        status = EXIT_USAGE;
    }
    for (size_t i = 0; i < arguments->operand_count; i++) {
        if (!batch_add(&batch, arguments->operands[i], NULL)) {
            status = EXIT_USAGE;
        }
    }
    if (status == EXIT_DONE) {
        cJSON *json = as_json ? cJSON_CreateObject() : NULL;

        status = read_each(target, batch.requests, batch.count, json) ? EXIT_DONE : EXIT_REFUSED;
        cJSON_Delete(json);
    }
    batch_free(&batch);
    return status;
}

int cli_get(int argc, char **argv)
{
    struct target_options where = {0};
    bool as_json = false;
    const struct cli_option options[] = {
        TARGET_OPTIONS(where),
        {.name = "--json", .flag = &as_json},
        {0},
    };
    const struct cli_syntax syntax = {help, options, true, ANY_OPERANDS};
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);
    struct target target;

    if (!target_find(&target, &where, &arguments)) {
        return EXIT_USAGE;
    }
    const int status = get(&target, &arguments, as_json);
    target_free(&target);
    return status;
}
