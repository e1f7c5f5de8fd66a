/* What follows for one display from an exchange, and from the end of a job. */
#include "link/device/inside.h"

enum {
    SUMMARY_MISSES_MAX = 2 /* in a row, before it has ever answered */
};

void conclusion_end_job(struct device *device, struct result *result, int64_t now_ms)
{
    const struct job *job = &device->job;
    const bool is_poll = job->request.origin == ORIGIN_POLL;

    if (job->row == NULL && result->reason == REASON_UNSUPPORTED) {
        reading_drop_unsupported(device, now_ms);
    } else if (job->row == &raw_property) {
        writing_end_raw(device, now_ms);
    } else if (job->request.kind == REQUEST_SET) {
        writing_end(device, result, now_ms);
    }
    if (power_presence(&device->power) == PRESENCE_ONLINE && polls_take_full_read(&device->polls)) {
        device->reporter.state.full_reads++;
        device->reporter.changed = true;
    }
    reporter_send(&device->reporter, is_poll ? NULL : &job->request, is_poll ? NULL : result,
                  now_ms);
    backlog_end_joined(&device->backlog, result, now_ms);
}

void conclusion_abandon_job(struct device *device, enum reason reason, int64_t now_ms)
{
    if (job_is_command(&device->job)) {
        struct result result = job_abandon(&device->job, reason);
        conclusion_end_job(device, &result, now_ms);
    }
    job_drop(&device->job);
}

struct job_view conclusion_view(const struct device *device, int64_t now_ms)
{
    const bool may_have_summary = device->summary_misses < SUMMARY_MISSES_MAX;

    return (struct job_view){
        .display = device->display,
        .values = device->reporter.state.store,
        .variant = &device->variant,
        .power = &device->power,
        .polls = &device->polls,
        .aliases = device->aliases,
        .assumed = &device->reporter.state.assumed,
        .joined = &device->backlog.joined,
        .uses_summary = device->power.state == POWER_ON && may_have_summary,
        .may_get_late_reply = pacing_may_get_late_reply(device, now_ms),
        .expired = device->backlog.waited_ms > device->job_expires_at,
        .now_ms = now_ms,
    };
}

/* Some displays call a command that they lack a parse error, and others say that they are busy. */
static bool disowns_check(const struct device *device, const struct exchange *exchange,
                          int64_t now_ms)
{
    const struct job *job = &device->job;
    const struct job_view view = conclusion_view(device, now_ms);
    const size_t property = property_index(device->profile, job->request.property);

    if (exchange_was_parse_error(exchange)) {
        return job_is_last_try(job, &view);
    }
    return exchange_was_busy(exchange) && !device->profile->busy_is_temporary &&
           !power_expects_silence(&device->power, now_ms) &&
           (job->was_busy || property_set_has(&device->polls.failed_once, property));
}

/* Some outcomes mean more, given the job, than the codec could tell. */
static void interpret(const struct device *device, struct exchange *exchange, int64_t now_ms)
{
    const bool may_have_carried =
        exchange->outcome == OUTCOME_OK && job_join_parts(&device->job, &exchange->reply.data);

    if (may_have_carried || doubt_report(device, exchange, now_ms)) {
        exchange->outcome = OUTCOME_DOUBTFUL;
    } else if (device->job.stage == STAGE_CHECK && disowns_check(device, exchange, now_ms)) {
        exchange->reply.refusal = REFUSAL_UNSUPPORTED;
    } else if (device->profile->codec->refuses_while_starting && exchange_was_refused(exchange) &&
               !exchange->query.message->raw && power_expects_silence(&device->power, now_ms)) {
        exchange->reply.refusal = REFUSAL_BUSY;
    }
}

/* A read has ended for good: with a report, with a refusal, or out of retries. */
static void handle_read(struct device *device, const struct job_read *read,
                        struct exchange *exchange, int64_t now_ms)
{
    bool changing = false;

    if (read->of_power && !exchange_was_answered(exchange)) {
        device->undecided = (struct property_set){0};
        power_unreachable(&device->power, now_ms);
        writing_accept_silent_off(device);
        device_note_offline(device);
        return;
    }
    if (exchange->outcome == OUTCOME_OK) {
        changing = reading_handle_report(device, read, &exchange->reply.data, now_ms);
    } else {
        lacking_handle_failure(device, read, exchange, now_ms);
        changing = device->profile->busy_while_switching && exchange_was_busy(exchange);
    }
    if (read->of_power || read->stage == STAGE_SUMMARY) {
        if (power_read(&device->power, changing, now_ms) && device->profile->settles_after_any_on) {
            exchange->settle_ms = device->display->power_settle_ms;
        }
        lacking_decide(device, now_ms);
    }
}

/* Stores an answer before the job's next step. Other failures count only when the job gives up, and
 * the read after a write only when the job ends on it. */
static void handle_answer(struct device *device, struct exchange *exchange, int64_t now_ms)
{
    const struct job *job = &device->job;
    const bool ok = exchange->outcome == OUTCOME_OK;
    const bool refused =
        exchange_was_refused(exchange) || (exchange_was_busy(exchange) && job_reads_power(job));
    bool is_final = ok || refused;

    /* A command may come before the second read, and must not reach a display in standby. */
    if (exchange->outcome == OUTCOME_DOUBTFUL &&
        (job_reads_power(job) || job->stage == STAGE_SUMMARY)) {
        power_doubted(&device->power, now_ms);
    }
    if (job->stage == STAGE_WRITE || job->stage == STAGE_VERIFY ||
        exchange->outcome == OUTCOME_DOUBTFUL) {
        return;
    }
    if (job->stage == STAGE_SUMMARY) {
        device->summary_works |= ok;
        device->summary_misses = device->summary_works ? 0 : (uint8_t)(device->summary_misses + 1);
        is_final = ok;
    } else if (job->stage == STAGE_SELECT) {
        is_final = refused;
    } else if (job->stage == STAGE_CHECK && exchange->outcome == OUTCOME_SILENT) {
        const struct job_view view = conclusion_view(device, now_ms);

        if (job_is_last_try(job, &view)) {
            variant_learn_silence(&device->variant, device->display, job->message);
        }
    }
    if (is_final) {
        const struct job_read read = job_present_read(job);

        handle_read(device, &read, exchange, now_ms);
    }
}

static void conclude_input_read(struct device *device, const struct exchange *exchange,
                                int64_t now_ms)
{
    struct reporter *reporter = &device->reporter;

    reporter->state.inputs = input_reader_handle_exchange(device->input_reader, exchange,
                                                          power_is_awake(&device->power), now_ms);
    reporter->changed |= reporter->state.inputs != NULL;
    presence_handle_exchange(device, exchange, now_ms);
    if (exchange->outcome == OUTCOME_SILENT) {
        power_doubted(&device->power, now_ms);
    }
    reporter_send(reporter, NULL, NULL, now_ms);
    reporter->state.inputs = NULL;
}

/* Not inlined, so that its large locals are not on the stack while a report is decoded: that keeps
 * most workers' stacks within two pages. */
__attribute__((noinline)) static void step_job(struct device *device, struct exchange *exchange,
                                               int64_t now_ms)
{
    struct job *job = &device->job;
    struct result result;
    const struct job_read read = job_present_read(job);
    const struct job_view view = conclusion_view(device, now_ms);
    const bool ended = job_step(job, exchange, &view, &result);

    if (job->gave_up || (ended && read.stage == STAGE_VERIFY && exchange->outcome == OUTCOME_OK)) {
        handle_read(device, &read, exchange, now_ms);
    } else if (read.stage == STAGE_VERIFY && job->found.known && job_writes_power(job, true)) {
        power_still_off(&device->power);
    }
    device->reporter.state.stats.retries += job->retries;
    pacing_handle_exchange(device, exchange, now_ms);
    if (ended) {
        conclusion_end_job(device, &result, now_ms);
    } else {
        if (read.stage == STAGE_WRITE) {
            writing_show_acknowledged(device, exchange);
        }
        reporter_send(&device->reporter, NULL, NULL, now_ms);
    }
}

void device_conclude(struct device *device, struct exchange *exchange, int64_t now_ms)
{
    device->is_asked = false;
    device->reporter.asked_ms = exchange->sent_ms;
    if (device->reads_inputs) {
        conclude_input_read(device, exchange, now_ms);
        return;
    }
    interpret(device, exchange, now_ms);
    presence_handle_exchange(device, exchange, now_ms);
    writing_handle_exchange(device, exchange, now_ms);
    handle_answer(device, exchange, now_ms);
    step_job(device, exchange, now_ms);
}
