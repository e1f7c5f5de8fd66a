#include "link/io/transport.h"

#include "link/io/serial.h"
#include "link/io/tcp.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

bool transport_open(struct transport *transport, const struct link_settings *link,
                    struct wakeup *wakeup, struct link_failure *failure)
{
    transport->kind = link->kind;
    if (link->kind == LINK_SERIAL) {
        return serial_open(transport, link, failure);
    }
    return tcp_open(transport, link, wakeup, failure);
}

void transport_close(struct transport *transport)
{
    if (transport->port) {
        serial_close_port(transport);
    } else if (transport_is_open(transport)) {
        close(transport->descriptor);
    }
    transport->descriptor = -1;
}

bool transport_is_open(const struct transport *transport)
{
    return transport->descriptor >= 0;
}

bool transport_send(struct transport *transport, const uint8_t *frame, size_t size)
{
    if (transport->kind == LINK_SERIAL) {
        return serial_send(transport, frame, size);
    }
    return tcp_send(transport, frame, size);
}

ssize_t transport_receive(struct transport *transport, struct wakeup *wakeup, int64_t deadline_ms,
                          uint8_t *buffer, size_t capacity, bool *ending)
{
    const int events = wakeup_wait(wakeup, transport->descriptor, POLLIN | POLLRDHUP, deadline_ms);

    *ending = (events & ~POLLIN) != 0;
    if (events == 0) {
        return 0;
    }
    const ssize_t size = read(transport->descriptor, buffer, capacity);
    if (size > 0) {
        return size;
    }
    /* An idle serial port reads as 0, just as a vanished one does: only poll() tells them apart. */
    const bool idle = size == 0 || errno == EAGAIN || errno == EINTR;
    return idle && !*ending ? 0 : TRANSPORT_LOST;
}

bool link_fail(struct link_failure *failure, int error, const char *what, const char *advice)
{
    failure->error = error;
    snprintf(failure->cause, sizeof(failure->cause), "%s%s%s", what, advice ? "; " : "",
             advice ? advice : "");
    return false;
}
