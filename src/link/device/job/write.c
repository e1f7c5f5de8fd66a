#include "link/device/job/write.h"

#include "codecs/values/field.h"
#include "codecs/values/schedule.h"
#include "link/device/job/verify.h"

/* Steps are taken one by one, since each stops at the ends of the range. */
static enum value_error resolve(struct job *job, const struct job_view *view)
{
    const struct property *property = job->request.property;
    const int64_t elapsed_s = (view->now_ms - job->request.arrived_ms) / 1000;
    struct value current = job_stored_value(job, view);
    const enum value_error error =
        value_resolve(property, &job->request.intent, &current, elapsed_s, &job->target);

    for (const struct queued *entry = view->joined->head; entry != NULL; entry = entry->next) {
        current.number = job->target.number;
        value_resolve(property, &entry->request.intent, &current, 0, &job->target);
    }
    return error;
}

static bool must_disable_first(const struct job *job, const struct schedule *current)
{
    const struct schedule *target = &job->target.schedule;

    return job->row->disables_first && target->enabled &&
           (target->on != current->on || target->off != current->off);
}

bool write_prepare(const struct step *step)
{
    struct job *job = step->job;
    const struct value current = job_stored_value(job, step->view);
    const bool relative = intent_is_relative(&job->request.intent);

    if (!relative || !job->target.known) {
        if ((relative && !current.known) ||
            (job->row->field.maximum_at > 0 && !current.has_maximum &&
             !step->view->display->broadcast)) {
            return step_end_unavailable(step, REASON_UNSUPPORTED);
        }
        const enum value_error error = resolve(job, step->view);
        if (error != VALUE_OK) {
            return step_end_wrong_value(step, error, &current);
        }
        if (relative && value_equal(job->row, &job->target, &current)) {
            return step_end_verified(step, NO_CODE);
        }
    }
    if (!field_write(job->row, &job->target, &job->data)) {
        return step_end_unavailable(step, REASON_UNSUPPORTED);
    }
    if (job->row->type == TYPE_SCHEDULE) {
        schedule_read(job->row, &job->data, &job->target.schedule);
        job->enables_next = must_disable_first(job, &current.schedule);
    }
    if (!job->may_have_applied &&
        !property_set_has(step->view->assumed, job_index(job, step->view))) {
        job->before = current;
    }
    return step_enter(step, STAGE_WRITE, job->row->set);
}

bool write_may_retry(const struct step *step)
{
    const struct job_view *view = step->view;

    if (step->job->row->set->once && !exchange_was_parse_error(step->exchange)) {
        return false;
    }
    /* An unanswered ON itself begins a start-up, so it is waited for only with Wake-on-LAN. */
    const bool waking = view->display->wake.host != NULL && !view->expired;
    if (step_met_silence(step) &&
        (job_writes_power(step->job, true) ? waking : step_awaits_start(step))) {
        return true;
    }
    /* Whoever owes it tries again later. */
    if (job_is_owed_on(step->job) && power_is_offline(view->power)) {
        return false;
    }
    return step->job->failed_writes++ < view->display->retries;
}

static void note_proof(const struct step *step)
{
    struct job *job = step->job;
    const bool acknowledged = step->exchange->outcome == OUTCOME_OK &&
                              step->view->display->profile->codec->receipt == RECEIPT_STATUS;

    if (job->proof == PROOF_NONE) {
        job->proven_ms = step->view->now_ms;
    }
    job->proof = acknowledged ? PROOF_ACKNOWLEDGED : PROOF_SENT;
    if (acknowledged) {
        job->code = step->exchange->reply.code;
    }
}

/* Some refusals pass by themselves, as that of mute just after a change of volume. */
static bool after_refused_write(const struct step *step)
{
    struct job *job = step->job;

    if (job->was_refused || job->row->set->refusal_lasts_ms == 0) {
        return job_doubts_refusal(job, step->view->may_get_late_reply) ? verify_refusal(step)
                                                                       : step_end_refused(step);
    }
    job->was_refused = true;
    job->due_ms = step->view->now_ms + job->row->set->refusal_lasts_ms;
    return step_write_again(step);
}

bool write_step(const struct step *step)
{
    struct job *job = step->job;
    const enum outcome outcome = step->exchange->outcome;

    job->may_have_applied |= outcome != OUTCOME_REFUSED;
    job->misses_reply |= outcome == OUTCOME_SILENT;
    if (outcome == OUTCOME_OK && job->enables_next) {
        job->enables_next = false;
        return false;
    }
    if (outcome == OUTCOME_OK || outcome == OUTCOME_SENT) {
        note_proof(step);
    }
    if (outcome == OUTCOME_OK || outcome == OUTCOME_SENT || job->proof == PROOF_ACKNOWLEDGED) {
        return verify_begin(step);
    }
    if (exchange_was_refused(step->exchange)) {
        return after_refused_write(step);
    }
    if (!write_may_retry(step)) {
        return job->may_have_applied ? verify_begin(step) : step_end_refused(step);
    }
    if (job_is_for_power(job) && !step->view->display->broadcast) {
        return step_enter(step, STAGE_READ, job->row->get);
    }
    return step_repeat(step);
}

/* Nothing is known of the message, so it is never repeated. */
bool write_step_raw(const struct step *step)
{
    const struct exchange *exchange = step->exchange;

    step->job->may_have_applied = exchange->outcome != OUTCOME_REFUSED;
    switch (exchange->outcome) {
    case OUTCOME_OK:
        step->job->target.raw.data = exchange->reply.data;
        return step_end_ok(step, STATUS_ACK, exchange->reply.code);
    case OUTCOME_SENT:
        return step_end_ok(step, STATUS_SENT, NO_CODE);
    case OUTCOME_REFUSED:
        return step_end_refused(step);
    default:
        return step_end_timeout(step, step->job->may_have_applied);
    }
}

void write_fill(struct job *job, const struct job_view *view, struct record *data)
{
    if (job->request.intent.kind == INTENT_NOW && resolve(job, view) == VALUE_OK) {
        field_write(job->row, &job->target, &job->data);
    }
    *data = job->data;
    if (job->enables_next) {
        struct value disabled = job->target;

        disabled.schedule.enabled = false;
        field_write(job->row, &disabled, data);
    }
}
