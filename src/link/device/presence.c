#include "link/device/presence.h"

#include "base/clock.h"

enum {
    OFFLINE_BOOT_PROBE_MS = 3000, /* rarer, as it may be dead and have neighbours */
    FIRST_PROBE_MS = 1000,
    LONGEST_PROBE_MS = 30000,
    LONGEST_BOOT_MS = 2 * BOOT_MS,
};

struct presence_track presence_new(const char *name, int64_t start_ms)
{
    return (struct presence_track){
        .probe_at_ms = start_ms,
        .probes = backoff_new(FIRST_PROBE_MS, LONGEST_PROBE_MS, name),
        .booting_until_ms = INT64_MIN,
        .boot_limit_ms = CLOCK_NEVER,
    };
}

bool presence_is_booting(const struct presence_track *track, int64_t now_ms)
{
    return now_ms < track->booting_until_ms;
}

void presence_answered(struct presence_track *track)
{
    track->is = PRESENCE_ONLINE;
    track->silent = false;
    track->boot_limit_ms = CLOCK_NEVER;
    backoff_reset(&track->probes);
}

void presence_power_read(struct presence_track *track, bool awake, int64_t now_ms)
{
    /* Some displays go on reporting standby for a while after they have acknowledged ON. */
    track->awaits_on = track->awaits_on && !awake && presence_is_booting(track, now_ms);
    track->power_sure = !track->awaits_on;
    track->probe_at_ms = now_ms + BOOT_PROBE_MS;
}

void presence_unreachable(struct presence_track *track, int64_t now_ms)
{
    track->silent = true;
    track->power_sure = false;
    const bool booting = presence_is_booting(track, now_ms);

    if (booting && track->is == PRESENCE_ONLINE) {
        track->probe_at_ms = now_ms + BOOT_PROBE_MS;
        return;
    }
    track->is = PRESENCE_OFFLINE;
    track->probe_at_ms = now_ms + (booting ? OFFLINE_BOOT_PROBE_MS : backoff_take(&track->probes));
}

void presence_doubt(struct presence_track *track, int64_t now_ms)
{
    track->power_sure = false;
    track->probe_at_ms = now_ms;
}

void presence_begin_boot(struct presence_track *track, int64_t now_ms)
{
    if (track->is == PRESENCE_OFFLINE || track->boot_limit_ms == CLOCK_NEVER) {
        track->boot_limit_ms = now_ms + LONGEST_BOOT_MS;
    }
    track->booting_until_ms = earlier(now_ms + BOOT_MS, track->boot_limit_ms);
    track->awaits_on = true;
    backoff_reset(&track->probes);
    presence_doubt(track, now_ms);
}

void presence_end_boot(struct presence_track *track)
{
    track->booting_until_ms = INT64_MIN;
    track->awaits_on = false;
}
