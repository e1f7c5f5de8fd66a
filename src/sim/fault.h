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
};

/* The fault of this kind that strikes this exchange, now counted, or NULL. Ask once for each. */
const struct sim_active_fault *sim_fault_strikes(struct sim_display *display,
                                                 enum sim_fault_kind kind,
                                                 const struct sim_request *request);

#endif
