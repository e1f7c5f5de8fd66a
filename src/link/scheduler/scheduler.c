/* Shares one link among its displays. What each of them needs is decided in scheduler/. */
#include "link/scheduler/scheduler.h"

#include "base/clock.h"
#include "base/memory.h"
#include "link/scheduler/circuit.h"
#include "link/scheduler/rota.h"

#include <stdlib.h>

enum {
    QUIET_AFTER_SILENCE_MS = 50,
    CLOSING_MS = 50, /* a close this soon after a reply belongs to that reply */
};

struct scheduler {
    const struct link_settings *link;
    struct scheduler_listener listener;
    struct rota rota;
    struct circuit circuit;
    int64_t now_ms; /* of the last call */

    struct exchange exchange;
    struct peer *asked; /* NULL between exchanges */
    bool for_command;   /* the exchange in flight, or else the last one */

    int64_t gap_ms;
    int64_t free_at_ms;
    int64_t stray_until_ms; /* how far unasked bytes may push that; 0 before the first */
    int64_t answered_ms;    /* on the connection now open */
    unsigned silences;      /* in a row, on that connection */
};

struct scheduler *scheduler_new(const struct link_settings *link,
                                const struct scheduler_listener *listener, int64_t start_ms)
{
    struct scheduler *scheduler = memory_new(1, sizeof(*scheduler));

    scheduler->link = link;
    scheduler->listener = *listener;
    scheduler->rota.peers = memory_new(link->display_count, sizeof(*scheduler->rota.peers));
    scheduler->rota.count = link->display_count;
    scheduler->circuit = circuit_new(link, start_ms);
    for (size_t i = 0; i < link->display_count; i++) {
        peer_init(&scheduler->rota.peers[i], &link->displays[i], &scheduler->listener, i, start_ms);
        scheduler->gap_ms = later(scheduler->gap_ms, link->displays[i].command_gap_ms);
    }
    return scheduler;
}

void scheduler_free(struct scheduler *scheduler)
{
    EACH_PEER (&scheduler->rota, peer) {
        peer_free(peer);
    }
    free(scheduler->rota.peers);
    free(scheduler);
}

static bool is_down(const struct scheduler *scheduler)
{
    return scheduler->circuit.state == CIRCUIT_DOWN;
}

/* Until when the link is taken up by a command, as far as that is known. */
static int64_t commanded_until(const struct scheduler *scheduler)
{
    if (!scheduler->for_command) {
        return 0;
    }
    return scheduler->asked != NULL ? scheduler->exchange.deadline_ms : scheduler->free_at_ms;
}

/* Runs each display's command_ttl clock for the time since the last call. */
static void advance(struct scheduler *scheduler, int64_t now_ms)
{
    const int64_t from_ms = later(scheduler->now_ms, commanded_until(scheduler));

    EACH_PEER (&scheduler->rota, peer) {
        const int64_t blocked_until_ms =
            peer_blocked_until(peer, is_down(scheduler), scheduler->now_ms);

        peer->waited_ms += later(0, earlier(now_ms, blocked_until_ms) - from_ms);
    }
    scheduler->now_ms = now_ms;
}

/* A connection can be dead without anyone having closed it. */
static bool seems_dead(const struct scheduler *scheduler)
{
    EACH_PEER (&scheduler->rota, peer) {
        const bool long_silent =
            peer->presence.silent && scheduler->silences > peer->display->retries + 1U;

        if (!peer->display->broadcast && peer->presence.is != PRESENCE_OFFLINE && !long_silent) {
            return false;
        }
    }
    return scheduler->silences > 0;
}

/* A broadcast reaches everyone: it waits for their settle times, and they for its. */
static void share_broadcast(struct scheduler *scheduler, const struct peer *asked,
                            int64_t settled_ms)
{
    const bool broadcast = asked->display->broadcast;

    EACH_PEER (&scheduler->rota, peer) {
        if (broadcast || peer->display->broadcast) {
            peer->hold_until_ms = later(peer->hold_until_ms, settled_ms);
        }
        if (broadcast && !peer->display->broadcast) {
            peer_overhear(peer, asked->job.request.property, &asked->job.target, scheduler->now_ms);
        }
    }
}

static void conclude(struct scheduler *scheduler)
{
    struct exchange *exchange = &scheduler->exchange;
    struct peer *peer = scheduler->asked;
    const int64_t now_ms = scheduler->now_ms;
    const bool silent = exchange->outcome == OUTCOME_SILENT;

    scheduler->asked = NULL;
    scheduler->stray_until_ms = 0;
    scheduler->free_at_ms =
        (exchange->outcome == OUTCOME_SENT ? exchange->on_wire_until_ms : now_ms) +
        later(scheduler->gap_ms, silent ? QUIET_AFTER_SILENCE_MS : 0);
    scheduler->silences += silent;
    if (exchange_was_answered(exchange)) {
        scheduler->silences = 0;
        scheduler->answered_ms = now_ms;
        backoff_reset(&scheduler->circuit.retries);
    }
    share_broadcast(scheduler, peer, peer_conclude(peer, exchange, now_ms));

    rota_end(&scheduler->rota, peer);

    scheduler->circuit.must_close = scheduler->link->kind == LINK_TCP &&
                                    (!scheduler->link->persistent || seems_dead(scheduler));
}

static struct action send_query(struct scheduler *scheduler, struct peer *peer, enum turn turn,
                                const struct query *query)
{
    rota_begin(&scheduler->rota, turn);
    scheduler->asked = peer;
    scheduler->for_command = peer_has_command_job(peer);
    exchange_begin(&scheduler->exchange, peer->display, query, scheduler->link->baud,
                   scheduler->now_ms);
    return (struct action){
        .kind = ACTION_SEND,
        .display = peer->index,
        .frame = scheduler->exchange.frame,
        .size = scheduler->exchange.frame_size,
    };
}

/* Sleeps until then, or until a command expires or a wake-up packet is due. */
static struct action wait_until(const struct scheduler *scheduler, int64_t until_ms)
{
    const int64_t from_ms = later(scheduler->now_ms, commanded_until(scheduler));

    EACH_PEER (&scheduler->rota, peer) {
        const int64_t left_ms = peer_time_to_live(peer, is_down(scheduler));

        if (left_ms != CLOCK_NEVER &&
            from_ms + left_ms <= peer_blocked_until(peer, is_down(scheduler), scheduler->now_ms)) {
            until_ms = earlier(until_ms, from_ms + left_ms);
        }
        until_ms = earlier(until_ms, peer_wake_due(peer));
    }
    return (struct action){.kind = ACTION_WAIT, .until_ms = until_ms};
}

static struct action close_circuit(struct scheduler *scheduler)
{
    circuit_closed(&scheduler->circuit);
    return (struct action){.kind = ACTION_CLOSE};
}

/* False if a claim was settled without the link, so that everything must be looked at again. */
static bool use_circuit(struct scheduler *scheduler, struct action *action)
{
    const struct circuit *circuit = &scheduler->circuit;
    const bool open = circuit->state == CIRCUIT_OPEN;
    const int64_t now_ms = scheduler->now_ms;
    enum turn turn = TURN_COMMAND;
    int64_t due_ms = CLOCK_NEVER;
    struct peer *peer =
        is_down(scheduler) ? NULL : rota_choose(&scheduler->rota, now_ms, &turn, &due_ms);
    struct query query;

    if (now_ms < scheduler->free_at_ms) {
        peer = NULL;
    }
    const bool shared = scheduler->link->kind == LINK_TCP && !scheduler->link->persistent;
    if (open && (circuit->must_close || (shared && peer == NULL))) {
        *action = close_circuit(scheduler);
    } else if (!open && (peer != NULL || now_ms >= circuit->open_at_ms)) {
        *action = (struct action){.kind = ACTION_OPEN};
    } else if (peer == NULL) {
        *action = wait_until(scheduler,
                             earlier(later(due_ms, scheduler->free_at_ms), circuit->open_at_ms));
    } else if (peer_take_turn(peer, turn, now_ms, &query)) {
        *action = send_query(scheduler, peer, turn, &query);
    } else {
        return false;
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
    do {
        EACH_PEER (&scheduler->rota, peer) {
            peer_tend(peer, is_down(scheduler), now_ms);
            if (peer_wake_due(peer) <= now_ms) {
                peer_woken(peer, now_ms);
                return (struct action){.kind = ACTION_WAKE, .display = peer->index};
            }
        }
        if (scheduler->asked != NULL) {
            return wait_until(scheduler, scheduler->exchange.deadline_ms);
        }
    } while (!use_circuit(scheduler, &action));
    return action;
}

void scheduler_submit(struct scheduler *scheduler, size_t display, const struct request *request,
                      int64_t now_ms)
{
    advance(scheduler, now_ms);
    peer_submit(&scheduler->rota.peers[display], request, now_ms);
    circuit_hurry(&scheduler->circuit);
}

void scheduler_opened(struct scheduler *scheduler, int64_t now_ms)
{
    const bool was_down = is_down(scheduler);

    advance(scheduler, now_ms);
    circuit_opened(&scheduler->circuit);
    scheduler->answered_ms = INT64_MIN;
    scheduler->silences = 0;
    EACH_PEER (&scheduler->rota, peer) {
        peer_link_opened(peer, was_down, now_ms);
    }
}

void scheduler_open_failed(struct scheduler *scheduler, int64_t now_ms)
{
    bool awaited = false;

    advance(scheduler, now_ms);
    EACH_PEER (&scheduler->rota, peer) {
        peer_link_down(peer, now_ms);
        peer_tend(peer, true, now_ms);
        awaited |= peer_time_to_live(peer, true) != CLOCK_NEVER ||
                   presence_is_booting(&peer->presence, now_ms);
    }
    circuit_open_failed(&scheduler->circuit, awaited, now_ms);
}

void scheduler_received(struct scheduler *scheduler, const uint8_t *bytes, size_t size,
                        int64_t now_ms)
{
    advance(scheduler, now_ms);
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
    if (scheduler->asked != NULL) {
        const struct command *command = exchange->query.command;
        const bool closing = now_ms <= scheduler->answered_ms + CLOSING_MS;

        /* It may have been heard all the same, so this is only for what is harmless to repeat. */
        const bool harmless = !command->once && command->settle_ms == 0 &&
                              command != profile_power(scheduler->asked->display->profile)->set;

        exchange->outcome = closing && harmless ? OUTCOME_UNHEARD : OUTCOME_SILENT;
        conclude(scheduler);
    }
    circuit_lost(&scheduler->circuit, now_ms);
}

void scheduler_stop(struct scheduler *scheduler, int64_t now_ms)
{
    advance(scheduler, now_ms);
    if (scheduler->asked != NULL) {
        /* Its reply, and the settle time after that, are still owed to a successor. */
        const int64_t end_ms = earlier(scheduler->exchange.deadline_ms,
                                       now_ms + scheduler->asked->display->timeout_ms);

        scheduler->free_at_ms =
            later(end_ms, scheduler->exchange.on_wire_until_ms) + scheduler->gap_ms;
        scheduler->asked->hold_until_ms =
            peer_settled_ms(scheduler->asked, &scheduler->exchange, end_ms);
        scheduler->asked = NULL;
    }
    EACH_PEER (&scheduler->rota, peer) {
        peer_stop(peer, now_ms);
    }
}

void scheduler_reset_kept(struct scheduler *scheduler)
{
    EACH_PEER (&scheduler->rota, peer) {
        keeper_reset(&peer->keeper);
    }
}

int64_t scheduler_quiet_until(const struct scheduler *scheduler)
{
    int64_t until_ms = scheduler->free_at_ms;

    EACH_PEER (&scheduler->rota, peer) {
        until_ms = later(until_ms, peer->hold_until_ms);
    }
    return until_ms;
}

void scheduler_inherit(struct scheduler *scheduler, const struct scheduler *predecessor)
{
    scheduler->free_at_ms = predecessor->free_at_ms;
    EACH_PEER (&scheduler->rota, peer) {
        EACH_PEER (&predecessor->rota, old) {
            const bool same = peer->display->id == old->display->id;

            if (same || peer->display->broadcast || old->display->broadcast) {
                peer->hold_until_ms = later(peer->hold_until_ms, old->hold_until_ms);
            }
            if (same && !peer->display->broadcast && !old->display->broadcast) {
                peer->presence.booting_until_ms = old->presence.booting_until_ms;
            }
        }
    }
}
