/* The running bridge: one loop, on the main thread, between the broker and the links' workers. */
#ifndef BRIDGE_MAIN_LOOP_H
#define BRIDGE_MAIN_LOOP_H

#include "config/config.h"
#include "config/diagnostics.h"

enum run_end {
    RUN_STOPPED,
    RUN_HAS_WRONG_CONFIG,
    RUN_LACKS_RESOURCES, /* another try may succeed */
};

/*
 * Serves the config in this file until SIGTERM or SIGINT, and reads it again on SIGHUP. trace
 * keeps the log level at debug. If it cannot start, the cause is logged. If a worker or
 * the broker holds up the stop, it ends the process itself, with status 0.
 */
enum run_end main_loop_run(const char *path, diagnostic_handler *handler_at_start, bool trace);

#endif
