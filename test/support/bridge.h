/* The real `display2mqtt run`, with a config file that the test writes. */
#ifndef SUPPORT_BRIDGE_H
#define SUPPORT_BRIDGE_H

#include "support/broker.h"

/* Display keys for a test that is not about pacing. The simulator must waive its waits too. */
#define QUICK_DEFAULTS \
    "[defaults]\ncommand_gap = 0\npower_settle = 0\npoll_interval = 100ms\ntimeout = 2s\n"

struct bridge_process {
    uint16_t broker_port;
    const char *config_path;
    struct child *child;
};

/*
 * The file begins with [mqtt] and the broker's host and port, so the text may go on with more keys
 * of that section. Unless the text has a [bridge] section, the bridge's id is `test`.
 */
struct bridge_process *bridge_process_start(const struct broker *broker, const char *format, ...)
    PRINTF_LIKE(2);

/* Without a file or a process yet. */
struct bridge_process *bridge_process_new(const struct broker *broker);

/* Rewrites the file. Only the second sends SIGHUP; it does not wait for the reload. */
void bridge_process_configure(struct bridge_process *bridge, const char *format, ...)
    PRINTF_LIKE(2);
void bridge_process_reload(struct bridge_process *bridge, const char *format, ...) PRINTF_LIKE(2);

/* Starts it again after child_stop() or child_kill(). */
void bridge_process_up(struct bridge_process *bridge);

#endif
