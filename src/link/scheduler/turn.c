/* What one display wants of its link next. */
#include "link/scheduler/peer.h"

#include "base/clock.h"
#include "link/scheduler/results.h"

enum {
    WAKE_REPEAT_MS = 5000
};

/* What the first waiting command needs. */
enum need {
    NEED_NOTHING,
    NEED_POWER_READ,
    NEED_LINK,
    NEED_NAV_OFFLINE,
    NEED_NAV_STANDBY,
};

static enum need need_of(const struct peer *peer, int64_t now_ms)
{
    const struct queued *head = peer->queue.head;

    if (head == NULL || peer_has_command_job(peer)) {
        return NEED_NOTHING;
    }
    const struct request *request = &head->request;
    const struct profile *profile = peer->display->profile;
    const bool checked = head->serial <= peer->checked_serial;

    if (request_sets_power(request, profile, true)) {
        return NEED_LINK;
    }
    if (peer->presence.is == PRESENCE_OFFLINE) {
        return checked ? NEED_NAV_OFFLINE : NEED_POWER_READ;
    }
    /* Power reads itself. But a report of standby means little until an earlier ON has taken. */
    const bool behind_on = request->kind == REQUEST_SET && peer->presence.awaits_on &&
                           presence_is_booting(&peer->presence, now_ms);
    if (peer->display->broadcast || (request->property == profile_power(profile) && !behind_on)) {
        return NEED_LINK;
    }
    if (!peer->presence.power_sure) {
        return NEED_POWER_READ;
    }
    if (request->kind == REQUEST_GET_ALL) {
        return NEED_LINK;
    }
    const struct command *command =
        request->kind == REQUEST_SET ? request->property->set : request->property->get;
    const bool just_read_on =
        checked && value_is_on(profile_power(profile), &peer->state.values[POWER_PROPERTY]);
    if (command->in_standby || (command->wakes ? just_read_on : peer_is_awake(peer))) {
        return NEED_LINK;
    }
    return checked ? NEED_NAV_STANDBY : NEED_POWER_READ;
}

static void expire(struct peer *peer, bool link_down, int64_t now_ms)
{
    if (link_down && peer_has_command_job(peer) && peer->waited_ms > peer->job_expires_at) {
        peer_abandon_job(peer, REASON_EXPIRED, now_ms);
    }
    for (struct queued *entry = peer->queue.head, *next = NULL; entry != NULL; entry = next) {
        next = entry->next;
        if (peer->waited_ms > entry->expires_at) {
            peer_refuse(peer, &peer->queue, entry, REASON_EXPIRED, now_ms);
        }
    }
}

static void end_sweep(struct peer *peer, int64_t now_ms)
{
    for (; peer->sweep_size > 0; peer->sweep_size--) {
        const struct request request = queue_take(&peer->sweeps, peer->sweeps.head);
        struct result result =
            peer->sweep_has_gap ? result_timeout(&request, false) : result_of(&request, STATUS_ACK);
        if (peer->presence.is == PRESENCE_OFFLINE) {
            result = result_unavailable(&request, REASON_OFFLINE);
        }
        result.attempts = 1;
        peer_report(peer, &request, &result, now_ms);
    }
    peer->plan.passes[PASS_SWEEP].unread = (struct property_set){0};
}

/* Requests that come during a sweep share the next one. */
static void tend_sweeps(struct peer *peer, int64_t now_ms)
{
    while (peer->sweeps.head != NULL) {
        if (peer->sweep_size == 0) {
            peer->sweep_size = peer->sweeps.count;
            peer->sweep_has_gap = false;
            plan_sweep(&peer->plan);
        }
        const bool all_read = peer->presence.power_sure &&
                              plan_due(&peer->plan, PASS_SWEEP, peer_is_awake(peer)) == CLOCK_NEVER;
        if (!all_read && peer->presence.is != PRESENCE_OFFLINE) {
            return;
        }
        end_sweep(peer, now_ms);
    }
}

void peer_tend(struct peer *peer, bool link_down, int64_t now_ms)
{
    expire(peer, link_down, now_ms);
    for (;;) {
        const enum need need = need_of(peer, now_ms);

        if (need != NEED_NAV_OFFLINE && need != NEED_NAV_STANDBY) {
            break;
        }
        peer_refuse(peer, &peer->queue, peer->queue.head,
                    need == NEED_NAV_OFFLINE ? REASON_OFFLINE : REASON_STANDBY, now_ms);
    }
    tend_sweeps(peer, now_ms);
}

static enum turn command_turn(const struct peer *peer, enum need need)
{
    return need != NEED_LINK && peer->presence.is == PRESENCE_OFFLINE ? TURN_OFFLINE_COMMAND
                                                                      : TURN_COMMAND;
}

static enum pass_kind pass_for(const struct peer *peer, enum turn turn)
{
    if (turn != TURN_FOLLOW_UP) {
        return turn == TURN_POWER ? PASS_POWER : turn == TURN_WATCHED ? PASS_WATCHED : PASS_REST;
    }
    return plan_due(&peer->plan, PASS_READ_BACK, peer_is_awake(peer)) != CLOCK_NEVER
               ? PASS_READ_BACK
               : PASS_SWEEP;
}

static int64_t command_due(const struct peer *peer, enum turn turn, int64_t now_ms)
{
    const enum need need = need_of(peer, now_ms);

    if ((need != NEED_LINK && need != NEED_POWER_READ) || turn != command_turn(peer, need)) {
        return CLOCK_NEVER;
    }
    /* A command brings a probe forward, except while the display is being waited for. */
    const bool paced = need == NEED_POWER_READ && !peer->presence.power_sure &&
                       presence_is_booting(&peer->presence, now_ms);
    return paced ? peer->presence.probe_at_ms : now_ms;
}

static int64_t poll_due(const struct peer *peer, enum turn turn)
{
    if (peer->presence.power_sure) {
        return plan_due(&peer->plan, pass_for(peer, turn), peer_is_awake(peer));
    }
    const bool wanted =
        !peer->display->broadcast && (!peer->display->on_demand || peer->sweeps.head != NULL);
    const bool probes =
        turn == TURN_POWER || (turn == TURN_FOLLOW_UP && peer->presence.is != PRESENCE_OFFLINE);
    return wanted && probes ? peer->presence.probe_at_ms : CLOCK_NEVER;
}

int64_t peer_due(const struct peer *peer, enum turn turn, int64_t now_ms)
{
    int64_t due_ms = CLOCK_NEVER;

    if (peer->job.stage != STAGE_NONE) {
        /* A poll that commands wait behind is as urgent as they are. */
        const enum need need = need_of(peer, now_ms);
        const enum turn own = need != NEED_NOTHING ? command_turn(peer, need) : peer->job_turn;
        due_ms = turn == own ? now_ms : CLOCK_NEVER;
    } else {
        due_ms = turn < TURN_FOLLOW_UP ? command_due(peer, turn, now_ms) : poll_due(peer, turn);
    }
    return later(due_ms, peer->hold_until_ms);
}

static void start_job(struct peer *peer, const struct request *request, bool is_poll,
                      int64_t now_ms)
{
    const struct job_view view = peer_view(peer, now_ms);
    struct result result;

    if (job_start(&peer->job, request, is_poll, &view, &result)) {
        peer_end_job(peer, &result, now_ms);
    }
}

static void start_poll(struct peer *peer, size_t property, int64_t now_ms)
{
    const struct request request = {
        .kind = REQUEST_GET,
        .property = &peer->display->profile->properties[property],
    };

    start_job(peer, &request, true, now_ms);
}

static void start_command(struct peer *peer, int64_t now_ms)
{
    peer->job_expires_at = peer->queue.head->expires_at;

    const struct request request = queue_take(&peer->queue, peer->queue.head);
    struct result refusal;
    bool refused = false;

    variant_forget_failures(&peer->variant);
    if (request.kind != REQUEST_GET_ALL) {
        start_job(peer, &request, false, now_ms);
    } else if (queue_push(&peer->sweeps, &request, &refused, &refusal) == NULL) {
        peer_report(peer, &request, &refusal, now_ms);
    }
}

static void start_turn(struct peer *peer, enum turn turn, int64_t now_ms)
{
    peer->job_turn = turn;
    if (turn < TURN_FOLLOW_UP && need_of(peer, now_ms) == NEED_LINK) {
        start_command(peer, now_ms);
    } else if (turn < TURN_FOLLOW_UP || !peer->presence.power_sure) {
        start_poll(peer, POWER_PROPERTY, now_ms);
    } else {
        start_poll(peer, plan_next(&peer->plan, pass_for(peer, turn), peer_is_awake(peer)), now_ms);
    }
}

bool peer_take_turn(struct peer *peer, enum turn turn, int64_t now_ms, struct query *query)
{
    if (peer->job.stage == STAGE_NONE) {
        start_turn(peer, turn, now_ms);
    }
    if (peer->job.stage == STAGE_NONE) {
        return false;
    }
    const struct job_view view = peer_view(peer, now_ms);

    *query = job_query(&peer->job, &view);
    peer->asked_serial = peer->last_serial;
    return true;
}

int64_t peer_wake_due(const struct peer *peer)
{
    const struct profile *profile = peer->display->profile;

    if (peer->display->wake.host == NULL || !peer->presence.silent) {
        return CLOCK_NEVER;
    }
    const bool wanted = peer_has_command_job(peer)
                            ? job_writes_power(&peer->job, profile, true)
                            : peer->queue.head != NULL &&
                                  request_sets_power(&peer->queue.head->request, profile, true);
    return wanted ? peer->wake_at_ms : CLOCK_NEVER;
}

void peer_woken(struct peer *peer, int64_t now_ms)
{
    peer->wake_at_ms = now_ms + WAKE_REPEAT_MS;
}

int64_t peer_blocked_until(const struct peer *peer, bool link_down, int64_t now_ms)
{
    const struct presence_track *presence = &peer->presence;
    const bool starting =
        presence_is_booting(presence, now_ms) && (presence->silent || !presence->power_sure);

    return link_down || starting || presence->is == PRESENCE_OFFLINE ? CLOCK_NEVER
                                                                     : peer->hold_until_ms;
}

int64_t peer_time_to_live(const struct peer *peer, bool link_down)
{
    int64_t first = link_down && peer_has_command_job(peer) ? peer->job_expires_at : CLOCK_NEVER;

    for (const struct queued *entry = peer->queue.head; entry != NULL; entry = entry->next) {
        first = earlier(first, entry->expires_at);
    }
    return first == CLOCK_NEVER ? CLOCK_NEVER : first - peer->waited_ms + 1;
}
