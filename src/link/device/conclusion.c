/* What follows for one display from an exchange, and from the end of a job. */
#include "link/device/parts.h"

#include "base/clock.h"

enum {
    LONGEST_LATENESS_MS = 1500
};

static void came_online(struct device *device, int64_t now_ms)
{
    if (device->noted_offline) {
        report_note(&device->report, LOG_LEVEL_INFO, "answers again");
    }
    device->noted_offline = device->denied = false;
    device->other_id = NO_ID;

    /* It may be another display by now. */
    device->variant = (struct variant){0};
    device->polls.full_read = READ_NOTHING;
    polls_restart(&device->polls, now_ms);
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

    if (result_is_ok(result) && property->type != TYPE_ACTION) {
        report_store(&device->report, index, &result->value);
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
    if (result->reason == REASON_NOT_APPLIED && property == profile_power(device->profile)) {
        power_end_start(&device->power);
    }
}

void conclusion_end_job(struct device *device, struct result *result, int64_t now_ms)
{
    const struct job *job = &device->job;
    const bool is_poll = job->request.origin == ORIGIN_POLL;

    if (job->row == NULL && result->reason == REASON_UNSUPPORTED) {
        reading_drop_unsupported(device, now_ms);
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
    return (struct job_view){
        .display = device->display,
        .values = device->report.state.values,
        .variant = &device->variant,
        .power = &device->power,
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
    const int64_t lateness_ms = earlier(device->display->timeout_ms, LONGEST_LATENESS_MS);
    const bool silent = exchange->outcome == OUTCOME_SILENT;

    if ((silent || device->job.repeats) && power_expects_silence(&device->power, now_ms)) {
        device_hold(device, now_ms + START_PROBE_MS);
    }
    if (device->reply_overdue && !device->job.repeats) {
        device->reply_overdue = false;
        device_hold(device, now_ms + (silent ? 1 : 2) * lateness_ms);
    }
}

void device_conclude(struct device *device, struct exchange *exchange, int64_t now_ms)
{
    struct job *job = &device->job;
    const struct job asked = *job;
    struct result result;

    if (reading_is_doubtful(device, exchange)) {
        exchange->outcome = OUTCOME_DOUBTFUL;
    }
    if (job->command == profile_power(device->profile)->set && exchange->outcome != OUTCOME_UNFIT &&
        exchange->outcome != OUTCOME_REFUSED) {
        power_switched(&device->power, job_writes_power(job, true), now_ms);
    }
    device_hold(device, exchange_settled_ms(exchange, now_ms));
    note_presence(device, exchange, now_ms);

    if (job->stage != STAGE_WRITE &&
        (exchange_was_refused(exchange) ||
         (exchange->outcome == OUTCOME_OK && job->stage != STAGE_SELECT))) {
        reading_take(device, job, exchange, now_ms);
    }
    const struct job_view view = conclusion_view(device, now_ms);
    const bool ended = job_step(job, exchange, &view, &result);

    if (job->gave_up) {
        reading_take_failure(device, &asked, exchange, now_ms);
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
    /* Another model on the chain may know the code by another name, or the value by another. */
    if (own != property) {
        polls_restart(&device->polls, now_ms);
    } else if (sent && property->type != TYPE_ACTION) {
        adopt_broadcast(device, own, &sender->job.target, now_ms);
    }
    if (own == profile_power(device->profile)) {
        power_switched(&device->power, job_writes_power(&sender->job, true), now_ms);
        device_hold(device, now_ms + device->display->power_settle_ms);
    }
    if (own != NULL) {
        read_again(device, own, now_ms);
    }
}
