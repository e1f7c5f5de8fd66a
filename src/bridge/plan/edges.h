/*
 * One display's openings and closings: which edge it has had, and whether its power command is
 * still owed. Pure: hours.c tells it the time and what happens, and sends what is due.
 */
#ifndef BRIDGE_PLAN_EDGES_H
#define BRIDGE_PLAN_EDGES_H

#include "calendar/calendar.h"
#include "link/backoff.h"

enum expected_power {
    EXPECT_NOTHING, /* it has no hours, or the clock is not set */
    EXPECT_OFF,
    EXPECT_ON,
};

/* Zeroed is a display without hours. */
struct edges {
    uint64_t name_hash; /* of the section that it follows */
    uint64_t hours_hash;
    enum expected_power expected;
    struct edge last;   /* the newest edge that has passed */
    bool last_was_owed; /* at any time, so a reload must not repeat it */

    bool is_owed;        /* the power command of last */
    unsigned unanswered; /* power commands that await their results */
    bool has_failed;
    bool was_offline;
    int64_t retry_at_ms;
    int64_t give_up_ms;
    struct backoff retries;
};

/* Where a display's hours stand. Without hours, only display and the times are set. */
struct edges_moment {
    const char *display;
    uint64_t name_hash;
    uint64_t hours_hash;
    const struct calendar_position *position; /* NULL while the clock is not set */
    int64_t utc_s;
    int64_t now_ms; /* monotonic */
    int64_t catch_up_ms;
};

/* The time for opening hours: the clock, but held at before_s after a small step back. */
int64_t edges_steady_time(int64_t before_s, int64_t clock_s);

/* False in the years that a machine shows before it has learnt the time. */
bool edges_clock_is_set(int64_t utc_s);

/*
 * Call it at start, and whenever the hours or their position change. True if an edge is to be
 * carried out, whose power command is then due.
 */
bool edges_follow(struct edges *edges, const struct edges_moment *moment);

/* When edges_take_due() has next to be called, or CLOCK_NEVER. */
int64_t edges_due_ms(const struct edges *edges);

/* True if the power command is to be sent now. Report its result by one of the next two. */
bool edges_take_due(struct edges *edges, int64_t now_ms);

/* True if an opening has succeeded, so that at_open is to follow. */
bool edges_succeeded(struct edges *edges);
void edges_failed(struct edges *edges, bool is_online, bool was_seen_off, int64_t now_ms);

void edges_note_presence(struct edges *edges, bool is_online, int64_t now_ms);

/* Someone has commanded power, which settles what is owed. */
void edges_overrule(struct edges *edges);

#endif
