/* The timers of one display that run without its link: Wake-on-LAN and command_ttl. */
#include "link/device/inside.h"

#include "base/clock.h"

enum {
    WAKE_REPEAT_MS = 5000
};

/* Neither timer runs in a wait that the first command has asked for. */
static int64_t not_before(const struct device *device, int64_t at_ms)
{
    return job_is_command(&device->job) ? at_ms
                                        : later(at_ms, backlog_not_before(&device->backlog));
}

static int64_t wake_due(const struct device *device)
{
    const struct queued *first = device->backlog.commands.head;

    if (device->display->wake.host == NULL || !device->power.silent) {
        return CLOCK_NEVER;
    }
    const bool wanted =
        job_is_command(&device->job)
            ? job_writes_power(&device->job, true)
            : first != NULL && request_sets_power(&first->request, device->profile, true);
    return wanted ? not_before(device, device->wake_at_ms) : CLOCK_NEVER;
}

bool device_take_wake(struct device *device, int64_t now_ms)
{
    if (wake_due(device) > now_ms) {
        return false;
    }
    device->wake_at_ms = now_ms + WAKE_REPEAT_MS;
    return true;
}

/* Until when commands wait for the display rather than for the link; may be CLOCK_NEVER. */
static int64_t blocked_until(const struct device *device, bool link_unusable, int64_t now_ms)
{
    return link_unusable || power_is_starting(&device->power, now_ms) ||
                   power_is_offline(&device->power)
               ? CLOCK_NEVER
               : device->hold_until_ms;
}

void device_count_wait(struct device *device, bool link_unusable, int64_t state_ms, int64_t from_ms,
                       int64_t to_ms)
{
    device->backlog.waited_ms +=
        later(0, earlier(to_ms, blocked_until(device, link_unusable, state_ms)) -
                     not_before(device, from_ms));
}

int64_t device_deadline(const struct device *device, bool link_unusable, int64_t state_ms,
                        int64_t from_ms)
{
    const int64_t first = earlier(
        backlog_first_expiry(&device->backlog),
        link_unusable && job_is_command(&device->job) ? device->job_expires_at : CLOCK_NEVER);
    const int64_t expiry_ms =
        first == CLOCK_NEVER ? first
                             : not_before(device, from_ms) + first - device->backlog.waited_ms + 1;
    const bool expires = expiry_ms <= blocked_until(device, link_unusable, state_ms);
    const int64_t patience_ms = link_unusable && job_only_verifies(&device->job)
                                    ? job_patience_ms(&device->job)
                                    : INT64_MIN;

    return earlier(earlier(expires ? expiry_ms : CLOCK_NEVER, wake_due(device)),
                   patience_ms > state_ms ? patience_ms : CLOCK_NEVER);
}
