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
        .login = login_new(link),
    };
}

void link_state_free(struct link_state *state)
{
    login_free(state->login);
}

enum login_status link_state_connected(struct link_state *state, int64_t now_ms)
{
    state->phase = LINK_GREETING;
    state->observation = (struct observation){.may_negotiate = state->link->kind == LINK_TCP};
    state->answered_ms = INT64_MIN;
    state->silences = 0;
    return state->login != NULL ? login_begin(state->login, now_ms) : LOGIN_READY;
}

static bool is_brief(const struct link_state *state)
{
    return state->login != NULL && login_is_brief(state->login);
}

enum login_status link_state_received(struct link_state *state, const uint8_t *bytes, size_t size,
                                      int64_t now_ms)
{
    struct observation *observation = &state->observation;
    const uint8_t seen = observation->size;

    observation_add(observation, bytes, size);
    if (state->login == NULL) {
        return LOGIN_WAITING;
    }
    /* A proof goes out only behind the greeting. */
    const size_t exposed = state->phase == LINK_GREETING ? 0 : observation->size;
    if (!login_conceal(state->login, observation->first, exposed)) {
        observation->size = seen;
    }
    return state->phase == LINK_GREETING ? login_receive(state->login, bytes, size, now_ms)
                                         : login_overhear(state->login, bytes, size);
}

enum login_status link_state_check_deadline(struct link_state *state, int64_t now_ms)
{
    return state->phase == LINK_GREETING && now_ms >= login_deadline(state->login)
               ? login_give_up(state->login, false)
               : LOGIN_WAITING;
}

/* Many displays close idle connections, so only a failure to open again makes the link down. */
enum login_status link_state_lost(struct link_state *state, bool in_exchange, int64_t now_ms)
{
    const enum link_phase phase = state->phase;

    state->phase = LINK_CLOSED;
    state->observation.hung_up = state->link->kind == LINK_TCP;
    if (phase == LINK_GREETING) {
        return login_give_up(state->login, true);
    }
    /* The hang-up that follows a denied login must not bring the next try forward. */
    if (state->down) {
        return LOGIN_WAITING;
    }
    if (!is_brief(state)) {
        state->open_at_ms = now_ms + backoff_take(&state->retries);
        return LOGIN_WAITING;
    }
    /* A device that only greets and hangs up would be dialled again without a pause. */
    const bool only_greeted = phase == LINK_OPEN && !in_exchange && state->answered_ms == INT64_MIN;
    return only_greeted ? LOGIN_FAILED : LOGIN_WAITING;
}

void link_state_ready(struct link_state *state)
{
    if (state->down) {
        backoff_reset(&state->retries);
    }
    if (state->observation.size > 0) {
        observation_answered(&state->observation);
    }
    state->phase = LINK_OPEN;
    state->down = false;
    state->open_at_ms = CLOCK_NEVER;
}

void link_state_exchanged(struct link_state *state, const struct exchange *exchange, int64_t now_ms)
{
    if (!exchange_was_answered(exchange)) {
        state->silences += exchange->outcome == OUTCOME_SILENT;
        observation_check_echo(&state->observation, exchange->frame, exchange->frame_size);
        return;
    }
    state->silences = 0;
    state->answered_ms = now_ms;
    backoff_reset(&state->retries);
    observation_answered(&state->observation);
    if (state->login != NULL) {
        login_accepted(state->login);
    }
}

void link_state_drop(struct link_state *state)
{
    state->phase = state->phase >= LINK_GREETING ? LINK_CLOSING : LINK_CLOSED;
}

void link_state_reopen(struct link_state *state, int64_t at_ms)
{
    link_state_drop(state);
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

void link_state_denied(struct link_state *state, bool for_good, int64_t now_ms)
{
    link_state_reopen(state, for_good ? CLOCK_NEVER : now_ms + DENIED_RETRY_MS);
    state->down = true;
    state->hurried_ms = state->open_at_ms;
}

void link_state_forgive(struct link_state *state, int64_t now_ms)
{
    if (state->down && state->open_at_ms == CLOCK_NEVER) {
        state->open_at_ms = now_ms;
    }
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
    return is_brief(state) ? since_ms + IDLE_MS : CLOCK_NEVER;
}
