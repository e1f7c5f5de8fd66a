#include "link/device/job/job.h"

#include "codecs/values/field.h"
#include "codecs/values/schedule.h"
#include "link/device/job/verify.h"

#include <string.h>

static size_t index_of(const struct job *job, const struct job_view *view)
{
    return property_index(view->display->profile, job->request.property);
}

static struct value current_value(const struct job *job, const struct job_view *view)
{
    return value_store_get(view->values, index_of(job, view));
}

bool job_is_command(const struct job *job)
{
    return job->stage != STAGE_NONE && job->request.origin != ORIGIN_POLL;
}

static bool is_for_power(const struct job *job)
{
    return job->request.property == job->power;
}

bool job_reads_power(const struct job *job)
{
    return job->message == job->power->get;
}

bool job_writes_power(const struct job *job, bool on)
{
    return job->request.kind == REQUEST_SET && is_for_power(job) && job->target.known &&
           value_is_on(job->power, &job->target) == on;
}

bool job_is_owed_on(const struct job *job)
{
    return job_is_command(job) && job->request.origin != ORIGIN_COMMAND &&
           job_writes_power(job, true);
}

bool job_only_verifies(const struct job *job)
{
    return job->stage == STAGE_VERIFY && job->proof == PROOF_ACKNOWLEDGED;
}

int64_t job_patience_ms(const struct job *job)
{
    return verify_patience_ms(job);
}

struct job_read job_present_read(const struct job *job)
{
    return (struct job_read){job->stage, job->row, job->message, job->request.origin == ORIGIN_POLL,
                             job_reads_power(job)};
}

static bool expects_failure(const struct job *job, const struct job_view *view)
{
    return job->request.origin == ORIGIN_POLL &&
           polls_expects_failure(view->polls, index_of(job, view));
}

static bool expects_silence(const struct job_view *view)
{
    return power_expects_silence(view->power, view->now_ms);
}

static bool end_in_timeout(const struct step *step)
{
    return step_end_timeout(step, step->job->may_have_applied);
}

/* A display that is starting up is waited for, and that uses up no retry. */
static bool awaits_start(const struct step *step)
{
    return expects_silence(step->view) && !step->view->expired;
}

static bool met_silence(const struct step *step)
{
    return step->exchange->outcome == OUTCOME_SILENT;
}

/* Steps are taken one by one, since each stops at the ends of the range. */
static enum value_error resolve(struct job *job, const struct job_view *view)
{
    const struct property *property = job->request.property;
    const int64_t elapsed_s = (view->now_ms - job->request.arrived_ms) / 1000;
    struct value current = current_value(job, view);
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

/* job->data holds the report just read, where there was one. */
static bool prepare_write(const struct step *step)
{
    struct job *job = step->job;
    const struct value current = current_value(job, step->view);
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
        !property_set_has(step->view->assumed, index_of(job, step->view))) {
        job->before = current;
    }
    return step_enter(step, STAGE_WRITE, job->row->set);
}

static bool reads_before_writing(const struct step *step)
{
    const struct job *job = step->job;
    const struct job_view *view = step->view;

    if (view->display->broadcast) {
        return false;
    }
    /* To some displays OFF is a toggle. But a screen must always be able to wake. */
    if (is_for_power(job)) {
        return !job_writes_power(job, true) ||
               (!power_is_offline(view->power) && power_is_awake(view->power));
    }
    return job->row->set->record_size > 0 ||
           (intent_is_relative(&job->request.intent) && !view->value_is_fresh) ||
           (job->row->field.maximum_at > 0 && !current_value(job, view).has_maximum);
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
        return prepare_write(step);
    }
    if (job->stage == STAGE_NONE && job->request.origin == ORIGIN_POLL &&
        job->row->summary_at > 0 && step->view->uses_summary) {
        return step_enter(step, STAGE_SUMMARY, step->view->display->profile->summary);
    }
    return job->row->select != NULL ? step_enter(step, STAGE_SELECT, job->row->select)
                                    : step_enter(step, STAGE_READ, job->row->get);
}

/* Counts a write that has failed. */
static bool may_write_again(const struct step *step)
{
    const struct job_view *view = step->view;

    if (step->job->row->set->once && !exchange_was_parse_error(step->exchange)) {
        return false;
    }
    /* An unanswered ON itself begins a start-up, so it is waited for only with Wake-on-LAN. */
    const bool waking = view->display->wake.host != NULL && !view->expired;
    if (met_silence(step) && (job_writes_power(step->job, true) ? waking : awaits_start(step))) {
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
        return step_end_refused(step);
    }
    job->was_refused = true;
    job->due_ms = step->view->now_ms + job->row->set->refusal_lasts_ms;
    return step_write_again(step);
}

static bool after_write(const struct step *step)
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
    if (!may_write_again(step)) {
        return job->may_have_applied ? verify_begin(step) : step_end_refused(step);
    }
    if (is_for_power(job) && !step->view->display->broadcast) {
        return step_enter(step, STAGE_READ, job->row->get);
    }
    return step_repeat(step);
}

/* Nothing is known of the message, so it is never repeated. */
static bool after_raw(const struct step *step)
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
        return end_in_timeout(step);
    }
}

static bool shows_target(const struct step *step)
{
    const struct job *job = step->job;
    const struct value current = current_value(job, step->view);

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
    const struct value current = current_value(job, step->view);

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
    if (step->exchange->outcome == OUTCOME_REFUSED && !(is_for_power(job) && job->target.known)) {
        return step_end_refused(step);
    }
    if (job->request.kind == REQUEST_GET) {
        return after_get(step);
    }
    if (is_for_power(job) && step->view->power->changing) {
        return wait_for_power(step);
    }
    if (is_for_power(job) && shows_target(step)) {
        return step_end_verified(step, NO_CODE);
    }
    job->retries = job->attempts > 0;
    job->data = step->exchange->reply.data;
    return prepare_write(step);
}

static bool after_answer(const struct step *step)
{
    switch (step->job->stage) {
    case STAGE_CHECK:
        return begin(step);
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
        return power_is_awake(step->view->power) ? end_in_timeout(step)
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
        return end_in_timeout(step);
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
                                !polls_relies_on(view->polls, index_of(job, view));

    return job->failed_reads >= view->display->retries ||
           (may_be_lacking && job->failed_reads > 0) ||
           (expects_failure(job, view) && !job_reads_power(job));
}

static bool after_failed_read(const struct step *step)
{
    struct job *job = step->job;
    const struct job_view *view = step->view;
    const bool silent = met_silence(step);

    if (silent && job_writes_power(job, true) &&
        (job->stage == STAGE_READ || job->stage == STAGE_WAIT)) {
        job->retries = job->attempts > 0;
        return prepare_write(step);
    }
    if (silent && job_writes_power(job, true) && may_write_again(step)) {
        return step_write_again(step);
    }
    if (job->request.origin == ORIGIN_POLL && silent &&
        (power_is_offline(view->power) || expects_silence(view))) {
        return give_up_reading(step);
    }
    if (silent && awaits_start(step)) {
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
        return after_raw(&step);
    }
    if (job->stage == STAGE_SUMMARY) {
        const bool served =
            exchange->outcome == OUTCOME_OK && exchange->reply.data.size >= job->row->summary_at;
        return served ? step_end_ok(&step, STATUS_ACK, NO_CODE) : begin(&step);
    }
    /* Where nothing is acknowledged, only the read can tell, so it is retried like any other. */
    if (job->stage == STAGE_VERIFY && job->proof != PROOF_SENT) {
        return verify_step(&step);
    }
    if (exchange_was_busy(exchange) && !job_reads_power(job) && job->proof == PROOF_NONE) {
        return after_busy(&step);
    }
    if (job->stage == STAGE_WRITE) {
        return after_write(&step);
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
        if (job->request.intent.kind == INTENT_NOW && resolve(job, view) == VALUE_OK) {
            field_write(job->row, &job->target, &job->data);
        }
        query.data = job->data;
        if (job->enables_next) {
            struct value disabled = job->target;

            disabled.schedule.enabled = false;
            field_write(job->row, &disabled, &query.data);
        }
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
