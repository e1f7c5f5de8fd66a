/* display2mqtt apply: writes those of a file's settings that differ. */
#include "base/memory.h"
#include "cli/settings/compare.h"
#include "cli/settings/file.h"
#include "mqtt/json.h"

#include <stdlib.h>

static const char help[] =
    "Usage: display2mqtt apply NAME FILE [--json]\n\n"
    "Writes those of a file's settings that differ, in an order in which none undoes another.\n"
    "FILE comes from 'display2mqtt save'; - is stdin. Nothing is written if it is "
    "malformed.\n\n" RECIPIENTS_HELP "  --json               Print the results as a JSON array\n\n"
    "Example:\n"
    "  display2mqtt apply lobby lobby.json\n"
    "  display2mqtt save wall-1 | display2mqtt apply wall -\n";

struct apply_run {
    struct recipients *recipients;
    cJSON **writes; /* for each recipient, or NULL */
};

static void on_difference(void *context, const struct difference *difference)
{
    const struct apply_run *run = context;
    cJSON **writes = &run->writes[difference->recipient - run->recipients->list];

    *writes = *writes != NULL ? *writes : cJSON_CreateObject();
    json_add(*writes, difference->setting->string, json_copy(difference->setting));
}

/* A step is a run of settings of one order. Returns the first setting of the next, or NULL. */
static const cJSON *next_step(const cJSON *setting)
{
    const int order = setting_order(setting);

    while (setting != NULL && setting_order(setting) == order) {
        setting = setting->next;
    }
    return setting;
}

static void advise_saving(const struct recipients *recipients)
{
    for (size_t i = 0; i < recipients->count; i++) {
        if (!recipients->list[i].dropped &&
            profile_property(recipients->list[i].display.settings->profile, "save_settings")) {
            output_note("To keep these settings through a power cut, run 'display2mqtt set %s "
                        "save_settings=PRESS'.",
                        recipients->by_link != NULL ? "..." : recipients->by_bridge.name);
            return;
        }
    }
}

/* A write can change the settings of a later step, so those are read only after it. */
static int apply(struct recipients *recipients, void *context)
{
    cJSON *settings = context;
    cJSON *results = recipients->json ? cJSON_CreateArray() : NULL;
    struct apply_run run = {recipients, memory_new(recipients->count, sizeof(cJSON *))};
    struct comparison comparison = {
        .recipients = recipients, .differs = on_difference, .context = &run};

    compare_begin(&comparison, settings);
    for (const cJSON *first = settings->child; first != NULL; first = next_step(first)) {
        compare_settings(&comparison, first, next_step(first));
        for (size_t i = 0; i < recipients->count; i++) {
            recipients->list[i].command = run.writes[i];
            run.writes[i] = NULL;
        }
        recipients_write(recipients, NULL, results);
    }
    free(run.writes);
    output_json(results);
    output_note("%zu written, %zu right already, %zu failed, %zu skipped.", recipients->ok,
                comparison.equal, recipients->failed, comparison.skipped + recipients->skipped);
    advise_saving(recipients);
    return comparison.skipped + recipients->skipped > 0 ? EXIT_REFUSED : EXIT_DONE;
}

int cli_apply(int argc, char **argv)
{
    return compare_command(help, apply, argc, argv);
}
