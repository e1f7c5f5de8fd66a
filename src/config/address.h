/* Host names and addresses, brought to one spelling so that equal ones compare equal. */
#ifndef CONFIG_ADDRESS_H
#define CONFIG_ADDRESS_H

#include "config/settings.h"

enum {
    HOST_SIZE = 256
};

struct endpoint {
    char host[HOST_SIZE]; /* an IPv6 address has no brackets */
    uint16_t port;        /* 0 if none was given */
};

/* Takes HOST, HOST:PORT and [IPV6]:PORT. Returns NULL, or a constant phrase on what is wrong. */
const char *endpoint_parse(const char *text, struct endpoint *endpoint);

/*
 * Fills a link's kind, address, host and port from a path, tcp://host[:port] or host[:port], and
 * gives baud and persistent their defaults. default_port is 0 where the port must be given.
 * Returns NULL, or a constant sentence that says what is wrong.
 */
const char *address_parse_link(const char *text, uint16_t default_port, struct link_settings *link);

#endif
