/* What becomes of a write that a display has accepted: it may be dropped, bent or put off. */
#ifndef SIM_APPLY_H
#define SIM_APPLY_H

#include "sim/framing.h"

struct sim_late_write {
    int64_t due_us;
    struct sim_request request; /* without its frame */
};

void sim_apply(struct sim_display *display, const struct sim_request *request);

/* When the next write that was put off is due, or SIM_NEVER. */
int64_t sim_next_late_write_us(const struct sim_display *display);
void sim_apply_due_writes(struct sim_display *display);

#endif
