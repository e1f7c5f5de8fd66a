#include "link/scheduler/link_state.h"

#include "base/clock.h"

enum {
    FIRST_RETRY_MS = 1000,
    LONGEST_SERIAL_RETRY_MS = 4000,
    LONGEST_TCP_RETRY_MS = 30000,
    HURRIED_RETRY_MS = 100,
};

struct link_state link_state_new(const struct link_settings *link, int64_t start_ms)
{
    const int64_t longest_ms =
        link->kind == LINK_SERIAL ? LONGEST_SERIAL_RETRY_MS : LONGEST_TCP_RETRY_MS;

    return (struct link_state){
        .open_at_ms = start_ms,
        .retries = backoff_new(FIRST_RETRY_MS, longest_ms, link->address),
    };
}

void link_state_opened(struct link_state *state)
{
    if (state->phase == LINK_DOWN) {
        backoff_reset(&state->retries);
    }
    state->phase = LINK_OPEN;
    state->open_at_ms = CLOCK_NEVER;
    state->must_close = false;
}

void link_state_open_failed(struct link_state *state, bool awaited, int64_t now_ms)
{
    if (state->phase != LINK_DOWN || awaited) {
        backoff_reset(&state->retries);
    }
    state->phase = LINK_DOWN;
    state->failed_ms = now_ms;
    state->open_at_ms = now_ms + backoff_take(&state->retries);
}

/* Many displays close idle connections, so only a failure to open again makes the link down. */
void link_state_lost(struct link_state *state, int64_t now_ms)
{
    state->phase = LINK_CLOSED;
    state->open_at_ms = now_ms + backoff_take(&state->retries);
}

void link_state_hurry(struct link_state *state)
{
    if (state->phase == LINK_DOWN) {
        state->open_at_ms = earlier(state->open_at_ms, state->failed_ms + HURRIED_RETRY_MS);
    }
}
