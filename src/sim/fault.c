#include "sim/fault.h"

#include "base/memory.h"

#include <stdlib.h>

static const int default_amounts[SIM_FAULT_KINDS] = {
    [SIM_LATE_REPLY] = 1000,
    [SIM_TRICKLE] = 1,
    [SIM_NOISE] = 4,
};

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

const struct sim_active_fault *sim_fault_strikes(struct sim_display *display,
                                                 enum sim_fault_kind kind,
                                                 const struct sim_request *request)
{
    for (size_t i = 0; i < display->fault_count; i++) {
        struct sim_active_fault *fault = &display->faults[i];

        if (fault->kind != kind || fault->times == 0 || !applies(fault, request)) {
            continue;
        }
        if (fault->skip > 0) {
            fault->skip--;
        } else if (fault->per_mille == 0 ||
                   sim_wire_random(display->wire, 1000) < (size_t)fault->per_mille) {
            if (fault->times > 0) {
                fault->times--;
            }
            display->faults_struck++;
            return fault;
        }
    }
    return NULL;
}
