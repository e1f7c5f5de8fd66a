/* What one display wants of its link next. */
#include "link/device/inside.h"

#include "base/clock.h"

static enum need need_of(const struct device *device, int64_t now_ms)
{
    const struct queued *first = device->backlog.commands.head;

    return first == NULL || job_is_command(&device->job) || now_ms < first->request.not_before_ms
               ? NEED_NOTHING
               : power_need(&device->power, first, now_ms);
}

/* Whether an acknowledged write does without its read. That of power is spared only a silence,
 * since the next command for power rests on it. */
static bool skips_read(const struct device *device, bool link_unusable, int64_t now_ms)
{
    const struct job *job = &device->job;

    if (!job_only_verifies(job) || device->is_asked) {
        return false;
    }
    if (!job_is_for_power(job)) {
        return queue_overtakes(&device->backlog.commands, &job->request);
    }
    return (link_unusable && now_ms >= job_patience_ms(job)) ||
           (device->power.silent && queue_has_set(&device->backlog.commands, job->power));
}

/* Whether only the bridge's own wish to switch a dead display on keeps commands waiting. */
static bool wakes_the_dead(const struct device *device, int64_t now_ms)
{
    const struct queued *first = device->backlog.commands.head;

    if (first == NULL || !power_is_offline(&device->power)) {
        return false;
    }
    if (power_expects_silence(&device->power, now_ms)) {
        return device->power.start_is_owed;
    }
    return job_is_command(&device->job)
               ? job_is_owed_on(&device->job)
               : first->request.origin != ORIGIN_COMMAND &&
                     request_sets_power(&first->request, device->profile, true);
}

void device_review_commands(struct device *device, bool link_unusable, int64_t now_ms)
{
    if (device->denied) {
        backlog_refuse_all(&device->backlog, REASON_UNAUTHORIZED, now_ms);
    }
    if (link_unusable && job_is_command(&device->job) &&
        device->backlog.waited_ms > device->job_expires_at) {
        conclusion_abandon_job(device, REASON_EXPIRED, now_ms);
    }
    if (skips_read(device, link_unusable, now_ms)) {
        conclusion_abandon_job(device, REASON_NONE, now_ms);
    }
    if (wakes_the_dead(device, now_ms)) {
        backlog_refuse_people(&device->backlog, REASON_OFFLINE, now_ms);
    }
    backlog_expire(&device->backlog, now_ms);
    for (enum need need = need_of(device, now_ms);
         need == NEED_NAV_OFFLINE || need == NEED_NAV_STANDBY; need = need_of(device, now_ms)) {
        backlog_refuse_first(&device->backlog,
                             need == NEED_NAV_OFFLINE ? REASON_OFFLINE : REASON_STANDBY, now_ms);
    }
    backlog_serve_get_alls(&device->backlog, &device->polls, &device->power, now_ms);
}

static enum priority command_priority(const struct device *device, enum need need)
{
    return need != NEED_LINK && power_is_offline(&device->power) ? PRIORITY_OFFLINE_COMMAND
                                                                 : PRIORITY_COMMAND;
}

static enum pass_kind pass_for(const struct device *device, enum priority priority)
{
    const struct polls *polls = &device->polls;

    switch (priority) {
    case PRIORITY_FOLLOW_UP:
        return polls_due(polls, PASS_FOLLOW_UP) != CLOCK_NEVER ? PASS_FOLLOW_UP : PASS_GET_ALL;
    case PRIORITY_POWER:
        return PASS_POWER;
    case PRIORITY_WATCHED:
        if (polls_due(polls, PASS_RECHECK) != CLOCK_NEVER) {
            return PASS_RECHECK;
        }
        return polls_due(polls, PASS_HEALTH) < polls_due(polls, PASS_WATCHED) ? PASS_HEALTH
                                                                              : PASS_WATCHED;
    default:
        return PASS_REST;
    }
}

static int64_t command_due(const struct device *device, enum priority priority, int64_t now_ms)
{
    const enum need need = need_of(device, now_ms);

    if (now_ms < backlog_not_before(&device->backlog)) {
        return backlog_not_before(&device->backlog);
    }
    if ((need != NEED_LINK && need != NEED_POWER_READ) ||
        priority != command_priority(device, need)) {
        return CLOCK_NEVER;
    }
    return need == NEED_POWER_READ ? power_probe_due(&device->power, true, now_ms)
                                   : later(now_ms, device->unsure_until_ms);
}

static int64_t inputs_due(const struct device *device, enum priority priority)
{
    return priority == PRIORITY_FOLLOW_UP && power_is_known(&device->power)
               ? input_reader_due(device->input_reader, &device->variant,
                                  power_is_awake(&device->power))
               : CLOCK_NEVER;
}

static int64_t poll_due(const struct device *device, enum priority priority, int64_t now_ms)
{
    if (power_is_known(&device->power)) {
        return earlier(polls_due(&device->polls, pass_for(device, priority)),
                       inputs_due(device, priority));
    }
    const bool wanted = !device->display->broadcast &&
                        (!device->display->on_demand || device->backlog.get_alls.head != NULL);
    const bool probes = priority == PRIORITY_POWER ||
                        (priority == PRIORITY_FOLLOW_UP && !power_is_offline(&device->power));
    return wanted && probes ? power_probe_due(&device->power, false, now_ms) : CLOCK_NEVER;
}

int64_t device_due(const struct device *device, enum priority priority, int64_t now_ms)
{
    int64_t due_ms = CLOCK_NEVER;

    if (device->job.stage != STAGE_NONE) {
        /* A poll that commands wait behind is as urgent as they are. */
        const enum need need = need_of(device, now_ms);
        const enum priority own =
            need != NEED_NOTHING ? command_priority(device, need) : device->job_priority;
        due_ms = priority == own ? later(now_ms, device->job.due_ms) : CLOCK_NEVER;
    } else {
        due_ms = priority < PRIORITY_FOLLOW_UP ? command_due(device, priority, now_ms)
                                               : poll_due(device, priority, now_ms);
    }
    return later(due_ms, device->hold_until_ms);
}

static void start_job(struct device *device, const struct request *request, bool value_is_fresh,
                      int64_t now_ms)
{
    struct job_view view = conclusion_view(device, now_ms);
    struct result result;

    view.value_is_fresh = value_is_fresh;
    device->verified = NULL;
    if (!input_reader_allows(device->input_reader, request, &result)) {
        reporter_send(&device->reporter, request, &result, now_ms);
    } else if (job_start(&device->job, request, &view, &result)) {
        conclusion_end_job(device, &result, now_ms);
    }
}

static void start_poll(struct device *device, enum priority priority, int64_t now_ms)
{
    const bool for_power = priority < PRIORITY_FOLLOW_UP || !power_is_known(&device->power);
    const size_t property =
        for_power ? POWER_PROPERTY : polls_next(&device->polls, pass_for(device, priority));
    const struct request request = {
        .kind = REQUEST_GET,
        .origin = ORIGIN_POLL,
        .property = &device->profile->properties[property],
    };

    start_job(device, &request, false, now_ms);
}

static void start_command(struct device *device, int64_t now_ms)
{
    const uint64_t serial = device->backlog.commands.head->serial;

    device->job_expires_at = device->backlog.commands.head->expires_at;

    const struct request request = backlog_take_first(&device->backlog);

    variant_forget_failures(&device->variant);
    if (request.kind != REQUEST_GET_ALL) {
        start_job(device, &request,
                  request.property == device->verified && serial <= device->verified_serial,
                  now_ms);
    } else {
        backlog_add_get_all(&device->backlog, &request, now_ms);
    }
}

bool device_take_turn(struct device *device, enum priority priority, int64_t now_ms,
                      struct query *query)
{
    device->reads_inputs =
        device->job.stage == STAGE_NONE && inputs_due(device, priority) <= now_ms;
    if (device->reads_inputs) {
        *query = input_reader_query(device->input_reader, &device->variant);
        return true;
    }
    if (device->job.stage == STAGE_NONE) {
        device->job_priority = priority;
        if (priority < PRIORITY_FOLLOW_UP && need_of(device, now_ms) == NEED_LINK) {
            start_command(device, now_ms);
        } else {
            start_poll(device, priority, now_ms);
        }
    }
    if (device->job.stage == STAGE_NONE) {
        return false;
    }
    const struct job_view view = conclusion_view(device, now_ms);

    *query = job_query(&device->job, &view);
    query->strict = device->good_checksums == CHECKSUMS_AS_PROOF;
    power_asked(&device->power, device->backlog.last_serial);
    device->is_asked = true;
    return true;
}
