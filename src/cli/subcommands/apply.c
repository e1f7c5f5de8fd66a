/* display2mqtt apply: writes those of a file's settings that differ. */
#include "base/clock.h"
#include "base/memory.h"
#include "bridge/plan/errand.h"
#include "cli/settings/compare.h"
#include "cli/settings/file.h"
#include "mqtt/json.h"

#include <stdlib.h>
#include <string.h>

static const char help[] =
    "Usage: display2mqtt apply NAME FILE [--json]\n\n"
    "Writes those of a file's settings that differ, in an order in which none undoes another.\n"
    "What a display refuses is tried once more at the end.\n"
    "FILE comes from 'display2mqtt save'; - is stdin. Nothing is written if it is "
    "malformed.\n\n" RECIPIENTS_HELP "  --json               Print the results as a JSON array\n\n"
    "Example:\n"
    "  display2mqtt apply lobby lobby.json\n"
    "  display2mqtt save wall-1 | display2mqtt apply wall -\n";

/* One recipient's part. */
struct share {
    struct apply_run *run;
    struct recipient *recipient;
    struct errand errand;
    cJSON *writes; /* or NULL */
    bool has_changed_wall;
};

struct apply_run {
    struct recipients *recipients;
    const cJSON *settings;
    struct comparison comparison;
    struct share *shares;
    cJSON *results; /* or NULL */
    size_t equal;
    bool is_second_round;
};

static struct share *share_of(const struct apply_run *run, const struct recipient *recipient)
{
    return &run->shares[recipient - run->recipients->list];
}

static void add_write(struct share *share, const cJSON *setting)
{
    const int order = setting_order(setting, share->recipient->display.settings->profile);

    share->writes = share->writes != NULL ? share->writes : cJSON_CreateObject();
    json_add(share->writes, setting->string, json_copy(setting));
    share->has_changed_wall |= order == ORDER_WALL_SIZE || order == ORDER_WALL_PLACE;
}

static void on_difference(void *context, const struct difference *difference)
{
    add_write(share_of(context, difference->recipient), difference->setting);
}

/* But for power OFF, what the second round compares has been counted in the first. */
static void on_agreement(void *context, const struct difference *none)
{
    struct apply_run *run = context;
    const char *name = none->setting->string;

    run->equal += !run->is_second_round || strcmp(name, "power") == 0;
    errand_note_write(&share_of(run, none->recipient)->errand, name, PROGRESS_DONE, 0);
}

static void on_task(void *context, const struct task *task, bool is_read)
{
    struct share *share = context;
    const cJSON *setting = json_at(share->run->settings, task->terms.property);

    /* Some displays take up a new size or position only when tiling is set, though it is ON. */
    const bool confirms_wall = share->has_changed_wall && task->terms.order == ORDER_TILING;

    (void)is_read;
    if (task->failures == 0 && !confirms_wall) {
        compare_add(&share->run->comparison, share->recipient, setting);
    } else if (!share->recipient->dropped) {
        add_write(share, setting);
    }
}

/* By the display itself, which may take it once other settings are in place. */
static bool is_refusal(const cJSON *result)
{
    return (json_text_is(result, "status", status_name(STATUS_NACK)) ||
            json_text_is(result, "status", status_name(STATUS_NAV))) &&
           cJSON_GetNumberValue(json_at(result, "attempts")) > 0 &&
           !json_text_is(result, "property", "power");
}

static void on_written(void *context, struct recipient *recipient, const cJSON *result)
{
    struct apply_run *run = context;
    const char *name = json_text_at(result, "property");
    const bool is_excused = compare_excuses(&run->comparison, recipient, result);
    const bool is_retried = is_refusal(result) && !run->is_second_round && !is_excused;
    const enum progress progress = cJSON_IsTrue(json_at(result, "ok")) ? PROGRESS_DONE
                                   : is_retried                        ? PROGRESS_REFUSED
                                                                       : PROGRESS_FUTILE;

    if (!is_retried && !is_excused) {
        recipients_report_write(run->recipients, recipient, result, run->results);
    }
    if (name != NULL) {
        errand_note_write(&share_of(run, recipient)->errand, name, progress, 0);
    }
}

/* Compares and writes the settings of one order, since they can change those of the next. */
static bool take_step(struct apply_run *run)
{
    const size_t count = run->recipients->count;
    size_t taken = 0;

    for (size_t i = 0; i < count; i++) {
        taken += errand_take(&run->shares[i].errand, 0, on_task, &run->shares[i]);
    }
    compare_run(&run->comparison);
    for (size_t i = 0; i < count; i++) {
        run->recipients->list[i].command = run->shares[i].writes;
        run->shares[i].writes = NULL;
    }
    recipients_run(run->recipients, NULL, &(struct result_listener){run, on_written});
    for (size_t i = 0; i < count; i++) {
        errand_end_unanswered(&run->shares[i].errand);
    }
    return taken > 0;
}

static void begin_share(struct apply_run *run, struct recipient *recipient)
{
    struct share *share = share_of(run, recipient);

    *share = (struct share){.run = run, .recipient = recipient};
    errand_note_reach(&share->errand, REACH_AWAKE);
    for (const cJSON *setting = run->settings->child; setting != NULL; setting = setting->next) {
        const struct task_terms terms = {
            .property = setting->string,
            .order = setting_order(setting, recipient->display.settings->profile),
            .give_up_ms = CLOCK_NEVER,
            .patience_ms = CLOCK_NEVER,
        };

        errand_add(&share->errand, &terms, recipient->name);
    }
}

static void run_errands(struct apply_run *run)
{
    const size_t count = run->recipients->count;

    run->shares = memory_new(count, sizeof(*run->shares));
    for (size_t i = 0; i < count; i++) {
        begin_share(run, &run->recipients->list[i]);
    }
    for (int round = 0; round < 2; round++) {
        run->is_second_round = round == 1;
        while (take_step(run)) {
        }
        for (size_t i = 0; i < count; i++) {
            errand_hurry(&run->shares[i].errand);
        }
    }
    for (size_t i = 0; i < count; i++) {
        errand_free(&run->shares[i].errand);
    }
    free(run->shares);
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

static int apply(struct recipients *recipients, void *context)
{
    struct apply_run run = {
        .recipients = recipients,
        .settings = context,
        .comparison = {recipients, on_difference, &run, .agrees = on_agreement},
        .results = recipients->json ? cJSON_CreateArray() : NULL,
    };

    compare_begin(&run.comparison, context);
    run_errands(&run);
    const size_t skipped = run.comparison.skipped + recipients->skipped;

    output_json(run.results);
    output_note("%zu written, %zu right already, %zu failed, %zu skipped.", recipients->ok,
                run.equal, recipients->failed, skipped);
    advise_saving(recipients);
    return skipped > 0 ? EXIT_REFUSED : EXIT_DONE;
}

int cli_apply(int argc, char **argv)
{
    return compare_command(help, apply, argc, argv);
}
