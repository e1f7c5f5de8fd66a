#include "link/device/device.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    NOTE_SIZE = 200
};

void device_init(struct device *device, const struct display_settings *display,
                 const struct scheduler_listener *listener, size_t index, int64_t start_ms)
{
    struct value *values = memory_new(display->profile->property_count, sizeof(*values));

    *device = (struct device){
        .display = display,
        .listener = listener,
        .index = index,
        .state.values = values,
        .presence = presence_new(display->name, start_ms),
        .polls = polls_new(display, values),
        .kept = kept_new(display),
    };
}

static void empty(struct queue *queue)
{
    while (queue->head != NULL) {
        queue_take(queue, queue->head);
    }
}

void device_free(struct device *device)
{
    empty(&device->queue);
    empty(&device->sweeps);
    kept_free(&device->kept);
    free(device->state.values);
}

void device_note(const struct device *device, enum log_level level, const char *format, ...)
{
    char text[NOTE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);
    device->listener->note(device->listener->context, device->index, level, text);
}

bool device_is_awake(const struct device *device)
{
    return !values_show_standby(device->display->profile, device->state.values);
}

bool device_has_command_job(const struct device *device)
{
    return device->job.stage != STAGE_NONE && !device->job.is_poll;
}

struct job_view device_view(const struct device *device, int64_t now_ms)
{
    return (struct job_view){
        .display = device->display,
        .values = device->state.values,
        .variant = &device->variant,
        .offline = device->presence.is == PRESENCE_OFFLINE,
        .booting = presence_is_booting(&device->presence, now_ms),
        .expired = device->waited_ms > device->job_expires_at,
        .now_ms = now_ms,
    };
}

void device_store(struct device *device, size_t property, const struct value *value)
{
    struct value *stored = &device->state.values[property];
    struct value next = *value;

    if (!next.has_maximum) {
        next.has_maximum = stored->has_maximum;
        next.maximum = stored->maximum;
    }
    device->changed |=
        !value_equal(&device->display->profile->properties[property], stored, &next) ||
        stored->has_maximum != next.has_maximum || stored->maximum != next.maximum;
    *stored = next;
}

void device_report(struct device *device, const struct request *request, struct result *result,
                   int64_t now_ms)
{
    const bool changed = device->changed || device->state.presence != device->presence.is;

    if (request != NULL) {
        result->elapsed_ms = now_ms - request->arrived_ms;
    }
    device->state.presence = device->presence.is;
    device->changed = false;
    device->listener->report(device->listener->context, device->index, &device->state, changed,
                             result);
}

void device_submit(struct device *device, const struct request *request, int64_t now_ms)
{
    struct result result;
    bool displaced = false;
    struct queued *entry = queue_push(&device->queue, request, &displaced, &result);

    if (entry != NULL) {
        entry->serial = ++device->last_serial;
        entry->expires_at = device->waited_ms + device->display->command_ttl_ms;
    }
    if (displaced) {
        device_report(device, NULL, &result, now_ms);
    }
}

void device_refuse(struct device *device, struct queue *queue, struct queued *entry,
                   enum reason reason, int64_t now_ms)
{
    const struct request request = queue_take(queue, entry);
    struct result result = result_unavailable(&request, reason);

    device_report(device, &request, &result, now_ms);
}

void device_abandon_job(struct device *device, enum reason reason, int64_t now_ms)
{
    if (device_has_command_job(device)) {
        struct result result = job_abandon(&device->job, device->display->profile, reason);
        device_end_job(device, &result, now_ms);
    }
    device->job.stage = STAGE_NONE;
}

void device_stop(struct device *device, int64_t now_ms)
{
    device_abandon_job(device, REASON_STOPPING, now_ms);
    while (device->sweeps.head != NULL) {
        device_refuse(device, &device->sweeps, device->sweeps.head, REASON_STOPPING, now_ms);
    }
    while (device->queue.head != NULL) {
        device_refuse(device, &device->queue, device->queue.head, REASON_STOPPING, now_ms);
    }
}

void device_link_opened(struct device *device, bool was_down, int64_t now_ms)
{
    if (device->display->broadcast) {
        presence_answered(&device->presence);
        device_report(device, NULL, NULL, now_ms);
    } else if (was_down) {
        backoff_reset(&device->presence.probes);
        presence_doubt(&device->presence, now_ms);
        device->checked_serial = 0;
    }
}

void device_missed(struct device *device, uint64_t serial, int64_t now_ms)
{
    /* Silence during a start-up proves nothing, so those commands still get a probe after it. */
    device->checked_serial = presence_is_booting(&device->presence, now_ms) ? 0 : serial;
    presence_unreachable(&device->presence, now_ms);
}

void device_link_down(struct device *device, int64_t now_ms)
{
    const bool booting = presence_is_booting(&device->presence, now_ms);

    device_missed(device, device->last_serial, now_ms);

    /* Power ON waits for the link, and so does whatever follows it. */
    if (device->job.is_poll ||
        !(booting || job_writes_power(&device->job, device->display->profile, true))) {
        device_abandon_job(device, REASON_OFFLINE, now_ms);
    }
    device_report(device, NULL, NULL, now_ms);
}
