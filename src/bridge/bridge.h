/* The bridge as the broker sees it: where each message goes, and what is published next. */
#ifndef BRIDGE_BRIDGE_H
#define BRIDGE_BRIDGE_H

#include "bridge/bridge_info.h"
#include "bridge/main_loop.h"
#include "bridge/subscriptions.h"
#include "bridge/telemetry.h"

enum phase {
    PHASE_SERVING,
    PHASE_LEAVING, /* a reload needs a new session: only the clean-up is published in this one */
    PHASE_STOPPING,
};

struct bridge {
    struct bridge_context context;
    struct fleet fleet;
    struct subscriptions subscriptions;
    struct publisher publisher;
    struct cleanup cleanup;
    struct bridge_info info;
    struct telemetry_plan telemetry;

    enum phase phase;
    int64_t started_ms;
    uint64_t sessions;
    bool subscribed; /* nothing is announced before commands can reach us */
    bool online_is_due;
    bool info_is_due;
    bool telemetry_is_due;
    unsigned turn;
};

/* Takes over config. It has no connection and no display until the next two are called. */
void bridge_init(struct bridge *bridge, struct config *config, struct outbox *outbox);

/* Makes the connection that the config asks for, in place of any other. */
void bridge_connect(struct bridge *bridge);

/* Makes the displays those of the config. */
void bridge_apply(struct bridge *bridge);

/* Takes all that the workers have to tell. */
void bridge_take_news(struct bridge *bridge);

/* Publishes while the broker keeps up. Returns when to call it again, if nothing happens first. */
int64_t bridge_publish(struct bridge *bridge, int64_t now_ms);

/* The broker is yet to learn what is ours under this config, which a reload's clean-up goes by. */
bool bridge_is_settling(const struct bridge *bridge);

/* Says that the bridge is offline, and stops the workers. */
void bridge_stop(struct bridge *bridge);

/* Once no worker is left. */
void bridge_free(struct bridge *bridge);

#endif
