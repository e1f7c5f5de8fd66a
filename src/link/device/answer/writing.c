/* What follows for one display from a write: its own, or a broadcast on its link. */
#include "link/device/inside.h"

static struct property_set side_effects_of(const struct device *device,
                                           const struct property *property)
{
    const struct profile *profile = device->profile;
    struct property_set rows = {0};

    if (property->affects_all) {
        return device->polls.readable;
    }
    if (property == &raw_property) {
        rows = device->display->watch;
        property_set_add(&rows, POWER_PROPERTY);
    }
    for (const char *const *name = property->affects; name != NULL && *name != NULL; name++) {
        property_set_add(&rows, property_index(profile, profile_property(profile, *name)));
    }
    return property_set_common(&rows, &device->polls.readable);
}

/* property is this display's own. Not inlined, to keep the entry off the stack of a poll. */
__attribute__((noinline)) static void attribute(struct device *device, const struct job *job,
                                                const struct property *property, bool arrived,
                                                int64_t now_ms)
{
    const struct attribution entry = {
        .origin = job->request.origin,
        .id = job->request.id,
        .property = property->type != TYPE_ACTION && property != &raw_property ? property : NULL,
        .target = job->target,
        .arrived = arrived,
        .written_ms = now_ms,
        .side_effects = side_effects_of(device, property),
    };

    attribution_add(&device->reporter.state.attributions, &entry);
}

void writing_handle_exchange(struct device *device, struct exchange *exchange, int64_t now_ms)
{
    const struct job *job = &device->job;
    const bool arrived = exchange->outcome == OUTCOME_OK || exchange->outcome == OUTCOME_SENT;

    if (job->stage != STAGE_WRITE || exchange->outcome == OUTCOME_UNFIT) {
        return;
    }
    if (exchange->outcome == OUTCOME_REFUSED) {
        if (exchange_was_refused(exchange) &&
            job_doubts_refusal(job, pacing_may_get_late_reply(device, now_ms))) {
            attribute(device, job, job->request.property, false, now_ms);
        }
        return;
    }
    attribute(device, job, job->request.property, arrived, now_ms);
    if (job->row == job->power || job->row->restarts) {
        power_owe_start(&device->power, job_is_owed_on(job), now_ms);
        power_switched(&device->power, job->row->restarts || job_writes_power(job, true), now_ms);
        exchange->settle_ms = device->display->power_settle_ms;
    }
}

void writing_show_acknowledged(struct device *device, const struct exchange *exchange)
{
    const struct job *job = &device->job;

    if (job_only_verifies(job) && (exchange->settle_ms > 0 || job->row == job->power)) {
        reading_store(device, property_index(device->profile, job->request.property), &job->target,
                      true);
    }
}

static void read_side_effects(struct device *device, const struct property *property,
                              int64_t now_ms)
{
    const struct profile *profile = device->profile;

    for (const char *const *name = property->affects; name != NULL && *name != NULL; name++) {
        const struct property *affected = profile_property(profile, *name);

        /* What shares the property's report is read with it. */
        if (affected->get != property->get) {
            polls_follow_up(&device->polls, property_index(profile, affected));
            reporter_forget_maximum(&device->reporter, property_index(profile, affected));
        }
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
    const bool was_read = result->verified || job->found.known;
    const bool is_final = result->verified || result->reason == REASON_NOT_APPLIED;

    if (result_is_ok(result) && property->type != TYPE_ACTION) {
        if (job->request.origin == ORIGIN_COMMAND || job->request.origin == ORIGIN_SCENE) {
            kept_adopt(&device->kept, index, &job->target);
        }
        alias_note(&device->aliases, property, &job->target, &job->found);
        if (!was_read) {
            reading_store(device, index, &job->target,
                          property_set_has(&device->polls.readable, index));
        }
    }
    if (result->verified && job->may_have_applied) {
        device->verified = property;
        device->verified_serial = device->backlog.last_serial;
    }
    if (is_final) {
        attribution_settle(device->reporter.state.attributions, property);
    }
    if (job->may_have_applied) {
        if (!was_read || result->status == STATUS_TIMEOUT) {
            polls_follow_up(&device->polls, index);
        }
        read_side_effects(device, property, now_ms);
    }
    if ((result->status == STATUS_TIMEOUT || device->power.silent) &&
        !power_is_offline(&device->power)) {
        power_doubted(&device->power, now_ms);
    }
    if (result->reason == REASON_NOT_APPLIED && property == profile_power(device->profile)) {
        power_end_start(&device->power);
    }
    writing_accept_silent_off(device);
}

void writing_accept_silent_off(struct device *device)
{
    const struct value power = device_value(device, POWER_PROPERTY);

    if (property_set_has(&device->reporter.state.assumed, POWER_PROPERTY) &&
        power_is_offline(&device->power) && !power_is_awake(&device->power)) {
        reading_store(device, POWER_PROPERTY, &power, false);
    }
}

/* The message may have changed anything, power included. */
void writing_end_raw(struct device *device, int64_t now_ms)
{
    for (size_t i = 0; i < device->profile->property_count; i++) {
        if (property_set_has(&device->display->watch, i)) {
            polls_follow_up(&device->polls, i);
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

void writing_handle_broadcast(struct device *device, const struct device *sender, bool sent,
                              int64_t now_ms)
{
    const struct property *property = sender->job.request.property;
    const struct property *own = profile_property(device->profile, property->name);

    if (own != NULL) {
        attribute(device, &sender->job, own, sent, now_ms);
    }
    /* To another model on the chain, the same code or value may mean something else. */
    if (own == NULL || own->set != property->set) {
        polls_restart(&device->polls, now_ms);
    } else if (sent && own->type != TYPE_ACTION && value_is_listed(own, &sender->job.target)) {
        adopt_broadcast(device, own, &sender->job.target, now_ms);
    }
    if (own == profile_power(device->profile) || property->restarts) {
        power_owe_start(&device->power, job_is_owed_on(&sender->job), now_ms);
        power_switched(&device->power, property->restarts || job_writes_power(&sender->job, true),
                       now_ms);
        device_hold(device, now_ms + device->display->power_settle_ms);
    }
    if (own != NULL) {
        polls_follow_up(&device->polls, property_index(device->profile, own));
        read_side_effects(device, own, now_ms);
    }
}
