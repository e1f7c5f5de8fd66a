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
    int descriptor;              /* -1 unless open */
    struct tcp_attempt *attempt; /* while a TCP link is being opened */
    struct serial_port *port;    /* owns the descriptor of an open serial link */
    struct tls *tls;             /* or NULL */
};

/*
 * Begins to open the link, or goes on with that. Returns false if the wakeup or the deadline came
 * first: call it again. Otherwise the transport is open, or failure says why not.
 */
bool transport_open(struct transport *transport, const struct link_settings *link,
                    struct wakeup *wakeup, int64_t deadline_ms, struct link_failure *failure);

/* Also gives up an attempt to open it. Does nothing if the transport is closed. */
void transport_close(struct transport *transport);

bool transport_is_open(const struct transport *transport);

/* Sends the frame in one write. False if the link is lost. */
bool transport_send(struct transport *transport, const uint8_t *frame, size_t size);

/* Likewise, once transport_receive() has seen a TLS handshake through. */
bool transport_start_tls(struct transport *transport, const uint8_t *frame, size_t size);

/*
 * Waits for input, the wakeup or the deadline; while closed, for the latter two. Returns the
 * number of bytes read, or TRANSPORT_LOST. *hung_up says that the far end has hung up behind them.
 */
ssize_t transport_receive(struct transport *transport, struct wakeup *wakeup, int64_t deadline_ms,
                          uint8_t *buffer, size_t capacity, bool *hung_up);

#endif
