/* Host names and addresses, brought to one spelling so that equal ones compare equal. */
#ifndef CONFIG_ADDRESS_H
#define CONFIG_ADDRESS_H

#include <stdint.h>

enum {
    HOST_SIZE = 256
};

struct endpoint {
    char host[HOST_SIZE]; /* an IPv6 address has no brackets */
    uint16_t port;        /* 0 if none was given */
};

/* Takes HOST, HOST:PORT and [IPV6]:PORT. Returns NULL, or a constant phrase on what is wrong. */
const char *endpoint_parse(const char *text, struct endpoint *endpoint);

#endif
