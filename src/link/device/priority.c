/* What one display wants of its link next. */
#include "link/device/device.h"

#include "base/clock.h"

enum {
    WAKE_REPEAT_MS = 5000
};

/* What the first waiting command needs. */
enum need {
    NEED_NOTHING,
    NEED_POWER_READ,
    NEED_LINK,
    NEED_NAV_OFFLINE,
    NEED_NAV_STANDBY,
};

static enum need need_of(const struct device *device, int64_t now_ms)
{
    const struct queued *head = device->queue.head;

    if (head == NULL || device_has_command_job(device)) {
        return NEED_NOTHING;
    }
    const struct request *request = &head->request;
    const struct profile *profile = device->display->profile;
    const bool checked = head->serial <= device->checked_serial;

    if (request_sets_power(request, profile, true)) {
        return NEED_LINK;
    }
    if (device->presence.is == PRESENCE_OFFLINE) {
        return checked ? NEED_NAV_OFFLINE : NEED_POWER_READ;
    }
    /* Power reads itself. But a report of standby means little until an earlier ON has taken. */
    const bool behind_on = request->kind == REQUEST_SET && device->presence.awaits_on &&
                           presence_is_booting(&device->presence, now_ms);
    if (device->display->broadcast || (request->property == profile_power(profile) && !behind_on)) {
        return NEED_LINK;
    }
    if (!device->presence.power_sure) {
        return NEED_POWER_READ;
    }
    if (request->kind == REQUEST_GET_ALL) {
        return NEED_LINK;
    }
    const struct command *command =
        request->kind == REQUEST_SET ? request->property->set : request->property->get;
    const bool just_read_on =
        checked && value_is_on(profile_power(profile), &device->state.values[POWER_PROPERTY]);
    if (command->in_standby || (command->wakes ? just_read_on : device_is_awake(device))) {
        return NEED_LINK;
    }
    return checked ? NEED_NAV_STANDBY : NEED_POWER_READ;
}

static void expire(struct device *device, bool link_down, int64_t now_ms)
{
    if (link_down && device_has_command_job(device) && device->waited_ms > device->job_expires_at) {
        device_abandon_job(device, REASON_EXPIRED, now_ms);
    }
    for (struct queued *entry = device->queue.head, *next = NULL; entry != NULL; entry = next) {
        next = entry->next;
        if (device->waited_ms > entry->expires_at) {
            device_refuse(device, &device->queue, entry, REASON_EXPIRED, now_ms);
        }
    }
}

static void end_sweep(struct device *device, int64_t now_ms)
{
    for (; device->sweep_size > 0; device->sweep_size--) {
        const struct request request = queue_take(&device->sweeps, device->sweeps.head);
        struct result result = device->sweep_has_gap ? result_timeout(&request, false)
                                                     : result_of(&request, STATUS_ACK);
        if (device->presence.is == PRESENCE_OFFLINE) {
            result = result_unavailable(&request, REASON_OFFLINE);
        }
        result.attempts = 1;
        device_report(device, &request, &result, now_ms);
    }
    device->polls.passes[PASS_SWEEP].unread = (struct property_set){0};
}

/* Requests that come during a sweep share the next one. */
static void tend_sweeps(struct device *device, int64_t now_ms)
{
    while (device->sweeps.head != NULL) {
        if (device->sweep_size == 0) {
            device->sweep_size = device->sweeps.count;
            device->sweep_has_gap = false;
            polls_sweep(&device->polls);
        }
        const bool all_read =
            device->presence.power_sure &&
            polls_due(&device->polls, PASS_SWEEP, device_is_awake(device)) == CLOCK_NEVER;
        if (!all_read && device->presence.is != PRESENCE_OFFLINE) {
            return;
        }
        end_sweep(device, now_ms);
    }
}

void device_tend(struct device *device, bool link_down, int64_t now_ms)
{
    expire(device, link_down, now_ms);
    for (;;) {
        const enum need need = need_of(device, now_ms);

        if (need != NEED_NAV_OFFLINE && need != NEED_NAV_STANDBY) {
            break;
        }
        device_refuse(device, &device->queue, device->queue.head,
                      need == NEED_NAV_OFFLINE ? REASON_OFFLINE : REASON_STANDBY, now_ms);
    }
    tend_sweeps(device, now_ms);
}

static enum priority command_priority(const struct device *device, enum need need)
{
    return need != NEED_LINK && device->presence.is == PRESENCE_OFFLINE ? PRIORITY_OFFLINE_COMMAND
                                                                        : PRIORITY_COMMAND;
}

static enum pass_kind pass_for(const struct device *device, enum priority priority)
{
    if (priority != PRIORITY_FOLLOW_UP) {
        return priority == PRIORITY_POWER     ? PASS_POWER
               : priority == PRIORITY_WATCHED ? PASS_WATCHED
                                              : PASS_REST;
    }
    return polls_due(&device->polls, PASS_READ_BACK, device_is_awake(device)) != CLOCK_NEVER
               ? PASS_READ_BACK
               : PASS_SWEEP;
}

static int64_t command_due(const struct device *device, enum priority priority, int64_t now_ms)
{
    const enum need need = need_of(device, now_ms);

    if ((need != NEED_LINK && need != NEED_POWER_READ) ||
        priority != command_priority(device, need)) {
        return CLOCK_NEVER;
    }
    /* A command brings a probe forward, except while the display is being waited for. */
    const bool paced = need == NEED_POWER_READ && !device->presence.power_sure &&
                       presence_is_booting(&device->presence, now_ms);
    return paced ? device->presence.probe_at_ms : now_ms;
}

static int64_t poll_due(const struct device *device, enum priority priority)
{
    if (device->presence.power_sure) {
        return polls_due(&device->polls, pass_for(device, priority), device_is_awake(device));
    }
    const bool wanted =
        !device->display->broadcast && (!device->display->on_demand || device->sweeps.head != NULL);
    const bool probes = priority == PRIORITY_POWER ||
                        (priority == PRIORITY_FOLLOW_UP && device->presence.is != PRESENCE_OFFLINE);
    return wanted && probes ? device->presence.probe_at_ms : CLOCK_NEVER;
}

int64_t device_due(const struct device *device, enum priority priority, int64_t now_ms)
{
    int64_t due_ms = CLOCK_NEVER;

    if (device->job.stage != STAGE_NONE) {
        /* A poll that commands wait behind is as urgent as they are. */
        const enum need need = need_of(device, now_ms);
        const enum priority own =
            need != NEED_NOTHING ? command_priority(device, need) : device->job_priority;
        due_ms = priority == own ? now_ms : CLOCK_NEVER;
    } else {
        due_ms = priority < PRIORITY_FOLLOW_UP ? command_due(device, priority, now_ms)
                                               : poll_due(device, priority);
    }
    return later(due_ms, device->hold_until_ms);
}

static void start_job(struct device *device, const struct request *request, bool is_poll,
                      int64_t now_ms)
{
    const struct job_view view = device_view(device, now_ms);
    struct result result;

    if (job_start(&device->job, request, is_poll, &view, &result)) {
        device_end_job(device, &result, now_ms);
    }
}

static void start_poll(struct device *device, size_t property, int64_t now_ms)
{
    const struct request request = {
        .kind = REQUEST_GET,
        .property = &device->display->profile->properties[property],
    };

    start_job(device, &request, true, now_ms);
}

static void start_command(struct device *device, int64_t now_ms)
{
    device->job_expires_at = device->queue.head->expires_at;

    const struct request request = queue_take(&device->queue, device->queue.head);
    struct result refusal;
    bool refused = false;

    variant_forget_failures(&device->variant);
    if (request.kind != REQUEST_GET_ALL) {
        start_job(device, &request, false, now_ms);
    } else if (queue_push(&device->sweeps, &request, &refused, &refusal) == NULL) {
        device_report(device, &request, &refusal, now_ms);
    }
}

static void start_turn(struct device *device, enum priority priority, int64_t now_ms)
{
    device->job_priority = priority;
    if (priority < PRIORITY_FOLLOW_UP && need_of(device, now_ms) == NEED_LINK) {
        start_command(device, now_ms);
    } else if (priority < PRIORITY_FOLLOW_UP || !device->presence.power_sure) {
        start_poll(device, POWER_PROPERTY, now_ms);
    } else {
        start_poll(device,
                   polls_next(&device->polls, pass_for(device, priority), device_is_awake(device)),
                   now_ms);
    }
}

bool device_take_turn(struct device *device, enum priority priority, int64_t now_ms,
                      struct query *query)
{
    if (device->job.stage == STAGE_NONE) {
        start_turn(device, priority, now_ms);
    }
    if (device->job.stage == STAGE_NONE) {
        return false;
    }
    const struct job_view view = device_view(device, now_ms);

    *query = job_query(&device->job, &view);
    device->asked_serial = device->last_serial;
    return true;
}

int64_t device_wake_due(const struct device *device)
{
    const struct profile *profile = device->display->profile;

    if (device->display->wake.host == NULL || !device->presence.silent) {
        return CLOCK_NEVER;
    }
    const bool wanted = device_has_command_job(device)
                            ? job_writes_power(&device->job, profile, true)
                            : device->queue.head != NULL &&
                                  request_sets_power(&device->queue.head->request, profile, true);
    return wanted ? device->wake_at_ms : CLOCK_NEVER;
}

void device_woken(struct device *device, int64_t now_ms)
{
    device->wake_at_ms = now_ms + WAKE_REPEAT_MS;
}

int64_t device_blocked_until(const struct device *device, bool link_down, int64_t now_ms)
{
    const struct presence_track *presence = &device->presence;
    const bool starting =
        presence_is_booting(presence, now_ms) && (presence->silent || !presence->power_sure);

    return link_down || starting || presence->is == PRESENCE_OFFLINE ? CLOCK_NEVER
                                                                     : device->hold_until_ms;
}

int64_t device_time_to_live(const struct device *device, bool link_down)
{
    int64_t first =
        link_down && device_has_command_job(device) ? device->job_expires_at : CLOCK_NEVER;

    for (const struct queued *entry = device->queue.head; entry != NULL; entry = entry->next) {
        first = earlier(first, entry->expires_at);
    }
    return first == CLOCK_NEVER ? CLOCK_NEVER : first - device->waited_ms + 1;
}
