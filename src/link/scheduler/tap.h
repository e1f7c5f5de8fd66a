/* Shows a bystander what passes on a link. Nothing of a login passes here. */
#ifndef LINK_SCHEDULER_TAP_H
#define LINK_SCHEDULER_TAP_H

#include "link/scheduler/exchange.h"

struct tap {
    void *context;

    /* A connection has opened, or a login on it has ended. */
    void (*ready)(void *context);

    /* One that a login interrupts begins again, and has no end. */
    void (*begun)(void *context, const struct exchange *exchange);
    void (*heard)(void *context, const uint8_t *bytes, size_t size, int64_t now_ms);
    void (*ended)(void *context, const struct exchange *exchange, int64_t now_ms);
};

#endif
