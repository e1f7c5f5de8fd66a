/* A daemon's signals as something to poll() for: SIGHUP to reload, SIGTERM and SIGINT to stop. */
#ifndef BASE_SIGNALS_H
#define BASE_SIGNALS_H

enum {
    SIGNALS_RELOAD = 1 << 0,
    SIGNALS_STOP = 1 << 1,
};

/*
 * Returns a descriptor that is readable after a signal, or -1 with errno. Whatever blocks, the
 * process ends with status 0 at most stop_ms after the first signal to stop.
 */
int signals_catch(int stop_ms);

/* What has been asked for since the last call. */
unsigned signals_take(void);

#endif
