/* What follows for one display from a write: its own, or a broadcast on its link. */
#include "link/device/inside.h"

void writing_handle_exchange(struct device *device, struct exchange *exchange, int64_t now_ms)
{
    const struct job *job = &device->job;
    const bool may_have_written = job->stage == STAGE_WRITE && exchange->outcome != OUTCOME_UNFIT &&
                                  exchange->outcome != OUTCOME_REFUSED;

    if (may_have_written && (job->row == job->power || job->row->restarts)) {
        power_switched(&device->power, job->row->restarts || job_writes_power(job, true), now_ms);
        exchange->settle_ms = device->display->power_settle_ms;
    }
    if (job->may_have_applied) {
        reporter_attribute(&device->reporter, job->request.property, &job->request);
    }
}

static void read_again(struct device *device, const struct property *property, int64_t now_ms)
{
    const struct profile *profile = device->profile;

    polls_read_back(&device->polls, property_index(profile, property));
    for (const char *const *name = property->affects; name != NULL && *name != NULL; name++) {
        const struct property *affected = profile_property(profile, *name);

        polls_read_back(&device->polls, property_index(profile, affected));
        reporter_forget_maximum(&device->reporter, property_index(profile, affected));
        if (affected == profile_power(device->profile)) {
            power_switched(&device->power, false, now_ms);
        }
    }
    if (property->affects_all) {
        power_doubted(&device->power, now_ms);
        polls_restart(&device->polls, now_ms);
    }
}

void writing_end(struct device *device, const struct result *result, int64_t now_ms)
{
    const struct job *job = &device->job;
    const struct property *property = job->request.property;
    const size_t index = property_index(device->profile, property);
    const bool decided_by_read =
        job->may_have_applied && job->message != property->set && result->status != STATUS_TIMEOUT;

    if (job->may_have_applied) {
        reporter_attribute(&device->reporter, property, &job->request);
    }
    if (result_is_ok(result) && property->type != TYPE_ACTION) {
        reading_store(device, index, &result->value);
    }
    if (result_is_ok(result) &&
        (job->request.origin == ORIGIN_COMMAND || job->request.origin == ORIGIN_SCENE)) {
        kept_adopt(&device->kept, index, &result->value);
    }
    if (job->may_have_applied && !decided_by_read) {
        read_again(device, property, now_ms);
    }
    if (result->status == STATUS_TIMEOUT && !power_is_offline(&device->power)) {
        power_doubted(&device->power, now_ms);
    }
    if (result->status == STATUS_ACK && job->message == job->power->set) {
        power_acknowledged(&device->power, now_ms);
    }
    if (result->reason == REASON_NOT_APPLIED && property == profile_power(device->profile)) {
        power_end_start(&device->power);
    }
}

/* The message may have changed anything, power included. */
void writing_end_raw(struct device *device, int64_t now_ms)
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

static void adopt_broadcast(struct device *device, const struct property *property,
                            const struct value *value, int64_t now_ms)
{
    const size_t index = property_index(device->profile, property);

    kept_adopt(&device->kept, index, value);
    backlog_withdraw_keep(&device->backlog, property);
    if (property->get == NULL && power_is_awake(&device->power)) {
        reporter_store(&device->reporter, index, value);
        reporter_send(&device->reporter, NULL, NULL, now_ms);
    }
}

void device_handle_broadcast(struct device *device, const struct device *sender, bool sent,
                             int64_t now_ms)
{
    const struct property *property = sender->job.request.property;
    const struct property *own = profile_property(device->profile, property->name);

    /* What a poll has found so far may no longer hold. */
    if (!job_is_command(&device->job)) {
        device->job.stage = STAGE_NONE;
    }
    if (own != NULL && sent) {
        reporter_attribute(&device->reporter, own, &sender->job.request);
    }
    /* To another model on the chain, the same code or value may mean something else. */
    if (own == NULL || own->set != property->set) {
        polls_restart(&device->polls, now_ms);
    } else if (sent && own->type != TYPE_ACTION && value_is_listed(own, &sender->job.target)) {
        adopt_broadcast(device, own, &sender->job.target, now_ms);
    }
    if (own == profile_power(device->profile) || property->restarts) {
        power_switched(&device->power, property->restarts || job_writes_power(&sender->job, true),
                       now_ms);
        device_hold(device, now_ms + device->display->power_settle_ms);
    }
    if (own != NULL) {
        read_again(device, own, now_ms);
    }
}
