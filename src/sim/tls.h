/* A display's end of a TLS connection, on bytes in memory. */
#ifndef SIM_TLS_H
#define SIM_TLS_H

#include "sim/buffer.h"

struct sim_tls;

/* With a new, self-signed certificate. The greeting goes out in the clear. `old`: TLS 1.0 only. */
struct sim_tls *sim_tls_new(const char *greeting, bool old);
void sim_tls_free(struct sim_tls *tls);

void sim_tls_receive(struct sim_tls *tls, const uint8_t *bytes, size_t size);

/* What the next record held, or nothing for now. False once the connection is broken or ended. */
bool sim_tls_read(struct sim_tls *tls, struct sim_buffer *plain);
void sim_tls_write(struct sim_tls *tls, const struct sim_buffer *plain);

/* The bytes for the controller. */
bool sim_tls_has_output(const struct sim_tls *tls);
size_t sim_tls_take_output(struct sim_tls *tls, uint8_t *buffer, size_t capacity);

#endif
