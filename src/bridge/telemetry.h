/* Flat JSON for dashboards: one fixed type for each key, and no null. The caller frees it. */
#ifndef BRIDGE_TELEMETRY_H
#define BRIDGE_TELEMETRY_H

#include "bridge/fleet.h"

struct bridge_figures {
    int64_t uptime_s;
    uint64_t reconnects;
    uint64_t dropped_results;
    uint64_t dropped_events;
};

char *telemetry_of_display(const struct served_display *served, const char *bridge_id,
                           int64_t now_ms);
char *telemetry_of_bridge(const char *bridge_id, const struct fleet *fleet,
                          const struct bridge_figures *figures);

/* Spreads the displays over the interval, in shares few enough to leave an idle bridge asleep. */
struct telemetry_rota {
    int64_t due_ms;
    int64_t step_ms;
    size_t displays;
    size_t shares;
    size_t next;
};

/* interval_ms 0 is for none. */
struct telemetry_rota telemetry_rota(int64_t interval_ms, size_t displays, int64_t now_ms);

/* If a share is due, gives its displays as the indexes from *first up to *end. */
bool telemetry_take_share(struct telemetry_rota *rota, int64_t now_ms, size_t *first, size_t *end);

#endif
