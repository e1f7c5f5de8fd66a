#include "link/device/job/job.h"

#include "link/device/job/verify.h"
#include "link/device/job/write.h"

#include <string.h>

static bool expects_failure(const struct job *job, const struct job_view *view)
{
    return job->request.origin == ORIGIN_POLL &&
           polls_expects_failure(view->polls, job_index(job, view));
}

static bool expects_silence(const struct job_view *view)
{
    return power_expects_silence(view->power, view->now_ms);
}

static bool reads_before_writing(const struct step *step)
{
    const struct job *job = step->job;
    const struct job_view *view = step->view;

    if (view->display->broadcast) {
        return false;
    }
    /* To some displays OFF is a toggle. But a screen must always be able to wake. */
    if (job_is_for_power(job)) {
        return !job_writes_power(job, true) ||
               (!power_is_offline(view->power) && power_is_awake(view->power));
    }
    return job->row->set->record_size > 0 ||
           (intent_is_relative(&job->request.intent) && !view->value_is_fresh) ||
           (job->row->field.maximum_at > 0 && !job_stored_value(job, view).has_maximum);
}

static bool begin(const struct step *step)
{
    struct job *job = step->job;
    const struct message *check = NULL;

    job->row = step->view->display->broadcast
                   ? job->request.property
                   : variant_row(step->view->variant, step->view->display->profile,
                                 job->request.property, &check);
    if (check != NULL) {
        return step_enter(step, STAGE_CHECK, check);
    }
    if (job->row == NULL) {
        return step_end_unavailable(step, REASON_UNSUPPORTED);
    }
    if (job->request.kind == REQUEST_SET && !reads_before_writing(step)) {
        return write_prepare(step);
    }
    if (job->stage == STAGE_NONE && job->request.origin == ORIGIN_POLL &&
        job->row->summary_at > 0 && step->view->uses_summary) {
        return step_enter(step, STAGE_SUMMARY, step->view->display->profile->summary);
    }
    /* A check may just have read a counter's high part. */
    if (job->row->select != NULL &&
        (job->stage != STAGE_CHECK || job->message != job->row->select)) {
        return step_enter(step, STAGE_SELECT, job->row->select);
    }
    return step_enter(step, STAGE_READ, job->row->get);
}

static bool shows_target(const struct step *step)
{
    const struct job *job = step->job;
    const struct value current = job_stored_value(job, step->view);

    return job->target.known && step->exchange->outcome == OUTCOME_OK &&
           value_equal(job->row, &job->target, &current);
}

static bool wait_for_power(const struct step *step)
{
    step->job->pauses = true;
    return step->view->expired ? step_end_unavailable(step, REASON_EXPIRED)
                               : step_enter(step, STAGE_WAIT, step->job->power->get);
}

static bool after_wait(const struct step *step)
{
    const struct request *request = &step->job->request;
    const struct message *message =
        request->kind == REQUEST_SET ? request->property->set : request->property->get;

    if (power_is_starting(step->view->power, step->view->now_ms)) {
        step->job->was_busy = false;
        return wait_for_power(step);
    }
    return message->in_standby || power_is_awake(step->view->power)
               ? begin(step)
               : step_end_unavailable(step, REASON_STANDBY);
}

/* Nothing was carried out, so even a key may go out again. */
static bool after_busy(const struct step *step)
{
    struct job *job = step->job;

    if (job->request.origin == ORIGIN_POLL) {
        job->gave_up = true;
        job->pauses = !expects_failure(job, step->view);
        return step_end_refused(step);
    }
    if (job->was_busy && !expects_silence(step->view)) {
        return step_end_refused(step);
    }
    job->was_busy = job->retries = true;
    return wait_for_power(step);
}

static bool after_get(const struct step *step)
{
    struct job *job = step->job;
    const struct value current = job_stored_value(job, step->view);

    /* A new fault is not stored until power has been read. */
    if (job_is_command(job)) {
        const struct value read = step_read_value(step);

        if (!value_equal(job->row, &read, &current)) {
            return step_enter(step, STAGE_WAIT, job->power->get);
        }
    }
    job->target = current;
    return step_end_verified(step, step->exchange->reply.code);
}

static bool after_read(const struct step *step)
{
    struct job *job = step->job;

    if (exchange_was_busy(step->exchange) && job_is_command(job) && !job->target.known &&
        !job->was_busy) {
        job->was_busy = job->pauses = true;
        return step_repeat(step);
    }
    if (step->exchange->outcome == OUTCOME_REFUSED &&
        !(job_is_for_power(job) && job->target.known)) {
        return step_end_refused(step);
    }
    if (job->request.kind == REQUEST_GET) {
        return after_get(step);
    }
    if (job_is_for_power(job) && step->view->power->changing) {
        return wait_for_power(step);
    }
    if (job_is_for_power(job) && shows_target(step)) {
        return step_end_verified(step, NO_CODE);
    }
    job->retries = job->attempts > 0;
    job->data = step->exchange->reply.data;
    return write_prepare(step);
}

static bool after_check(const struct step *step)
{
    struct job *job = step->job;
    const struct message *check = job->message;

    job->data = step->exchange->reply.data;
    if (begin(step)) {
        return true;
    }
    /* A check may be the very read that the poll is after. */
    return job->request.origin == ORIGIN_POLL && step->exchange->outcome == OUTCOME_OK &&
           job->stage == STAGE_READ && job->message == check && after_get(step);
}

static bool after_answer(const struct step *step)
{
    switch (step->job->stage) {
    case STAGE_CHECK:
        return after_check(step);
    case STAGE_SELECT:
        step->job->data = step->exchange->reply.data;
        return step->exchange->outcome == OUTCOME_OK
                   ? step_enter(step, STAGE_READ, step->job->row->get)
                   : step_end_refused(step);
    case STAGE_READ:
        return after_read(step);
    case STAGE_WAIT:
        return after_wait(step);
    case STAGE_VERIFY:
        return verify_step(step);
    default:
        return power_is_awake(step->view->power)
                   ? step_end_timeout(step, step->job->may_have_applied)
                   : step_end_unavailable(step, REASON_STANDBY);
    }
}

/* Many displays fall silent in standby, or shut their port. */
static bool is_verifying_off(const struct job *job)
{
    return job->stage == STAGE_VERIFY && job_writes_power(job, false);
}

static bool has_passed_check(const struct step *step)
{
    const struct job_view *view = step->view;
    const struct message *check = NULL;

    return step->job->stage == STAGE_CHECK &&
           variant_row(view->variant, view->display->profile, step->job->request.property, &check);
}

static bool give_up_reading(const struct step *step)
{
    struct job *job = step->job;

    job->gave_up = true;
    if (exchange_was_answered(step->exchange) || has_passed_check(step)) {
        return after_answer(step);
    }
    if (is_verifying_off(job)) {
        return verify_give_up(step);
    }
    if (job->request.kind == REQUEST_GET || job->may_have_applied) {
        job->found.known = false;
        return step_end_timeout(step, step->job->may_have_applied);
    }
    if (job_reads_power(job)) {
        return step_end_unavailable(step,
                                    expects_silence(step->view) ? REASON_EXPIRED : REASON_OFFLINE);
    }
    return step_enter(step, STAGE_EXPLAIN, job->power->get);
}

bool job_is_last_try(const struct job *job, const struct job_view *view)
{
    if (job->stage == STAGE_CHECK &&
        variant_was_refused(view->variant, view->display->profile, job->message)) {
        return true;
    }
    /* Every try at a row that the display ignores holds up the whole link. */
    const bool may_be_lacking = job->request.origin == ORIGIN_POLL && !job_reads_power(job) &&
                                job->stage == STAGE_READ &&
                                !polls_relies_on(view->polls, job_index(job, view));

    return job->failed_reads >= view->display->retries ||
           (may_be_lacking && job->failed_reads > 0) ||
           (expects_failure(job, view) && !job_reads_power(job));
}

static bool after_failed_read(const struct step *step)
{
    struct job *job = step->job;
    const struct job_view *view = step->view;
    const bool silent = step_met_silence(step);

    if (silent && job_writes_power(job, true) &&
        (job->stage == STAGE_READ || job->stage == STAGE_WAIT)) {
        job->retries = job->attempts > 0;
        return write_prepare(step);
    }
    if (silent && job_writes_power(job, true) && write_may_retry(step)) {
        return step_write_again(step);
    }
    if (job->request.origin == ORIGIN_POLL && silent &&
        (power_is_offline(view->power) || expects_silence(view))) {
        return give_up_reading(step);
    }
    if (silent && step_awaits_start(step)) {
        return step_repeat(step);
    }
    if (job_is_last_try(job, view)) {
        return give_up_reading(step);
    }
    job->failed_reads++;
    return step_repeat(step);
}

bool job_start(struct job *job, const struct request *request, const struct job_view *view,
               struct result *result)
{
    const struct step step = {job, view, NULL, result};

    /* A compound literal would be built on the stack, and cost each worker a further page. */
    memset(job, 0, sizeof(*job));
    job->request = *request;
    job->power = profile_power(view->display->profile);
    job->target = request->intent.value;
    job->code = NO_CODE;
    if (request->property == &raw_property) {
        job->row = &raw_property;
        job->data = job->target.raw.data;
        return step_enter(&step, STAGE_WRITE, raw_message_of(view->display->profile));
    }
    return begin(&step);
}

static bool reads_low_part(const struct job *job)
{
    return job->stage == STAGE_READ && job->row->select != NULL && !job->row->select->writes;
}

bool job_join_parts(const struct job *job, struct record *report)
{
    const size_t size = report->size;

    if (!reads_low_part(job) || size == 0 || job->data.size + size > RECORD_MAX) {
        return false;
    }
    const bool has_just_wrapped = report->at[size - 1] == 0;

    memmove(report->at + job->data.size, report->at, size);
    memcpy(report->at, job->data.at, job->data.size);
    report->size = (uint8_t)(job->data.size + size);
    return has_just_wrapped && !job->began_again;
}

static bool counts_as_attempt(const struct job *job)
{
    return job->stage == (job->request.kind == REQUEST_SET ? STAGE_WRITE : STAGE_READ);
}

void job_retract(struct job *job)
{
    job->attempts = (uint16_t)(job->attempts - counts_as_attempt(job));
}

bool job_step(struct job *job, const struct exchange *exchange, const struct job_view *view,
              struct result *result)
{
    const struct step step = {job, view, exchange, result};

    job->retries = job->repeats = job->gave_up = job->pauses = false;
    if (exchange->outcome == OUTCOME_UNHEARD || exchange->outcome == OUTCOME_UNFIT ||
        exchange->outcome == OUTCOME_DOUBTFUL) {
        job_retract(job);
    }
    if (exchange->outcome == OUTCOME_UNFIT) {
        job->gave_up = job->stage != STAGE_WRITE;
        return step_end_unfit(&step);
    }
    if (exchange->outcome == OUTCOME_UNHEARD) {
        job->may_have_applied |= job->stage == STAGE_WRITE;
        job->repeats = true;
        return false;
    }
    if (exchange->outcome == OUTCOME_DOUBTFUL && reads_low_part(job) && !job->began_again) {
        job->began_again = true;
        return step_enter(&step, STAGE_SELECT, job->row->select);
    }
    if (exchange->outcome == OUTCOME_DOUBTFUL) {
        job->doubted = exchange->reply.data;
        job->doubts++;
        job->repeats = true;
        return false;
    }
    if (job->row == &raw_property) {
        return write_step_raw(&step);
    }
    if (job->stage == STAGE_SUMMARY) {
        const bool served =
            exchange->outcome == OUTCOME_OK && exchange->reply.data.size >= job->row->summary_at;
        if (served) {
            return step_end_ok(&step, STATUS_ACK, NO_CODE);
        }
        /* A doubted summary may have told of standby. The row stays unread until power is known. */
        return power_is_known(view->power) ? begin(&step) : step_end_timeout(&step, false);
    }
    /* Where nothing is acknowledged, only the read can tell, so it is retried like any other. */
    if (job->stage == STAGE_VERIFY && job->proof != PROOF_SENT) {
        return verify_step(&step);
    }
    if (exchange_was_busy(exchange) && !job_reads_power(job) && job->proof == PROOF_NONE) {
        return after_busy(&step);
    }
    if (job->stage == STAGE_WRITE) {
        return write_step(&step);
    }
    if (exchange->outcome == OUTCOME_OK || exchange_was_refused(exchange) ||
        exchange_was_busy(exchange)) {
        return after_answer(&step);
    }
    return after_failed_read(&step);
}

struct query job_query(struct job *job, const struct job_view *view)
{
    struct query query = {
        .message = job->message,
        .id = view->display->id,
        .broadcast = view->display->broadcast,
        .start_byte = view->display->start_byte,
    };

    if (job->stage == STAGE_WRITE) {
        write_fill(job, view, &query.data);
    }
    job->attempts = (uint16_t)(job->attempts + counts_as_attempt(job));
    return query;
}

struct result job_abandon(struct job *job, enum reason reason)
{
    struct result result;
    const struct step step = {job, NULL, NULL, &result};

    job->found.known = false;
    if (job_only_verifies(job) || reason == REASON_NONE ||
        (reason == REASON_OFFLINE && is_verifying_off(job))) {
        verify_give_up(&step);
    } else if (job->attempts > 0 || job->may_have_applied) {
        step_end_timeout(&step, true);
    } else {
        step_end_unavailable(&step, reason);
    }
    return result;
}

void job_drop(struct job *job)
{
    job->stage = STAGE_NONE;
}
