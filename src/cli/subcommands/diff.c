/* display2mqtt diff: prints where displays differ from a file's settings. */
#include "cli/settings/compare.h"
#include "mqtt/json.h"

#include <stdio.h>
#include <stdlib.h>

static const char help[] =
    "Usage: display2mqtt diff NAME FILE [--json]\n\n"
    "Reads the settings that a file holds, and prints each that differs. The exit status is 1 if\n"
    "there is one. FILE comes from 'display2mqtt save'; - is stdin.\n\n" RECIPIENTS_HELP
    "  --json               Print the differences as a JSON array\n\n"
    "Example:\n"
    "  display2mqtt diff lobby lobby.json\n";

struct diff_run {
    cJSON *json; /* or NULL */
    size_t count;
};

static void on_difference(void *context, const struct difference *difference)
{
    struct diff_run *run = context;
    const char *name = difference->recipient->name;

    if (difference->found == NULL) {
        return;
    }
    run->count++;
    if (run->json != NULL) {
        cJSON *object = cJSON_CreateObject();

        json_add(object, "name", json_text(name));
        json_add(object, "property", json_text(difference->setting->string));
        json_add(object, "is", json_copy(difference->found));
        json_add(object, "file", json_copy(difference->wanted));
        cJSON_AddItemToArray(run->json, object);
        return;
    }
    char *found = output_text_of(difference->found);
    char *wanted = output_text_of(difference->wanted);

    output_end_progress();
    printf("%s %s: is %s, file has %s\n", name, difference->setting->string, found, wanted);
    free(wanted);
    free(found);
}

static int diff(struct recipients *recipients, void *context)
{
    cJSON *settings = context;
    struct diff_run run = {.json = recipients->json ? cJSON_CreateArray() : NULL};
    struct comparison comparison = {
        .recipients = recipients, .differs = on_difference, .context = &run};

    compare_begin(&comparison, settings);
    for (size_t i = 0; i < recipients->count; i++) {
        for (const cJSON *setting = settings->child; setting != NULL; setting = setting->next) {
            compare_add(&comparison, &recipients->list[i], setting);
        }
    }
    compare_run(&comparison);
    output_json(run.json);
    return run.count + comparison.skipped + comparison.unread > 0 ? EXIT_REFUSED : EXIT_DONE;
}

int cli_diff(int argc, char **argv)
{
    return compare_command(help, diff, argc, argv);
}
