/* display2mqtt get: reads now, through a bridge or direct. */
#include "base/memory.h"
#include "cli/recipients.h"
#include "mqtt/json.h"

#include <stdlib.h>

static const char help[] =
    "Usage: display2mqtt get NAME [PROPERTY...] [--json]\n\n"
    "Reads these properties now, or all. What is not known shows as null.\n\n" RECIPIENTS_HELP
    "  --json               Print one JSON object; for a group, one under each name\n\n"
    "Example:\n"
    "  display2mqtt get lobby power volume\n"
    "  display2mqtt get --profile agneovo-qm --link /dev/ttyUSB0\n";

struct get_run {
    struct recipients *recipients;
    cJSON **objects; /* under --json, each recipient's values so far, or NULL */
};

static void show(const struct get_run *run, const struct recipient *recipient, const char *property,
                 const cJSON *value)
{
    cJSON **object = &run->objects[recipient - run->recipients->list];

    if (!run->recipients->json) {
        output_value(recipients_label(run->recipients, recipient), property, value, NULL);
    } else if (!cJSON_HasObjectItem(*object, property)) {
        *object = *object != NULL ? *object : cJSON_CreateObject();
        cJSON_AddItemToObject(*object, property, json_copy(value));
    }
}

static void show_all(const struct get_run *run, const struct recipient *recipient,
                     const cJSON *result)
{
    const struct display_settings *display = recipient->display.settings;

    if (state_shows_standby(recipient->values)) {
        output_error("%s is in standby, where most properties cannot be read",
                     run->recipients->by_link != NULL ? "the display" : recipient->name);
    }
    for (size_t i = 0; i < display->profile->property_count; i++) {
        const struct property *property = &display->profile->properties[i];

        if (property_access(property, false) & ACCESS_READ) {
            const bool was_read = !state_only_remembers(recipient->values, property) &&
                                  !result_left_unread(result, property);

            show(run, recipient, property->name,
                 was_read ? json_at(recipient->values, property->name) : NULL);
        }
    }
}

static void on_result(void *context, struct recipient *recipient, const cJSON *result)
{
    const struct get_run *run = context;
    const enum judgement judgement = recipients_judge(run->recipients, recipient, result);
    const char *property = json_text_at(result, "property");

    if (judgement == JUDGED_SKIPPED || recipient->offline) {
        return;
    }
    if (property != NULL) {
        show(run, recipient, property, judgement == JUDGED_OK ? json_at(result, "value") : NULL);
    } else if (judgement == JUDGED_OK) {
        show_all(run, recipient, result);
    }
}

static void print_json(const struct get_run *run)
{
    const struct recipients *recipients = run->recipients;
    cJSON *all = recipients->is_group ? cJSON_CreateObject() : run->objects[0];

    for (size_t i = 0; recipients->is_group && i < recipients->count; i++) {
        if (run->objects[i] != NULL) {
            json_add(all, recipients->list[i].name, run->objects[i]);
        }
    }
    output_json(all);
}

static int get(struct recipients *recipients, void *context)
{
    const struct cli_arguments *arguments = &recipients->arguments;
    struct get_run run = {recipients, memory_new(recipients->count, sizeof(cJSON *))};
    cJSON *names = cJSON_CreateArray();
    struct request request;
    bool good = arguments->operand_count > 0 || recipients_accept(recipients, NULL, NULL, &request);

    (void)context;
    for (size_t i = 0; i < arguments->operand_count; i++) {
        if (recipients_accept(recipients, arguments->operands[i], NULL, &request)) {
            cJSON_AddItemToArray(names, json_text(request.property->name));
        } else {
            good = false;
        }
    }
    if (good) {
        recipients_run(recipients, names, &(struct result_listener){&run, on_result});
        if (recipients->json) {
            print_json(&run);
        }
        recipients_print_totals(recipients);
    }
    cJSON_Delete(names);
    free(run.objects);
    return good ? EXIT_DONE : EXIT_USAGE;
}

int cli_get(int argc, char **argv)
{
    static const struct recipients_syntax syntax = {.help = help, .max_operands = ANY_OPERANDS};
    struct recipients recipients;

    recipients_parse(&recipients, &syntax, argc, argv);
    return recipients_work(&recipients, get, NULL);
}
