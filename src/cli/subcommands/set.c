/* display2mqtt set: writes, through a bridge or direct, and waits for every result. */
#include "cli/recipients.h"
#include "mqtt/json.h"

#include <string.h>

static const char help[] =
    "Usage: display2mqtt set NAME PROPERTY=VALUE... [--json]\n\n"
    "Writes, and waits for every result. Values are those of the MQTT topics, and nothing is sent\n"
    "unless all are valid. They go out in order, but power=ON first and power=OFF "
    "last.\n\n" RECIPIENTS_HELP "  --json               Print the results as a JSON array\n"
    "  --allow-destructive  Permit resets and the like, where there is no bridge\n"
    "  --allow-raw          Permit raw=MESSAGE, likewise\n\n"
    "Example:\n"
    "  display2mqtt set lobby power=ON input=hdmi2 volume=50%\n";

struct assignments {
    cJSON *command;
    struct request power; /* its property is NULL while there is none */
};

/* Power goes first or last, so two values for it would not run in the order given. */
static bool note_power(struct assignments *assignments, const struct request *request)
{
    if (assignments->power.property != NULL &&
        !intent_equal(request->property, &assignments->power.intent, &request->intent)) {
        output_error("power is given with different values; use one command for each");
        return false;
    }
    assignments->power = *request;
    return true;
}

static bool add_assignment(struct assignments *assignments, const struct recipients *recipients,
                           char *text)
{
    char *equals = strchr(text, '=');
    struct request request;

    if (equals == NULL || equals == text) {
        output_error("'%s' is not PROPERTY=VALUE", text);
        return false;
    }
    *equals = '\0';

    const struct payload value = {.bytes = equals + 1, .size = strlen(equals + 1)};

    if (!recipients_accept(recipients, text, &value, &request)) {
        return false;
    }
    json_add(assignments->command, request.property->name,
             payload_as_json(request.property, &value));
    return strcmp(request.property->name, "power") != 0 || note_power(assignments, &request);
}

/* Puts power ON first and power OFF last. A bridge does so only within one message, and a command
 * that repeats a name takes several. */
static void move_power(const struct assignments *assignments)
{
    const struct request *power = &assignments->power;
    cJSON *command = assignments->command;

    if (power->property == NULL || power->intent.kind != INTENT_VALUE) {
        return;
    }
    const bool on = value_is_on(power->property, &power->intent.value);
    cJSON *item = command->child;

    for (int left = cJSON_GetArraySize(command); left > 0; left--) {
        cJSON *next = item->next;

        if ((strcmp(item->string, power->property->name) == 0) != on) {
            cJSON_AddItemToArray(command, cJSON_DetachItemViaPointer(command, item));
        }
        item = next;
    }
}

static int set(struct recipients *recipients, void *context)
{
    struct assignments assignments = {.command = cJSON_CreateObject()};
    bool good = true;

    (void)context;
    for (size_t i = 0; i < recipients->arguments.operand_count; i++) {
        good &= add_assignment(&assignments, recipients, recipients->arguments.operands[i]);
    }
    if (good) {
        cJSON *results = recipients->json ? cJSON_CreateArray() : NULL;

        move_power(&assignments);
        recipients_write(recipients, assignments.command, results);
        output_json(results);
        recipients_print_totals(recipients);
    }
    cJSON_Delete(assignments.command);
    return good ? EXIT_DONE : EXIT_USAGE;
}

int cli_set(int argc, char **argv)
{
    struct recipients recipients;
    const struct cli_option options[] = {
        {.name = "--allow-destructive", .flag = &recipients.allow_destructive},
        {.name = "--allow-raw", .flag = &recipients.allow_raw},
        {0},
    };
    const struct recipients_syntax syntax = {
        .help = help,
        .max_operands = ANY_OPERANDS,
        .if_no_operand = "nothing to set; give PROPERTY=VALUE",
        .options = options,
    };

    recipients_parse(&recipients, &syntax, argc, argv);
    return recipients_work(&recipients, set, NULL);
}
