/* What follows for one display from an exchange, and from the end of a job. */
#include "link/device/device.h"

#include "base/clock.h"

enum {
    LONGEST_LATENESS_MS = 1500
};

static void came_online(struct device *device, int64_t now_ms)
{
    if (device->noted_offline) {
        device_note(device, LOG_LEVEL_INFO, "answers again");
    }
    device->noted_offline = false;
    device->other_id = 0;

    /* It may be another display by now. */
    device->variant = (struct variant){0};
    device->first_read = READ_NOTHING;
    polls_restart(&device->polls, now_ms);
}

static void note_presence(struct device *device, const struct exchange *exchange, int64_t now_ms)
{
    struct presence_track *presence = &device->presence;

    if (exchange->outcome == OUTCOME_SILENT) {
        presence->silent = true;
        device->owes_reply = true;
        device->other_id = exchange->other_id != 0 ? exchange->other_id : device->other_id;
    }
    if (!exchange_was_answered(exchange)) {
        return;
    }
    if (presence->is != PRESENCE_ONLINE) {
        came_online(device, now_ms);
    }
    presence_answered(presence);
    if (!exchange->query.command->in_standby) {
        presence_end_boot(presence);
    }
    device->state.stats.seen = true;
    device->state.stats.last_seen_ms = now_ms;
    device->state.stats.reply_ms = now_ms - exchange->sent_ms;
}

static void expect_power(struct device *device, bool on, int64_t now_ms)
{
    if (device->display->broadcast) {
        return;
    }
    presence_doubt(&device->presence, now_ms);
    device->checked_serial = 0;
    if (on) {
        presence_begin_boot(&device->presence, now_ms);
    } else {
        presence_end_boot(&device->presence);
    }
}

static void read_again(struct device *device, const struct property *property, int64_t now_ms)
{
    const struct profile *profile = profile_of(device);

    polls_read_back(&device->polls, property_index(profile, property));
    for (const char *const *name = property->affects; name != NULL && *name != NULL; name++) {
        const struct property *affected = profile_property(profile, *name);

        polls_read_back(&device->polls, property_index(profile, affected));
        device->state.values[property_index(profile, affected)].has_maximum = false;
        if (affected == power_of(device)) {
            expect_power(device, false, now_ms);
        }
    }
    if (property->affects_all) {
        presence_doubt(&device->presence, now_ms);
        polls_restart(&device->polls, now_ms);
    }
}

static void end_write(struct device *device, const struct result *result, int64_t now_ms)
{
    const struct job *job = &device->job;
    const struct property *property = job->request.property;
    const size_t index = property_index(profile_of(device), property);
    const bool decided_by_read =
        job->may_have_applied && job->command != property->set && result->status != STATUS_TIMEOUT;

    if (result_is_ok(result) && property->type != TYPE_ACTION) {
        device_store(device, index, &result->value);
    }
    if (result_is_ok(result) && job->request.origin != ORIGIN_KEEP) {
        kept_adopt(&device->kept, index, &result->value);
    }
    if (job->may_have_applied && !decided_by_read) {
        read_again(device, property, now_ms);
    }
    if (result->status == STATUS_TIMEOUT && device->presence.is != PRESENCE_OFFLINE) {
        presence_doubt(&device->presence, now_ms);
    }
    if (result->reason == REASON_NOT_APPLIED && property == power_of(device)) {
        presence_end_boot(&device->presence);
    }
}

static void count_full_read(struct device *device)
{
    const bool awake = device_is_awake(device);
    const unsigned reached = awake ? READ_ALL : READ_IN_STANDBY;

    if (device->presence.is == PRESENCE_ONLINE && device->first_read < reached &&
        polls_has_read_all(&device->polls, awake)) {
        device->first_read = reached;
        device->state.full_reads++;
        device->changed = true;
    }
}

void device_end_job(struct device *device, struct result *result, int64_t now_ms)
{
    const struct job *job = &device->job;

    if (job->row == NULL && result->reason == REASON_UNSUPPORTED) {
        device_drop_unsupported(device, now_ms);
    } else if (job->request.kind == REQUEST_SET) {
        end_write(device, result, now_ms);
    }
    count_full_read(device);
    device_report(device, job->is_poll ? NULL : &job->request, job->is_poll ? NULL : result,
                  now_ms);
}

/* A settle time holds whatever came back: an unanswered write may have been carried out. */
int64_t device_settled_ms(const struct device *device, const struct exchange *exchange,
                          int64_t end_ms)
{
    const struct command *command = exchange->query.command;
    const int64_t settle_ms =
        command == power_of(device)->set ? device->display->power_settle_ms : command->settle_ms;

    if (settle_ms == 0) {
        return end_ms;
    }
    return (exchange->expects_reply ? end_ms : later(end_ms, exchange->on_wire_until_ms)) +
           settle_ms;
}

/* Replies carry no sequence number. A late one does no harm to a retry, but before anything else
 * is asked it gets time to arrive and be discarded; so does the retry's own. */
static void hold_for_late_reply(struct device *device, const struct exchange *exchange,
                                int64_t now_ms)
{
    const int64_t lateness_ms = earlier(device->display->timeout_ms, LONGEST_LATENESS_MS);
    const bool silent = exchange->outcome == OUTCOME_SILENT;

    if ((silent || device->job.repeats) && presence_is_booting(&device->presence, now_ms)) {
        device->hold_until_ms = later(device->hold_until_ms, now_ms + BOOT_PROBE_MS);
    }
    if (device->owes_reply && !device->job.repeats) {
        device->owes_reply = false;
        device->hold_until_ms =
            later(device->hold_until_ms, now_ms + (silent ? 1 : 2) * lateness_ms);
    }
}

int64_t device_conclude(struct device *device, struct exchange *exchange, int64_t now_ms)
{
    struct job *job = &device->job;
    const struct job asked = *job;
    const bool heard = exchange->outcome != OUTCOME_UNHEARD;
    const int64_t settled_ms = heard ? device_settled_ms(device, exchange, now_ms) : now_ms;
    struct result result;

    if (device_doubts(device, exchange)) {
        exchange->outcome = OUTCOME_DOUBTFUL;
    }
    if (job->command == power_of(device)->set && heard && exchange->outcome != OUTCOME_REFUSED) {
        expect_power(device, job_writes_power(job, profile_of(device), true), now_ms);
    }
    device->checked_serial = 0;
    device->hold_until_ms = later(device->hold_until_ms, settled_ms);
    note_presence(device, exchange, now_ms);

    const bool refused =
        exchange->outcome == OUTCOME_REFUSED && !exchange_was_parse_error(exchange);
    if (job->stage != STAGE_WRITE &&
        (refused || (exchange->outcome == OUTCOME_OK && job->stage != STAGE_SELECT))) {
        device_take_report(device, job, exchange, now_ms);
    }
    const struct job_view view = device_view(device, now_ms);
    const bool ended = job_step(job, exchange, &view, &result);

    if (job->gave_up) {
        device_take_failed_read(device, &asked, exchange, now_ms);
    }
    device->state.stats.retries += job->retries;
    hold_for_late_reply(device, exchange, now_ms);
    if (ended) {
        device_end_job(device, &result, now_ms);
    } else {
        device_report(device, NULL, NULL, now_ms);
    }
    return settled_ms;
}

static void withdraw_keep(struct device *device, const struct property *property)
{
    for (struct queued *entry = device->queue.head; entry != NULL; entry = entry->next) {
        if (entry->request.origin == ORIGIN_KEEP && entry->request.property == property) {
            queue_take(&device->queue, entry);
            return;
        }
    }
}

void device_overhear(struct device *device, const struct property *property,
                     const struct value *value, int64_t now_ms)
{
    const struct property *own = profile_property(profile_of(device), property->name);

    /* What a poll has found so far may no longer hold. */
    if (device->job.is_poll) {
        device->job.stage = STAGE_NONE;
    }
    /* Another model on the chain may know the code by another name, or the value by another. */
    if (own != property) {
        polls_restart(&device->polls, now_ms);
    } else if (property->type != TYPE_ACTION) {
        kept_adopt(&device->kept, property_index(profile_of(device), own), value);
        withdraw_keep(device, own);
    }
    if (own == NULL) {
        return;
    }
    if (own == property && own->get == NULL && own->type != TYPE_ACTION &&
        device_is_awake(device)) {
        device_store(device, property_index(profile_of(device), own), value);
        device_report(device, NULL, NULL, now_ms);
    }
    if (own == power_of(device)) {
        expect_power(device, value_is_on(property, value), now_ms);
        device->hold_until_ms =
            later(device->hold_until_ms, now_ms + device->display->power_settle_ms);
    }
    read_again(device, own, now_ms);
}
