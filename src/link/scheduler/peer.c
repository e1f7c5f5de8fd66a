#include "link/scheduler/peer.h"

#include "base/memory.h"
#include "link/scheduler/results.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    NOTE_SIZE = 200
};

void peer_init(struct peer *peer, const struct display_settings *display,
               const struct scheduler_listener *listener, size_t index, int64_t start_ms)
{
    struct value *values = memory_new(display->profile->property_count, sizeof(*values));

    *peer = (struct peer){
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

void peer_free(struct peer *peer)
{
    empty(&peer->queue);
    empty(&peer->sweeps);
    keeper_free(&peer->keeper);
    free(peer->state.values);
}

void peer_note(const struct peer *peer, enum log_level level, const char *format, ...)
{
    char text[NOTE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);
    peer->listener->note(peer->listener->context, peer->index, level, text);
}

bool peer_is_awake(const struct peer *peer)
{
    return !values_show_standby(peer->display->profile, peer->state.values);
}

bool peer_has_command_job(const struct peer *peer)
{
    return peer->job.stage != STAGE_NONE && !peer->job.is_poll;
}

struct job_view peer_view(const struct peer *peer, int64_t now_ms)
{
    return (struct job_view){
        .display = peer->display,
        .values = peer->state.values,
        .variant = &peer->variant,
        .offline = peer->presence.is == PRESENCE_OFFLINE,
        .booting = presence_is_booting(&peer->presence, now_ms),
        .expired = peer->waited_ms > peer->job_expires_at,
        .now_ms = now_ms,
    };
}

void peer_store(struct peer *peer, size_t property, const struct value *value)
{
    struct value *stored = &peer->state.values[property];
    struct value next = *value;

    if (!next.has_maximum) {
        next.has_maximum = stored->has_maximum;
        next.maximum = stored->maximum;
    }
    peer->changed |= !value_equal(&peer->display->profile->properties[property], stored, &next) ||
                     stored->has_maximum != next.has_maximum || stored->maximum != next.maximum;
    *stored = next;
}

void peer_report(struct peer *peer, const struct request *request, struct result *result,
                 int64_t now_ms)
{
    const bool changed = peer->changed || peer->state.presence != peer->presence.is;

    if (request != NULL) {
        result->elapsed_ms = now_ms - request->arrived_ms;
    }
    peer->state.presence = peer->presence.is;
    peer->changed = false;
    peer->listener->report(peer->listener->context, peer->index, &peer->state, changed, result);
}

void peer_submit(struct peer *peer, const struct request *request, int64_t now_ms)
{
    struct result result;
    bool displaced = false;
    struct queued *entry = queue_push(&peer->queue, request, &displaced, &result);

    if (entry != NULL) {
        entry->serial = ++peer->last_serial;
        entry->expires_at = peer->waited_ms + peer->display->command_ttl_ms;
    }
    if (displaced) {
        peer_report(peer, NULL, &result, now_ms);
    }
}

void peer_refuse(struct peer *peer, struct queue *queue, struct queued *entry, enum reason reason,
                 int64_t now_ms)
{
    const struct request request = queue_take(queue, entry);
    struct result result = result_unavailable(&request, reason);

    peer_report(peer, &request, &result, now_ms);
}

void peer_abandon_job(struct peer *peer, enum reason reason, int64_t now_ms)
{
    if (peer_has_command_job(peer)) {
        struct result result = job_abandon(&peer->job, peer->display->profile, reason);
        peer_end_job(peer, &result, now_ms);
    }
    peer->job.stage = STAGE_NONE;
}

void peer_stop(struct peer *peer, int64_t now_ms)
{
    peer_abandon_job(peer, REASON_STOPPING, now_ms);
    while (peer->sweeps.head != NULL) {
        peer_refuse(peer, &peer->sweeps, peer->sweeps.head, REASON_STOPPING, now_ms);
    }
    while (peer->queue.head != NULL) {
        peer_refuse(peer, &peer->queue, peer->queue.head, REASON_STOPPING, now_ms);
    }
}

void peer_link_opened(struct peer *peer, bool was_down, int64_t now_ms)
{
    if (peer->display->broadcast) {
        presence_answered(&peer->presence);
        peer_report(peer, NULL, NULL, now_ms);
    } else if (was_down) {
        backoff_reset(&peer->presence.probes);
        presence_doubt(&peer->presence, now_ms);
        peer->checked_serial = 0;
    }
}

void peer_missed(struct peer *peer, uint64_t serial, int64_t now_ms)
{
    /* Silence during a start-up proves nothing, so those commands still get a probe after it. */
    peer->checked_serial = presence_is_booting(&peer->presence, now_ms) ? 0 : serial;
    presence_unreachable(&peer->presence, now_ms);
}

void peer_link_down(struct peer *peer, int64_t now_ms)
{
    const bool booting = presence_is_booting(&peer->presence, now_ms);

    peer_missed(peer, peer->last_serial, now_ms);

    /* Power ON waits for the link, and so does whatever follows it. */
    if (peer->job.is_poll ||
        !(booting || job_writes_power(&peer->job, peer->display->profile, true))) {
        peer_abandon_job(peer, REASON_OFFLINE, now_ms);
    }
    peer_report(peer, NULL, NULL, now_ms);
}
