#include "link/io/tcp.h"

#include "base/array.h"
#include "base/clock.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    CONNECT_TIMEOUT_MS = 3000,
    KEEPALIVE_IDLE_S = 15,
    KEEPALIVE_INTERVAL_S = 5,
    UNACKNOWLEDGED_LIMIT_MS = 25000, /* for data and keepalives alike */
};

static bool explain(struct link_failure *failure, int error)
{
    switch (error) {
    case ECONNREFUSED:
        return link_fail(failure, error, "connection refused",
                         "check the port, that LAN control is on in the display's menu, "
                         "and that no other controller is connected");
    case ETIMEDOUT:
    case EHOSTUNREACH:
        return link_fail(failure, error, "the host does not answer",
                         "check the address and the cable; some displays shut their LAN port "
                         "in standby");
    default:
        return link_fail(failure, error, strerror(error), NULL);
    }
}

static void tune(int descriptor)
{
    static const struct {
        int level;
        int name;
        int value;
    } options[] = {
        {IPPROTO_TCP, TCP_NODELAY, 1},
        {IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_S},
        {IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_S},
        {IPPROTO_TCP, TCP_USER_TIMEOUT, UNACKNOWLEDGED_LIMIT_MS},
        {SOL_SOCKET, SO_KEEPALIVE, 1},
    };

    for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
        setsockopt(descriptor, options[i].level, options[i].name, &options[i].value, sizeof(int));
    }
}

/* This and connect_to() return 0 or an errno. */
static int await_connection(int descriptor, struct wakeup *wakeup)
{
    const int64_t deadline_ms = clock_now_ms() + CONNECT_TIMEOUT_MS;

    while (!wakeup->stopping) {
        if (wakeup_wait(wakeup, descriptor, POLLOUT, deadline_ms) != 0) {
            int error = 0;
            socklen_t size = sizeof(error);
            return getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &error, &size) == 0 ? error : errno;
        }
        if (clock_now_ms() >= deadline_ms) {
            return ETIMEDOUT;
        }
    }
    return ECANCELED;
}

static int connect_to(const struct addrinfo *address, struct wakeup *wakeup, int *connected)
{
    const int descriptor =
        socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (descriptor < 0) {
        return errno;
    }
    int error = connect(descriptor, address->ai_addr, address->ai_addrlen) == 0 ? 0 : errno;
    if (error == EINPROGRESS) {
        error = await_connection(descriptor, wakeup);
    }
    if (error != 0) {
        close(descriptor);
        return error;
    }
    tune(descriptor);
    *connected = descriptor;
    return 0;
}

bool tcp_open(const struct link_settings *link, struct wakeup *wakeup, int *descriptor,
              struct link_failure *failure)
{
    struct addrinfo *addresses = host_look_up(link->host, link->port, SOCK_STREAM, failure);
    if (!addresses) {
        return false;
    }
    int first_error = 0; /* the addresses come best first, so this one says the most */

    for (const struct addrinfo *address = addresses; address; address = address->ai_next) {
        const int error = connect_to(address, wakeup, descriptor);
        first_error = first_error != 0 ? first_error : error;
        if (error == 0 || error == ECANCELED) {
            break;
        }
    }
    freeaddrinfo(addresses);
    return *descriptor >= 0 || explain(failure, first_error);
}

struct addrinfo *host_look_up(const char *host, uint16_t port, int socket_type,
                              struct link_failure *failure)
{
    const struct addrinfo hints = {.ai_socktype = socket_type, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *addresses;
    char service[sizeof("65535")];

    snprintf(service, sizeof(service), "%u", port);
    const int error = getaddrinfo(host, service, &hints, &addresses);
    if (error == 0) {
        return addresses;
    }
    link_fail(failure, EADDRNOTAVAIL, error == EAI_SYSTEM ? strerror(errno) : gai_strerror(error),
              "check the host name, or give an address");
    return NULL;
}
