/* Whether a display is there, whether it is starting up, and when to ask it for its power. */
#ifndef LINK_DEVICE_PRESENCE_H
#define LINK_DEVICE_PRESENCE_H

#include "link/backoff.h"
#include "link/state.h"

enum {
    BOOT_MS = 40000,
    BOOT_PROBE_MS = 1000,
};

struct presence_track {
    enum presence is;
    bool silent; /* it missed its last chance to answer */

    /* While this is false, nothing but power is sent: the display might be in standby. */
    bool power_sure;
    int64_t probe_at_ms;
    struct backoff probes;

    int64_t booting_until_ms;
    int64_t boot_limit_ms; /* so that repeating ON cannot keep a dead display online */
    bool awaits_on;        /* told to come on, and not yet seen on */
};

struct presence_track presence_new(const char *name, int64_t start_ms);

/* Within this time after power ON, silence is expected. */
bool presence_is_booting(const struct presence_track *track, int64_t now_ms);

void presence_answered(struct presence_track *track);
void presence_power_read(struct presence_track *track, bool awake, int64_t now_ms);

/* A power read has used up its retries, or the link is down. */
void presence_unreachable(struct presence_track *track, int64_t now_ms);

/* Power must be read before anything else, as soon as the display can be asked. */
void presence_doubt(struct presence_track *track, int64_t now_ms);

void presence_begin_boot(struct presence_track *track, int64_t now_ms);
void presence_end_boot(struct presence_track *track);

#endif
