/*
 * One display as its link's scheduler sees it. peer.c holds what it knows and reports, turn.c
 * what it wants of the link next, reading.c what it learns from reads, and outcome.c what else
 * follows from an exchange.
 */
#ifndef LINK_SCHEDULER_PEER_H
#define LINK_SCHEDULER_PEER_H

#include "link/queue.h"
#include "link/scheduler/job.h"
#include "link/scheduler/keeper.h"
#include "link/scheduler/plan.h"
#include "link/scheduler/presence.h"
#include "link/scheduler/scheduler.h"

/* The claims on a link, most urgent first. The three kinds of poll rank alike, and rotate. */
enum turn {
    TURN_COMMAND,
    TURN_OFFLINE_COMMAND,
    TURN_FOLLOW_UP, /* read-backs, a read of everything, and power that is in doubt */
    TURN_POWER,
    TURN_WATCHED,
    TURN_REST,
    TURN_COUNT,
};

struct peer {
    const struct display_settings *display;
    const struct scheduler_listener *listener;
    size_t index;

    struct display_state state;
    bool changed; /* since the last report */
    struct presence_track presence;
    struct variant variant;
    struct plan plan;
    struct keeper keeper;
    enum {
        READ_NOTHING,
        READ_IN_STANDBY,
        READ_ALL,
    } first_read;

    struct queue queue;
    uint64_t last_serial;
    uint64_t asked_serial;   /* the newest command at the start of the exchange in flight */
    uint64_t checked_serial; /* commands up to this one came before the last power read */
    int64_t waited_ms;       /* the clock of command_ttl: it runs while commands cannot go out */

    /* Requests to read everything. The first sweep_size of them end with the present sweep. */
    struct queue sweeps;
    size_t sweep_size;
    bool sweep_has_gap;

    uint64_t last_turn[TURN_COUNT]; /* in the scheduler's count */
    struct job job;
    enum turn job_turn;
    int64_t job_expires_at;

    int64_t hold_until_ms; /* nothing is sent to it before this */
    bool owes_reply;       /* one that was given up on may yet arrive */
    int64_t wake_at_ms;

    uint8_t other_id; /* who answered in its place, for the log */
    bool noted_offline;
    bool noted_variant;
};

static inline const struct profile *profile_of(const struct peer *peer)
{
    return peer->display->profile;
}

static inline const struct property *power_of(const struct peer *peer)
{
    return profile_power(profile_of(peer));
}

/* peer.c */

void peer_init(struct peer *peer, const struct display_settings *display,
               const struct scheduler_listener *listener, size_t index, int64_t start_ms);
void peer_free(struct peer *peer);

void peer_submit(struct peer *peer, const struct request *request, int64_t now_ms);

/* These end a command with NAV; a job that has written something, with TIMEOUT. */
void peer_refuse(struct peer *peer, struct queue *queue, struct queued *entry, enum reason reason,
                 int64_t now_ms);
void peer_abandon_job(struct peer *peer, enum reason reason, int64_t now_ms);

/* Ends every command. */
void peer_stop(struct peer *peer, int64_t now_ms);

void peer_link_opened(struct peer *peer, bool was_down, int64_t now_ms);
void peer_link_down(struct peer *peer, int64_t now_ms);

/* It could not be reached for its power, which settles the commands up to this one. */
void peer_missed(struct peer *peer, uint64_t serial, int64_t now_ms);

bool peer_is_awake(const struct peer *peer);
bool peer_has_command_job(const struct peer *peer);
struct job_view peer_view(const struct peer *peer, int64_t now_ms);

/* Takes over the value; a maximum that it lacks stays. */
void peer_store(struct peer *peer, size_t property, const struct value *value);

/* Sends the state, and the result if there is one. Given its request, the result is timed. */
void peer_report(struct peer *peer, const struct request *request, struct result *result,
                 int64_t now_ms);

void peer_note(const struct peer *peer, enum log_level level, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* turn.c */

/* Ends the commands that need no exchange to end: expired, offline, in standby, all read. */
void peer_tend(struct peer *peer, bool link_down, int64_t now_ms);

/* When it next has such a claim, or CLOCK_NEVER. */
int64_t peer_due(const struct peer *peer, enum turn turn, int64_t now_ms);

/* For a claim that is due. False if it was settled without an exchange. */
bool peer_take_turn(struct peer *peer, enum turn turn, int64_t now_ms, struct query *query);

/* When its Wake-on-LAN packet is due, or CLOCK_NEVER. */
int64_t peer_wake_due(const struct peer *peer);
void peer_woken(struct peer *peer, int64_t now_ms);

/* Until when commands wait for the display rather than for the link; may be CLOCK_NEVER. */
int64_t peer_blocked_until(const struct peer *peer, bool link_down, int64_t now_ms);

/* How much more waiting ends a command, or CLOCK_NEVER. */
int64_t peer_time_to_live(const struct peer *peer, bool link_down);

/* reading.c; job is as it was during the exchange */

/* Without a checksum, a value that the manual rules out is believed only when it stays. */
bool peer_doubts(const struct peer *peer, const struct exchange *exchange);

/* A refusal is taken as an empty report, which makes its values unknown. */
void peer_take_report(struct peer *peer, const struct job *job, const struct exchange *exchange,
                      int64_t now_ms);

void peer_take_failed_read(struct peer *peer, const struct job *job,
                           const struct exchange *exchange, int64_t now_ms);

/* The job's property has no row that holds for this variant of the model. */
void peer_drop_unsupported(struct peer *peer, int64_t now_ms);

/* outcome.c */

/* When the settle time is over of an exchange that ends at end_ms. */
int64_t peer_settled_ms(const struct peer *peer, const struct exchange *exchange, int64_t end_ms);

/* Returns peer_settled_ms(). */
int64_t peer_conclude(struct peer *peer, struct exchange *exchange, int64_t now_ms);

/* The job has ended, in an exchange or without one. */
void peer_end_job(struct peer *peer, struct result *result, int64_t now_ms);

/* A broadcast on its link has written this. */
void peer_overhear(struct peer *peer, const struct property *property, const struct value *value,
                   int64_t now_ms);

#endif
