#include "link/io/tcp.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/memory.h"
#include "link/io/lookup.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    CONNECT_TIMEOUT_MS = 3000,
    KEEPALIVE_IDLE_S = 15,
    KEEPALIVE_INTERVAL_S = 5,
    UNACKNOWLEDGED_LIMIT_MS = 25000, /* for data and keepalives alike */
};

struct tcp_attempt {
    struct lookup *lookup;
    const struct addrinfo *address; /* the one being tried; NULL during the lookup */
    int descriptor;                 /* -1 between two addresses */
    int64_t deadline_ms;            /* for this address */
    int first_error;                /* the addresses come best first, so this one says the most */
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

/* Returns 0, an errno, or EINPROGRESS if the wakeup or the caller's deadline came first. */
static int try_address(struct tcp_attempt *attempt, struct wakeup *wakeup, int64_t deadline_ms)
{
    const struct addrinfo *address = attempt->address;
    int error = 0;
    socklen_t size = sizeof(error);

    if (attempt->descriptor < 0) {
        attempt->deadline_ms = clock_now_ms() + CONNECT_TIMEOUT_MS;
        attempt->descriptor =
            socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
        if (attempt->descriptor < 0 ||
            (connect(attempt->descriptor, address->ai_addr, address->ai_addrlen) != 0 &&
             errno != EINPROGRESS)) {
            return errno;
        }
    }
    if (!wakeup_wait(wakeup, attempt->descriptor, POLLOUT,
                     earlier(deadline_ms, attempt->deadline_ms))) {
        return clock_now_ms() < attempt->deadline_ms ? EINPROGRESS : ETIMEDOUT;
    }
    return getsockopt(attempt->descriptor, SOL_SOCKET, SO_ERROR, &error, &size) == 0 ? error
                                                                                     : errno;
}

static void close_socket(struct tcp_attempt *attempt)
{
    if (attempt->descriptor >= 0) {
        close(attempt->descriptor);
        attempt->descriptor = -1;
    }
}

struct tcp_attempt *tcp_attempt_new(const struct link_settings *link)
{
    struct tcp_attempt *attempt = memory_new(1, sizeof(*attempt));

    attempt->lookup = lookup_start(link->host, link->port);
    attempt->descriptor = -1;
    return attempt;
}

bool tcp_attempt_await(struct tcp_attempt *attempt, struct wakeup *wakeup, int64_t deadline_ms,
                       int *descriptor, struct link_failure *failure)
{
    if (!lookup_await(attempt->lookup, wakeup, deadline_ms)) {
        return false;
    }
    if (!attempt->address) {
        attempt->address = lookup_addresses(attempt->lookup, failure);
    }
    *descriptor = -1;
    for (; attempt->address; attempt->address = attempt->address->ai_next) {
        const int error = try_address(attempt, wakeup, deadline_ms);

        if (error == EINPROGRESS) {
            return false;
        }
        if (error == 0) {
            tune(attempt->descriptor);
            *descriptor = attempt->descriptor;
            attempt->descriptor = -1;
            break;
        }
        close_socket(attempt);
        attempt->first_error = attempt->first_error != 0 ? attempt->first_error : error;
        explain(failure, attempt->first_error);
    }
    return true;
}

void tcp_attempt_free(struct tcp_attempt *attempt)
{
    close_socket(attempt);
    lookup_free(attempt->lookup);
    free(attempt);
}
