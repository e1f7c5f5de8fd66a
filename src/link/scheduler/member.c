#include "link/scheduler/member.h"

#include "base/memory.h"
#include "link/scheduler/results.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    NOTE_SIZE = 200
};

void member_init(struct member *member, const struct display_settings *display,
                 const struct scheduler_listener *listener, size_t index, int64_t start_ms)
{
    struct value *values = memory_new(display->profile->property_count, sizeof(*values));

    *member = (struct member){
        .display = display,
        .listener = listener,
        .index = index,
        .state.values = values,
        .presence = presence_new(display->name, start_ms),
        .plan = plan_new(display, values),
        .keeper = keeper_new(display),
    };
}

static void empty(struct queue *queue)
{
    while (queue->head != NULL) {
        queue_take(queue, queue->head);
    }
}

void member_free(struct member *member)
{
    empty(&member->queue);
    empty(&member->sweeps);
    keeper_free(&member->keeper);
    free(member->state.values);
}

void member_note(const struct member *member, enum log_level level, const char *format, ...)
{
    char text[NOTE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);
    member->listener->note(member->listener->context, member->index, level, text);
}

bool member_is_awake(const struct member *member)
{
    const struct value *power = &member->state.values[POWER_PROPERTY];

    /* One that answers but will not tell is taken to be on. */
    return !power->known ||
           value_is_on(&member->display->profile->properties[POWER_PROPERTY], power);
}

bool member_has_command_job(const struct member *member)
{
    return member->job.stage != STAGE_NONE && !member->job.is_poll;
}

struct job_view member_view(const struct member *member, int64_t now_ms)
{
    return (struct job_view){
        .display = member->display,
        .values = member->state.values,
        .variant = &member->variant,
        .offline = member->presence.is == PRESENCE_OFFLINE,
        .booting = presence_is_booting(&member->presence, now_ms),
        .expired = member->waited_ms > member->job_expires_at,
        .now_ms = now_ms,
    };
}

void member_store(struct member *member, size_t property, const struct value *value)
{
    struct value *stored = &member->state.values[property];
    struct value next = *value;

    if (!next.has_maximum) {
        next.has_maximum = stored->has_maximum;
        next.maximum = stored->maximum;
    }
    member->changed |=
        !value_equal(&member->display->profile->properties[property], stored, &next) ||
        stored->has_maximum != next.has_maximum || stored->maximum != next.maximum;
    *stored = next;
}

void member_report(struct member *member, const struct request *request, struct result *result,
                   int64_t now_ms)
{
    const bool changed = member->changed || member->state.presence != member->presence.is;

    if (request != NULL) {
        result->elapsed_ms = now_ms - request->arrived_ms;
    }
    member->state.presence = member->presence.is;
    member->changed = false;
    member->listener->report(member->listener->context, member->index, &member->state, changed,
                             result);
}

void member_submit(struct member *member, const struct request *request, int64_t now_ms)
{
    struct result result;
    bool displaced = false;
    struct queued *entry = queue_push(&member->queue, request, &displaced, &result);

    if (entry != NULL) {
        entry->serial = ++member->last_serial;
        entry->expires_at = member->waited_ms + member->display->command_ttl_ms;
    }
    if (displaced) {
        member_report(member, NULL, &result, now_ms);
    }
}

void member_refuse(struct member *member, struct queue *queue, struct queued *entry,
                   enum reason reason, int64_t now_ms)
{
    const struct request request = queue_take(queue, entry);
    struct result result = result_unavailable(&request, reason);

    member_report(member, &request, &result, now_ms);
}

void member_abandon_job(struct member *member, enum reason reason, int64_t now_ms)
{
    if (member_has_command_job(member)) {
        struct result result = job_abandon(&member->job, reason);
        member_end_job(member, &result, now_ms);
    }
    member->job.stage = STAGE_NONE;
}

void member_stop(struct member *member, int64_t now_ms)
{
    member_abandon_job(member, REASON_STOPPING, now_ms);
    while (member->sweeps.head != NULL) {
        member_refuse(member, &member->sweeps, member->sweeps.head, REASON_STOPPING, now_ms);
    }
    while (member->queue.head != NULL) {
        member_refuse(member, &member->queue, member->queue.head, REASON_STOPPING, now_ms);
    }
}

void member_link_opened(struct member *member, bool was_down, int64_t now_ms)
{
    if (member->display->broadcast) {
        presence_answered(&member->presence);
        member_report(member, NULL, NULL, now_ms);
    } else if (was_down) {
        backoff_reset(&member->presence.probes);
        presence_doubt(&member->presence, now_ms);
        member->checked_serial = 0;
    }
}

void member_link_down(struct member *member, int64_t now_ms)
{
    const bool booting = presence_is_booting(&member->presence, now_ms);

    presence_unreachable(&member->presence, now_ms);
    member->checked_serial = member->last_serial;

    /* Power ON waits for the link, and so does whatever follows it. */
    if (member->job.is_poll ||
        !(booting || job_writes_power(&member->job, member->display->profile, true))) {
        member_abandon_job(member, REASON_OFFLINE, now_ms);
    }
    member_report(member, NULL, NULL, now_ms);
}
