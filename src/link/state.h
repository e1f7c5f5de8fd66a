/* What is known of one display. */
#ifndef LINK_STATE_H
#define LINK_STATE_H

#include "link/value_store.h"

struct attribution;
struct input_list;

enum presence {
    PRESENCE_UNKNOWN, /* not asked yet; users see offline */
    PRESENCE_OFFLINE,
    PRESENCE_ONLINE,
};

enum display_phase {
    DISPLAY_UNKNOWN,
    DISPLAY_ON,
    DISPLAY_STANDBY,
    DISPLAY_STARTING,
    DISPLAY_STOPPING,
    DISPLAY_OFFLINE,
};

/* What a display's opening hours mean for its kept settings. */
enum hours_phase {
    HOURS_OPEN,    /* also without hours */
    HOURS_OPENING, /* kept settings go back to the config's values */
    HOURS_CLOSED,  /* keep_power does nothing */
    HOURS_HELD,    /* by a scene, so no kept setting acts */
};

struct display_stats {
    bool seen;
    int64_t last_seen_ms; /* monotonic */
    int64_t reply_ms;     /* of the last answered exchange */
    uint64_t retries;
};

struct display_state {
    enum presence presence;
    enum display_phase phase;

    /* Goes up when the read that follows coming online ends, so that identity and maxima are
     * known; also when it has got as far as standby allows. */
    uint32_t full_reads;

    struct display_stats stats;

    /* Only a scheduler's update has these, and they hold only while it lasts. */
    struct value_store *store;
    struct property_set stored;       /* since the last update, whether or not they have changed */
    struct property_set assumed;      /* these rest on an acknowledgement, and await their read */
    struct attribution *attributions; /* of the values that commands changed */
    const struct input_list *inputs;  /* set for the one update that brings a new list */

    /* A copy has these instead. */
    struct value *values; /* one for each property of the profile */
    uint32_t input_lists; /* how many lists a snapshot has had */

    /* Only a snapshot fills these in, and a restart carries them over. */
    bool silent;                    /* it failed to answer when it was last asked */
    int64_t online_changed_ms;      /* the wall time when silent last changed, or 0 */
    struct property_set remembered; /* values from before the restart, not read since */
};

/* As users see it, such as "standby". */
const char *display_phase_name(enum display_phase phase);

#endif
