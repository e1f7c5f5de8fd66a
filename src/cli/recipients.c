#include "cli/recipients.h"

#include "config/parse.h"
#include "mqtt/batch.h"
#include "mqtt/json.h"
#include "mqtt/render.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_direct(const struct recipients *recipients)
{
    static const struct target_options none;

    return memcmp(&recipients->target, &none, sizeof(none)) != 0;
}

static void take_name(struct recipients *recipients, const char *timeout)
{
    struct cli_arguments *arguments = &recipients->arguments;
    struct by_bridge *by_bridge = &recipients->by_bridge;

    if (arguments->operand_count > 0) {
        by_bridge->name = selection_name_in(arguments->operands[0], &recipients->base);
    }
    if (by_bridge->name == NULL) {
        exit(output_usage_error("name a display or a group first; or, without a bridge, give "
                                "--display NAME, or --profile PROFILE and --link LINK"));
    }
    arguments->operands++;
    arguments->operand_count--;
    if (timeout != NULL &&
        (!parse_duration(timeout, &by_bridge->timeout_ms) || by_bridge->timeout_ms == 0)) {
        exit(output_usage_error("--timeout takes a time such as 30s or 5m, not '%s'", timeout));
    }
    if (arguments->trace) {
        output_note("The bridge has the frames: it logs them with log_level = debug. Or stop it, "
                    "and give --display %s.",
                    by_bridge->name);
    }
}

void recipients_parse(struct recipients *recipients, const struct recipients_syntax *syntax,
                      int argc, char **argv)
{
    const char *timeout = NULL;
    const struct cli_option options[] = {
        TARGET_OPTIONS(recipients->target),
        {.name = "--base", .value = &recipients->base},
        {.name = "--timeout", .value = &timeout},
        {.name = "--json", .flag = &recipients->json},
        {0},
    };
    const struct cli_arguments *arguments = &recipients->arguments;

    *recipients = (struct recipients){0};
    recipients->arguments = options_parse(&(struct cli_syntax){.help = syntax->help,
                                                               .options = options,
                                                               .more_options = syntax->options,
                                                               .takes_config = true,
                                                               .max_operands = ANY_OPERANDS},
                                          argc, argv);
    if (!is_direct(recipients)) {
        take_name(recipients, timeout);
    } else if (recipients->base != NULL || timeout != NULL) {
        exit(output_usage_error(
            "--base and --timeout go with the NAME of a running bridge's display"));
    }
    if (arguments->operand_count == 0 && syntax->if_no_operand != NULL) {
        exit(output_usage_error("%s", syntax->if_no_operand));
    }
    if (arguments->operand_count > syntax->max_operands) {
        exit(output_usage_error("unexpected argument '%s'",
                                arguments->operands[syntax->max_operands]));
    }
}

static int open_recipients(struct recipients *recipients)
{
    struct by_bridge *by_bridge = &recipients->by_bridge;

    if (is_direct(recipients)) {
        recipients->by_link = by_link_new(&recipients->target, &recipients->arguments);
        if (recipients->by_link == NULL) {
            return EXIT_USAGE;
        }
        struct display_settings *settings = recipients->by_link->target.link.displays;

        settings->allow_destructive |= recipients->allow_destructive;
        settings->allow_raw |= recipients->allow_raw;
        recipients->list = &recipients->by_link->recipient;
        recipients->count = 1;
        return EXIT_DONE;
    }
    const int status = by_bridge_open(by_bridge, &recipients->arguments, recipients->base);

    recipients->list = by_bridge->recipients;
    recipients->count = by_bridge->selection.table.row_count;
    recipients->is_group = by_bridge->selection.is_group || recipients->count > 1;
    return status;
}

void recipients_print_totals(const struct recipients *recipients)
{
    size_t unreached = 0;

    for (size_t i = 0; i < recipients->count; i++) {
        unreached += recipients->list[i].dropped || recipients->list[i].offline;
    }
    if (recipients->is_group) {
        output_note(
            "Displays: %zu, of which %zu not reached. Results: %zu ok, %zu failed, %zu skipped.",
            recipients->count, unreached, recipients->ok, recipients->failed, recipients->skipped);
    }
}

static bool all_went_well(const struct recipients *recipients)
{
    for (size_t i = 0; i < recipients->count; i++) {
        if (recipients->list[i].dropped) {
            return false;
        }
    }
    return recipients->failed == 0 && (recipients->ok > 0 || recipients->skipped == 0) &&
           !recipients->by_bridge.selection.is_partial;
}

int recipients_work(struct recipients *recipients, int (*work)(struct recipients *, void *),
                    void *context)
{
    int status = open_recipients(recipients);

    if (status == EXIT_DONE) {
        status = work(recipients, context);
    }
    if (status == EXIT_DONE && !all_went_well(recipients)) {
        status = EXIT_REFUSED;
    }
    if (recipients->by_link != NULL) {
        by_link_free(recipients->by_link);
    }
    return by_bridge_close(&recipients->by_bridge, status);
}

bool recipients_accept(const struct recipients *recipients, const char *property,
                       const struct payload *value, struct request *request)
{
    struct result shown = {0};

    for (size_t i = 0; i < recipients->count; i++) {
        struct result refusal;

        *request = (struct request){0};
        if (batch_check(&recipients->list[i].display, property, value, request, &refusal)) {
            return true;
        }
        /* Prefer the refusal of a display that has the property: it names the valid values. */
        if (i == 0 || shown.reason == REASON_UNSUPPORTED) {
            shown = refusal;
        }
    }
    if (shown.reason == REASON_NOT_ALLOWED && recipients->by_link != NULL) {
        snprintf(shown.message, sizeof(shown.message), "It needs %s.",
                 shown.property == &raw_property ? "--allow-raw" : "--allow-destructive");
    }
    cJSON *json = render_result("", &shown, 0);

    output_failure(NULL, json);
    cJSON_Delete(json);
    return false;
}

void recipients_run(struct recipients *recipients, const cJSON *command,
                    const struct result_listener *listener)
{
    const cJSON *for_link = command != NULL ? command : recipients->list->command;

    if (recipients->by_link == NULL) {
        by_bridge_run(&recipients->by_bridge, command, listener);
    } else if (for_link != NULL) {
        by_link_run(recipients->by_link, for_link, listener);
    }
    for (size_t i = 0; i < recipients->count; i++) {
        cJSON_Delete(recipients->list[i].command);
        recipients->list[i].command = NULL;
    }
}

const char *recipients_label(const struct recipients *recipients, const struct recipient *recipient)
{
    return recipients->is_group ? recipient->name : NULL;
}

enum judgement recipients_judge(struct recipients *recipients, const struct recipient *recipient,
                                const cJSON *result)
{
    const bool lacks =
        result_has_reason(result, REASON_UNSUPPORTED) ||
        (recipient->display.settings->broadcast && result_has_reason(result, REASON_WRITE_ONLY));

    if (cJSON_IsTrue(json_at(result, "ok"))) {
        recipients->ok++;
        return JUDGED_OK;
    }
    if (lacks && recipients->is_group) {
        recipients->skipped++;
        output_skipped(recipient->name, result);
        return JUDGED_SKIPPED;
    }
    recipients->failed++;
    output_failure(recipients_label(recipients, recipient), result);
    return JUDGED_FAILED;
}

struct write_run {
    struct recipients *recipients;
    cJSON *results;
};

void recipients_report_write(struct recipients *recipients, const struct recipient *recipient,
                             const cJSON *result, cJSON *results)
{
    const enum judgement judgement = recipients_judge(recipients, recipient, result);

    if (results != NULL) {
        cJSON_AddItemToArray(results, cJSON_Duplicate(result, true));
    } else if (judgement == JUDGED_OK) {
        output_value(recipients_label(recipients, recipient), json_text_at(result, "property"),
                     json_at(result, "value"), json_text_at(result, "status"));
    }
    if (!recipients->is_group) {
        fflush(stdout);
    }
}

static void on_written(void *context, struct recipient *recipient, const cJSON *result)
{
    const struct write_run *run = context;

    recipients_report_write(run->recipients, recipient, result, run->results);
}

void recipients_write(struct recipients *recipients, const cJSON *command, cJSON *results)
{
    struct write_run run = {recipients, results};

    recipients_run(recipients, command, &(struct result_listener){&run, on_written});
}
