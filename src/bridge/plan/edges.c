#include "bridge/plan/edges.h"

#include "base/clock.h"

enum {
    START_OF_2025_S = 1735689600,
    CORRECTION_S = 3 * 3600, /* a clock that goes back this far was wrong before */
};

int64_t edges_steady_time(int64_t before_s, int64_t clock_s)
{
    return clock_s < before_s && before_s - clock_s < CORRECTION_S ? before_s : clock_s;
}

bool edges_clock_is_set(int64_t utc_s)
{
    return utc_s >= START_OF_2025_S;
}

static bool is_same(const struct edge *a, const struct edge *b)
{
    return a->exists == b->exists && a->opens == b->opens && a->local_minute == b->local_minute;
}

/* Makes the last edge owed. A closing that fails is tried again for retry_for_ms only. */
static void owe(struct edges *edges, const struct edges_moment *moment, int64_t retry_for_ms)
{
    edges->is_owed = edges->last_was_owed = true;
    edges->has_failed = false;
    edges->retry_at_ms = moment->now_ms;
    edges->give_up_ms = edges->last.opens ? CLOCK_NEVER : moment->now_ms + retry_for_ms;
    edges->retries = backoff_for_setting(moment->display);
}

/* At start or with new hours, the last edge is owed only if it is recent. */
static bool catch_up(struct edges *edges, const struct edges_moment *moment)
{
    const struct edge *last = &moment->position->last;
    const int64_t left_ms = moment->catch_up_ms - (moment->utc_s - last->utc_s) * 1000;

    if (is_same(last, &edges->last) && edges->last_was_owed) {
        return false;
    }
    edges->last = *last;
    edges->is_owed = edges->last_was_owed = false;
    if (last->exists && left_ms > 0) {
        owe(edges, moment, left_ms);
    }
    return edges->is_owed;
}

/* As time passes, each newer edge is owed. An older one means that the clock was set back. */
static bool follow_clock(struct edges *edges, const struct edges_moment *moment)
{
    const struct edge *last = &moment->position->last;
    const bool is_newer = !edges->last.exists || last->local_minute > edges->last.local_minute;

    if (is_same(last, &edges->last)) {
        return false;
    }
    edges->last = *last;
    edges->is_owed = edges->last_was_owed = false;
    if (last->exists && is_newer) {
        owe(edges, moment, moment->catch_up_ms);
    }
    return edges->is_owed;
}

bool edges_follow(struct edges *edges, const struct edges_moment *moment)
{
    const bool has_new_hours = moment->hours_hash != edges->hours_hash;

    /* A section that was only edited still knows which edge it has had. */
    if (has_new_hours && (moment->position == NULL || moment->name_hash != edges->name_hash)) {
        *edges = (struct edges){.unanswered = edges->unanswered};
    }
    edges->name_hash = moment->name_hash;
    edges->hours_hash = moment->hours_hash;
    if (moment->position == NULL) {
        edges->expected = EXPECT_NOTHING;
        return false;
    }
    edges->expected = moment->position->is_open ? EXPECT_ON : EXPECT_OFF;
    return has_new_hours ? catch_up(edges, moment) : follow_clock(edges, moment);
}

int64_t edges_due_ms(const struct edges *edges)
{
    return edges->is_owed && edges->expected != EXPECT_NOTHING ? edges->retry_at_ms : CLOCK_NEVER;
}

bool edges_take_due(struct edges *edges, int64_t now_ms)
{
    if (now_ms < edges_due_ms(edges)) {
        return false;
    }
    if (edges->has_failed && now_ms > edges->give_up_ms) {
        edges->is_owed = false;
        return false;
    }
    edges->retry_at_ms = CLOCK_NEVER;
    edges->unanswered++;
    return true;
}

/* An earlier edge's command may still have been waiting; only the newest one's result counts. */
static bool take_result(struct edges *edges)
{
    edges->unanswered -= edges->unanswered > 0;
    return edges->is_owed && edges->unanswered == 0 && edges->retry_at_ms == CLOCK_NEVER;
}

bool edges_succeeded(struct edges *edges)
{
    if (!take_result(edges)) {
        return false;
    }
    edges->is_owed = false;
    return edges->last.opens;
}

void edges_failed(struct edges *edges, bool is_online, bool was_seen_off, int64_t now_ms)
{
    if (!take_result(edges)) {
        return;
    }
    edges->is_owed = edges->last.opens || !was_seen_off;
    edges->has_failed = true;
    edges->was_offline = !is_online;
    edges->retry_at_ms = now_ms + backoff_take(&edges->retries);
}

void edges_note_presence(struct edges *edges, bool is_online, int64_t now_ms)
{
    if (is_online && edges->was_offline && edges->retry_at_ms != CLOCK_NEVER) {
        edges->retry_at_ms = now_ms;
    }
    edges->was_offline = !is_online;
}

void edges_overrule(struct edges *edges)
{
    edges->is_owed = false;
}
