#include "link/device/next/backlog.h"

#include "base/clock.h"
#include "base/text.h"

void backlog_add(struct backlog *backlog, const struct request *request, int64_t now_ms)
{
    struct result result;
    bool displaced = false;
    struct queued *entry = queue_push(&backlog->commands, request, &displaced, &result);

    if (entry != NULL) {
        entry->serial = ++backlog->last_serial;
        entry->expires_at = backlog->waited_ms + backlog->reporter->display->command_ttl_ms;
    }
    if (displaced) {
        reporter_send(backlog->reporter, NULL, &result, now_ms);
    }
}

static bool is_step(const struct request *request)
{
    return request->kind == REQUEST_SET &&
           (request->intent.kind == INTENT_UP || request->intent.kind == INTENT_DOWN);
}

struct request backlog_take_first(struct backlog *backlog)
{
    struct queue *commands = &backlog->commands;
    const struct request first = queue_take(commands, commands->head);

    while (is_step(&first) && commands->head != NULL && is_step(&commands->head->request) &&
           commands->head->request.property == first.property) {
        queue_move_first(commands, &backlog->joined);
    }
    return first;
}

void backlog_end_joined(struct backlog *backlog, struct result *result, int64_t now_ms)
{
    while (backlog->joined.head != NULL) {
        const struct request request = queue_take(&backlog->joined, backlog->joined.head);

        result->id = request.id;
        result->origin = request.origin;
        text_copy(result->group, sizeof(result->group), request.group);
        reporter_send(backlog->reporter, &request, result, now_ms);
    }
}

void backlog_withdraw_keep(struct backlog *backlog, const struct property *property)
{
    for (struct queued *entry = backlog->commands.head; entry != NULL; entry = entry->next) {
        if (entry->request.origin == ORIGIN_KEEP && entry->request.property == property) {
            queue_take(&backlog->commands, entry);
            return;
        }
    }
}

static void refuse(struct backlog *backlog, struct queue *queue, struct queued *entry,
                   enum reason reason, int64_t now_ms)
{
    const struct request request = queue_take(queue, entry);
    struct result result = result_unavailable(&request, reason);

    reporter_send(backlog->reporter, &request, &result, now_ms);
}

void backlog_refuse_first(struct backlog *backlog, enum reason reason, int64_t now_ms)
{
    refuse(backlog, &backlog->commands, backlog->commands.head, reason, now_ms);
}

void backlog_refuse_all(struct backlog *backlog, enum reason reason, int64_t now_ms)
{
    backlog->get_alls_served = 0;
    while (backlog->get_alls.head != NULL) {
        refuse(backlog, &backlog->get_alls, backlog->get_alls.head, reason, now_ms);
    }
    while (backlog->commands.head != NULL) {
        backlog_refuse_first(backlog, reason, now_ms);
    }
}

void backlog_refuse_people(struct backlog *backlog, enum reason reason, int64_t now_ms)
{
    for (struct queued *entry = backlog->commands.head, *next = NULL; entry != NULL; entry = next) {
        next = entry->next;
        if (entry->request.origin != ORIGIN_COMMAND && entry->request.kind != REQUEST_GET) {
            continue;
        }
        if (request_sets_power(&entry->request, backlog->reporter->display->profile, true)) {
            return;
        }
        refuse(backlog, &backlog->commands, entry, reason, now_ms);
    }
}

void backlog_expire(struct backlog *backlog, int64_t now_ms)
{
    for (struct queued *entry = backlog->commands.head, *next = NULL; entry != NULL; entry = next) {
        next = entry->next;
        if (backlog->waited_ms > entry->expires_at) {
            refuse(backlog, &backlog->commands, entry, REASON_EXPIRED, now_ms);
        }
    }
}

int64_t backlog_not_before(const struct backlog *backlog)
{
    return backlog->commands.head != NULL ? backlog->commands.head->request.not_before_ms : 0;
}

int64_t backlog_first_expiry(const struct backlog *backlog)
{
    int64_t first = CLOCK_NEVER;

    for (const struct queued *entry = backlog->commands.head; entry != NULL; entry = entry->next) {
        first = earlier(first, entry->expires_at);
    }
    return first;
}

void backlog_add_get_all(struct backlog *backlog, const struct request *request, int64_t now_ms)
{
    struct result refusal;
    bool refused = false;

    if (queue_push(&backlog->get_alls, request, &refused, &refusal) == NULL) {
        reporter_send(backlog->reporter, request, &refusal, now_ms);
    }
}

static void end_get_all(struct backlog *backlog, const struct polls *polls, bool offline,
                        int64_t now_ms)
{
    for (; backlog->get_alls_served > 0; backlog->get_alls_served--) {
        const struct request request = queue_take(&backlog->get_alls, backlog->get_alls.head);
        struct result result = polls->get_all_has_gap ? result_timeout(&request, false)
                                                      : result_of(&request, STATUS_ACK);

        if (offline) {
            result = result_unavailable(&request, REASON_OFFLINE);
        }
        result.attempts = 1;
        result.verified = result.status == STATUS_ACK;
        result.profile = polls->display->profile;
        result.unread = polls->get_all_unread;
        reporter_send(backlog->reporter, &request, &result, now_ms);
    }
}

void backlog_serve_get_alls(struct backlog *backlog, struct polls *polls, const struct power *power,
                            int64_t now_ms)
{
    while (backlog->get_alls.head != NULL) {
        if (backlog->get_alls_served == 0) {
            backlog->get_alls_served = backlog->get_alls.count;
            polls_begin_get_all(polls);
        }
        const bool all_read =
            power_is_known(power) && polls_due(polls, PASS_GET_ALL) == CLOCK_NEVER;
        if (!all_read && !power_is_offline(power)) {
            return;
        }
        polls_end_get_all(polls);
        end_get_all(backlog, polls, power_is_offline(power), now_ms);
    }
}
