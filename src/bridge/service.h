/* The bridge as the broker sees it: where each message goes, and what is published next. */
#ifndef BRIDGE_SERVICE_H
#define BRIDGE_SERVICE_H

#include "bridge/roster.h"
#include "bridge/subscriptions.h"
#include "bridge/telemetry.h"

enum phase {
    PHASE_SERVING,
    PHASE_LEAVING, /* a reload needs a new session: only the clean-up is published in this one */
    PHASE_STOPPING,
};

struct service {
    struct station station;
    struct fleet fleet;
    struct subscriptions subscriptions;
    struct publisher publisher;
    struct cleanup cleanup;
    struct roster roster;
    struct telemetry_plan telemetry;

    enum phase phase;
    int64_t started_ms;
    uint64_t sessions;
    bool subscribed; /* nothing is announced before commands can reach us */
    bool owes_online;
    bool owes_roster;
    bool owes_telemetry;
    unsigned turn;
};

/* Takes over config. It has no connection and no display until the next two are called. */
void service_init(struct service *service, struct config *config, struct outbox *outbox);

/* Makes the connection that the config asks for, in place of any other. */
void service_connect(struct service *service);

/* Makes the displays those of the config. */
void service_apply(struct service *service);

/* Takes all that the workers have to tell. */
void service_take_news(struct service *service);

/* Publishes while the broker keeps up. Returns when to call it again, if nothing happens first. */
int64_t service_publish(struct service *service, int64_t now_ms);

/* The broker is yet to learn what is ours under this config, which a reload's clean-up goes by. */
bool service_is_settling(const struct service *service);

/* Says that the bridge is offline, and stops the workers. */
void service_stop(struct service *service);

/* Once no worker is left. */
void service_free(struct service *service);

#endif
