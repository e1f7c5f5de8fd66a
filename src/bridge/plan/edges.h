/* Which opening, closing or cue of its hours a display is to get, so that each comes once. Pure. */
#ifndef BRIDGE_PLAN_EDGES_H
#define BRIDGE_PLAN_EDGES_H

#include "config/config.h"

enum expected_power {
    EXPECT_NOTHING, /* it has no hours, or the clock is not set */
    EXPECT_OFF,
    EXPECT_ON,
};

/* How far the hours have got: the time of an edge or a cue, and whether they were open after it. */
struct edge_mark {
    bool exists;
    bool is_open;
    int64_t utc_s;
};

/* Why an edge may have passed since they were last followed. */
enum edges_cause {
    CAUSE_START,
    CAUSE_RELOAD,
    CAUSE_TIME,
};

/* Zeroed is a display that has not followed any hours. */
struct edges {
    enum expected_power expected;
    int64_t next_s; /* of the next edge, or 0 */
    enum edges_cause cause;
    struct edge_mark seen; /* owed, done or let pass */
    struct edge_mark done; /* the same, once nothing of it is owed; it outlasts a restart */
    bool was_owed;         /* the edge of seen was not just let pass */
};

struct edges_due {
    bool has_passed; /* an edge, whether it is to be carried out or not */
    bool edge;       /* the position's last one */
    bool cue;
    int64_t left_ms; /* how long a closing may be tried again */
};

/* False in the years that a machine shows before it has learnt the time. */
bool edges_clock_is_set(int64_t utc_s);

/* Sets expected and next_s alone, as while a hold lasts. position is NULL without hours. */
void edges_look(struct edges *edges, const struct calendar_position *position, int64_t utc_s);

/* After edges_look(): what has become due since the last call. */
struct edges_due edges_follow(struct edges *edges, const struct hours_config *hours,
                              const struct calendar_position *position, int64_t utc_s);

/* Takes the mark from before a restart, unless an edge has been carried out since. */
void edges_recall(struct edges *edges, struct edge_mark done);

#endif
