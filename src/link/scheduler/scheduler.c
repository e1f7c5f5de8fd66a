/* Shares one link among its displays. What each of them needs is decided in link/device/. */
#include "link/scheduler/scheduler.h"

#include "base/clock.h"
#include "base/memory.h"
#include "codecs/framings/text.h"
#include "link/scheduler/arbiter.h"
#include "link/scheduler/link_state.h"
#include "link/scheduler/tap.h"

#include <stdlib.h>

enum {
    QUIET_AFTER_SILENCE_MS = 50,
    REOPEN_MS = 250, /* for a device with one connection to notice that it is free */
    CLOSING_MS = 50, /* a hang-up this soon after a reply was not caused by the next frame */
};

struct scheduler {
    const struct link_settings *link;
    struct scheduler_listener listener;
    const struct tap *tap;   /* or NULL */
    struct device **devices; /* one for each display, then NULL */
    struct arbiter arbiter;
    struct link_state link_state;
    bool noted_telnet;
    int64_t now_ms; /* of the last call */

    struct exchange exchange;
    struct claim claim;
    struct device *asked; /* NULL between exchanges */
    bool for_command;     /* the exchange in flight, or else the last one */

    int64_t gap_ms;
    int64_t heard_ms; /* when bytes last came, or the connection was lost */
    int64_t free_at_ms;
    int64_t stray_until_ms; /* how far stray bytes may delay free_at_ms; 0 before the first */
};

#define EACH_DEVICE(scheduler, each)                                      \
    for (struct device *const *each##_at = (scheduler)->devices, *(each); \
         ((each) = *each##_at) != NULL; each##_at++)

struct scheduler *scheduler_new(const struct link_settings *link,
                                const struct scheduler_listener *listener, int64_t start_ms)
{
    struct scheduler *scheduler = memory_new(1, sizeof(*scheduler));

    scheduler->link = link;
    scheduler->listener = *listener;
    scheduler->devices = memory_new(link->display_count + 1, sizeof(struct device *));
    scheduler->arbiter = (struct arbiter){
        .link = link,
        .devices = scheduler->devices,
        .last_turns = memory_new(link->display_count, sizeof(*scheduler->arbiter.last_turns)),
    };
    scheduler->link_state = link_state_new(link, start_ms);
    for (size_t i = 0; i < link->display_count; i++) {
        scheduler->devices[i] = device_new(&link->displays[i], &scheduler->listener,
                                           &scheduler->link_state.observation, i, start_ms);
        scheduler->gap_ms = later(scheduler->gap_ms, link->displays[i].command_gap_ms);
    }
    return scheduler;
}

void scheduler_free(struct scheduler *scheduler)
{
    EACH_DEVICE (scheduler, device) {
        device_free(device);
    }
    link_state_free(&scheduler->link_state);
    free(scheduler->arbiter.last_turns);
    free(scheduler->devices);
    free(scheduler);
}

void scheduler_tap(struct scheduler *scheduler, const struct tap *tap)
{
    scheduler->tap = tap;
}

/* Whether commands wait for the link itself, which counts towards command_ttl. */
static bool is_unusable(const struct scheduler *scheduler)
{
    const struct link_state *state = &scheduler->link_state;

    return state->down || state->phase == LINK_OPENING || state->phase == LINK_GREETING;
}

/* Time in which the link is taken up by a command does not count towards command_ttl. */
static int64_t waiting_from(const struct scheduler *scheduler)
{
    const int64_t busy_ms =
        scheduler->asked != NULL ? scheduler->exchange.deadline_ms : scheduler->free_at_ms;

    return later(scheduler->now_ms, scheduler->for_command ? busy_ms : 0);
}

/* Runs each display's command_ttl clock for the time since the last call. */
static void advance(struct scheduler *scheduler, int64_t now_ms)
{
    EACH_DEVICE (scheduler, device) {
        device_count_wait(device, is_unusable(scheduler), scheduler->now_ms,
                          waiting_from(scheduler), now_ms);
    }
    scheduler->now_ms = now_ms;
}

/* A connection can be dead without anyone having closed it. */
static bool seems_dead(const struct scheduler *scheduler)
{
    EACH_DEVICE (scheduler, device) {
        if (device_may_still_answer(device, scheduler->link_state.silences)) {
            return false;
        }
    }
    return scheduler->link_state.silences > 0;
}

static bool wants_new_connection(const struct scheduler *scheduler, const struct device *asked)
{
    const struct profile *profile = scheduler->exchange.display->profile;
    const bool switched_on = scheduler->exchange.query.message->writes &&
                             device_status(asked, scheduler->now_ms).starting;

    return (profile->reconnects_after_on && switched_on) ||
           (profile->reconnect_after_silences > 0 &&
            scheduler->link_state.silences >= profile->reconnect_after_silences);
}

/* A broadcast reaches everyone: it waits for their settle times, and they for its. */
static void share_broadcast(struct scheduler *scheduler, const struct device *asked)
{
    const struct exchange *exchange = &scheduler->exchange;

    for (size_t i = 0; i < scheduler->link->display_count; i++) {
        const bool broadcast = scheduler->link->displays[i].broadcast;

        if (exchange->query.broadcast || broadcast) {
            device_hold(scheduler->devices[i], exchange_settled_ms(exchange, scheduler->now_ms));
        }
        if (exchange->query.broadcast && !broadcast) {
            device_handle_broadcast(scheduler->devices[i], asked, exchange->outcome == OUTCOME_SENT,
                                    scheduler->now_ms);
        }
    }
}

static void become_ready(struct scheduler *scheduler)
{
    const bool was_down = scheduler->link_state.down;

    link_state_ready(&scheduler->link_state);
    if (scheduler->tap != NULL) {
        scheduler->tap->ready(scheduler->tap->context);
    }
    scheduler->free_at_ms = later(scheduler->free_at_ms, scheduler->now_ms);
    EACH_DEVICE (scheduler, device) {
        device_link_opened(device, was_down, scheduler->now_ms);
    }
}

static void go_down(struct scheduler *scheduler)
{
    bool awaited = false;

    EACH_DEVICE (scheduler, device) {
        awaited |= device_link_down(device, scheduler->now_ms);
    }
    link_state_failed(&scheduler->link_state, awaited, scheduler->now_ms);
}

static void follow_login(struct scheduler *scheduler, enum login_status status)
{
    /* A display that wanted a login has not carried out the frame in flight. */
    if (status != LOGIN_WAITING && scheduler->asked != NULL) {
        device_retract(scheduler->asked);
        scheduler->asked = NULL;
    }
    switch (status) {
    case LOGIN_WAITING:
        break;
    case LOGIN_READY:
        become_ready(scheduler);
        break;
    case LOGIN_RECONNECT:
        scheduler->free_at_ms = scheduler->now_ms + REOPEN_MS;
        link_state_reopen(&scheduler->link_state, scheduler->free_at_ms);
        break;
    case LOGIN_FAILED:
        go_down(scheduler);
        EACH_DEVICE (scheduler, device) {
            device_note_offline(device);
        }
        break;
    case LOGIN_DENIED:
    case LOGIN_BARRED:
        EACH_DEVICE (scheduler, device) {
            device_deny(device, login_denial(scheduler->link_state.login), scheduler->now_ms);
        }
        link_state_denied(&scheduler->link_state, status == LOGIN_BARRED, scheduler->now_ms);
        break;
    }
}

/* Where replies name no ID, a late one could pass for that of the next display. */
static int64_t quiet_after_silence(const struct scheduler *scheduler)
{
    const struct exchange *exchange = &scheduler->exchange;

    return scheduler->link->display_count > 1 && !text_names_sender(exchange->query.message)
               ? exchange->display->timeout_ms
               : QUIET_AFTER_SILENCE_MS;
}

/* The gap counts from the last byte on the line, so a timeout takes it in. */
static int64_t free_after_exchange(const struct scheduler *scheduler)
{
    const struct exchange *exchange = &scheduler->exchange;

    switch (exchange->outcome) {
    case OUTCOME_SENT:
        return exchange->on_wire_until_ms + scheduler->gap_ms;
    case OUTCOME_SILENT:
        return later(later(exchange->on_wire_until_ms, scheduler->heard_ms) + scheduler->gap_ms,
                     scheduler->now_ms + quiet_after_silence(scheduler));
    default:
        return scheduler->now_ms + scheduler->gap_ms;
    }
}

static void conclude(struct scheduler *scheduler)
{
    struct exchange *exchange = &scheduler->exchange;
    struct device *device = scheduler->asked;
    const int64_t now_ms = scheduler->now_ms;

    if (exchange->outcome == OUTCOME_REFUSED && exchange->reply.refusal == REFUSAL_UNAUTHORIZED) {
        follow_login(scheduler, login_rejected(scheduler->link_state.login));
        return;
    }
    scheduler->asked = NULL;
    scheduler->stray_until_ms = 0;
    scheduler->free_at_ms = free_after_exchange(scheduler);
    if (scheduler->tap != NULL && exchange->frame_size > 0) {
        scheduler->tap->ended(scheduler->tap->context, exchange, now_ms);
    }
    link_state_exchanged(&scheduler->link_state, exchange, now_ms);
    device_conclude(device, exchange, now_ms);
    share_broadcast(scheduler, device);
    arbiter_count(&scheduler->arbiter, scheduler->claim, device_status(device, now_ms).has_job,
                  now_ms);

    if (scheduler->link->kind == LINK_TCP &&
        (!scheduler->link->persistent || seems_dead(scheduler) ||
         wants_new_connection(scheduler, device))) {
        link_state_drop(&scheduler->link_state);
    }
}

/* False if the claim was met without a frame. */
static bool take_turn(struct scheduler *scheduler, struct claim claim, struct action *action)
{
    struct exchange *exchange = &scheduler->exchange;
    struct device *device = scheduler->devices[claim.display];
    struct query query;

    if (!device_take_turn(device, claim.priority, scheduler->now_ms, &query)) {
        return false;
    }
    query.is_alone = scheduler->link->display_count == 1;
    scheduler->claim = claim;
    scheduler->asked = device;
    scheduler->for_command = device_status(device, scheduler->now_ms).has_command_job;
    if (!exchange_begin(exchange, &scheduler->link->displays[claim.display], &query,
                        scheduler->link->baud, scheduler->now_ms)) {
        conclude(scheduler);
        return false;
    }
    if (scheduler->link->display_count > 1 &&
        device_status(device, scheduler->now_ms).expects_no_answer) {
        exchange_cut_short(exchange);
    }
    if (scheduler->tap != NULL) {
        scheduler->tap->begun(scheduler->tap->context, exchange);
    }
    *action = (struct action){ACTION_SEND, .display = claim.display, .frame = exchange->frame,
                              .size = exchange->frame_size};
    if (scheduler->link_state.login != NULL) {
        action->frame = login_sign(scheduler->link_state.login, action->frame, &action->size);
    }
    return true;
}

/* Sleeps until then, or until a command expires or a wake-up packet is due. */
static struct action wait_until(const struct scheduler *scheduler, int64_t until_ms)
{
    EACH_DEVICE (scheduler, device) {
        until_ms = earlier(until_ms, device_deadline(device, is_unusable(scheduler),
                                                     scheduler->now_ms, waiting_from(scheduler)));
    }
    return (struct action){.kind = ACTION_WAIT, .until_ms = until_ms};
}

static struct action open_link(struct scheduler *scheduler)
{
    scheduler->link_state.phase = LINK_OPENING;
    return (struct action){ACTION_OPEN, .until_ms = wait_until(scheduler, CLOCK_NEVER).until_ms};
}

static struct action close_link(struct scheduler *scheduler)
{
    scheduler->link_state.phase = LINK_CLOSED;
    return (struct action){.kind = ACTION_CLOSE};
}

static struct action log_in(const struct scheduler *scheduler)
{
    const struct login_line line = login_take_line(scheduler->link_state.login);

    if (line.bytes.size == 0) {
        return wait_until(scheduler, login_deadline(scheduler->link_state.login));
    }
    return (struct action){ACTION_SEND, .frame = line.bytes.at, .size = line.bytes.size,
                           .logs_in = true, .starts_tls = line.starts_tls};
}

/* False if a claim was met without the link, so that everything must be looked at again. */
static bool use_link(struct scheduler *scheduler, struct action *action)
{
    const struct link_state *state = &scheduler->link_state;
    const bool open = state->phase == LINK_OPEN;
    const int64_t now_ms = scheduler->now_ms;
    const int64_t change_ms =
        open ? link_state_idle_limit(state, scheduler->free_at_ms) : state->open_at_ms;
    int64_t due_ms = CLOCK_NEVER;
    struct claim claim = {0};
    const bool claimed = !state->down &&
                         arbiter_choose(&scheduler->arbiter, now_ms, &claim, &due_ms) &&
                         now_ms >= scheduler->free_at_ms;

    if (open && claimed) {
        return take_turn(scheduler, claim, action);
    }
    if (claimed || now_ms >= change_ms) {
        *action = open ? close_link(scheduler) : open_link(scheduler);
    } else {
        *action = wait_until(scheduler, earlier(later(due_ms, scheduler->free_at_ms), change_ms));
    }
    return true;
}

struct action scheduler_next(struct scheduler *scheduler, int64_t now_ms)
{
    struct action action;

    advance(scheduler, now_ms);
    if (scheduler->asked != NULL && now_ms >= scheduler->exchange.deadline_ms) {
        exchange_expire(&scheduler->exchange);
        conclude(scheduler);
    }
    follow_login(scheduler, link_state_check_deadline(&scheduler->link_state, now_ms));
    do {
        for (size_t i = 0; i < scheduler->link->display_count; i++) {
            device_review_commands(scheduler->devices[i], is_unusable(scheduler), now_ms);
            if (device_take_wake(scheduler->devices[i], now_ms)) {
                return (struct action){.kind = ACTION_WAKE, .display = i};
            }
        }
        if (scheduler->asked != NULL) {
            return wait_until(scheduler, scheduler->exchange.deadline_ms);
        }
        switch (scheduler->link_state.phase) {
        case LINK_OPENING:
            return open_link(scheduler);
        case LINK_GREETING:
            return log_in(scheduler);
        case LINK_CLOSING:
            return close_link(scheduler);
        default:
            break;
        }
    } while (!use_link(scheduler, &action));
    return action;
}

void scheduler_submit(struct scheduler *scheduler, size_t display, const struct request *request,
                      int64_t now_ms)
{
    advance(scheduler, now_ms);
    device_submit(scheduler->devices[display], request, now_ms);
    link_state_hurry(&scheduler->link_state);
}

bool scheduler_is_starting(const struct scheduler *scheduler, size_t display, int64_t now_ms)
{
    return device_status(scheduler->devices[display], now_ms).starting;
}

void scheduler_opened(struct scheduler *scheduler, int64_t now_ms)
{
    advance(scheduler, now_ms);
    follow_login(scheduler, link_state_connected(&scheduler->link_state, now_ms));
}

void scheduler_open_failed(struct scheduler *scheduler, int64_t now_ms)
{
    advance(scheduler, now_ms);
    scheduler->link_state.observation = (struct observation){0};
    go_down(scheduler);
}

static void note_telnet(struct scheduler *scheduler)
{
    /* Frames without FF get through, so the display may well be online. */
    if (scheduler->link_state.observation.telnet && !scheduler->noted_telnet &&
        !scheduler->link->displays[0].profile->codec->is_text) {
        scheduler->noted_telnet = true;
        scheduler->listener.note(scheduler->listener.context, 0, LOG_LEVEL_WARNING, TELNET_ADVICE);
    }
}

const struct observation *scheduler_observation(const struct scheduler *scheduler)
{
    return &scheduler->link_state.observation;
}

bool scheduler_conceal(const struct scheduler *scheduler, uint8_t *bytes, size_t size)
{
    const struct login *login = scheduler->link_state.login;

    return login == NULL || login_conceal(login, bytes, size);
}

void scheduler_forgive_login(struct scheduler *scheduler)
{
    link_state_forgive(&scheduler->link_state, scheduler->now_ms);
}

void scheduler_received(struct scheduler *scheduler, const uint8_t *bytes, size_t size,
                        int64_t now_ms)
{
    const bool greeting = scheduler->link_state.phase == LINK_GREETING;

    advance(scheduler, now_ms);
    scheduler->heard_ms = now_ms;
    follow_login(scheduler, link_state_received(&scheduler->link_state, bytes, size, now_ms));
    note_telnet(scheduler);
    if (greeting) {
        return;
    }
    if (scheduler->tap != NULL && scheduler->link_state.phase == LINK_OPEN) {
        scheduler->tap->heard(scheduler->tap->context, bytes, size, now_ms);
    }
    if (scheduler->asked != NULL) {
        if (exchange_receive(&scheduler->exchange, bytes, size)) {
            conclude(scheduler);
        }
        return;
    }
    /* The gap also follows a late reply, but endless noise must not block the link. */
    if (scheduler->stray_until_ms == 0) {
        scheduler->stray_until_ms = now_ms + 2 * scheduler->gap_ms;
    }
    scheduler->free_at_ms = later(scheduler->free_at_ms,
                                  earlier(now_ms + scheduler->gap_ms, scheduler->stray_until_ms));
}

void scheduler_lost(struct scheduler *scheduler, int64_t now_ms)
{
    struct exchange *exchange = &scheduler->exchange;

    advance(scheduler, now_ms);
    scheduler->heard_ms = now_ms;
    follow_login(scheduler,
                 link_state_lost(&scheduler->link_state, scheduler->asked != NULL, now_ms));
    if (scheduler->asked != NULL) {
        const bool closing = now_ms <= scheduler->link_state.answered_ms + CLOSING_MS;

        /* The frame may have arrived after all, so only a harmless one is sent again. */
        const bool harmless =
            !exchange->query.message->once && exchange->settle_ms == 0 &&
            exchange->query.message != profile_power(exchange->display->profile)->set;

        exchange->outcome = closing && harmless ? OUTCOME_UNHEARD : OUTCOME_SILENT;
        conclude(scheduler);
    }
}

void scheduler_stop(struct scheduler *scheduler, int64_t now_ms)
{
    advance(scheduler, now_ms);
    if (scheduler->asked != NULL) {
        /* A successor must still wait for this reply, and for the settle time after it. */
        const int64_t end_ms = earlier(scheduler->exchange.deadline_ms,
                                       now_ms + scheduler->exchange.display->timeout_ms);

        scheduler->free_at_ms =
            later(end_ms, scheduler->exchange.on_wire_until_ms) + scheduler->gap_ms;
        device_hold(scheduler->asked, exchange_settled_ms(&scheduler->exchange, end_ms));
        scheduler->asked = NULL;
    }
    EACH_DEVICE (scheduler, device) {
        device_stop(device, now_ms);
    }
}

void scheduler_follow_hours(struct scheduler *scheduler, size_t display, enum hours_phase phase)
{
    device_follow_hours(scheduler->devices[display], phase);
}

int64_t scheduler_quiet_until(const struct scheduler *scheduler)
{
    int64_t until_ms = scheduler->free_at_ms;

    EACH_DEVICE (scheduler, device) {
        until_ms = later(until_ms, device_status(device, scheduler->now_ms).held_until_ms);
    }
    return until_ms;
}

void scheduler_inherit(struct scheduler *scheduler, const struct scheduler *predecessor)
{
    scheduler->free_at_ms = predecessor->free_at_ms;
    EACH_DEVICE (scheduler, device) {
        EACH_DEVICE (predecessor, old) {
            device_inherit(device, old);
        }
    }
}
