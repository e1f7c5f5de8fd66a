#include "sim/exchange.h"

#include "sim/apply.h"
#include "sim/fault.h"
#include "sim/ranges.h"
#include "sim/reply.h"

#include <inttypes.h>

static const struct sim_setting *setting_of(const struct sim_display *display,
                                            const struct sim_request *request)
{
    return &display->model->settings[request->first_row];
}

static bool is_power(const struct sim_request *request)
{
    return request->row_count > 0 && request->first_row == SIM_POWER;
}

static bool is_power_on(const struct sim_display *display, const struct sim_request *request)
{
    return is_power(request) && request->is_write &&
           request->values[0].number == sim_display_power(display, true).number;
}

static enum sim_standby standby_rule(const struct sim_display *display,
                                     const struct sim_request *request)
{
    if (request->row_count > 0 && !request->is_write && display->traits.reads_in_standby) {
        return SIM_WORKS_IN_STANDBY;
    }
    return request->row_count > 0 ? setting_of(display, request)->standby : SIM_DEAF_IN_STANDBY;
}

static void judge(struct sim_display *display, const struct sim_request *request, bool broadcast)
{
    struct sim_wire *wire = display->wire;
    const uint8_t *frame = request->frame;
    const int id = display->id;

    if (request->problem != NULL) {
        sim_wire_offend(wire, request->offence, frame, request->size, "ID %d: %s", id,
                        request->problem);
    } else if (broadcast && !request->is_write && !display->traits.answers_broadcast) {
        sim_wire_offend(wire, SIM_UNDEFINED, frame, request->size, "ID %d: read by broadcast", id);
    } else if (!broadcast && display->said_off &&
               standby_rule(display, request) != SIM_WORKS_IN_STANDBY &&
               standby_rule(display, request) != SIM_BUSY_IN_STANDBY) {
        sim_wire_offend(wire, SIM_IN_STANDBY, frame, request->size, "ID %d: %s", id,
                        setting_of(display, request)->name);
    }
    if (wire->now_us < display->wait_until_us && !wire->line.waive_waits) {
        sim_wire_offend(wire, SIM_TOO_EARLY, frame, request->size,
                        "ID %d: %" PRId64 " ms of the wait after %s remain", id,
                        (display->wait_until_us - wire->now_us + SIM_US_PER_MS - 1) / SIM_US_PER_MS,
                        display->wait_cause);
    }
}

static bool hears(struct sim_display *display, const struct sim_request *request)
{
    if (display->traits.dead || display->power_cut ||
        display->wire->now_us < display->deaf_until_us) {
        return false;
    }
    if (!sim_display_is_on(display) && !is_power_on(display, request)) {
        const bool wakes = is_power(request) && request->is_write && display->traits.off_wakes;

        if (!wakes && (display->traits.silent_in_standby ||
                       (standby_rule(display, request) == SIM_DEAF_IN_STANDBY &&
                        !display->model->refuses_in_standby))) {
            return false;
        }
    }
    return sim_fault_strikes(display, SIM_LOSE_REQUEST, request) == NULL;
}

static bool is_locked(const struct sim_display *display, const struct sim_setting *setting)
{
    const struct sim_condition *only = &setting->only_while;
    const struct sim_condition *never = &setting->not_while;

    return (only->name != NULL && !sim_display_holds(display, only->name, only->value)) ||
           (never->name != NULL && sim_display_holds(display, never->name, never->value));
}

/* Refuses a sound request that this unit cannot serve, or not now. That is no offence. */
static void admit(const struct sim_display *display, struct sim_request *request)
{
    const struct sim_setting *setting = setting_of(display, request);
    const bool in_standby = !sim_display_is_on(display);

    if (sim_display_lacks(display, request->first_row) ||
        (in_standby && standby_rule(display, request) == SIM_DEAF_IN_STANDBY)) {
        request->status = SIM_LACKING;
    } else if (in_standby && standby_rule(display, request) == SIM_BUSY_IN_STANDBY) {
        request->status = SIM_BUSY;
    } else if (display->traits.mode_locks && is_locked(display, setting)) {
        request->status = SIM_REFUSED;
    } else if (display->model->admit != NULL) {
        display->model->admit(display, request);
    }
}

static void begin_wait(struct sim_display *display, const struct sim_setting *setting)
{
    if (setting->wait_ms > 0) {
        display->wait_until_us = display->wire->now_us + setting->wait_ms * SIM_US_PER_MS;
        display->wait_cause = setting->name;
    }
}

/* Sets the status, if a fault says so. */
static void carry_out(struct sim_display *display, struct sim_request *request)
{
    if (sim_fault_strikes(display, SIM_PARSE_ERROR, request) != NULL) {
        request->status = SIM_NOT_PARSED;
        return;
    }
    const struct sim_active_fault *refusal = sim_fault_strikes(display, SIM_REFUSE, request);
    if (refusal != NULL) {
        request->status = SIM_REFUSED;
        request->refusal_code = refusal->amount;
        return;
    }
    if (!request->is_write) {
        for (int i = 0; i < request->row_count; i++) {
            display->states[request->first_row + i].reads++;
        }
        return;
    }
    if (setting_of(display, request)->slow && sim_is_change(display, request)) {
        request->work_ms = display->traits.work_ms;
    }
    begin_wait(display, setting_of(display, request));
    sim_apply(display, request);
}

void sim_exchange(struct sim_display *display, const uint8_t *frame, size_t size, bool broadcast)
{
    struct sim_request request = {.frame = frame, .size = size};
    const unsigned long faults_before = display->faults_struck;
    const bool line_was_clear = sim_outbox_is_clear(&display->wire->outbox);
    const bool answers = !broadcast || display->traits.answers_broadcast;
    const int id = display->id; /* a new monitor ID holds only after the reply */

    display->requests++;
    display->model->framing->parse(display, &request);
    if (request.status == SIM_DONE && request.is_write) {
        sim_check_ranges(display, &request);
    }
    judge(display, &request, broadcast);
    if (is_power_on(display, &request)) {
        /* The controller may hope that it is on, even if this gets lost. */
        display->said_off = display->read_off = false;
    }
    if (!hears(display, &request) || (!answers && !request.is_write)) {
        return;
    }
    if (request.status == SIM_DONE) {
        admit(display, &request);
    }
    if (request.status == SIM_DONE) {
        carry_out(display, &request);
    }
    if (!answers || (request.status == SIM_LACKING && display->traits.ignores_lacking)) {
        return;
    }
    const bool replied = sim_reply(display, &request, id);
    if (is_power(&request)) {
        const bool clearly = replied && line_was_clear && display->faults_struck == faults_before;

        if (clearly && display->read_off && sim_display_is_on(display) &&
            display->model->waits_after_any_on) {
            begin_wait(display, setting_of(display, &request));
        }
        display->said_off = clearly && !sim_display_is_on(display);
        display->read_off = display->said_off && !request.is_write;
    }
}
