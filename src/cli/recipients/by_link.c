#include "cli/recipients/by_link.h"

#include "base/clock.h"
#include "base/memory.h"
#include "mqtt/batch.h"
#include "mqtt/json_parser.h"
#include "mqtt/render.h"

#include <stdlib.h>

struct by_link *by_link_new(const struct target_options *options,
                            const struct cli_arguments *arguments)
{
    struct by_link *by_link = memory_new(1, sizeof(*by_link));
    struct target *target = &by_link->target;

    if (!target_find(target, options, arguments)) {
        free(by_link);
        return NULL;
    }
    by_link->recipient.name = target->display.settings->name;
    by_link->recipient.display = target->display;
    by_link->advice =
        memory_format("If a running bridge holds the link, go through it: 'display2mqtt get %s'.",
                      options->display != NULL ? options->display : "NAME");
    by_link->direct = direct_new(&target->link);
    direct_advise(by_link->direct, by_link->advice);
    return by_link;
}

static void note_values(struct by_link *by_link, const struct display_state *state)
{
    const struct profile *profile = by_link->target.display.settings->profile;
    cJSON *values = cJSON_CreateObject();

    for (size_t i = 0; i < profile->property_count; i++) {
        json_add(values, profile->properties[i].name,
                 render_value(&profile->properties[i], &state->values[i]));
    }
    cJSON_Delete(by_link->values);
    by_link->values = json_make_readable(values);
    by_link->recipient.values = by_link->values;
}

static void run_request(struct by_link *by_link, const struct request *request,
                        const struct result_listener *listener)
{
    struct recipient *recipient = &by_link->recipient;
    const struct display_state *state = direct_state(by_link->direct, 0);
    struct result result;

    if (!direct_run(by_link->direct, 0, request, &result)) {
        recipient->dropped = true;
        return;
    }
    recipient->offline = state->presence == PRESENCE_OFFLINE;
    if (request->kind == REQUEST_GET_ALL) {
        note_values(by_link, state);
    }
    cJSON *json = json_make_readable(render_result(recipient->name, &result, clock_wall_ms()));

    listener->take(listener->context, recipient, json);
    cJSON_Delete(json);

    /* Each further read would only wait out the same silence. */
    recipient->dropped |= recipient->offline && request->kind != REQUEST_SET;
}

/* The command has been checked, so a refusal is a bug. */
static void abort_on_refusal(void *context, const struct result *refusal)
{
    (void)context;
    (void)refusal;
    abort();
}

void by_link_run(struct by_link *by_link, const cJSON *command,
                 const struct result_listener *listener)
{
    struct batch batch = {.display = &by_link->recipient.display,
                          .blank.arrived_ms = clock_now_ms(),
                          .refuse = abort_on_refusal};

    if (command_gets_all(command)) {
        batch_add(&batch, NULL, NULL);
    }
    for (const cJSON *part = command->child; part != NULL; part = part->next) {
        if (cJSON_IsArray(command)) {
            batch_add(&batch, part->valuestring, NULL);
        } else {
            batch_add(&batch, part->string, &(struct payload){.json = part});
        }
    }
    for (size_t i = 0; i < batch.count && !by_link->recipient.dropped; i++) {
        run_request(by_link, &batch.requests[i], listener);
    }
    batch_free(&batch);
}

void by_link_free(struct by_link *by_link)
{
    output_end_progress();
    direct_explain_silence(by_link->direct);
    direct_wait_out(by_link->direct);
    direct_free(by_link->direct);
    target_free(&by_link->target);
    cJSON_Delete(by_link->values);
    free(by_link->advice);
    free(by_link);
}
