/*
 * Carries what is known of a display over a restart, by reading its retained state once, and its
 * info to see whether that state is of the same unit. The subscriptions ask for both topics while
 * served->awaits_recall is set.
 */
#ifndef BRIDGE_READBACK_RECALL_H
#define BRIDGE_READBACK_RECALL_H

#include "bridge/bridge_context.h"
#include "bridge/plan/planner.h"

/* Zeroed is done. */
struct recall {
    bool pending;          /* no state may be published yet */
    struct table displays; /* what has come so far, by the display's name */
};

/* After a config is applied, and for each new session. */
void recall_restart(struct recall *recall, const struct fleet *fleet);

/* For a message on a display's state topic, and on its info topic. served may be NULL. */
void recall_read_state(struct recall *recall, const struct served_display *served,
                       const struct mqtt_message *message);
void recall_read_info(struct recall *recall, struct served_display *served,
                      const struct config *config, const struct mqtt_message *message);

/* Call it while all subscriptions are answered. Returns true once, when the wait ends. */
bool recall_advance(struct recall *recall, struct planner *planner,
                    const struct connection *connection);

void recall_free(struct recall *recall);

#endif
