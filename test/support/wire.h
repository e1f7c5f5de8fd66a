/* The far ends of links, for tests that play the display themselves. All lasts as long as the test.
 */
#ifndef SUPPORT_WIRE_H
#define SUPPORT_WIRE_H

#include "link/io/transport.h"
#include "link/thread/worker.h"
#include "support/harness.h"

struct pty {
    int master;
    const char *path;
};

/* As the kernel makes it: not raw, with echo and XON/XOFF on. */
struct pty pty_open(void);

/* Listens on a reserved port. */
int listener_open(uint16_t port, int backlog);

/* A loopback port on which a connect neither succeeds nor fails. */
uint16_t port_that_hangs(void);

/* A link with one display of this profile, named lobby, that reads nothing unasked. */
struct link_settings *link_of(const char *address, const char *profile);

/* Returns whether it has opened. */
bool open_to_the_end(struct transport *transport, const struct link_settings *link,
                     struct link_failure *failure);

/* Sends all 256 byte values each way, and checks that they arrive unchanged. */
void assert_passes_every_byte(struct transport *transport, int far_end);

/* A checked set for the link's first display. */
struct request request_to_set(const struct link_settings *link, const char *property,
                              const char *value);

/* Waits for the next piece of news that is not a change. */
struct news await_news(struct outbox *outbox);

#endif
