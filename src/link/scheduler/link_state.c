#include "link/scheduler/link_state.h"

#include "base/clock.h"

enum {
    FIRST_RETRY_MS = 1000,
    LONGEST_SERIAL_RETRY_MS = 4000,
    LONGEST_TCP_RETRY_MS = 30000,
    HURRIED_RETRY_MS = 100,
    DENIED_RETRY_MS = 30000, /* some devices lock their port after many wrong passwords */
    IDLE_MS = 1000,
};

struct link_state link_state_new(const struct link_settings *link, int64_t start_ms)
{
    const int64_t longest_ms =
        link->kind == LINK_SERIAL ? LONGEST_SERIAL_RETRY_MS : LONGEST_TCP_RETRY_MS;

    return (struct link_state){
        .link = link,
        .open_at_ms = start_ms,
        .retries = backoff_new(FIRST_RETRY_MS, longest_ms, link->address),
    };
}

/* A device that greets expects short connections, and may serve only one at a time. */
static bool is_held_open(const struct link_state *state)
{
    return !state->link->displays[0].profile->codec->greets;
}

void link_state_ready(struct link_state *state)
{
    if (state->down) {
        backoff_reset(&state->retries);
    }
    state->phase = LINK_OPEN;
    state->down = false;
    state->open_at_ms = CLOCK_NEVER;
}

/* Many displays close idle connections, so only a failure to open again makes the link down. */
void link_state_lost(struct link_state *state, int64_t now_ms)
{
    state->phase = LINK_CLOSED;
    if (is_held_open(state)) {
        state->open_at_ms = now_ms + backoff_take(&state->retries);
    }
}

void link_state_reopen(struct link_state *state, int64_t at_ms)
{
    state->phase = state->phase >= LINK_GREETING ? LINK_CLOSING : LINK_CLOSED;
    state->open_at_ms = at_ms;
}

void link_state_failed(struct link_state *state, bool awaited, int64_t now_ms)
{
    if (!state->down || awaited) {
        backoff_reset(&state->retries);
    }
    link_state_reopen(state, now_ms + backoff_take(&state->retries));
    state->down = true;
    state->hurried_ms = now_ms + HURRIED_RETRY_MS;
}

void link_state_denied(struct link_state *state, int64_t now_ms)
{
    link_state_reopen(state, now_ms + DENIED_RETRY_MS);
    state->down = true;
    state->hurried_ms = state->open_at_ms;
}

void link_state_hurry(struct link_state *state)
{
    if (state->down) {
        state->open_at_ms = earlier(state->open_at_ms, state->hurried_ms);
    }
}

int64_t link_state_idle_limit(const struct link_state *state, int64_t since_ms)
{
    if (state->link->kind == LINK_TCP && !state->link->persistent) {
        return INT64_MIN;
    }
    return is_held_open(state) ? CLOCK_NEVER : since_ms + IDLE_MS;
}
