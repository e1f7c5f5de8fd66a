/* The times in which one display is left alone. */
#include "link/device/inside.h"

#include "base/clock.h"

enum {
    LONGEST_LATENESS_MS = 1500
};

void device_hold(struct device *device, int64_t until_ms)
{
    device->hold_until_ms = later(device->hold_until_ms, until_ms);
}

/* How long a reply that was given up on may still take. */
static int64_t lateness_of(const struct device *device)
{
    const int64_t timeout_ms = device->display->timeout_ms;

    /* With no serial line behind the port, a late reply ends with its connection. */
    if (profile_needs_tcp(device->profile) && device->profile->reconnect_after_silences == 1) {
        return 0;
    }
    return device->profile->replies_look_alike ? timeout_ms
                                               : earlier(timeout_ms, LONGEST_LATENESS_MS);
}

/* That can be after the link has moved on, since waiting for so long would hold up every display.
 */
bool pacing_may_get_late_reply(const struct device *device, int64_t now_ms)
{
    return device->silence_ms != 0 && now_ms <= device->silence_ms + device->display->timeout_ms;
}

/* A poll of a row that has never had a value is more likely ignored than answered late. */
static bool seems_to_be_lacking(const struct device *device)
{
    const struct job *job = &device->job;

    return job->request.origin == ORIGIN_POLL && job->request.property != job->power &&
           !property_set_has(&device->polls.had_value,
                             property_index(device->profile, job->request.property));
}

void pacing_handle_exchange(struct device *device, const struct exchange *exchange, int64_t now_ms)
{
    const bool silent = exchange->outcome == OUTCOME_SILENT;

    device_hold(device, exchange_settled_ms(exchange, now_ms));
    if (device->job.pauses ||
        ((silent || device->job.repeats) && power_expects_silence(&device->power, now_ms))) {
        device_hold(device, now_ms + START_PROBE_MS);
    }
    /* Replies carry no sequence number. A late one does no harm to a retry, but before anything
     * else is asked it gets time to arrive and be discarded; so does the retry's own. */
    if (device->reply_overdue && !device->job.repeats) {
        const int64_t until_ms = now_ms + (silent ? 1 : 2) * lateness_of(device);

        device->reply_overdue = false;

        if (silent && seems_to_be_lacking(device)) {
            device->unanswered = now_ms < device->unsure_until_ms ? NULL : exchange->query.message;
            device->unsure_until_ms = until_ms;
        } else {
            device_hold(device, until_ms);
        }
    }
}
