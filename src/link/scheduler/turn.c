/* What one display wants of its link next. */
#include "link/scheduler/member.h"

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

static enum need need_of(const struct member *member, int64_t now_ms)
{
    const struct queued *head = member->queue.head;

    if (head == NULL || member_has_command_job(member)) {
        return NEED_NOTHING;
    }
    const struct request *request = &head->request;
    const struct profile *profile = member->display->profile;
    const bool checked = head->serial <= member->checked_serial;

    if (request_sets_power(request, profile, true)) {
        return NEED_LINK;
    }
    if (member->presence.is == PRESENCE_OFFLINE) {
        return checked && !presence_is_booting(&member->presence, now_ms) ? NEED_NAV_OFFLINE
                                                                          : NEED_POWER_READ;
    }
    /* These read power themselves, or cannot. */
    if (member->display->broadcast || request->property == &profile->properties[POWER_PROPERTY]) {
        return NEED_LINK;
    }
    if (!member->presence.power_sure) {
        return NEED_POWER_READ;
    }
    if (request->kind == REQUEST_GET_ALL) {
        return NEED_LINK;
    }
    const struct command *command =
        request->kind == REQUEST_SET ? request->property->set : request->property->get;
    if (command->in_standby || (member_is_awake(member) && (checked || !command->wakes))) {
        return NEED_LINK;
    }
    return checked ? NEED_NAV_STANDBY : NEED_POWER_READ;
}

static void expire(struct member *member, bool link_down, int64_t now_ms)
{
    if (link_down && member_has_command_job(member) && member->waited_ms > member->job_expires_at) {
        member_abandon_job(member, REASON_EXPIRED, now_ms);
    }
    for (struct queued *entry = member->queue.head, *next = NULL; entry != NULL; entry = next) {
        next = entry->next;
        if (member->waited_ms > entry->expires_at) {
            member_refuse(member, &member->queue, entry, REASON_EXPIRED, now_ms);
        }
    }
}

static void end_sweep(struct member *member, int64_t now_ms)
{
    for (; member->sweep_size > 0; member->sweep_size--) {
        const struct request request = queue_take(&member->sweeps, member->sweeps.head);
        struct result result = member->sweep_has_gap ? result_timeout(&request, false)
                                                     : result_of(&request, STATUS_ACK);
        if (member->presence.is == PRESENCE_OFFLINE) {
            result = result_unavailable(&request, REASON_OFFLINE);
        }
        result.attempts = 1;
        member_report(member, &request, &result, now_ms);
    }
    member->plan.passes[PASS_SWEEP].unread = (struct property_set){0};
}

/* Requests that come during a sweep share the next one. */
static void tend_sweeps(struct member *member, int64_t now_ms)
{
    while (member->sweeps.head != NULL) {
        if (member->sweep_size == 0) {
            member->sweep_size = member->sweeps.count;
            member->sweep_has_gap = false;
            plan_sweep(&member->plan);
        }
        const bool all_read =
            member->presence.power_sure &&
            plan_due(&member->plan, PASS_SWEEP, member_is_awake(member)) == CLOCK_NEVER;
        if (!all_read && member->presence.is != PRESENCE_OFFLINE) {
            return;
        }
        end_sweep(member, now_ms);
    }
}

void member_tend(struct member *member, bool link_down, int64_t now_ms)
{
    expire(member, link_down, now_ms);
    for (;;) {
        const enum need need = need_of(member, now_ms);

        if (need != NEED_NAV_OFFLINE && need != NEED_NAV_STANDBY) {
            break;
        }
        member_refuse(member, &member->queue, member->queue.head,
                      need == NEED_NAV_OFFLINE ? REASON_OFFLINE : REASON_STANDBY, now_ms);
    }
    tend_sweeps(member, now_ms);
}

static enum turn command_turn(const struct member *member, enum need need)
{
    return need != NEED_LINK && member->presence.is == PRESENCE_OFFLINE ? TURN_OFFLINE_COMMAND
                                                                        : TURN_COMMAND;
}

static enum pass_kind pass_for(const struct member *member, enum turn turn)
{
    if (turn != TURN_FOLLOW_UP) {
        return turn == TURN_POWER ? PASS_POWER : turn == TURN_WATCHED ? PASS_WATCHED : PASS_REST;
    }
    return plan_due(&member->plan, PASS_READ_BACK, member_is_awake(member)) != CLOCK_NEVER
               ? PASS_READ_BACK
               : PASS_SWEEP;
}

static int64_t command_due(const struct member *member, enum turn turn, int64_t now_ms)
{
    const enum need need = need_of(member, now_ms);

    if ((need != NEED_LINK && need != NEED_POWER_READ) || turn != command_turn(member, need)) {
        return CLOCK_NEVER;
    }
    /* A command brings a probe forward, except while the display is being waited for. */
    const bool paced = need == NEED_POWER_READ && !member->presence.power_sure &&
                       presence_is_booting(&member->presence, now_ms);
    return paced ? member->presence.probe_at_ms : now_ms;
}

static int64_t poll_due(const struct member *member, enum turn turn)
{
    if (member->presence.power_sure) {
        return plan_due(&member->plan, pass_for(member, turn), member_is_awake(member));
    }
    const bool unasked = !member->display->on_demand || member->sweeps.head != NULL;
    const enum turn probe_turn =
        member->presence.is == PRESENCE_OFFLINE ? TURN_POWER : TURN_FOLLOW_UP;
    return turn == probe_turn && unasked && !member->display->broadcast
               ? member->presence.probe_at_ms
               : CLOCK_NEVER;
}

int64_t member_due(const struct member *member, enum turn turn, int64_t now_ms)
{
    int64_t due_ms = CLOCK_NEVER;

    if (member->job.stage != STAGE_NONE) {
        /* A poll that commands wait behind is as urgent as they are. */
        const enum need need = need_of(member, now_ms);
        const enum turn own = need != NEED_NOTHING ? command_turn(member, need) : member->job_turn;
        due_ms = turn == own ? now_ms : CLOCK_NEVER;
    } else {
        due_ms = turn < TURN_FOLLOW_UP ? command_due(member, turn, now_ms) : poll_due(member, turn);
    }
    return later(due_ms, member->hold_until_ms);
}

static void start_job(struct member *member, const struct request *request, bool is_poll,
                      int64_t now_ms)
{
    const struct job_view view = member_view(member, now_ms);
    struct result result;

    if (job_start(&member->job, request, is_poll, &view, &result)) {
        member_end_job(member, &result, now_ms);
    }
}

static void start_poll(struct member *member, size_t property, int64_t now_ms)
{
    const struct request request = {
        .kind = REQUEST_GET,
        .property = &member->display->profile->properties[property],
    };

    start_job(member, &request, true, now_ms);
}

static void start_command(struct member *member, int64_t now_ms)
{
    member->job_expires_at = member->queue.head->expires_at;

    const struct request request = queue_take(&member->queue, member->queue.head);
    struct result refusal;
    bool refused = false;

    variant_forget_failures(&member->variant);
    if (request.kind != REQUEST_GET_ALL) {
        start_job(member, &request, false, now_ms);
    } else if (queue_push(&member->sweeps, &request, &refused, &refusal) == NULL) {
        member_report(member, &request, &refusal, now_ms);
    }
}

static void start_turn(struct member *member, enum turn turn, int64_t now_ms)
{
    member->job_turn = turn;
    if (turn < TURN_FOLLOW_UP && need_of(member, now_ms) == NEED_LINK) {
        start_command(member, now_ms);
    } else if (turn < TURN_FOLLOW_UP || !member->presence.power_sure) {
        start_poll(member, POWER_PROPERTY, now_ms);
    } else {
        start_poll(member,
                   plan_next(&member->plan, pass_for(member, turn), member_is_awake(member)),
                   now_ms);
    }
}

bool member_take_turn(struct member *member, enum turn turn, int64_t now_ms, struct query *query)
{
    if (member->job.stage == STAGE_NONE) {
        start_turn(member, turn, now_ms);
    }
    if (member->job.stage == STAGE_NONE) {
        return false;
    }
    const struct job_view view = member_view(member, now_ms);

    *query = job_query(&member->job, &view);
    member->asked_serial = member->last_serial;
    return true;
}

int64_t member_wake_due(const struct member *member)
{
    const struct profile *profile = member->display->profile;

    if (member->display->wake.host == NULL || !member->presence.silent) {
        return CLOCK_NEVER;
    }
    const bool wanted = member_has_command_job(member)
                            ? job_writes_power(&member->job, profile, true)
                            : member->queue.head != NULL &&
                                  request_sets_power(&member->queue.head->request, profile, true);
    return wanted ? member->wake_at_ms : CLOCK_NEVER;
}

void member_woken(struct member *member, int64_t now_ms)
{
    member->wake_at_ms = now_ms + WAKE_REPEAT_MS;
}

int64_t member_blocked_until(const struct member *member, bool link_down, int64_t now_ms)
{
    const struct presence_track *presence = &member->presence;
    const bool starting =
        presence_is_booting(presence, now_ms) && (presence->silent || !presence->power_sure);

    return link_down || starting || presence->is == PRESENCE_OFFLINE ? CLOCK_NEVER
                                                                     : member->hold_until_ms;
}

int64_t member_time_to_live(const struct member *member, bool link_down)
{
    int64_t first =
        link_down && member_has_command_job(member) ? member->job_expires_at : CLOCK_NEVER;

    for (const struct queued *entry = member->queue.head; entry != NULL; entry = entry->next) {
        first = earlier(first, entry->expires_at);
    }
    return first == CLOCK_NEVER ? CLOCK_NEVER : first - member->waited_ms + 1;
}
