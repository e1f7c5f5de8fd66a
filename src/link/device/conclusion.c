/* What follows for one display from an exchange, and from the end of a job. */
#include "link/device/parts.h"

#include "base/clock.h"

enum {
    LONGEST_LATENESS_MS = 1500,
    SUMMARY_MISSES_MAX = 2,
};

void device_note_offline(struct device *device)
{
    const unsigned id = device->display->id;
    char seen[OBSERVATION_TEXT_SIZE];

    if (device->noted_offline || !power_is_offline(&device->power)) {
        return;
    }
    device->noted_offline = true;
    if (device->other_id != NO_ID) {
        report_note(&device->report, LOG_LEVEL_WARNING,
                    "offline: ID %u was asked, but ID %d answered; check the monitor ID", id,
                    device->other_id);
    } else if (observation_describe(device->observation, seen)) {
        report_note(&device->report, LOG_LEVEL_WARNING, "offline: %s", seen);
    } else if (device->profile->codec->greets) {
        report_note(&device->report, LOG_LEVEL_WARNING,
                    "offline: the port is open, but silent; check that %s is on in its menu",
                    device->profile->codec->name);
    } else if (device->profile->max_id > 0) {
        report_note(&device->report, LOG_LEVEL_WARNING,
                    "offline: no answer from ID %u; check the monitor ID, the cable, the baud rate "
                    "and whether it answers in standby",
                    id);
    } else {
        report_note(&device->report, LOG_LEVEL_WARNING,
                    "offline: no answer; check the cable, the baud rate and whether it answers in "
                    "standby");
    }
}

static void came_online(struct device *device, int64_t now_ms)
{
    if (device->noted_offline) {
        report_note(&device->report, LOG_LEVEL_INFO, "answers again");
    }
    device->noted_offline = device->denied = false;
    device->other_id = NO_ID;

    /* It may be another display by now. */
    device->variant = (struct variant){0};
    device->suspects = (struct property_set){0};
    device->summary_misses = 0;
    device->summary_works = false;
    polls_start_over(&device->polls, now_ms);
}

static void note_presence(struct device *device, const struct exchange *exchange, int64_t now_ms)
{
    struct display_stats *stats = &device->report.state.stats;

    if (exchange->outcome == OUTCOME_SILENT) {
        device->reply_overdue = true;
        device->other_id = exchange->other_id != NO_ID ? exchange->other_id : device->other_id;
    } else if (exchange_was_answered(exchange)) {
        if (power_presence(&device->power) != PRESENCE_ONLINE) {
            came_online(device, now_ms);
        }
        if (!exchange->query.strict) {
            device->sound_checks =
                exchange->reply.unchecked ? 0 : (uint8_t)(device->sound_checks + 1);
        }
        stats->seen = true;
        stats->last_seen_ms = now_ms;
        stats->reply_ms = now_ms - exchange->sent_ms;
    }
    power_exchanged(&device->power, exchange, now_ms);
}

static void read_again(struct device *device, const struct property *property, int64_t now_ms)
{
    const struct profile *profile = device->profile;

    polls_read_back(&device->polls, property_index(profile, property));
    for (const char *const *name = property->affects; name != NULL && *name != NULL; name++) {
        const struct property *affected = profile_property(profile, *name);

        polls_read_back(&device->polls, property_index(profile, affected));
        device->report.state.values[property_index(profile, affected)].has_maximum = false;
        if (affected == profile_power(device->profile)) {
            power_switched(&device->power, false, now_ms);
        }
    }
    if (property->affects_all) {
        power_doubted(&device->power, now_ms);
        polls_restart(&device->polls, now_ms);
    }
}

static void end_write(struct device *device, const struct result *result, int64_t now_ms)
{
    const struct job *job = &device->job;
    const struct property *property = job->request.property;
    const size_t index = property_index(device->profile, property);
    const bool decided_by_read =
        job->may_have_applied && job->command != property->set && result->status != STATUS_TIMEOUT;

    if (job->may_have_applied) {
        report_written(&device->report, property, &job->request);
    }
    if (result_is_ok(result) && property->type != TYPE_ACTION) {
        reading_store(device, index, &result->value);
    }
    if (result_is_ok(result) && job->request.origin == ORIGIN_COMMAND) {
        kept_adopt(&device->kept, index, &result->value);
    }
    if (job->may_have_applied && !decided_by_read) {
        read_again(device, property, now_ms);
    }
    if (result->status == STATUS_TIMEOUT && !power_is_offline(&device->power)) {
        power_doubted(&device->power, now_ms);
    }
    if (result->status == STATUS_ACK && job->command == job->power->set) {
        power_acknowledged(&device->power, now_ms);
    }
    if (result->reason == REASON_NOT_APPLIED && property == profile_power(device->profile)) {
        power_end_start(&device->power);
    }
}

/* The message may have changed anything, power included. */
static void end_raw(struct device *device, int64_t now_ms)
{
    for (size_t i = 0; i < device->profile->property_count; i++) {
        if (property_set_has(&device->display->watch, i)) {
            polls_read_back(&device->polls, i);
        }
    }
    if (!power_is_offline(&device->power)) {
        power_doubted(&device->power, now_ms);
    }
}

void conclusion_end_job(struct device *device, struct result *result, int64_t now_ms)
{
    const struct job *job = &device->job;
    const bool is_poll = job->request.origin == ORIGIN_POLL;

    if (job->row == NULL && result->reason == REASON_UNSUPPORTED) {
        reading_drop_unsupported(device, now_ms);
    } else if (job->row == &raw_property) {
        end_raw(device, now_ms);
    } else if (job->request.kind == REQUEST_SET) {
        end_write(device, result, now_ms);
    }
    if (power_presence(&device->power) == PRESENCE_ONLINE &&
        polls_claim_full_read(&device->polls)) {
        device->report.state.full_reads++;
        device->report.changed = true;
    }
    report_send(&device->report, is_poll ? NULL : &job->request, is_poll ? NULL : result, now_ms);
}

void conclusion_abandon_job(struct device *device, enum reason reason, int64_t now_ms)
{
    if (job_is_command(&device->job)) {
        struct result result = job_abandon(&device->job, reason);
        conclusion_end_job(device, &result, now_ms);
    }
    device->job.stage = STAGE_NONE;
}

struct job_view conclusion_view(const struct device *device, int64_t now_ms)
{
    const struct request *request = &device->job.request;
    const struct polls *polls = &device->polls;
    const bool is_poll = request->origin == ORIGIN_POLL;
    const size_t index = is_poll ? property_index(device->profile, request->property) : 0;

    return (struct job_view){
        .display = device->display,
        .values = device->report.state.values,
        .variant = &device->variant,
        .power = &device->power,
        .uses_summary =
            device->power.state == POWER_ON && device->summary_misses < SUMMARY_MISSES_MAX,
        .expects_failure = is_poll && (property_set_has(&polls->lacking, index) ||
                                       property_set_has(&polls->failed_once, index)),
        .expired = device->backlog.waited_ms > device->job_expires_at,
        .now_ms = now_ms,
    };
}

void device_hold(struct device *device, int64_t until_ms)
{
    device->hold_until_ms = later(device->hold_until_ms, until_ms);
}

/* Replies carry no sequence number. A late one does no harm to a retry, but before anything else
 * is asked it gets time to arrive and be discarded; so does the retry's own. */
static void hold_for_late_reply(struct device *device, const struct exchange *exchange,
                                int64_t now_ms)
{
    const int64_t lateness_ms = device->profile->reconnect_after_silences == 1
                                    ? device->display->timeout_ms
                                    : earlier(device->display->timeout_ms, LONGEST_LATENESS_MS);
    const bool silent = exchange->outcome == OUTCOME_SILENT;

    if (device->job.pauses ||
        ((silent || device->job.repeats) && power_expects_silence(&device->power, now_ms))) {
        device_hold(device, now_ms + START_PROBE_MS);
    }
    if (device->reply_overdue && !device->job.repeats) {
        device->reply_overdue = false;
        device_hold(device, now_ms + (silent ? 1 : 2) * lateness_ms);
    }
}

/* The property is power, or one that restarts the display. */
static void take_switch(struct device *device, bool on, int64_t now_ms)
{
    power_switched(&device->power, on, now_ms);
    device_hold(device, now_ms + device->display->power_settle_ms);
}

/* Some outcomes mean more, given the job, than the codec could tell. */
static void interpret(const struct device *device, struct exchange *exchange, int64_t now_ms)
{
    const struct job_view view = conclusion_view(device, now_ms);

    if (reading_is_doubtful(device, exchange)) {
        exchange->outcome = OUTCOME_DOUBTFUL;
    } else if (device->job.stage == STAGE_CHECK && exchange_was_parse_error(exchange) &&
               job_is_last_try(&device->job, &view)) {
        exchange->reply.refusal = REFUSAL_UNSUPPORTED;
    }
}

/* The display has said its last word on a read, or none. */
static void take_read(struct device *device, const struct job *job, const struct exchange *exchange,
                      int64_t now_ms)
{
    bool changing = false;

    if (job_reads_power(job) && !exchange_was_answered(exchange)) {
        device->suspects = (struct property_set){0};
        power_unreachable(&device->power, now_ms);
        device_note_offline(device);
        return;
    }
    if (exchange->outcome == OUTCOME_OK) {
        changing = reading_take(device, job, &exchange->reply.data, now_ms);
    } else {
        lacking_take_failure(device, job, exchange, now_ms);
    }
    if (job_reads_power(job) || job->stage == STAGE_SUMMARY) {
        if (power_read(&device->power, changing, now_ms) && device->profile->settles_after_any_on) {
            device_hold(device, now_ms + device->display->power_settle_ms);
        }
        lacking_judge_suspects(device, now_ms);
    }
}

/* What the job's next step must see. */
static void take_exchange(struct device *device, const struct exchange *exchange, int64_t now_ms)
{
    const struct job *job = &device->job;
    const bool ok = exchange->outcome == OUTCOME_OK;

    if (job->stage == STAGE_SUMMARY) {
        device->summary_works |= ok;
        device->summary_misses = device->summary_works ? 0 : (uint8_t)(device->summary_misses + 1);
    }
    const bool refused =
        exchange_was_refused(exchange) || (exchange_was_busy(exchange) && job_reads_power(job));
    if (job->stage != STAGE_WRITE &&
        (ok ? job->stage != STAGE_SELECT : refused && job->stage != STAGE_SUMMARY)) {
        take_read(device, job, exchange, now_ms);
    }
}

void device_conclude(struct device *device, struct exchange *exchange, int64_t now_ms)
{
    struct job *job = &device->job;
    const bool may_have_written = job->stage == STAGE_WRITE && exchange->outcome != OUTCOME_UNFIT &&
                                  exchange->outcome != OUTCOME_REFUSED;
    struct result result;

    job->pauses = false;
    interpret(device, exchange, now_ms);
    if (may_have_written && (job->row == job->power || job->row->restarts)) {
        take_switch(device, job->row->restarts || job_writes_power(job, true), now_ms);
    }
    device_hold(device, exchange_settled_ms(exchange, now_ms));
    note_presence(device, exchange, now_ms);
    if (job->may_have_applied) {
        report_written(&device->report, job->request.property, &job->request);
    }
    take_exchange(device, exchange, now_ms);

    const struct job asked = *job;
    const struct job_view view = conclusion_view(device, now_ms);
    const bool ended = job_step(job, exchange, &view, &result);

    if (job->gave_up) {
        take_read(device, &asked, exchange, now_ms);
    }
    device->report.state.stats.retries += job->retries;
    hold_for_late_reply(device, exchange, now_ms);
    if (ended) {
        conclusion_end_job(device, &result, now_ms);
    } else {
        report_send(&device->report, NULL, NULL, now_ms);
    }
}

static void adopt_broadcast(struct device *device, const struct property *property,
                            const struct value *value, int64_t now_ms)
{
    const size_t index = property_index(device->profile, property);

    kept_adopt(&device->kept, index, value);
    backlog_withdraw_keep(&device->backlog, property);
    if (property->get == NULL && power_is_awake(&device->power)) {
        report_store(&device->report, index, value);
        report_send(&device->report, NULL, NULL, now_ms);
    }
}

void device_overhear(struct device *device, const struct device *sender, bool sent, int64_t now_ms)
{
    const struct property *property = sender->job.request.property;
    const struct property *own = profile_property(device->profile, property->name);

    /* What a poll has found so far may no longer hold. */
    if (!job_is_command(&device->job)) {
        device->job.stage = STAGE_NONE;
    }
    if (own != NULL && sent) {
        report_written(&device->report, own, &sender->job.request);
    }
    /* Another model on the chain may know the code by another name, or the value by another. */
    if (own != property) {
        polls_restart(&device->polls, now_ms);
    } else if (sent && property->type != TYPE_ACTION) {
        adopt_broadcast(device, own, &sender->job.target, now_ms);
    }
    if (own == profile_power(device->profile) || property->restarts) {
        take_switch(device, property->restarts || job_writes_power(&sender->job, true), now_ms);
    }
    if (own != NULL) {
        read_again(device, own, now_ms);
    }
}
