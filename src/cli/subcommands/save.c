/* display2mqtt save: prints one display's settings as a file for apply and diff. */
#include "cli/output_file.h"
#include "cli/recipients.h"
#include "cli/settings/file.h"
#include "codecs/profiles/catalogue.h"
#include "config/textfile.h"
#include "mqtt/batch.h"
#include "mqtt/json.h"
#include "mqtt/json_parser.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char help[] =
    "Usage: display2mqtt save NAME [--output FILE]\n\n"
    "Prints a display's settings as a JSON object, for apply and diff. Of a display that is\n"
    "offline or in standby, it prints the last known values.\n\n" RECIPIENTS_HELP
    "  --output FILE        Write there, and only if all went well\n"
    "  --json               Changes nothing\n\n"
    "Example:\n"
    "  display2mqtt save lobby --output lobby.json\n";

struct save_run {
    struct recipients *recipients;
    const char *path; /* or NULL for stdout */
    cJSON *result;    /* of the read, or NULL */
    char *text;       /* the file, or NULL */
};

/* The settings, and the names of those that are not as a reader of the file would assume. */
struct findings {
    cJSON *settings;
    cJSON *unknown; /* left out */
    cJSON *stale;   /* saved with an earlier reading */
};

static void on_result(void *context, struct recipient *recipient, const cJSON *result)
{
    struct save_run *run = context;

    run->result = json_copy(result);
    /* An offline display's last known values are what its replacement needs. */
    if (!recipient->offline) {
        recipients_judge(run->recipients, recipient, result);
    }
}

/* A reading such as unknown_0x1f cannot be written back, and counts as unknown. */
static void sort_in(struct findings *findings, const struct recipient *recipient,
                    const struct property *property, const cJSON *result)
{
    const bool is_lost = cJSON_IsNull(json_at(recipient->values, property->name));
    const struct payload value = {
        .json = json_at(is_lost ? recipient->earlier : recipient->values, property->name)};
    struct request request = {0};
    struct result refusal;

    if (value.json == NULL ||
        !batch_check(&recipient->display, property->name, &value, &request, &refusal)) {
        cJSON_AddItemToArray(findings->unknown, json_text(property->name));
        return;
    }
    json_add(findings->settings, property->name, json_copy(value.json));
    if (property->get != NULL && (is_lost || result_left_unread(result, property) ||
                                  state_only_remembers(recipient->values, property))) {
        cJSON_AddItemToArray(findings->stale, json_text(property->name));
    }
}

/* What the present tiling locks cannot be read, and is not missed. */
static void drop_dormant(const struct findings *findings, const struct profile *profile)
{
    for (cJSON *name = findings->stale->child, *next = NULL; name != NULL; name = next) {
        next = name->next;
        if (setting_is_dormant(findings->settings, json_at(findings->settings, name->valuestring),
                               profile)) {
            cJSON_DeleteItemFromObjectCaseSensitive(findings->settings, name->valuestring);
            cJSON_AddItemToArray(findings->unknown,
                                 cJSON_DetachItemViaPointer(findings->stale, name));
        }
    }
}

static const char *why_not_read(const struct recipient *recipient)
{
    if (recipient->offline || recipient->dropped) {
        return recipient->offline ? "offline" : "out of reach";
    }
    return state_shows_standby(recipient->values) ? "in standby" : NULL;
}

static struct findings find_settings(const struct recipient *recipient, const cJSON *result)
{
    const struct profile *profile = recipient->display.settings->profile;
    struct findings findings = {cJSON_CreateObject(), cJSON_CreateArray(), cJSON_CreateArray()};

    for (size_t i = 0; i < profile->property_count; i++) {
        if (property_is_saved(&profile->properties[i])) {
            sort_in(&findings, recipient, &profile->properties[i], result);
        }
    }
    if (why_not_read(recipient) == NULL) {
        drop_dormant(&findings, profile);
    }
    settings_sort(findings.settings, profile);
    return findings;
}

/* Returns whether there are any. */
static bool name_settings(const char *name, const char *what, const cJSON *settings)
{
    char *list = output_list_of(settings, ", ");

    if (settings->child != NULL) {
        output_note("display2mqtt save: %s: %s: %s", name, what, list);
    }
    free(list);
    return settings->child != NULL;
}

/* Whether the file at path, if there is one, has a value for one of these. */
static bool file_has_any(const char *path, const cJSON *names)
{
    const char *problem = NULL;
    char *text = path != NULL ? textfile_read(path, &problem) : NULL;
    cJSON *settings = text != NULL ? json_parse(text, strlen(text), NULL) : NULL;
    bool has_any = false;

    for (const cJSON *name = names->child; name != NULL; name = name->next) {
        has_any |= cJSON_HasObjectItem(settings, name->valuestring);
    }
    cJSON_Delete(settings);
    free(text);
    return has_any;
}

static int take_settings(struct save_run *run, const struct recipient *recipient)
{
    const char *name = recipient->name;
    const char *condition = why_not_read(recipient);
    const struct findings findings = find_settings(recipient, run->result);
    const bool has_some = findings.settings->child != NULL;
    bool falls_short = false;

    if (condition != NULL) {
        output_error("%s is %s; %s", name, condition,
                     has_some ? "these are its last known values" : "no setting of it is known");
        falls_short = file_has_any(run->path, findings.unknown);
    } else if (!has_some) {
        output_error("%s reports no setting that can be saved", name);
    } else {
        falls_short =
            name_settings(name, "could not be read now, so saved as last known", findings.stale);
    }
    if (has_some) {
        name_settings(name, "left out as unknown", findings.unknown);
        run->text = settings_file_format(findings.settings);
    }
    cJSON_Delete(findings.settings);
    cJSON_Delete(findings.unknown);
    cJSON_Delete(findings.stale);
    return has_some && !falls_short ? EXIT_DONE : EXIT_REFUSED;
}

static int save(struct recipients *recipients, void *context)
{
    struct save_run *run = context;
    struct request request;

    if (recipients->is_group) {
        return output_usage_error(
            "%s is a group, or under several bases; name one display, such as %s",
            recipients->by_bridge.name, recipients->list->name);
    }
    if (!recipients_accept(recipients, NULL, NULL, &request)) {
        return EXIT_USAGE;
    }
    cJSON *everything = cJSON_CreateArray();

    recipients_run(recipients, everything, &(struct result_listener){run, on_result});
    cJSON_Delete(everything);
    const int status = take_settings(run, recipients->list);

    if (run->path == NULL && run->text != NULL) {
        fputs(run->text, stdout);
    }
    return status;
}

int cli_save(int argc, char **argv)
{
    struct recipients recipients;
    struct save_run run = {.recipients = &recipients};
    const struct cli_option options[] = {{.name = "--output", .value = &run.path}, {0}};

    recipients_parse(&recipients, &(struct recipients_syntax){.help = help, .options = options},
                     argc, argv);
    int status = recipients_work(&recipients, save, &run);

    if (run.path != NULL && status == EXIT_DONE) {
        status = output_file_replace(run.path, run.text) ? EXIT_DONE : EXIT_REFUSED;
    } else if (run.path != NULL && status == EXIT_REFUSED) {
        output_error("%s is left as it was", run.path);
    }
    cJSON_Delete(run.result);
    free(run.text);
    return status;
}
