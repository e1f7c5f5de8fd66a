/* Starts, replaces and ends the worker of each link address. */
#ifndef BRIDGE_LINK_SLOTS_H
#define BRIDGE_LINK_SLOTS_H

#include "base/table.h"
#include "bridge/served_display.h"

/* Start zeroed, with outbox set. Others may read it. */
struct link_slots {
    struct outbox *outbox;
    struct table by_address;
    size_t workers;      /* that have not ended */
    size_t replacements; /* how many of them are ending to make way for a changed link */
    int error; /* the errno of a link that is without a running worker for lack of resources */
};

/* Makes the slot if there is none. */
struct link_slot *link_slots_at(struct link_slots *slots, const char *address);

/* Before a config is applied: forget the old displays, and add the new ones in its order. */
void link_slots_forget_displays(struct link_slots *slots);
void link_slot_add_display(struct link_slot *slot, struct served_display *served);

/*
 * A link whose settings are the same keeps its worker. A changed link's new worker takes commands
 * at once, and starts when its predecessor has ended. A new link starts after those.
 */
void link_slots_apply(struct link_slots *slots, const struct config *config);

/* For each link that has none. Call it again while slots->error is set. */
void link_slots_start_workers(struct link_slots *slots, const struct config *config);

/* For NEWS_ENDED. */
void link_slots_worker_ended(struct link_slots *slots, struct worker *worker);

/* False if the display's link has no worker: the bridge is stopping, or lacks resources. */
bool link_slot_submit(const struct served_display *served, const struct request requests[],
                      size_t count);

void link_slot_set_hours_phase(const struct served_display *served, enum hours_phase phase);

void link_slots_stop(struct link_slots *slots);

/* Once no worker is left. */
void link_slots_release(struct link_slots *slots);

#endif
