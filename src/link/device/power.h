/*
 * Whether a display is there, and whether it is on. Events move the state; the rest of the device
 * only asks questions. docs/architecture.md draws the transitions.
 */
#ifndef LINK_DEVICE_POWER_H
#define LINK_DEVICE_POWER_H

#include "link/backoff.h"
#include "link/queue.h"
#include "link/scheduler/exchange.h"
#include "link/state.h"
#include "link/value_store.h"

enum {
    START_PROBE_MS = 1000 /* between requests to a display that is starting */
};

/* In all but ON and STANDBY, nothing but power is sent. */
enum power_state {
    POWER_UNKNOWN, /* not read yet, or in doubt */
    POWER_ON,
    POWER_STANDBY,
    POWER_STARTING, /* told to come on and not yet seen on, or warming up */
    POWER_STOPPING, /* told to go off and not yet read, or cooling down */
    POWER_OFFLINE,
};

/* Only power.c changes these. */
struct power {
    const struct display_settings *display;
    const struct value_store *values;
    enum power_state state;
    bool has_answered;
    bool silent;   /* it missed its last chance to answer */
    bool changing; /* by its own last report, it is STARTING or STOPPING */
    bool seen_off; /* and not told to come on since */

    int64_t probe_at_ms;
    struct backoff probes;

    int64_t grace_until_ms; /* after ON, silence is expected until then */
    int64_t grace_limit_ms; /* so that repeating ON cannot keep a dead display online */
    bool start_is_owed;     /* no person has asked for this start-up */

    uint64_t asked_serial; /* the newest command when the display was last asked anything */
    uint64_t fresh_serial; /* the last exchange was a power read, begun after this command came */
};

/* What the first waiting command needs. */
enum need {
    NEED_NOTHING,
    NEED_POWER_READ,
    NEED_LINK,
    NEED_NAV_OFFLINE,
    NEED_NAV_STANDBY,
};

/* Both pointers must outlive it. */
struct power power_new(const struct display_settings *display, const struct value_store *values,
                       int64_t start_ms);
void power_inherit(struct power *power, const struct power *predecessor);

/* Events */

void power_asked(struct power *power, uint64_t newest_serial);
void power_exchanged(struct power *power, const struct exchange *exchange, int64_t now_ms);
void power_switched(struct power *power, bool on, int64_t now_ms);
void power_owe_start(struct power *power, bool owed, int64_t now_ms); /* before an ON's event */
void power_still_off(struct power *power); /* by a read that is to verify ON */
void power_end_start(struct power *power); /* it has started, or will not */
void power_doubted(struct power *power, int64_t now_ms);
void power_link_opened(struct power *power, bool was_down, int64_t now_ms);

/* Call this once the report of power is stored. Returns true if the display has come on since it
 * was last seen off, and not through a write of ours. */
bool power_read(struct power *power, bool changing, int64_t now_ms);

/* A power read has used up its retries, or the link is down. */
void power_unreachable(struct power *power, int64_t now_ms);

/* Questions */

enum presence power_presence(const struct power *power);
enum display_phase power_display_phase(const struct power *power);
bool power_is_offline(const struct power *power);
bool power_is_known(const struct power *power); /* ON or STANDBY */
bool power_is_awake(const struct power *power); /* as last reported */
bool power_expects_silence(const struct power *power, int64_t now_ms);

/* How long it may be silent, busy or in standby after ON. */
int64_t power_start_ms(const struct power *power);

/* Whether commands wait for a start-up, or for cooling, to end. */
bool power_is_starting(const struct power *power, int64_t now_ms);

enum need power_need(const struct power *power, const struct queued *command, int64_t now_ms);

/* When power is to be read next. A command that needs the read may bring it forward. */
int64_t power_probe_due(const struct power *power, bool for_command, int64_t now_ms);

#endif
