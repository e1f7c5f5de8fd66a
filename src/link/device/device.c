#include "link/device/inside.h"

#include "base/clock.h"
#include "base/memory.h"

#include <stdlib.h>

struct device *device_new(const struct display_settings *display,
                          const struct scheduler_listener *listener,
                          const struct observation *observation, size_t index, int64_t start_ms)
{
    struct device *device = memory_new(1, sizeof(*device));
    struct value_store *values = value_store_new(display->profile);

    device->display = display;
    device->profile = display->profile;
    device->observation = observation;
    device->power = power_new(display, values, start_ms);
    device->reporter =
        (struct reporter){display, &device->power, listener, index, .state.store = values};
    device->backlog.reporter = &device->reporter;
    device->polls = polls_new(display, values);
    device->kept = kept_new(display);
    device->input_reader = input_reader_new(display);
    device->other_id = NO_ID;
    return device;
}

void device_free(struct device *device)
{
    queue_free(&device->backlog.commands);
    queue_free(&device->backlog.joined);
    queue_free(&device->backlog.get_alls);
    input_reader_free(device->input_reader);
    kept_free(&device->kept);
    alias_free(device->aliases);
    attribution_free(device->reporter.state.attributions);
    value_store_free(device->reporter.state.store);
    free(device);
}

void device_inherit(struct device *device, const struct device *predecessor)
{
    const bool broadcast = device->display->broadcast || predecessor->display->broadcast;
    const bool same = !broadcast && device->display->id == predecessor->display->id;

    if (same || broadcast) {
        device_hold(device, later(predecessor->hold_until_ms, predecessor->unsure_until_ms));
    }
    if (same) {
        power_inherit(&device->power, &predecessor->power);
        kept_inherit(&device->kept, &predecessor->kept);
        alias_inherit(&device->aliases, device->profile, predecessor->aliases);
        attribution_inherit(&device->reporter.state.attributions, device->profile,
                            predecessor->reporter.state.attributions, predecessor->profile);
    }
}

void device_submit(struct device *device, const struct request *request, int64_t now_ms)
{
    backlog_add(&device->backlog, request, now_ms);
}

void device_follow_hours(struct device *device, enum hours_phase phase)
{
    kept_follow_hours(&device->kept, phase);
}

void device_stop(struct device *device, int64_t now_ms)
{
    conclusion_abandon_job(device, REASON_STOPPING, now_ms);
    backlog_refuse_all(&device->backlog, REASON_STOPPING, now_ms);
}

void device_link_opened(struct device *device, bool was_down, int64_t now_ms)
{
    power_link_opened(&device->power, was_down, now_ms);
    if (device->display->broadcast) {
        reporter_send(&device->reporter, NULL, NULL, now_ms);
    }
}

bool device_link_down(struct device *device, int64_t now_ms)
{
    const bool starting = power_expects_silence(&device->power, now_ms);

    device->denied = device->is_asked = false;
    power_asked(&device->power, device->backlog.last_serial);
    power_unreachable(&device->power, now_ms);

    /* Power ON waits for the link, and so does whatever follows it. */
    const bool waits = job_only_verifies(&device->job)
                           ? now_ms < job_patience_ms(&device->job)
                           : starting || job_writes_power(&device->job, true);
    if (!job_is_command(&device->job) || !waits) {
        conclusion_abandon_job(device, REASON_OFFLINE, now_ms);
        writing_accept_silent_off(device);
    }
    reporter_send(&device->reporter, NULL, NULL, now_ms);
    device_review_commands(device, true, now_ms);
    return job_is_command(&device->job) || device->backlog.commands.head != NULL ||
           power_expects_silence(&device->power, now_ms);
}

void device_deny(struct device *device, const char *cause, int64_t now_ms)
{
    if (!device->denied) {
        reporter_note(&device->reporter, LOG_LEVEL_WARNING, "offline: %s", cause);
    }
    device->denied = device->noted_offline = true;
    power_end_start(&device->power);
    power_unreachable(&device->power, now_ms);
    conclusion_abandon_job(device, REASON_UNAUTHORIZED, now_ms);
    reporter_send(&device->reporter, NULL, NULL, now_ms);
}

void device_retract(struct device *device)
{
    device->is_asked = false;
    job_retract(&device->job);
}

void device_handle_broadcast(struct device *device, const struct device *sender, bool sent,
                             int64_t now_ms)
{
    /* What a poll has found so far may no longer hold, and no read can tell of our own write. */
    if (!job_is_command(&device->job) || device->job.stage == STAGE_VERIFY) {
        conclusion_abandon_job(device, REASON_NONE, now_ms);
    }
    device->verified = NULL;
    writing_handle_broadcast(device, sender, sent, now_ms);
}

static int64_t write_asked_ms(const struct device *device)
{
    const struct job *job = &device->job;
    const struct queued *first = device->backlog.commands.head;
    const struct request *next = first != NULL ? &first->request : NULL;

    if (job_is_command(job)) {
        next = job->may_have_applied ? NULL : &job->request;
    }
    return next != NULL && next->kind == REQUEST_SET && !device->power.silent &&
                   !device->display->broadcast
               ? next->arrived_ms
               : CLOCK_NEVER;
}

struct device_status device_status(const struct device *device, int64_t now_ms)
{
    const enum stage stage = device->job.stage;

    return (struct device_status){
        .has_job = stage != STAGE_NONE,
        .has_command_job = job_is_command(&device->job),
        .is_mid_write = (stage == STAGE_WRITE || stage == STAGE_VERIFY) &&
                        !device->display->broadcast && !device->power.silent,
        .verifies_since_ms = stage == STAGE_VERIFY ? device->job.written_ms : CLOCK_NEVER,
        .write_asked_ms = write_asked_ms(device),
        .starting = power_is_starting(&device->power, now_ms),
        .expects_no_answer = job_is_owed_on(&device->job) && power_is_offline(&device->power),
        .held_until_ms = later(device->hold_until_ms, device->unsure_until_ms),
    };
}

bool device_may_still_answer(const struct device *device, unsigned silences)
{
    const bool long_silent = device->power.silent && silences > device->display->retries + 1U;

    return !device->display->broadcast && !power_is_offline(&device->power) && !long_silent;
}
