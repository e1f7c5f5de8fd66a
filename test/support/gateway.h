/* A real ser2net, which serves a serial port on TCP. */
#ifndef SUPPORT_GATEWAY_H
#define SUPPORT_GATEWAY_H

#include "support/child.h"

/* host is a loopback address. Returns once it listens; end it with child_kill(). */
struct child *gateway_start(const char *host, uint16_t port, const char *serial_path);
struct child *gateway_start_telnet(const char *host, uint16_t port, const char *serial_path);

#endif
