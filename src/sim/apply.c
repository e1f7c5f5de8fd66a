#include "sim/apply.h"

#include "base/memory.h"
#include "sim/fault.h"
#include "sim/history.h"
#include "sim/write.h"

#include <string.h>

static int step_of(const struct sim_setting *setting)
{
    return setting->step == 0 ? 1 : setting->step;
}

/* A record carries its other fields back, and those are left as they are. */
static bool is_new(const struct sim_display *display, int row, const struct sim_value *value)
{
    return !sim_row(display, row)->is_selector &&
           !sim_value_equal(&display->states[row].value, value);
}

/* In wire units, and a number that the row can hold. */
static int bent_number(const struct sim_display *display, const struct sim_active_fault *fault,
                       int row, int number)
{
    const struct sim_setting *setting = sim_row(display, row);
    const int max = display->states[row].max;
    const int step = step_of(setting);
    int bent = fault->amount != 0 ? fault->amount : (setting->min + max) / 2;

    if (fault->kind == SIM_ROUND) {
        bent = (number + (number < 0 ? -bent : bent) / 2) / bent * bent;
    } else if (number <= bent) {
        return number;
    }
    bent = bent > max ? max : bent < setting->min ? setting->min : bent;
    return bent - (bent - setting->min) % step;
}

static bool bends_number(const struct sim_display *display, const struct sim_active_fault *fault,
                         int row, const struct sim_value *value)
{
    const struct sim_setting *setting = sim_row(display, row);

    return setting->type == SIM_NUMBER && setting->effect != SIM_MOVES_ID &&
           is_new(display, row, value) &&
           bent_number(display, fault, row, value->number) != value->number;
}

static bool substitutes(const struct sim_display *display, const struct sim_active_fault *fault,
                        int row, const struct sim_value *value)
{
    return is_new(display, row, value) && !sim_value_equal(&fault->value, value);
}

static void bend(struct sim_display *display, struct sim_request *request, int row)
{
    struct sim_value *value = &request->values[row - request->first_row];
    const struct sim_active_fault *fault = NULL;

    if ((fault = sim_fault_strikes_row(display, SIM_ROUND, request, row, bends_number)) != NULL) {
        value->number = bent_number(display, fault, row, value->number);
    }
    if ((fault = sim_fault_strikes_row(display, SIM_CLAMP, request, row, bends_number)) != NULL) {
        value->number = bent_number(display, fault, row, value->number);
    }
    fault = sim_fault_strikes_row(display, SIM_SUBSTITUTE, request, row, substitutes);
    if (fault != NULL) {
        *value = fault->value;
    }
}

/* Of a number or a choice. After the last comes the first. */
static struct sim_value next_value(const struct sim_display *display, int row)
{
    const struct sim_setting *setting = sim_row(display, row);
    const struct sim_state *state = &display->states[row];

    if (setting->type == SIM_NUMBER) {
        const int next = state->value.number + step_of(setting);

        return (struct sim_value){.number = next > state->max ? setting->min : next};
    }
    const struct sim_option *now = sim_option_by_code(setting, state->value.number);
    for (const struct sim_option *next = now; now != NULL && next->name != NULL; next++) {
        if (!next->reported_only && strcmp(next->name, now->name) != 0) {
            return (struct sim_value){.number = next->code};
        }
    }
    return (struct sim_value){.number = setting->options->code};
}

static void disturb(struct sim_display *display, const struct sim_request *request)
{
    const struct sim_active_fault *fault = sim_fault_strikes(display, SIM_DISTURB, request);

    if (fault != NULL) {
        const struct sim_value value =
            fault->has_value ? fault->value : next_value(display, fault->other_row);

        sim_display_store(display, fault->other_row, &value);
    }
}

static void write_rows(struct sim_display *display, const struct sim_request *request)
{
    const bool in_standby = !sim_display_is_on(display);

    if (in_standby && sim_row(display, request->first_row)->standby == SIM_ONLY_WAKES) {
        sim_display_switch(display, true);
    } else if (in_standby && request->first_row == SIM_POWER && display->traits.off_wakes) {
        const struct sim_value on = sim_display_power(display, true);

        sim_display_write(display, SIM_POWER, &on);
    } else {
        for (int i = 0; i < request->row_count; i++) {
            sim_display_write(display, request->first_row + i, &request->values[i]);
        }
    }
    disturb(display, request);
    sim_notice_write(display, request);
}

/* Those that are due, and those that a newer write of this row must not overtake. */
static void write_late_ones(struct sim_display *display, int row)
{
    size_t kept = 0;

    for (size_t i = 0; i < display->late_write_count; i++) {
        const struct sim_late_write late = display->late_writes[i];

        if (late.due_us <= display->wire->now_us || late.request.first_row == row) {
            write_rows(display, &late.request);
        } else {
            display->late_writes[kept++] = late;
        }
    }
    display->late_write_count = kept;
}

void sim_apply(struct sim_display *display, const struct sim_request *request)
{
    struct sim_request bent = *request;

    if (sim_fault_strikes(display, SIM_IGNORE_WRITE, request) != NULL) {
        return;
    }
    write_late_ones(display, request->first_row);
    for (int i = 0; i < request->row_count; i++) {
        bend(display, &bent, request->first_row + i);
    }
    const struct sim_active_fault *late = sim_row(display, request->first_row)->is_selector
                                              ? NULL
                                              : sim_fault_strikes(display, SIM_APPLY_LATE, request);
    if (late == NULL) {
        write_rows(display, &bent);
        return;
    }
    bent.frame = NULL;
    display->late_writes = memory_resize(display->late_writes, display->late_write_count + 1,
                                         sizeof *display->late_writes);
    display->late_writes[display->late_write_count++] = (struct sim_late_write){
        .due_us = display->wire->now_us + late->amount * SIM_US_PER_MS, .request = bent};
}

int64_t sim_next_late_write_us(const struct sim_display *display)
{
    int64_t next_us = SIM_NEVER;

    for (size_t i = 0; i < display->late_write_count; i++) {
        if (display->late_writes[i].due_us < next_us) {
            next_us = display->late_writes[i].due_us;
        }
    }
    return next_us;
}

void sim_apply_due_writes(struct sim_display *display)
{
    write_late_ones(display, SIM_NO_ROW);
}
