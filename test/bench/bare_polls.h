/*
 * The exchanges of default polling, for the baselines: power, input and volume, 50 ms apart, every
 * 5 s. Five links start each millisecond and intervals are stretched by up to 5%, as in the bridge,
 * so that all meet the same bursts. No value is kept, and there are no timeouts.
 */
#ifndef BENCH_BARE_POLLS_H
#define BENCH_BARE_POLLS_H

#include <stddef.h>

struct polled {
    struct polled *next; /* the caller's */
    int link;
    int start_ms;
    int rest_ms;
    size_t step;
};

/*
 * Takes a baseline's arguments, FILE_OF_PORTS BROKER_PORT TELEMETRY_SIZE. Connects to the ports,
 * one a line, and starts a thread that publishes telemetry for each display at the bridge's pace.
 */
struct polled *polled_start(int argc, char **argv, size_t *count);

void polled_send(const struct polled *display);

/* Waits for the reply, and returns the milliseconds until the next request. */
int polled_receive(struct polled *display);

#endif
