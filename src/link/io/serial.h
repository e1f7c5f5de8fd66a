/* The serial side of a transport: raw, 8N1, no flow control, and locked against other users. */
#ifndef LINK_IO_SERIAL_H
#define LINK_IO_SERIAL_H

#include "link/io/transport.h"

bool serial_open(struct transport *transport, const struct link_settings *link,
                 struct link_failure *failure);
bool serial_send(struct transport *transport, const uint8_t *frame, size_t size);

/* For a transport that has a port. */
void serial_close_port(struct transport *transport);

#endif
