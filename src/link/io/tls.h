/*
 * TLS on a connected, non-blocking socket. A display's certificate is signed by nobody and names no
 * host, so it is not checked: this keeps out a listener, but not one who can pose as the display.
 */
#ifndef LINK_IO_TLS_H
#define LINK_IO_TLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

enum {
    TLS_FAILED = -1
};

struct tls;

/* Begins the handshake, at whose end the frame is sent. The socket stays the caller's. */
struct tls *tls_new(int descriptor, const uint8_t *frame, size_t size);
void tls_free(struct tls *tls);

bool tls_send(struct tls *tls, const uint8_t *frame, size_t size);

/* Also carries the handshake on. Returns the number of bytes, which may be 0, or TLS_FAILED. */
ssize_t tls_receive(struct tls *tls, uint8_t *buffer, size_t capacity);

/* Whether tls_receive() has work that the socket will not announce. */
bool tls_has_pending(const struct tls *tls);

#endif
