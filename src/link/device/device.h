/* One display as its link's scheduler sees it. */
#ifndef LINK_DEVICE_DEVICE_H
#define LINK_DEVICE_DEVICE_H

#include "link/scheduler/exchange.h"
#include "link/scheduler/scheduler.h"

/* The claims on a link, most urgent first. The three kinds of poll rank alike, and rotate. */
enum priority {
    PRIORITY_COMMAND,
    PRIORITY_OFFLINE_COMMAND,
    PRIORITY_FOLLOW_UP, /* side effects, a read of everything, and power that is in doubt */
    PRIORITY_POWER,
    PRIORITY_WATCHED,
    PRIORITY_REST,
    PRIORITY_COUNT,
};

struct device;

struct device_status {
    bool has_job;
    bool has_command_job;
    bool is_mid_write;         /* between a write and the read before or after it */
    int64_t verifies_since_ms; /* when the write ended whose read is next; or CLOCK_NEVER */
    int64_t write_asked_ms; /* when the set arrived whose write is still to come; or CLOCK_NEVER */
    bool starting;
    bool expects_no_answer; /* to an ON that the bridge owes a dead display */
    int64_t held_until_ms;
};

/* The pointers must outlive it. index is what the listener is told. */
struct device *device_new(const struct display_settings *display,
                          const struct scheduler_listener *listener,
                          const struct observation *observation, size_t index, int64_t start_ms);
void device_free(struct device *device);

/* Takes over the pauses and kept values of a display on the link before a reload. */
void device_inherit(struct device *device, const struct device *predecessor);

void device_submit(struct device *device, const struct request *request, int64_t now_ms);
void device_follow_hours(struct device *device, enum hours_phase phase);

/* Ends every command. */
void device_stop(struct device *device, int64_t now_ms);

void device_link_opened(struct device *device, bool was_down, int64_t now_ms);

/* Returns whether the link is being waited for, by a command or by a start-up. */
bool device_link_down(struct device *device, int64_t now_ms);

/* Logs why it is offline, once for each outage. Does nothing while it is not offline. */
void device_note_offline(struct device *device);

/* The password is wrong or missing: it goes offline, and refuses commands until it answers. */
void device_deny(struct device *device, const char *cause, int64_t now_ms);

/* The display is known to have ignored the last frame, which is to be sent again. */
void device_retract(struct device *device);

struct device_status device_status(const struct device *device, int64_t now_ms);

/* False if this many silences in a row on one connection leave no hope of an answer from it. */
bool device_may_still_answer(const struct device *device, unsigned silences);

/* What it wants of the link next */

/* Ends the commands that need no exchange to end: expired, offline, in standby, all read. */
void device_review_commands(struct device *device, bool link_unusable, int64_t now_ms);

/* When it next has such a claim, or CLOCK_NEVER. */
int64_t device_due(const struct device *device, enum priority priority, int64_t now_ms);

/* For a claim that is due. False if it was met without an exchange. */
bool device_take_turn(struct device *device, enum priority priority, int64_t now_ms,
                      struct query *query);

/* True if its Wake-on-LAN packet is to go out now. */
bool device_take_wake(struct device *device, int64_t now_ms);

/* Counts from_ms to to_ms towards command_ttl, as far as its state at state_ms blocked commands. */
void device_count_wait(struct device *device, bool link_unusable, int64_t state_ms, int64_t from_ms,
                       int64_t to_ms);

/* When a packet is due, or a command expires if that clock runs from from_ms; or CLOCK_NEVER. */
int64_t device_deadline(const struct device *device, bool link_unusable, int64_t state_ms,
                        int64_t from_ms);

/* What follows from an exchange */

/* Nothing is sent to it before this time. */
void device_hold(struct device *device, int64_t until_ms);

void device_conclude(struct device *device, struct exchange *exchange, int64_t now_ms);

/* The sender, a broadcast address on the same link, has concluded a write. One that was not sent
 * whole may have arrived all the same. */
void device_handle_broadcast(struct device *device, const struct device *sender, bool sent,
                             int64_t now_ms);

#endif
