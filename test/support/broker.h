/* A real mosquitto on a loopback port. It keeps nothing across a restart. */
#ifndef SUPPORT_BROKER_H
#define SUPPORT_BROKER_H

#include "support/child.h"

struct broker {
    uint16_t port;
    const char *extra_config; /* lines behind the listener's; read at each start */
    struct child *child;
};

/* Has its port, but does not run yet. Anonymous clients are let in unless extra_config names
 * allow_anonymous. */
struct broker *broker_new(const char *extra_config);

/* Returns once it accepts connections. */
void broker_up(struct broker *broker);
void broker_down(struct broker *broker);

/* broker_new() and broker_up(). */
struct broker *broker_start(const char *extra_config);

#endif
