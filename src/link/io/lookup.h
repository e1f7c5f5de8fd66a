/* From a host name to its addresses. A silent name server makes that take tens of seconds. */
#ifndef LINK_IO_LOOKUP_H
#define LINK_IO_LOOKUP_H

#include "link/io/failure.h"
#include "link/io/wakeup.h"

#include <netdb.h>

/* Whether the host is an address, so that no name server is asked. */
bool host_is_numeric(const char *host);

/* Blocks. Returns the host's addresses for a type of socket, for freeaddrinfo(); or NULL. */
struct addrinfo *host_look_up(const char *host, uint16_t port, int socket_type,
                              struct link_failure *failure);

/* The same for TCP, on a thread of its own where the host is a name. */
struct lookup;

struct lookup *lookup_start(const char *host, uint16_t port);

/* True once the lookup has ended. Otherwise it waits for that, the wakeup or the deadline. */
bool lookup_await(struct lookup *lookup, struct wakeup *wakeup, int64_t deadline_ms);

/* Of a lookup that has ended: the addresses, which it owns, or NULL. */
const struct addrinfo *lookup_addresses(const struct lookup *lookup, struct link_failure *failure);

/* Never waits: a lookup that still runs cleans up after itself. */
void lookup_free(struct lookup *lookup);

#endif
