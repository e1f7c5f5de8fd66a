/* The serial side of a transport: raw, 8N1, no flow control, and locked against other users. */
#ifndef LINK_IO_SERIAL_H
#define LINK_IO_SERIAL_H

#include "config/settings.h"
#include "link/io/failure.h"

struct sp_port;

/* Where libserialport opens the port, *port is set too, and owns the descriptor. */
bool serial_open(const struct link_settings *link, int *descriptor, struct sp_port **port,
                 struct link_failure *failure);
bool serial_send(int descriptor, const uint8_t *frame, size_t size);
void serial_close_port(struct sp_port *port, int descriptor);

#endif
