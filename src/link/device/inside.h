/*
 * What a device is made of, for this folder alone. Calls go one way: device.c, priority.c
 * and timers.c, conclusion.c, then the files that each handle one aspect of an exchange (declared
 * below), and last the parts with headers of their own, which know nothing of the device.
 */
#ifndef LINK_DEVICE_INSIDE_H
#define LINK_DEVICE_INSIDE_H

#include "link/device/device.h"
#include "link/device/job/job.h"
#include "link/device/next/backlog.h"
#include "link/device/next/input_reader.h"
#include "link/device/next/kept.h"

enum {
    CHECKSUMS_AS_PROOF = 2 /* noise can turn a constant checksum into the right one, once */
};

enum read_failure {
    FAILURE_REFUSED,
    FAILURE_NOT_NOW,
    FAILURE_IGNORED,
};

struct device {
    const struct display_settings *display;
    const struct profile *profile;
    const struct observation *observation; /* the link's */

    struct power power;
    struct reporter reporter;
    struct backlog backlog;
    struct polls polls;
    struct kept kept;
    struct alias *aliases;
    struct property_set listed; /* choices whose last report had a code of the manual */
    struct variant variant;
    struct input_reader *input_reader;
    bool reads_inputs; /* the exchange in flight belongs to the input reader, not to a job */

    struct property_set undecided; /* rows that have failed since the last read of power */
    enum read_failure undecided_failure;
    struct property_set suspected; /* new faults, which are raised once power has been read */
    uint8_t summary_misses;        /* before its first answer */
    bool summary_works;
    uint8_t good_checksums; /* replies in a row with a computed one, up to CHECKSUMS_AS_PROOF */

    struct job job;
    bool is_asked; /* an exchange with it is in flight */
    enum priority job_priority;
    int64_t job_expires_at; /* on the backlog's clock */

    /* What the last job has verified, and the newest command by then, which can start from it. */
    const struct property *verified;
    uint64_t verified_serial;

    int64_t hold_until_ms;
    bool reply_overdue;      /* one that was given up on may yet arrive */
    int64_t unsure_until_ms; /* so may one that was not expected, and polls do not wait for */
    const struct message *unanswered; /* the read that it would answer; NULL if not one alone */
    int64_t silence_ms;               /* when a reply was last given up on; or 0 */
    int64_t wake_at_ms;
    bool denied; /* its password is wrong or missing */

    int other_id; /* who answered in its place, for the log; or NO_ID */
    bool noted_offline;
    bool noted_variant;
};

static inline struct value device_value(const struct device *device, size_t property)
{
    return value_store_get(device->reporter.state.store, property);
}

/* conclusion.c */

struct job_view conclusion_view(const struct device *device, int64_t now_ms);

/* The job has ended, in an exchange or without one. */
void conclusion_end_job(struct device *device, struct result *result, int64_t now_ms);

/* Ends a command as job_abandon() does; drops a poll. */
void conclusion_abandon_job(struct device *device, enum reason reason, int64_t now_ms);

/* presence.c, pacing.c and writing.c */

void presence_handle_exchange(struct device *device, const struct exchange *exchange,
                              int64_t now_ms);

/* After the job's step. */
bool pacing_may_get_late_reply(const struct device *device, int64_t now_ms);
void pacing_handle_exchange(struct device *device, const struct exchange *exchange, int64_t now_ms);

void writing_handle_exchange(struct device *device, struct exchange *exchange, int64_t now_ms);

/* After the step that follows a write: a switch is not to spring back while its read waits. */
void writing_show_acknowledged(struct device *device, const struct exchange *exchange);

/* A display that has fallen silent after OFF stays so, and no read will confirm it. */
void writing_accept_silent_off(struct device *device);

void writing_end(struct device *device, const struct result *result, int64_t now_ms);
void writing_end_raw(struct device *device, int64_t now_ms);
void writing_handle_broadcast(struct device *device, const struct device *sender, bool sent,
                              int64_t now_ms);

/* lacking.c, doubt.c, reading.c and switching.c */

void lacking_handle_failure(struct device *device, const struct job_read *read,
                            const struct exchange *exchange, int64_t now_ms);

/* The display has answered a read of power, which shows why the undecided rows failed. */
void lacking_decide(struct device *device, int64_t now_ms);

/* Whether a report is so unlikely that it is believed only when the next one is the same. */
bool doubt_report(const struct device *device, const struct exchange *exchange, int64_t now_ms);

/* Whether the read is for this property too: as its report, or (row is NULL) its check. */
bool reading_serves(const struct device *device, const struct job_read *read, size_t property,
                    const struct property **row);

/* The row for a property, with its part of the report; NULL if the report does not tell of it. */
const struct property *reading_find_part(const struct device *device, const struct job_read *read,
                                         size_t property, const struct record *report,
                                         struct record *part);

/* Returns whether the report shows power to be changing. */
bool reading_handle_report(struct device *device, const struct job_read *read,
                           const struct record *report, int64_t now_ms);

/* With assumed, the value rests on an acknowledgement, and has yet to be read. */
void reading_store(struct device *device, size_t property, const struct value *value, bool assumed);
void reading_mark_done(struct device *device, size_t property, int64_t now_ms);

/* The job's property has no row that holds for this variant of the model. */
void reading_drop_unsupported(struct device *device, int64_t now_ms);

/* A new power has been stored, or one that was assumed has been read. */
void switching_follow(struct device *device, bool was_known, bool assumed);

#endif
