/*
 * One display as its link's scheduler sees it. device.c holds what it knows and reports, turn.c
 * what it wants of the link next, reading.c what it learns from reads, and outcome.c what else
 * follows from an exchange.
 */
#ifndef LINK_DEVICE_DEVICE_H
#define LINK_DEVICE_DEVICE_H

#include "link/device/job.h"
#include "link/device/kept.h"
#include "link/device/polls.h"
#include "link/device/presence.h"
#include "link/queue.h"
#include "link/scheduler/scheduler.h"

/* The claims on a link, most urgent first. The three kinds of poll rank alike, and rotate. */
enum priority {
    PRIORITY_COMMAND,
    PRIORITY_OFFLINE_COMMAND,
    PRIORITY_FOLLOW_UP, /* read-backs, a read of everything, and power that is in doubt */
    PRIORITY_POWER,
    PRIORITY_WATCHED,
    PRIORITY_REST,
    PRIORITY_COUNT,
};

struct device {
    const struct display_settings *display;
    const struct scheduler_listener *listener;
    size_t index;

    struct display_state state;
    bool changed; /* since the last report */
    struct presence_track presence;
    struct variant variant;
    struct polls polls;
    struct kept kept;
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

    uint64_t last_turn[PRIORITY_COUNT]; /* in the scheduler's count */
    struct job job;
    enum priority job_priority;
    int64_t job_expires_at;

    int64_t hold_until_ms; /* nothing is sent to it before this */
    bool owes_reply;       /* one that was given up on may yet arrive */
    int64_t wake_at_ms;

    uint8_t other_id; /* who answered in its place, for the log */
    bool noted_offline;
    bool noted_variant;
};

static inline const struct profile *profile_of(const struct device *device)
{
    return device->display->profile;
}

static inline const struct property *power_of(const struct device *device)
{
    return profile_power(profile_of(device));
}

/* device.c */

void device_init(struct device *device, const struct display_settings *display,
                 const struct scheduler_listener *listener, size_t index, int64_t start_ms);
void device_free(struct device *device);

void device_submit(struct device *device, const struct request *request, int64_t now_ms);

/* These end a command with NAV; a job that has written something, with TIMEOUT. */
void device_refuse(struct device *device, struct queue *queue, struct queued *entry,
                   enum reason reason, int64_t now_ms);
void device_abandon_job(struct device *device, enum reason reason, int64_t now_ms);

/* Ends every command. */
void device_stop(struct device *device, int64_t now_ms);

void device_link_opened(struct device *device, bool was_down, int64_t now_ms);
void device_link_down(struct device *device, int64_t now_ms);

/* It could not be reached for its power, which settles the commands up to this one. */
void device_missed(struct device *device, uint64_t serial, int64_t now_ms);

bool device_is_awake(const struct device *device);
bool device_has_command_job(const struct device *device);
struct job_view device_view(const struct device *device, int64_t now_ms);

/* Takes over the value; a maximum that it lacks stays. */
void device_store(struct device *device, size_t property, const struct value *value);

/* Sends the state, and the result if there is one. Given its request, the result is timed. */
void device_report(struct device *device, const struct request *request, struct result *result,
                   int64_t now_ms);

void device_note(const struct device *device, enum log_level level, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* turn.c */

/* Ends the commands that need no exchange to end: expired, offline, in standby, all read. */
void device_tend(struct device *device, bool link_down, int64_t now_ms);

/* When it next has such a claim, or CLOCK_NEVER. */
int64_t device_due(const struct device *device, enum priority priority, int64_t now_ms);

/* For a claim that is due. False if it was settled without an exchange. */
bool device_take_turn(struct device *device, enum priority priority, int64_t now_ms,
                      struct query *query);

/* When its Wake-on-LAN packet is due, or CLOCK_NEVER. */
int64_t device_wake_due(const struct device *device);
void device_woken(struct device *device, int64_t now_ms);

/* Until when commands wait for the display rather than for the link; may be CLOCK_NEVER. */
int64_t device_blocked_until(const struct device *device, bool link_down, int64_t now_ms);

/* How much more waiting ends a command, or CLOCK_NEVER. */
int64_t device_time_to_live(const struct device *device, bool link_down);

/* reading.c; job is as it was during the exchange */

/* Without a checksum, a value that the manual rules out is believed only when it stays. */
bool device_doubts(const struct device *device, const struct exchange *exchange);

/* A refusal is taken as an empty report, which makes its values unknown. */
void device_take_report(struct device *device, const struct job *job,
                        const struct exchange *exchange, int64_t now_ms);

void device_take_failed_read(struct device *device, const struct job *job,
                             const struct exchange *exchange, int64_t now_ms);

/* The job's property has no row that holds for this variant of the model. */
void device_drop_unsupported(struct device *device, int64_t now_ms);

/* outcome.c */

/* When the settle time is over of an exchange that ends at end_ms. */
int64_t device_settled_ms(const struct device *device, const struct exchange *exchange,
                          int64_t end_ms);

/* Returns device_settled_ms(). */
int64_t device_conclude(struct device *device, struct exchange *exchange, int64_t now_ms);

/* The job has ended, in an exchange or without one. */
void device_end_job(struct device *device, struct result *result, int64_t now_ms);

/* A broadcast on its link has written this. */
void device_overhear(struct device *device, const struct property *property,
                     const struct value *value, int64_t now_ms);

#endif
