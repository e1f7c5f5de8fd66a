#include "link/io/lookup.h"

#include "base/memory.h"
#include "base/thread.h"

#include <arpa/inet.h>
#include <errno.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct lookup {
    atomic_int owners; /* the caller, and the thread while it runs */
    char *host;
    uint16_t port;
    int descriptor; /* an eventfd that is readable at the end; -1 without a thread */

    atomic_bool ended; /* publishes the next two */
    struct addrinfo *addresses;
    struct link_failure failure;
};

bool host_is_numeric(const char *host)
{
    struct in6_addr address;

    return !host || inet_pton(AF_INET, host, &address) == 1 ||
           inet_pton(AF_INET6, host, &address) == 1;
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
              error == EAI_AGAIN ? "check the host name and the name server, or give an address"
                                 : "check the host name, or give an address");
    return NULL;
}

static void resolve(struct lookup *lookup)
{
    lookup->addresses = host_look_up(lookup->host, lookup->port, SOCK_STREAM, &lookup->failure);
    lookup->ended = true;
}

static void *resolve_and_tell(void *context)
{
    struct lookup *lookup = context;

    resolve(lookup);
    eventfd_write(lookup->descriptor, 1);
    lookup_free(lookup);
    return NULL;
}

struct lookup *lookup_start(const char *host, uint16_t port)
{
    struct lookup *lookup = memory_new(1, sizeof(*lookup));

    lookup->host = memory_copy_optional(host);
    lookup->port = port;
    lookup->descriptor = host_is_numeric(host) ? -1 : eventfd(0, EFD_CLOEXEC);
    lookup->owners = 2;
    /* When threads have run out, a lookup that blocks is better than none. */
    if (lookup->descriptor < 0 || thread_start(NULL, resolve_and_tell, lookup) != 0) {
        lookup->owners = 1;
        resolve(lookup);
    }
    return lookup;
}

bool lookup_await(struct lookup *lookup, struct wakeup *wakeup, int64_t deadline_ms)
{
    if (!lookup->ended) {
        wakeup_wait(wakeup, lookup->descriptor, POLLIN, deadline_ms);
    }
    return lookup->ended;
}

const struct addrinfo *lookup_addresses(const struct lookup *lookup, struct link_failure *failure)
{
    *failure = lookup->failure;
    return lookup->addresses;
}

void lookup_free(struct lookup *lookup)
{
    if (atomic_fetch_sub(&lookup->owners, 1) > 1) {
        return;
    }
    if (lookup->addresses) {
        freeaddrinfo(lookup->addresses);
    }
    if (lookup->descriptor >= 0) {
        close(lookup->descriptor);
    }
    free(lookup->host);
    free(lookup);
}
