/* An open link of either kind, as one non-blocking descriptor. One thread at a time. */
#ifndef LINK_IO_TRANSPORT_H
#define LINK_IO_TRANSPORT_H

#include "config/settings.h"
#include "link/io/failure.h"
#include "link/io/wakeup.h"

#include <sys/types.h>

enum {
    TRANSPORT_LOST = -1
};

struct transport {
    int descriptor; /* -1 while closed */
    enum link_kind kind;
    struct sp_port *port; /* owns the descriptor, where libserialport opened it */
};

/* Blocks for a name lookup and a connect; only the latter ends early for a stop. */
bool transport_open(struct transport *transport, const struct link_settings *link,
                    struct wakeup *wakeup, struct link_failure *failure);

/* Does nothing if the transport is closed. */
void transport_close(struct transport *transport);

bool transport_is_open(const struct transport *transport);

/* Sends the frame in one write. False if the link is lost. */
bool transport_send(struct transport *transport, const uint8_t *frame, size_t size);

/*
 * Waits for input, the wakeup or the deadline; while closed, for the latter two. Returns the
 * number of bytes read, or TRANSPORT_LOST. *hung_up says that the far end has hung up behind them.
 */
ssize_t transport_receive(struct transport *transport, struct wakeup *wakeup, int64_t deadline_ms,
                          uint8_t *buffer, size_t capacity, bool *hung_up);

#endif
