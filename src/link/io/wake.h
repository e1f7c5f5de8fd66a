/* Wake-on-LAN. */
#ifndef LINK_IO_WAKE_H
#define LINK_IO_WAKE_H

#include "config/settings.h"
#include "link/io/failure.h"

/* Sends one magic packet. It may block for a name lookup. */
bool wake_send(const struct wake_settings *wake, struct link_failure *failure);

#endif
