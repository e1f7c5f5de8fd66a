#include "sim/fault.h"

#include "base/memory.h"

#include <stdlib.h>

static const int default_amounts[SIM_FAULT_KINDS] = {
    [SIM_APPLY_LATE] = 500, [SIM_ROUND] = 5, [SIM_LATE_REPLY] = 1000,
    [SIM_TRICKLE] = 1,      [SIM_NOISE] = 4,
};

static bool take_other_and_value(const struct sim_display *display, const struct sim_fault *fault,
                                 struct sim_active_fault *active)
{
    active->other_row = fault->other == NULL ? SIM_NO_ROW : sim_display_find(display, fault->other);
    active->has_value = fault->value != NULL;

    const int row = fault->kind == SIM_DISTURB ? active->other_row : active->row;
    if (active->has_value) {
        return row != SIM_NO_ROW &&
               sim_value_parse(sim_row(display, row), fault->value, &active->value);
    }
    if (fault->kind == SIM_DISTURB) {
        return row != SIM_NO_ROW && (sim_row(display, row)->type == SIM_NUMBER ||
                                     sim_row(display, row)->type == SIM_CHOICE);
    }
    return fault->kind != SIM_SUBSTITUTE;
}

bool sim_add_fault(struct sim_display *display, struct sim_fault fault)
{
    if (fault.kind >= SIM_FAULT_KINDS || fault.amount < 0) {
        return false;
    }
    struct sim_active_fault active = {
        .kind = fault.kind,
        .times = fault.times == 0 ? -1 : fault.times,
        .skip = fault.skip,
        .per_mille = fault.per_mille,
        .row = fault.property == NULL ? SIM_NO_ROW : sim_display_find(display, fault.property),
        .access = fault.access,
        .amount = fault.amount == 0 ? default_amounts[fault.kind] : fault.amount,
    };

    if ((fault.property != NULL && active.row == SIM_NO_ROW) ||
        !take_other_and_value(display, &fault, &active) ||
        (fault.bytes != NULL && !sim_put_parsed_hex(&active.bytes, fault.bytes))) {
        return false;
    }
    display->faults = memory_resize(display->faults, display->fault_count + 1, sizeof active);
    display->faults[display->fault_count++] = active;
    return true;
}

void sim_clear_faults(struct sim_display *display)
{
    free(display->faults);
    display->faults = NULL;
    display->fault_count = 0;
}

bool sim_has_fault(const struct sim_display *display, enum sim_fault_kind kind)
{
    for (size_t i = 0; i < display->fault_count; i++) {
        if (display->faults[i].kind == kind && display->faults[i].times != 0) {
            return true;
        }
    }
    return false;
}

unsigned long sim_faults_struck(const struct sim_display *display)
{
    return display->faults_struck;
}

static bool applies(const struct sim_active_fault *fault, const struct sim_request *request)
{
    if (fault->access == (request->is_write ? SIM_READS : SIM_WRITES)) {
        return false;
    }
    return fault->row == SIM_NO_ROW || (fault->row >= request->first_row &&
                                        fault->row < request->first_row + request->row_count);
}

static bool takes_its_turn(struct sim_display *display, struct sim_active_fault *fault)
{
    if (fault->times == 0) {
        return false;
    }
    if (fault->skip > 0) {
        fault->skip--;
        return false;
    }
    if (fault->per_mille != 0 && sim_wire_random(display->wire, 1000) >= (size_t)fault->per_mille) {
        return false;
    }
    if (fault->times > 0) {
        fault->times--;
    }
    display->faults_struck++;
    return true;
}

const struct sim_active_fault *sim_fault_strikes(struct sim_display *display,
                                                 enum sim_fault_kind kind,
                                                 const struct sim_request *request)
{
    for (size_t i = 0; i < display->fault_count; i++) {
        struct sim_active_fault *fault = &display->faults[i];

        if (fault->kind == kind && applies(fault, request) && takes_its_turn(display, fault)) {
            return fault;
        }
    }
    return NULL;
}

const struct sim_active_fault *sim_fault_strikes_row(struct sim_display *display,
                                                     enum sim_fault_kind kind,
                                                     const struct sim_request *request, int row,
                                                     sim_fault_test *matters)
{
    const struct sim_value *value = request->is_write ? &request->values[row - request->first_row]
                                                      : &display->states[row].value;

    for (size_t i = 0; i < display->fault_count; i++) {
        struct sim_active_fault *fault = &display->faults[i];

        if (fault->kind == kind && applies(fault, request) &&
            (fault->row == SIM_NO_ROW || fault->row == row) &&
            matters(display, fault, row, value) && takes_its_turn(display, fault)) {
            return fault;
        }
    }
    return NULL;
}
