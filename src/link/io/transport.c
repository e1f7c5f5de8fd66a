#include "link/io/transport.h"

#include "link/io/serial.h"
#include "link/io/tcp.h"
#include "link/io/tls.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

static void end_attempt(struct transport *transport)
{
    tcp_attempt_free(transport->attempt);
    transport->attempt = NULL;
}

bool transport_open(struct transport *transport, const struct link_settings *link,
                    struct wakeup *wakeup, int64_t deadline_ms, struct link_failure *failure)
{
    if (link->kind == LINK_SERIAL) {
        transport->port = serial_open(link, failure);
        transport->descriptor = transport->port ? transport->port->descriptor : -1;
        return true;
    }
    if (!transport->attempt) {
        transport->attempt = tcp_attempt_new(link);
    }
    const bool ended =
        tcp_attempt_await(transport->attempt, wakeup, deadline_ms, &transport->descriptor, failure);
    if (ended) {
        end_attempt(transport);
    }
    return ended;
}

void transport_close(struct transport *transport)
{
    tls_free(transport->tls);
    transport->tls = NULL;
    if (transport->attempt) {
        end_attempt(transport);
    } else if (transport->port) {
        serial_close(transport->port);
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
    if (transport->port) {
        return serial_send(transport->port, frame, size);
    }
    if (transport->tls) {
        return tls_send(transport->tls, frame, size);
    }
    /* A socket too full for one frame holds thousands that were never taken: the link is dead. */
    return send(transport->descriptor, frame, size, MSG_NOSIGNAL) == (ssize_t)size;
}

bool transport_start_tls(struct transport *transport, const uint8_t *frame, size_t size)
{
    transport->tls = tls_new(transport->descriptor, frame, size);
    return true;
}

ssize_t transport_receive(struct transport *transport, struct wakeup *wakeup, int64_t deadline_ms,
                          uint8_t *buffer, size_t capacity, bool *hung_up)
{
    const int events =
        transport->tls && tls_has_pending(transport->tls)
            ? POLLIN
            : wakeup_wait(wakeup, transport->descriptor, POLLIN | POLLRDHUP, deadline_ms);

    *hung_up = (events & ~POLLIN) != 0;
    if (events == 0) {
        return 0;
    }
    if (transport->tls) {
        const ssize_t size = tls_receive(transport->tls, buffer, capacity);
        return size == TLS_FAILED ? TRANSPORT_LOST : size;
    }
    const ssize_t size = read(transport->descriptor, buffer, capacity);
    if (size > 0) {
        return size;
    }
    /* An idle serial port reads as 0, just as a vanished one does: only poll() tells them apart. */
    const bool idle = size == 0 || errno == EAGAIN || errno == EINTR;
    return idle && !*hung_up ? 0 : TRANSPORT_LOST;
}
