#include "link/io/transport.h"

#include "link/io/serial.h"
#include "link/io/tcp.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

bool transport_open(struct transport *transport, const struct link_settings *link,
                    struct wakeup *wakeup, struct link_failure *failure)
{
    transport->kind = link->kind;
    if (link->kind == LINK_SERIAL) {
        return serial_open(link, &transport->descriptor, &transport->port, failure);
    }
    return tcp_open(link, wakeup, &transport->descriptor, failure);
}

void transport_close(struct transport *transport)
{
    if (transport->port) {
        serial_close_port(transport->port, transport->descriptor);
        transport->port = NULL;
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
        return serial_send(transport->descriptor, frame, size);
    }
    /* A socket too full for one frame holds thousands that were never taken: the link is dead. */
    return send(transport->descriptor, frame, size, MSG_NOSIGNAL) == (ssize_t)size;
}

ssize_t transport_receive(struct transport *transport, struct wakeup *wakeup, int64_t deadline_ms,
                          uint8_t *buffer, size_t capacity, bool *hung_up)
{
    const int events = wakeup_wait(wakeup, transport->descriptor, POLLIN | POLLRDHUP, deadline_ms);

    *hung_up = (events & ~POLLIN) != 0;
    if (events == 0) {
        return 0;
    }
    const ssize_t size = read(transport->descriptor, buffer, capacity);
    if (size > 0) {
        return size;
    }
    /* An idle serial port reads as 0, just as a vanished one does: only poll() tells them apart. */
    const bool idle = size == 0 || errno == EAGAIN || errno == EINTR;
    return idle && !*hung_up ? 0 : TRANSPORT_LOST;
}
