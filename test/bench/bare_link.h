/* A baseline's TCP connection to a simulated QM-G2 with ID 1. Any failure ends the program. */
#ifndef BENCH_BARE_LINK_H
#define BENCH_BARE_LINK_H

#include <stddef.h>
#include <stdint.h>

enum {
    BARE_FRAME_MAX = 64
};

int bare_link_open(int port);

/* Reads a file of ports, one a line, and returns how many there were. */
size_t bare_link_read_ports(const char *path, int ports[], size_t capacity);

void bare_link_send_frame(int link, const uint8_t *frame, size_t size);

/* message is a command byte and its data. */
void bare_link_send(int link, const uint8_t *message, size_t size);

/* Waits for one reply, which the simulator sends in one piece, and checks its checksum. */
void bare_link_receive(int link);

#endif
