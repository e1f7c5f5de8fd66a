/* Makes a TCP connection without blocking: each address of the host in turn, for up to 3 s. */
#ifndef LINK_IO_TCP_H
#define LINK_IO_TCP_H

#include "config/settings.h"
#include "link/io/failure.h"
#include "link/io/wakeup.h"

struct tcp_attempt;

struct tcp_attempt *tcp_attempt_new(const struct link_settings *link);

/*
 * Goes on until the wakeup or the deadline, and returns false if the attempt has not ended by then.
 * At its end *descriptor is the caller's socket, or -1 with a failure.
 */
bool tcp_attempt_await(struct tcp_attempt *attempt, struct wakeup *wakeup, int64_t deadline_ms,
                       int *descriptor, struct link_failure *failure);

void tcp_attempt_free(struct tcp_attempt *attempt);

#endif
