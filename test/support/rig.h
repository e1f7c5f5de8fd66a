/*
 * A scheduler wired to simulated displays on a fake clock, so that hours of waiting cost nothing.
 *
 *     struct rig *rig = rig_new();
 *     struct sim_display *sim = rig_add(rig, "agneovo-qm", 1);
 *     rig->displays[0].retries = 0;
 *     rig_start(rig);
 *     ck_result(rig_do(rig, 0, "volume", "20"), "ACK");
 */
#ifndef SUPPORT_RIG_H
#define SUPPORT_RIG_H

#include "link/ledger.h"
#include "link/scheduler/scheduler.h"
#include "sim/sim.h"
#include "support/suite.h"

enum {
    RIG_DISPLAYS_MAX = 32,
    RIG_BROADCAST = -1,
    RIG_KEPT_MAX = 4,
    RIG_REPLY_DELAY_MS = 5,
    RIG_LOCAL_TIME_S = 1772352058, /* what "now" is: 2026-03-01T08:00:58 */
};

struct rig_result {
    size_t display;
    int64_t at_ms;
    struct result result;
};

struct rig_frame {
    size_t display;
    int64_t at_ms;
    size_t size;
    uint8_t bytes[FRAME_MAX];
};

struct rig {
    struct link_settings link;
    struct display_settings displays[RIG_DISPLAYS_MAX];
    struct kept_setting kept[RIG_DISPLAYS_MAX][RIG_KEPT_MAX];
    struct sim_bus *bus;
    struct sim_display *sims[RIG_DISPLAYS_MAX];
    struct scheduler *scheduler;
    int64_t now_ms;

    /* The far end, which a test may change at any time. */
    bool unplugged;
    bool sends_fail;
    bool closes_after_reply;
    bool closes_after_greeting;
    bool shut_in_standby;  /* the first display's port, until it is woken */
    int64_t wake_takes_ms; /* from a Wake-on-LAN packet to that */
    int64_t woken_at_ms;

    /* What has happened. */
    bool is_open;
    bool has_sent; /* on this connection */
    unsigned opens;
    unsigned failed_opens;
    int64_t last_open_ms; /* the last attempt */
    unsigned wakes;
    const struct display_state *states[RIG_DISPLAYS_MAX];
    unsigned times_offline[RIG_DISPLAYS_MAX];
    struct rig_result *results;
    size_t result_count;
    struct rig_frame *frames;
    size_t frame_count;
    char notes[4096];
    unsigned note_count;
    struct ledger ledgers[RIG_DISPLAYS_MAX]; /* what a bridge would show, and its events */

    /* For long runs: gets the results instead of the list, and no frames are kept. */
    void (*on_result)(void *context, const struct rig_result *result);
    void (*on_event)(void *context, size_t display, const struct event *event);
    void *context;

    enum presence presences[RIG_DISPLAYS_MAX];
    unsigned last_ticket;
    size_t ledger_count;
};

/* A TCP link. There is one rig at a time: a new one, or the end of the program, frees the last. */
struct rig *rig_new(void);

/* Adds a display to both sides, with default settings. NULL for RIG_BROADCAST. */
struct sim_display *rig_add(struct rig *rig, const char *profile, int id);

void rig_keep(struct rig *rig, size_t display, const char *property, const char *value);
void rig_start(struct rig *rig);

/* Starts, and runs until every display that answers has been read in full. */
void rig_warm_up(struct rig *rig);

/* Warmed up, with one display and no polling. */
struct rig *rig_quiet(const char *profile);

void rig_run(struct rig *rig, int64_t duration_ms);

/* Runs for that long, and counts what is sent. */
size_t rig_frames_within(struct rig *rig, int64_t duration_ms);

/* Runs until the next frame has gone out. */
void rig_run_to_frame(struct rig *rig);

void rig_hang_up(struct rig *rig);

/* These return a ticket, which is the request's ID. A NULL property reads everything. A schedule
 * is given as "on=06:30 days=mon days=tue off=null". */
unsigned rig_set(struct rig *rig, size_t display, const char *property, const char *value);
unsigned rig_get(struct rig *rig, size_t display, const char *property);

void rig_parse_schedule(const struct property *property, const char *text, struct intent *intent);

/* NULL while there is none. */
const struct rig_result *rig_find(const struct rig *rig, unsigned ticket);

/* Runs until the result is there. */
struct result rig_await(struct rig *rig, unsigned ticket);
struct result rig_do(struct rig *rig, size_t display, const char *property, const char *value);

/* Values as the simulator writes them, or "null". The text lasts for four calls. */
const char *rig_text(const struct property *property, const struct value *value);
const char *rig_state(const struct rig *rig, size_t display, const char *property);

/* The events since the last call, as "volume 12 > 20 by command; mute ON > OFF by display". */
const char *rig_events(struct rig *rig, size_t display);

/* What the simulated display holds, in those words. */
const char *rig_held(const struct rig *rig, size_t display, const char *property);

/* Whether the state has what the display holds, or null for a row that it lacks. */
bool rig_shows_truth(const struct rig *rig, size_t display, const struct property *property);

/* "ACK" or "NAV standby". */
const char *rig_verdict(const struct result *result);

#define ck_result(expression, verdict)                    \
    do {                                                  \
        const struct result checked = (expression);       \
        ck_assert_str_eq(rig_verdict(&checked), verdict); \
    } while (0)

#define ck_shows(rig, display, property) \
    ck_assert_str_eq(rig_state(rig, display, property), rig_held(rig, display, property))

#define ck_no_offence(rig) ck_assert_str_eq(sim_bus_last_offence((rig)->bus), "")

#endif
