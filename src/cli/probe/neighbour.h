/* The kernel's table of the IPv4 hosts on its own networks. */
#ifndef CLI_PROBE_NEIGHBOUR_H
#define CLI_PROBE_NEIGHBOUR_H

#include <stdbool.h>

enum {
    MAC_TEXT_SIZE = sizeof("00:00:00:00:00:00")
};

/* For a host that has just been reached. False if it lies behind a router, or on this machine. */
bool neighbour_find_mac(const char *host, char mac[MAC_TEXT_SIZE]);

#endif
