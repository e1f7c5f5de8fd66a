/* The simulator's sockets, which are never reachable from another machine. */
#ifndef SIM_SERVE_LOOPBACK_H
#define SIM_SERVE_LOOPBACK_H

#include <stdbool.h>

/* A socket bound to loopback, or -1. A port of 0 becomes the one that the system picked. */
int sim_loopback_socket(int type, bool ipv6, int *port);

void sim_close_keeping_errno(int fd);

#endif
