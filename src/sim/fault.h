#ifndef SIM_FAULT_H
#define SIM_FAULT_H

#include "sim/framing.h"

struct sim_active_fault {
    enum sim_fault_kind kind;
    int times; /* left; -1 for ever */
    int skip;
    int per_mille;
    int row; /* SIM_NO_ROW for any */
    enum sim_access access;
    int amount;
    struct sim_buffer bytes;
    int other_row;
    bool has_value;
    struct sim_value value; /* of the other row, if there is one */
};

typedef bool sim_fault_test(const struct sim_display *display, const struct sim_active_fault *fault,
                            int row, const struct sim_value *value);

/* The fault of this kind that strikes this exchange, now counted, or NULL. Ask once for each. */
const struct sim_active_fault *sim_fault_strikes(struct sim_display *display,
                                                 enum sim_fault_kind kind,
                                                 const struct sim_request *request);

/* The same for a fault that concerns one row of a record, and only if it `matters` to the value
 * that is written or reported. */
const struct sim_active_fault *sim_fault_strikes_row(struct sim_display *display,
                                                     enum sim_fault_kind kind,
                                                     const struct sim_request *request, int row,
                                                     sim_fault_test *matters);

#endif
