/* The process's one event loop. An event costs the same however many links there are. */
#ifndef SIM_SERVE_LOOP_H
#define SIM_SERVE_LOOP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef void sim_handler(void *context);

/* Both live in their owner's struct, start zeroed, and must not move while in use. */
struct sim_watch {
    sim_handler *handler; /* NULL while it has no descriptor */
    void *context;
    int fd;
};

struct sim_timer {
    sim_handler *handler;
    void *context;
    int64_t due_us;
    size_t place; /* in the heap, from 1; 0 while stopped */
};

bool sim_loop_open(void);
void sim_loop_close(void);

/* Returns after sim_loop_stop, SIGINT, SIGTERM or SIGHUP, with the exit status. */
int sim_loop_run(void);
void sim_loop_stop(int status);

/* Calls the handler whenever there is input. Takes the descriptor, unless it fails. */
bool sim_watch_open(struct sim_watch *watch, int fd, sim_handler *handler, void *context);

/* Harmless if it is not open, and safe from any handler. */
void sim_watch_close(struct sim_watch *watch);

/* SIM_NEVER stops it. */
void sim_timer_set(struct sim_timer *timer, int64_t due_us);

#endif
