/*
 * The exchanges of poller.c from a thread for each link, which does nothing but sleep, write and
 * read. What this costs beyond that loop is the price of the threads alone.
 */
#include "bench/bare_client.h"
#include "bench/bare_polls.h"

#include <err.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    STACK_SIZE = 128 * 1024
};

static void *work(void *context)
{
    struct polled *display = context;

    for (int wait_ms = display->start_ms;; wait_ms = polled_receive(display)) {
        poll(NULL, 0, wait_ms);
        polled_send(display);
    }
    return NULL;
}

int main(int argc, char **argv)
{
    size_t count;
    struct polled *displays = polled_start(argc, argv, &count);
    pthread_attr_t attributes;

    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    for (size_t i = 0; i < count; i++) {
        pthread_t thread;

        if (pthread_create(&thread, &attributes, work, &displays[i]) != 0) {
            errx(EXIT_FAILURE, "cannot start a thread");
        }
    }
    bare_ready();
    for (;;) {
        pause();
    }
}
