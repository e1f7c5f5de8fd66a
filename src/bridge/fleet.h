/* The displays and groups of the current config, and the workers that serve them. */
#ifndef BRIDGE_FLEET_H
#define BRIDGE_FLEET_H

#include "base/table.h"
#include "bridge/served_display.h"

/* The displays that a name in a topic stands for: one, or a group's members. */
struct route {
    const char *name;
    bool is_group;
    struct served_display **displays;
    size_t count;
};

/* Start zeroed, with outbox set. Others may read it. */
struct fleet {
    struct outbox *outbox;
    struct served_display **displays; /* in the config's order */
    size_t count;
    struct table routes;
    struct table slots;
    size_t workers;      /* that have not ended */
    size_t replacements; /* how many of them are ending to make way for a changed link */
    int error; /* the errno of a link that is without a running worker for lack of resources */
};

/*
 * Makes the fleet match config, which must last until the next call returns. A link whose settings
 * are the same keeps its worker. A changed link's new worker takes commands at once, and starts
 * when its predecessor has ended. A new link starts after those.
 */
void fleet_apply(struct fleet *fleet, const struct config *config);

/* For each link that has none. Call it again while fleet->error is set. */
void fleet_start_workers(struct fleet *fleet, const struct config *config);

/* For NEWS_ENDED. */
void fleet_worker_ended(struct fleet *fleet, struct worker *worker);

/* NULL for an unknown name, and for a group's. */
struct served_display *fleet_find(const struct fleet *fleet, const char *name);

/* False if the display's link has no worker: the fleet is stopping, or has an error. */
bool fleet_submit(const struct served_display *served, const struct request requests[],
                  size_t count);

void fleet_set_hours_phase(const struct served_display *served, enum hours_phase phase);

void fleet_stop(struct fleet *fleet);

/* Once no worker is left. */
void fleet_release(struct fleet *fleet);

#endif
