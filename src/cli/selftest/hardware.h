/*
 * Whether a capture comes from a real display. In doubt it does not: the simulator serves only
 * loopback and pseudo-terminals, so nothing on this machine counts, not even a tunnel's end.
 */
#ifndef CLI_SELFTEST_HARDWARE_H
#define CLI_SELFTEST_HARDWARE_H

#include "config/settings.h"

/* serial is the display's serial number, or NULL. It gives away a simulator behind a relay. */
bool hardware_is_behind(const struct link_settings *link, const char *serial);

#endif
