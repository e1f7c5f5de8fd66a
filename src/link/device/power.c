#include "link/device/power.h"

#include "base/clock.h"

enum {
    USUAL_GRACE_MS = 40000,
    WARMING_GRACE_MS = 10000,      /* PJLink 6: commands may be lost for about that long */
    OFFLINE_START_PROBE_MS = 3000, /* rarer: it may be dead, and each probe blocks the link */
    FIRST_PROBE_MS = 1000,
    LONGEST_PROBE_MS = 30000,
};

struct power power_new(const struct display_settings *display, const struct value_store *values,
                       int64_t start_ms)
{
    return (struct power){
        .display = display,
        .values = values,
        .probe_at_ms = start_ms,
        .probes = backoff_new(FIRST_PROBE_MS, LONGEST_PROBE_MS, display->name),
        .grace_until_ms = INT64_MIN,
        .grace_limit_ms = CLOCK_NEVER,
    };
}

void power_inherit(struct power *power, const struct power *predecessor)
{
    power->grace_until_ms = predecessor->grace_until_ms;
}

void power_asked(struct power *power, uint64_t newest_serial)
{
    power->asked_serial = newest_serial;
}

void power_still_off(struct power *power)
{
    power->seen_off = true;
}

void power_end_start(struct power *power)
{
    power->grace_until_ms = INT64_MIN;
    if (power->state == POWER_STARTING) {
        power->state = POWER_UNKNOWN;
    }
}

static void answered(struct power *power, int64_t now_ms)
{
    if (power->state == POWER_OFFLINE) {
        power->state = power_expects_silence(power, now_ms) ? POWER_STARTING : POWER_UNKNOWN;
    }
    power->has_answered = true;
    power->silent = false;
    power->grace_limit_ms = CLOCK_NEVER;
    backoff_reset(&power->probes);
}

void power_exchanged(struct power *power, const struct exchange *exchange, int64_t now_ms)
{
    power->fresh_serial = 0;
    power->silent |= exchange->outcome == OUTCOME_SILENT;
    if (exchange_was_answered(exchange)) {
        answered(power, now_ms);
        if (exchange->outcome != OUTCOME_REFUSED && !exchange->query.message->in_standby) {
            power_end_start(power);
        }
    }
}

bool power_read(struct power *power, bool changing, int64_t now_ms)
{
    const bool awake = power_is_awake(power);
    const bool came_on = awake && power->seen_off;

    if (changing) {
        power->state = awake ? POWER_STARTING : POWER_STOPPING;
    } else if (awake) {
        power->state = POWER_ON;
    } else if (power->state != POWER_STARTING || !power_expects_silence(power, now_ms)) {
        /* Some displays go on reporting standby for a while after they have acknowledged ON. */
        power->state = POWER_STANDBY;
    }
    if (changing && awake) {
        power->grace_until_ms = later(power->grace_until_ms, now_ms + WARMING_GRACE_MS);
    }
    power->changing = changing;
    power->seen_off = !awake;
    power->probe_at_ms = now_ms + START_PROBE_MS;
    power->fresh_serial = power->asked_serial;
    return came_on;
}

int64_t power_start_ms(const struct power *power)
{
    const uint32_t start_ms = power->display->profile->start_ms;

    return start_ms > 0 ? start_ms : USUAL_GRACE_MS;
}

void power_owe_start(struct power *power, bool owed, int64_t now_ms)
{
    power->start_is_owed = owed && (power->start_is_owed || !power_expects_silence(power, now_ms));
}

void power_switched(struct power *power, bool on, int64_t now_ms)
{
    const int64_t grace_ms = power_start_ms(power);

    if (power->display->broadcast) {
        return;
    }
    if (on) {
        power->seen_off = false;
        if (power->state == POWER_OFFLINE || power->grace_limit_ms == CLOCK_NEVER) {
            power->grace_limit_ms = now_ms + 2 * grace_ms;
        }
        backoff_reset(&power->probes);
    }
    if (power->state != POWER_OFFLINE) {
        power->state = on ? POWER_STARTING : POWER_STOPPING;
    }
    power->grace_until_ms = on ? earlier(now_ms + grace_ms, power->grace_limit_ms) : INT64_MIN;
    power->probe_at_ms = now_ms;
    power->fresh_serial = 0;
}

void power_doubted(struct power *power, int64_t now_ms)
{
    if (power_is_known(power)) {
        power->state = POWER_UNKNOWN;
    }
    power->probe_at_ms = now_ms;
}

void power_link_opened(struct power *power, bool was_down, int64_t now_ms)
{
    if (power->display->broadcast) {
        answered(power, now_ms);
    } else if (was_down) {
        backoff_reset(&power->probes);
        power_doubted(power, now_ms);
        power->fresh_serial = 0;
    }
}

void power_unreachable(struct power *power, int64_t now_ms)
{
    const bool expected = power_expects_silence(power, now_ms);

    /* Silence during a start-up proves nothing, so waiting commands still get a probe after it. */
    power->fresh_serial = expected ? 0 : power->asked_serial;
    power->silent = true;
    if (expected && power_presence(power) == PRESENCE_ONLINE) {
        power_doubted(power, now_ms + START_PROBE_MS);
        return;
    }
    power->seen_off |= power->state == POWER_STOPPING;
    power->changing = false;
    power->state = POWER_OFFLINE;
    power->probe_at_ms =
        now_ms + (expected ? OFFLINE_START_PROBE_MS : backoff_take(&power->probes));
}

enum presence power_presence(const struct power *power)
{
    if (power->state == POWER_OFFLINE) {
        return PRESENCE_OFFLINE;
    }
    return power->has_answered ? PRESENCE_ONLINE : PRESENCE_UNKNOWN;
}

enum display_phase power_display_phase(const struct power *power)
{
    switch (power->state) {
    case POWER_STARTING:
        /* A projector that is only busy when first asked may as well be cooling. */
        return power->changing && !value_store_get(power->values, POWER_PROPERTY).known
                   ? DISPLAY_UNKNOWN
                   : DISPLAY_STARTING;
    case POWER_STOPPING:
        return DISPLAY_STOPPING;
    case POWER_OFFLINE:
        return DISPLAY_OFFLINE;
    default:
        /* A doubt lasts only until the next read, so the last report holds meanwhile. */
        if (!value_store_get(power->values, POWER_PROPERTY).known) {
            return DISPLAY_UNKNOWN;
        }
        return power_is_awake(power) ? DISPLAY_ON : DISPLAY_STANDBY;
    }
}

bool power_is_offline(const struct power *power)
{
    return power->state == POWER_OFFLINE;
}

bool power_is_known(const struct power *power)
{
    return power->state == POWER_ON || power->state == POWER_STANDBY;
}

bool power_is_awake(const struct power *power)
{
    return !value_store_shows_standby(power->values);
}

bool power_expects_silence(const struct power *power, int64_t now_ms)
{
    return now_ms < power->grace_until_ms;
}

bool power_is_starting(const struct power *power, int64_t now_ms)
{
    return power->changing ||
           (power_expects_silence(power, now_ms) && (power->silent || !power_is_known(power)));
}

/* Whether the last report of power allows this. One that would wake a display needs a fresh ON. */
static bool allows(const struct power *power, const struct request *request, bool fresh)
{
    if (request->kind == REQUEST_GET_ALL) {
        return true;
    }
    const struct message *message =
        request->kind == REQUEST_SET ? request->property->set : request->property->get;
    const struct value last = value_store_get(power->values, POWER_PROPERTY);
    const bool just_read_on = fresh && value_is_on(profile_power(power->display->profile), &last);

    return message->in_standby || (message->wakes ? just_read_on : power_is_awake(power));
}

enum need power_need(const struct power *power, const struct queued *command, int64_t now_ms)
{
    const struct request *request = &command->request;
    const struct profile *profile = power->display->profile;
    const bool fresh = command->serial <= power->fresh_serial;

    if (power->changing) {
        const bool asks_power =
            request->kind == REQUEST_GET && request->property->get == profile_power(profile)->get;
        return asks_power ? NEED_LINK : NEED_POWER_READ;
    }
    if (request_sets_power(request, profile, true)) {
        /* An owed ON keeps people waiting unless the display is known to be dead. */
        const bool asks_first = request->origin != ORIGIN_COMMAND && !power->display->broadcast &&
                                power_presence(power) == PRESENCE_UNKNOWN &&
                                !power_expects_silence(power, now_ms);
        return asks_first ? NEED_POWER_READ : NEED_LINK;
    }
    if (power->state == POWER_OFFLINE) {
        return fresh ? NEED_NAV_OFFLINE : NEED_POWER_READ;
    }
    /* A job for power begins with its own read, but an OFF must wait until an ON has taken. */
    const bool behind_on = request->kind == REQUEST_SET && power->state == POWER_STARTING &&
                           power_expects_silence(power, now_ms);
    if (power->display->broadcast || (request->property == profile_power(profile) && !behind_on)) {
        return NEED_LINK;
    }
    if (!power_is_known(power)) {
        /* A read of everything begins with power anyway. */
        return request->kind == REQUEST_GET_ALL && !power->has_answered ? NEED_LINK
                                                                        : NEED_POWER_READ;
    }
    if (allows(power, request, fresh)) {
        return NEED_LINK;
    }
    return fresh ? NEED_NAV_STANDBY : NEED_POWER_READ;
}

int64_t power_probe_due(const struct power *power, bool for_command, int64_t now_ms)
{
    const bool waited_for = !power_is_known(power) && power_is_starting(power, now_ms);

    return for_command && !waited_for ? now_ms : power->probe_at_ms;
}
