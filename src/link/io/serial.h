/* The serial side of a transport: raw, 8N1, no flow control, and locked against other users. */
#ifndef LINK_IO_SERIAL_H
#define LINK_IO_SERIAL_H

#include "config/settings.h"
#include "link/io/failure.h"

#include <termios.h>

struct serial_port {
    int descriptor;
    struct sp_port *library_port; /* owns the descriptor, where libserialport opened it */
    const char *address;          /* the link's */
    struct termios settings;      /* as they were made */
    bool was_changed;             /* by another program, which has been logged */
};

/* NULL with a failure. link must outlive the port. */
struct serial_port *serial_open(const struct link_settings *link, struct link_failure *failure);

/* First puts back any setting that another program has changed. False if the port is gone. */
bool serial_send(struct serial_port *port, const uint8_t *frame, size_t size);

void serial_close(struct serial_port *port);

#endif
