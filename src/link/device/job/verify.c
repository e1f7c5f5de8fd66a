/*
 * A false failure is as bad as a false ACK. Displays apply a value late, fade towards it, or report
 * their old power for a while, so a read that shows another value counts only when the next agrees.
 */
#include "link/device/job/verify.h"

#include "base/clock.h"
#include "codecs/values/field.h"
#include "codecs/values/text_format.h"
#include "link/finding.h"

enum {
    READ_AGAIN_MS = 1000,
    DIFFERENCES_MAX = 4, /* a value that never comes to rest is judged as it is */
    SILENT_POWER_MS = 20000,
    OLD_POWER_MS = 40000,
};

static bool can_be_read(const struct step *step)
{
    const struct job_view *view = step->view;
    const struct property *row = step->job->row;
    const size_t index = job_index(step->job, view);
    const bool is_clock = row->text != NULL && row->text->from_time != NULL;

    if (row->get == NULL || row->select != NULL || is_clock || view->display->broadcast) {
        return false;
    }
    if (job_is_for_power(step->job)) {
        return step->job->proof != PROOF_NONE || !power_is_offline(view->power);
    }
    return !property_set_has(&view->polls->ignored, index) &&
           (row->get->in_standby || power_is_awake(view->power));
}

bool verify_give_up(const struct step *step)
{
    switch (step->job->proof) {
    case PROOF_ACKNOWLEDGED:
        return step_end_ok(step, STATUS_ACK, step->job->code);
    case PROOF_SENT:
        return step_end_ok(step, STATUS_SENT, NO_CODE);
    default:
        return step_end_timeout(step, true);
    }
}

bool verify_begin(const struct step *step)
{
    struct job *job = step->job;

    job->written_ms = step->view->now_ms;
    job->found.known = false;
    job->differences = 0;
    return can_be_read(step) ? step_enter(step, STAGE_VERIFY, job->row->get) : verify_give_up(step);
}

bool verify_refusal(const struct step *step)
{
    struct job *job = step->job;

    if (!can_be_read(step)) {
        return step_end_refused(step);
    }
    job->may_have_applied = job->has_open_refusal = true;
    job->refusal = step->exchange->reply.refusal;
    job->code = step->exchange->reply.code;
    return verify_begin(step);
}

int64_t job_patience_ms(const struct job *job)
{
    return job_is_for_power(job) && job->proof == PROOF_ACKNOWLEDGED
               ? job->proven_ms + SILENT_POWER_MS
               : INT64_MIN;
}

static bool read_again(const struct step *step)
{
    step->job->due_ms = step->view->now_ms + READ_AGAIN_MS;
    step->job->repeats = !exchange_was_answered(step->exchange);
    return step_enter(step, STAGE_VERIFY, step->job->row->get);
}

static bool after_nothing(const struct step *step)
{
    if (step->view->now_ms + READ_AGAIN_MS < job_patience_ms(step->job)) {
        return read_again(step);
    }
    step->job->gave_up = job_is_for_power(step->job) && !exchange_was_answered(step->exchange);
    return verify_give_up(step);
}

/* Whether the model may still be on its way to the power that was written. */
static bool may_yet_switch(const struct step *step)
{
    const struct job *job = step->job;
    const int64_t lag_ms = step->view->display->profile->power_lag_ms;
    const int64_t start_ms =
        value_is_on(job->power, &job->target) ? power_start_ms(step->view->power) : 0;

    return step->view->now_ms + READ_AGAIN_MS <
           job->proven_ms + earlier(later(lag_ms, start_ms), OLD_POWER_MS);
}

static bool may_switch_again(const struct step *step)
{
    const struct job *job = step->job;
    const struct display_settings *display = step->view->display;
    const int64_t now_ms = step->view->now_ms;
    const bool dozes = field_phase(job->row, &step->exchange->reply.data) == PHASE_NO_SIGNAL;

    /* A second OFF wakes some displays. */
    return (value_is_on(job->power, &job->target) || display->profile->repeats_off) && !dozes &&
           now_ms >= job->written_ms + display->profile->power_lag_ms &&
           now_ms + display->power_settle_ms < job->proven_ms + OLD_POWER_MS;
}

static bool may_write_again(const struct step *step, enum finding finding)
{
    const struct job *job = step->job;

    if (job->row->set->once || job->failed_writes >= step->view->display->retries) {
        return false;
    }
    /* Without an acknowledgement, the write may have been lost or damaged on its way. */
    return job->proof == PROOF_SENT ||
           (job_is_for_power(job) ? may_switch_again(step) : finding == FOUND_OLD);
}

/* Two reads agree on a value that is not the target. */
static bool after_other_value(const struct step *step, enum finding finding)
{
    struct job *job = step->job;

    if (finding == FOUND_CLOSE) {
        return step_end_as_found(step, false);
    }
    if (may_write_again(step, finding)) {
        /* The record's other fields are to stay as they are now. */
        struct record data = step->exchange->reply.data;

        if (field_write(job->row, &job->target, &data) && data.size >= job->data.size) {
            job->data = data;
        }
        job->enables_next = job->row->disables_first && job->target.schedule.enabled;
        job->before = job->found;
        job->found.known = false;
        job->failed_writes++;
        return step_write_again(step);
    }
    return job_is_for_power(job) && may_yet_switch(step)
               ? read_again(step)
               : step_end_not_applied(step, finding != FOUND_OLD);
}

static enum finding judge(const struct step *step, const struct value *read)
{
    static const struct value unknown;
    const struct job *job = step->job;
    const bool had_it =
        alias_matches(step->view->aliases, job->request.property, &job->target, &job->before);

    return finding_of(job->row, &job->target, had_it ? &unknown : &job->before, read);
}

bool verify_step(const struct step *step)
{
    struct job *job = step->job;
    const struct value read = step_read_value(step);
    const enum finding finding = judge(step, &read);
    const bool differs = !value_equal(job->row, &job->found, &read);

    job->found = read;
    if (job->has_open_refusal) {
        if (finding != FOUND_TARGET && finding != FOUND_ROUNDED && finding != FOUND_UNLISTED &&
            exchange_was_answered(step->exchange)) {
            return step_end_refused_as(step, job->refusal, job->code);
        }
        job->code = NO_CODE;
    }
    if (finding == FOUND_NOTHING) {
        return after_nothing(step);
    }
    if (finding == FOUND_TARGET || finding == FOUND_ROUNDED) {
        return step_end_as_found(step, true);
    }
    if (job->proof == PROOF_NONE || finding == FOUND_UNLISTED) {
        return verify_give_up(step);
    }
    return differs && job->differences++ < DIFFERENCES_MAX ? read_again(step)
                                                           : after_other_value(step, finding);
}
