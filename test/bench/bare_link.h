/* A baseline's TCP connection to a simulated QM-G2 with ID 1. Any failure ends the program. */
#ifndef BENCH_BARE_LINK_H
#define BENCH_BARE_LINK_H

#include <stddef.h>
#include <stdint.h>

int bare_link_open(int port);

/* message is a command byte and its data. */
void bare_link_send(int link, const uint8_t *message, size_t size);

/* Waits for one reply, which the simulator sends in one piece, and checks its checksum. */
void bare_link_receive(int link);

#endif
