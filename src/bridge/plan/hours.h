/*
 * Carries out the opening hours, on the main thread and with or without a broker. It reads the
 * clock once a second, and looks at a display only at its edges and while it owes one.
 */
#ifndef BRIDGE_PLAN_HOURS_H
#define BRIDGE_PLAN_HOURS_H

#include "bridge/fleet.h"
#include "bridge/publisher.h"

/* Start zeroed, with fleet and publisher set. */
struct hours {
    const struct fleet *fleet;
    struct publisher *publisher;

    const struct config *config;
    struct calendar_position *positions; /* one for each of the config's hours */
    int64_t time_s;                      /* see edges_steady_time() */
    int64_t next_edge_s;
    int64_t retry_due_ms; /* no display's is earlier */
};

/* After fleet_apply(), with the same config. */
void hours_apply(struct hours *hours, const struct config *config);

/* Sends what is due. Returns when to call it again. */
int64_t hours_tend(struct hours *hours, int64_t now_ms);

/* For NEWS_RESULT and NEWS_CHANGED. */
void hours_note_result(struct hours *hours, struct served_display *served,
                       const struct result *result);
void hours_note_change(struct hours *hours, struct served_display *served);

/* For what someone has asked of a display. */
void hours_note_requests(struct hours *hours, struct served_display *served,
                         const struct request requests[], size_t count);

void hours_free(struct hours *hours);

#endif
