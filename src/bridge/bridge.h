/* The parts of a running bridge, and its life: start, each session with the broker, and stop. */
#ifndef BRIDGE_BRIDGE_H
#define BRIDGE_BRIDGE_H

#include "bridge/groups.h"
#include "bridge/history.h"
#include "bridge/plan/planner.h"
#include "bridge/readback/bridge_info.h"
#include "bridge/readback/recall.h"
#include "bridge/subscriptions.h"
#include "bridge/telemetry.h"

enum bridge_stage {
    BRIDGE_SERVING,
    BRIDGE_LEAVING, /* a reload needs a new session: only the clean-up is published in this one */
    BRIDGE_STOPPING,
};

enum handshake_step {
    HANDSHAKE_LISTS,
    HANDSHAKE_SAMPLE,
    HANDSHAKE_COMMANDS,
};

struct bridge {
    struct bridge_context context;
    struct fleet fleet;
    struct subscriptions subscriptions;
    struct publisher publisher;
    struct history history;
    struct recall recall;
    struct cleanup cleanup;
    struct planner planner;
    struct bridge_info info;
    struct groups groups;
    struct emptied emptied;
    struct telemetry_rota telemetry;

    enum bridge_stage stage;
    int64_t started_ms;
    uint64_t reconnects;
    enum handshake_step handshake;
    bool subscribed; /* nothing is announced before commands can reach us */
    int64_t online_due_ms;
    bool info_is_due;
    bool discovery_is_due;
    bool telemetry_is_due;
    bool warned_of_refusal; /* of an event, or of the read of a state */
    unsigned results_in_a_row;
};

/* Takes over config. Call bridge_connect() and bridge_apply() next. */
void bridge_init(struct bridge *bridge, struct config *config, struct outbox *outbox);

/* Makes the connection that the config asks for, in place of any other. */
void bridge_connect(struct bridge *bridge);

/* Makes the displays those of the config. */
void bridge_apply(struct bridge *bridge);

/* Whether the list or a display's info is still to be published. A reload waits for that, since
 * its clean-up reads them back to see what is ours. */
bool bridge_is_announcing(const struct bridge *bridge);

/* Says that the bridge is offline, and stops the workers. */
void bridge_stop(struct bridge *bridge);

/* Once no worker is left. */
void bridge_free(struct bridge *bridge);

#endif
