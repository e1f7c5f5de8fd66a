/* What is to be read from one display without a command of its own, and when. */
#ifndef LINK_DEVICE_NEXT_POLLS_H
#define LINK_DEVICE_NEXT_POLLS_H

#include "config/settings.h"
#include "link/value_store.h"

enum pass_kind {
    PASS_FOLLOW_UP, /* rows that may have changed, or have just failed */
    PASS_GET_ALL,   /* for a request to read everything */
    PASS_POWER,
    PASS_WATCHED,
    PASS_RECHECK, /* after a change of power or input; unlike a follow-up, it ranks as a poll */
    PASS_HEALTH,  /* in every sixth round: what tells whether there is a picture */
    PASS_REST,
    PASS_COUNT,
};

struct pass {
    struct property_set unread;
    int64_t due_ms;
};

struct polls {
    const struct display_settings *display;
    const struct value_store *values;
    struct pass passes[PASS_COUNT];
    struct property_set readable;
    struct property_set in_standby;
    struct property_set health;
    struct property_set had_value;
    struct property_set read_alike; /* by two reads in a row, which settles an identity */
    struct property_set unread_since_online;
    bool get_all_has_gap; /* a row that had a value has gone unanswered in PASS_GET_ALL */
    struct property_set get_all_unread; /* those that failed in it, and keep their value */

    struct property_set lacking;     /* left to the full poll until a read succeeds */
    struct property_set ignored;     /* those of them that cost a timeout, and so skip full polls */
    struct property_set failed_once; /* lacking at their next failure */
    uint8_t skips;                   /* how many full polls they skip at present */
    uint8_t skips_left;

    enum {
        READ_NOTHING,
        READ_IN_STANDBY,
        READ_ALL,
    } full_read;
};

/* Nothing is due until polls_restart(). Both pointers must outlive the polls. */
struct polls polls_new(const struct display_settings *display, const struct value_store *values);

/* Everything is due now, identity included. */
void polls_restart(struct polls *polls, int64_t now_ms);

void polls_follow_up(struct polls *polls, size_t property);

void polls_recheck(struct polls *polls, size_t property);

/* Power or the input has changed. */
void polls_check_health(struct polls *polls);

void polls_begin_get_all(struct polls *polls);
void polls_end_get_all(struct polls *polls);

/* Those of a set that may be read in the present power state. */
struct property_set polls_allowed(const struct polls *polls, const struct property_set *set);

/* CLOCK_NEVER if the pass has nothing that may be read in this power state. */
int64_t polls_due(const struct polls *polls, enum pass_kind kind);

/* For a pass that is due. */
size_t polls_next(const struct polls *polls, enum pass_kind kind);

/* A property was read, or given up for this time. Returns true if that ends a full poll. */
bool polls_done(struct polls *polls, size_t property, int64_t now_ms);

/* Call these before polls_done(). The first returns true if the row is newly lacking. */
bool polls_mark_lacking(struct polls *polls, size_t property, bool ignored, int64_t now_ms);
void polls_mark_present(struct polls *polls, size_t property, bool has_value, int64_t now_ms);

/* A report cut short can pass for a text, so an identity is polled until two reads agree. */
void polls_compare_identity(struct polls *polls, size_t property, bool alike);

/* Whether it is watched, or has ever had a value. */
bool polls_relies_on(const struct polls *polls, size_t property);

/* Whether a read of it is so likely to fail that it is not worth a retry. */
bool polls_expects_failure(const struct polls *polls, size_t property);

/* The display's state has changed so that rows which failed may work. */
void polls_retry_failed(struct polls *polls);

/* It has come online, and may be another display than before. Everything is due now. */
void polls_start_over(struct polls *polls, int64_t now_ms);

/* True once when all that standby allows has been read, and once when all has. */
bool polls_take_full_read(struct polls *polls);

#endif
