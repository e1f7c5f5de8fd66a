#include "cli/probe/parallel.h"

#include "base/file_limit.h"
#include "base/memory.h"
#include "base/thread.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    /* Every port of a /24 at once, since an absent host takes seconds to show. More hosts than
     * that would overflow the kernel's neighbour table. */
    HOSTS_AT_ONCE = 256,
    PORTS_A_HOST = 12,
    DESCRIPTORS_A_SEARCH = 2,
    SPARE_DESCRIPTORS = 16,
    PROGRESS_S = 3,
};

struct work {
    const struct search_plan *plan;
    struct places *places;
    atomic_size_t next;
    atomic_size_t done;
};

static void *search_until_done(void *context)
{
    struct work *work = context;

    for (size_t i = work->next++; i < work->places->count; i = work->next++) {
        search_place(work->plan, &work->places->at[i]);
        work->done++;
    }
    return NULL;
}

static size_t threads_for(const struct places *places)
{
    const uintmax_t files = file_limit_raise();
    size_t count = (size_t)HOSTS_AT_ONCE * PORTS_A_HOST;

    if (count > places->count) {
        count = places->count;
    }
    while (count > 1 && count * DESCRIPTORS_A_SEARCH + SPARE_DESCRIPTORS > files) {
        count--;
    }
    return count;
}

static void report(const struct work *work)
{
    if (work->places->count > 1) {
        fprintf(stderr, "%zu of %zu ports done, %zu found\n", (size_t)work->done,
                work->places->count, sections_count(work->plan->sections));
    }
}

static void join_with_progress(const struct work *work, const pthread_t *threads, size_t count)
{
    time_t report_at = time(NULL) + PROGRESS_S;

    for (size_t i = 0; i < count; i++) {
        while (pthread_timedjoin_np(threads[i], NULL, &(struct timespec){report_at, 0}) != 0) {
            report(work);
            report_at = time(NULL) + PROGRESS_S;
        }
    }
}

void search_places(const struct search_plan *plan, struct places *places)
{
    struct work work = {.plan = plan, .places = places};
    const size_t wanted = threads_for(places);
    pthread_t *threads = memory_new(wanted, sizeof(*threads));
    size_t count = 0;

    while (count < wanted && work.next < places->count &&
           thread_start(&threads[count], search_until_done, &work) == 0) {
        count++;
    }
    join_with_progress(&work, threads, count);
    search_until_done(&work); /* all of it, if no thread could be had */
    report(&work);
    free(threads);
}
