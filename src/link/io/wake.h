/* Wake-on-LAN. */
#ifndef LINK_IO_WAKE_H
#define LINK_IO_WAKE_H

#include "config/settings.h"

/* Sends a display's magic packet, and logs a failure. It waits for no name server. */
void wake_send(const struct link_settings *link, const struct display_settings *display);

#endif
