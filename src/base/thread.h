/* Threads with a small stack, which no signal reaches. */
#ifndef BASE_THREAD_H
#define BASE_THREAD_H

#include <pthread.h>

/* Returns 0 or an errno. With thread NULL it is detached, and needs no join. */
int thread_start(pthread_t *thread, void *(*run)(void *context), void *context);

#endif
