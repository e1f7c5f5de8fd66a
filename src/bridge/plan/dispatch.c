#include "bridge/plan/dispatch.h"

#include "base/memory.h"
#include "base/text.h"
#include "bridge/plan/answer.h"

#include <stdlib.h>

/* A read counts only if no write will follow it, but power ON goes to a silent display too. */
static bool decides_answer(const struct task *task, const struct result *result,
                           enum progress progress)
{
    if (task == NULL || result->origin == ORIGIN_HOURS || progress == PROGRESS_INTERRUPTED) {
        return false;
    }
    return !result->is_of_get || (progress == PROGRESS_AWAY && task->terms.order != ORDER_POWER_ON);
}

static void note_progress(struct plan *plan, const struct plan_moment *moment,
                          const struct result *result, enum progress progress)
{
    const char *property = result->property_name;
    const bool has_value = result->is_of_get && result_is_ok(result) && result->value.known;
    const bool decides = decides_answer(errand_find(&plan->errand, property), result, progress);
    char value[VALUE_TEXT_SIZE];

    if (has_value) {
        value_format(result->property, &result->value, value);
    }
    const bool is_wanted =
        result->is_of_get
            ? errand_note_read(&plan->errand, property, progress, has_value ? value : NULL)
            : errand_note_write(&plan->errand, property, progress, moment->now_ms);

    if (is_wanted && result->origin == ORIGIN_HOLD) {
        saved_note_result(&plan->saved, result);
    }
    if (is_wanted && plan->answer != NULL && decides) {
        answer_note(plan->answer, result);
    }
}

void dispatch_note_result(struct plan *plan, const struct plan_moment *moment,
                          const struct result *result)
{
    const struct display_settings *display = moment->display->settings;

    if (result->origin == ORIGIN_COMMAND) {
        saved_note_result(&plan->saved, result);
    } else if (result->origin != ORIGIN_KEEP) {
        note_progress(plan, moment, result,
                      task_progress(errand_find(&plan->errand, result->property_name), result,
                                    display, moment->state));
    }
}

/* The requests of one errand_take(), and what cannot be sent. */
struct sending {
    struct plan *plan;
    const struct plan_moment *moment;
    struct request *requests;
    size_t count;
    struct result *refusals;
    size_t refusal_count;
};

static void add_refusal(struct sending *sending, const struct task_terms *terms, bool is_read,
                        struct result refusal)
{
    refusal.origin = terms->origin;
    refusal.is_of_get = is_read;
    text_copy(refusal.property_name, sizeof(refusal.property_name), terms->property);
    sending->refusals = memory_grow(sending->refusals, sending->refusal_count, sizeof(refusal));
    sending->refusals[sending->refusal_count++] = refusal;
}

static void add_request(void *context, const struct task *task, bool is_read)
{
    struct sending *sending = context;
    const struct plan_moment *moment = sending->moment;
    struct request request = {.arrived_ms = moment->now_ms};
    struct result refusal;

    if (!task_request(task, is_read, moment->display->settings, &request, &refusal)) {
        add_refusal(sending, &task->terms, is_read, refusal);
        return;
    }
    stagger_request(moment->last_turn, &sending->plan->turn, moment->display, moment->state,
                    &request);
    sending->requests = memory_grow(sending->requests, sending->count, sizeof(request));
    sending->requests[sending->count++] = request;
}

bool dispatch_next(struct plan *plan, const struct plan_moment *moment)
{
    struct sending sending = {.plan = plan, .moment = moment};
    const size_t taken = errand_take(&plan->errand, moment->now_ms, add_request, &sending);

    for (size_t i = 0; i < sending.refusal_count; i++) {
        note_progress(plan, moment, &sending.refusals[i], PROGRESS_FUTILE);
    }
    if (sending.count > 0 && !moment->submit(moment->context, sending.requests, sending.count)) {
        for (size_t i = 0; i < sending.count; i++) {
            const struct result refusal = result_unavailable(&sending.requests[i], REASON_STOPPING);

            note_progress(plan, moment, &refusal, PROGRESS_AWAY);
        }
    }
    free(sending.requests);
    free(sending.refusals);
    return taken > 0;
}
