/*
 * One request as the exchanges that it takes, with their retries:
 *
 *   a read    [check...] [summary] [select] read
 *   a write   [check...] [read] write verify
 *
 * A display has one job at a time, and the link changes hands between its exchanges. Only the
 * files of this folder change a job.
 */
#ifndef LINK_DEVICE_JOB_JOB_H
#define LINK_DEVICE_JOB_JOB_H

#include "link/device/alias.h"
#include "link/device/next/polls.h"
#include "link/device/power.h"
#include "link/device/variant.h"

enum stage {
    STAGE_NONE,
    STAGE_CHECK,
    STAGE_SUMMARY, /* in place of a poll's own read, which follows if this fails */
    STAGE_SELECT,
    STAGE_READ,
    STAGE_WRITE,
    STAGE_VERIFY,  /* the read that the result of a write rests on */
    STAGE_EXPLAIN, /* the read before a write met silence: power tells why */
    STAGE_WAIT,    /* the display is busy: power tells when to begin again */
};

/* The most that is known of a job's writes without a read. */
enum proof {
    PROOF_NONE,
    PROOF_SENT, /* in a protocol that acknowledges nothing */
    PROOF_ACKNOWLEDGED,
};

struct job {
    enum stage stage;
    struct request request;
    const struct property *power; /* the profile's */
    const struct property *row;
    const struct message *message; /* of this stage */
    int64_t due_ms;                /* its next exchange waits until then */

    struct value target;
    struct record data;
    uint16_t attempts;
    unsigned failed_reads; /* in this stage */
    unsigned failed_writes;
    bool may_have_applied;
    bool was_busy;
    bool was_refused;
    bool misses_reply; /* to one of its writes */
    bool began_again;  /* with the high part of a counter */
    bool enables_next; /* this write of a schedule disables it, and another follows */

    /* The last report of this stage that was too unlikely to be believed at once. */
    struct record doubted;
    uint8_t doubts;

    /* For the read after a write. */
    enum proof proof;
    int16_t code;        /* of the acknowledgement, or of an open refusal */
    int64_t proven_ms;   /* when the first write got its proof */
    int64_t written_ms;  /* when the last write ended */
    struct value before; /* unknown unless a read had shown it */
    struct value found;  /* by the last read since the last write */
    uint8_t differences; /* how many of those reads differed from the one before */

    /* A refusal that does not show that nothing was written. It stands unless the read objects. */
    bool has_open_refusal;
    enum refusal refusal;

    /* What the last step did. */
    bool retries; /* something goes out again */
    bool repeats; /* and it is the very exchange that has just failed */
    bool gave_up; /* on a read */
    bool pauses;  /* the display needs a moment */
};

/* One of a job's reads. It still holds when the job has gone on to its next stage. */
struct job_read {
    enum stage stage;
    const struct property *row;
    const struct message *message;
    bool is_poll;
    bool of_power; /* by power's own read */
};

/* What a job sees of its display, up to date with the exchange just ended. */
struct job_view {
    const struct display_settings *display;
    const struct value_store *values;
    const struct variant *variant;
    const struct power *power;
    const struct polls *polls;
    const struct alias *aliases;
    const struct property_set *assumed; /* those of the values that no read has shown */
    const struct queue *joined;         /* further steps up or down that go into this write */
    bool value_is_fresh; /* it has just been read, with this request already waiting */
    bool uses_summary;
    bool may_get_late_reply; /* to a request that has just been given up on */
    bool expired;            /* the request has waited out its command_ttl */
    int64_t now_ms;
};

/* These two return true when the job has ended, with its result. */
bool job_start(struct job *job, const struct request *request, const struct job_view *view,
               struct result *result);
bool job_step(struct job *job, const struct exchange *exchange, const struct job_view *view,
              struct result *result);

/* Whether a failure of the present read would be final. */
bool job_is_last_try(const struct job *job, const struct job_view *view);

/* In the read of a counter's low part, puts the high part's report in front. Returns whether the
 * counter may have carried between the two. */
bool job_join_parts(const struct job *job, struct record *report);

/* What to send now. */
struct query job_query(struct job *job, const struct job_view *view);

/* What was sent last does not count as an attempt. */
void job_retract(struct job *job);

/* Ends it from outside. An acknowledgement stands; any other write gets TIMEOUT, and a job that has
 * written nothing this NAV. REASON_NONE is for STAGE_VERIFY alone, which then does without its
 * read. */
struct result job_abandon(struct job *job, enum reason reason);

/* Ends a poll, without a result. */
void job_drop(struct job *job);

/* Whether the write may have been carried out, if this exchange has brought a refusal: by an
 * earlier try, or because the refusal is the late one of another request. */
bool job_doubts_refusal(const struct job *job, bool may_be_late);

/* Whether a write has been acknowledged, and only its read is missing. */
bool job_only_verifies(const struct job *job);

/* Until when such a job waits for a display that is silent, busy or out of reach. */
int64_t job_patience_ms(const struct job *job);

/* Whether it switches on for the bridge's own sake, as at an opening. */
bool job_is_owed_on(const struct job *job);

/* Whether it is under way, and somebody waits for its result. */
bool job_is_command(const struct job *job);
bool job_is_for_power(const struct job *job);
bool job_reads_power(const struct job *job); /* in this stage, by power's own read */
bool job_writes_power(const struct job *job, bool on);
struct job_read job_present_read(const struct job *job);

/* Of its property, in the profile and in the store. */
size_t job_index(const struct job *job, const struct job_view *view);
struct value job_stored_value(const struct job *job, const struct job_view *view);

#endif
