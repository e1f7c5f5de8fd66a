/*
 * Carries what is known of a display over a restart, by reading its retained state once. The
 * subscriptions ask for that topic while served->awaits_recall is set.
 */
#ifndef BRIDGE_READBACK_RECALL_H
#define BRIDGE_READBACK_RECALL_H

#include "bridge/bridge_context.h"
#include "bridge/fleet.h"

/* Zeroed is done. */
struct recall {
    bool pending;       /* no state may be published yet */
    int64_t give_up_ms; /* 0 until the broker has answered the subscriptions */
};

/* After a config is applied, and for each new session. */
void recall_restart(struct recall *recall, const struct fleet *fleet);

/* For a message on a display's state topic. served may be NULL. */
void recall_read(struct served_display *served, const struct mqtt_message *message);

/* Call it while all subscriptions are answered. Returns true once, when the wait ends. */
bool recall_advance(struct recall *recall, const struct fleet *fleet,
                    const struct connection *connection, int64_t now_ms);

/* When recall_advance() is due at the latest, or CLOCK_NEVER. */
int64_t recall_due_ms(const struct recall *recall);

#endif
