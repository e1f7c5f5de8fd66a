/*
 * systemd's notification protocol, see sd_notify(3). Any thread may call these. They never block,
 * and do nothing unless a service manager has set NOTIFY_SOCKET.
 */
#ifndef BASE_NOTIFY_H
#define BASE_NOTIFY_H

#include <stdint.h>

/* After start-up, and again to end a reload, whether or not the new config was accepted. */
void notify_ready(void);
void notify_reloading(void);
void notify_stopping(void);
void notify_alive(void);

/* How often to call notify_alive(); 0 if no watchdog is set for this process. */
int64_t notify_watchdog_interval_ms(void);

#endif
