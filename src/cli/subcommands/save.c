/* display2mqtt save: prints one display's settings as a file for apply and diff. */
#include "cli/recipients.h"
#include "cli/settings/file.h"
#include "codecs/profiles/catalogue.h"
#include "mqtt/batch.h"
#include "mqtt/json.h"

#include <stdio.h>
#include <stdlib.h>

static const char help[] =
    "Usage: display2mqtt save NAME\n\n"
    "Prints a display's settings as a JSON object, for apply and diff. Of a display that is\n"
    "offline or in standby, it prints the last known values.\n\n" RECIPIENTS_HELP
    "  --json               Changes nothing\n\n"
    "Example:\n"
    "  display2mqtt save lobby > lobby.json\n";

static void on_result(void *context, struct recipient *recipient, const cJSON *result)
{
    /* An offline display's last known values are what its replacement needs. */
    if (!recipient->offline) {
        recipients_judge(context, recipient, result);
    }
}

/* A reading such as unknown_0x1f cannot be written back, and is left out. */
static cJSON *settings_of(const struct recipient *recipient)
{
    const struct profile *profile = recipient->display.settings->profile;
    cJSON *settings = cJSON_CreateObject();

    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *property = &profile->properties[i];
        const struct payload value = {.json = json_at(recipient->values, property->name)};
        struct request request = {0};
        struct result refusal;

        if (value.json != NULL && property_is_saved(property) &&
            batch_check(&recipient->display, property->name, &value, &request, &refusal)) {
            json_add(settings, property->name, json_copy(value.json));
        }
    }
    settings_sort(settings);
    return settings;
}

static const char *why_not_read(const struct recipient *recipient)
{
    if (recipient->offline || recipient->dropped) {
        return recipient->offline ? "offline" : "out of reach";
    }
    return state_shows_standby(recipient->values) ? "in standby" : NULL;
}

static int print_settings(const struct recipient *recipient)
{
    const char *name = recipient->name;
    const char *condition = why_not_read(recipient);
    cJSON *settings = settings_of(recipient);
    const bool has_some = settings->child != NULL;

    if (condition != NULL) {
        output_error("%s is %s; %s", name, condition,
                     has_some ? "these are its last known values" : "no setting of it is known");
    } else if (!has_some) {
        output_error("%s reports no setting that can be saved", name);
    }
    if (has_some) {
        char *text = settings_file_format(settings);

        fputs(text, stdout);
        free(text);
    }
    cJSON_Delete(settings);
    return has_some ? EXIT_DONE : EXIT_REFUSED;
}

static int save(struct recipients *recipients, void *context)
{
    struct request request;

    (void)context;
    if (recipients->is_group) {
        return output_usage_error(
            "%s is a group, or under several bases; name one display, such as %s",
            recipients->by_bridge.name, recipients->list->name);
    }
    if (!recipients_accept(recipients, NULL, NULL, &request)) {
        return EXIT_USAGE;
    }
    cJSON *everything = cJSON_CreateArray();

    recipients_run(recipients, everything, &(struct result_listener){recipients, on_result});
    cJSON_Delete(everything);
    return print_settings(recipients->list);
}

int cli_save(int argc, char **argv)
{
    struct recipients recipients;

    recipients_parse(&recipients, &(struct recipients_syntax){.help = help}, argc, argv);
    return recipients_work(&recipients, save, NULL);
}
