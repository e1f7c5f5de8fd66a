#include "bridge/plan/edges.h"

#include "base/clock.h"

enum {
    START_OF_2025_S = 1735689600,
    JITTER_S = 60, /* a smaller step back of the clock does not undo an edge */
};

bool edges_clock_is_set(int64_t utc_s)
{
    return utc_s >= START_OF_2025_S;
}

static bool is_just_ahead(const struct edge_mark *mark, int64_t utc_s)
{
    return mark->exists && mark->utc_s > utc_s && mark->utc_s <= utc_s + JITTER_S;
}

void edges_look(struct edges *edges, const struct calendar_position *position, int64_t utc_s)
{
    if (position == NULL) {
        *edges = (struct edges){0};
    } else if (!edges_clock_is_set(utc_s)) {
        edges->expected = EXPECT_NOTHING;
        edges->next_s = 0;
        /* Without a mark, nothing tells how long the machine has waited for the time. */
        edges->cause = edges->seen.exists ? CAUSE_START : CAUSE_TIME;
    } else {
        const bool is_open =
            is_just_ahead(&edges->seen, utc_s) ? edges->seen.is_open : position->is_open;

        edges->expected = is_open ? EXPECT_ON : EXPECT_OFF;
        edges->next_s = position->next.exists ? position->next.utc_s : 0;
    }
}

static int64_t catch_up_left_ms(const struct hours_config *hours, int64_t since_s, int64_t utc_s)
{
    return hours->catch_up_ms - (utc_s - since_s) * 1000;
}

/* A mark from the future is worthless. Returns whether what it did is now the wrong way round. */
static bool forget_future(struct edges *edges, bool is_open, int64_t utc_s)
{
    if (!edges->seen.exists || edges->seen.utc_s <= utc_s) {
        return false;
    }
    const bool is_undone = edges->was_owed && edges->seen.is_open != is_open;

    edges->seen = edges->done = (struct edge_mark){0};
    edges->was_owed = false;
    edges->cause = CAUSE_START;
    return is_undone;
}

struct edges_due edges_follow(struct edges *edges, const struct hours_config *hours,
                              const struct calendar_position *position, int64_t utc_s)
{
    struct edges_due due = {0};

    if (edges->expected == EXPECT_NOTHING || is_just_ahead(&edges->seen, utc_s)) {
        return due;
    }
    const bool is_undone = forget_future(edges, position->is_open, utc_s);
    const struct edge_mark seen = edges->seen;
    const struct edge *last = &position->last;
    const struct due_cue *cue = &position->cue;
    const bool has_turned = seen.exists && seen.is_open != position->is_open;
    const bool is_new = has_turned || (last->exists && (!seen.exists || last->utc_s > seen.utc_s));
    const bool is_new_cue = cue->exists && (!seen.exists || cue->utc_s > seen.utc_s);
    const bool is_recent = last->exists && catch_up_left_ms(hours, last->utc_s, utc_s) > 0;
    const bool makes_up_all =
        edges->cause == CAUSE_TIME ||
        (edges->cause == CAUSE_START && seen.exists && position->is_open && !hours->has_catch_up);
    const bool is_certain =
        is_undone || (is_new && makes_up_all) || (has_turned && edges->cause == CAUSE_RELOAD);

    due.has_passed = is_new && seen.exists;
    due.edge = is_certain || (is_recent && (is_new || !edges->was_owed));
    due.cue = cue->exists &&
              (due.edge ||
               (is_new_cue && (makes_up_all || catch_up_left_ms(hours, cue->utc_s, utc_s) > 0)));
    due.left_ms = is_certain ? hours->catch_up_ms : catch_up_left_ms(hours, last->utc_s, utc_s);
    if (is_new || is_new_cue || !seen.exists) {
        edges->seen =
            (struct edge_mark){true, position->is_open, cue->exists ? cue->utc_s : last->utc_s};
    }
    edges->was_owed = due.edge || (edges->was_owed && !is_new);
    edges->cause = CAUSE_TIME;
    return due;
}

void edges_recall(struct edges *edges, struct edge_mark done)
{
    if (done.exists && !edges->was_owed) {
        edges->seen = edges->done = done;
        edges->was_owed = true;
        edges->cause = CAUSE_START;
    }
}
