/* The TCP side of a transport. */
#ifndef LINK_IO_TCP_H
#define LINK_IO_TCP_H

#include "config/settings.h"
#include "link/io/failure.h"
#include "link/io/wakeup.h"

struct addrinfo;

/* Tries each address of the host in turn, for up to 3 s. */
bool tcp_open(const struct link_settings *link, struct wakeup *wakeup, int *descriptor,
              struct link_failure *failure);

/* A host's addresses for a type of socket, for freeaddrinfo(); or NULL. */
struct addrinfo *host_look_up(const char *host, uint16_t port, int socket_type,
                              struct link_failure *failure);

#endif
