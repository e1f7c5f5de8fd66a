/* bench [ROW...]: exits with 1 if a row fails, and with 0 if it only misses its target. */
#include "base/array.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "support/suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum {
    /* The bridge and the simulator each have two for a display. */
    DESCRIPTORS = 2 * MANY_DISPLAYS + 100,
    EXIT_USAGE = 2,
};

struct row {
    const char *name;
    void (*run)(void);
};

static const struct row rows[] = {
    {"latency", row_latency}, {"wire", row_wire},     {"chains", row_chains}, {"hands", row_hands},
    {"direct", row_direct},   {"loaded", row_loaded}, {"memory", row_memory}, {"cpu", row_cpu},
    {"burst", row_burst},     {"idle", row_idle},     {"fleet", row_fleet},   {"shell", row_shell},
};

static const struct row *find_row(const char *name)
{
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
        if (strcmp(rows[i].name, name) == 0) {
            return &rows[i];
        }
    }
    fprintf(stderr, "bench: no row '%s'; the rows are:", name);
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
        fprintf(stderr, " %s", rows[i].name);
    }
    fputc('\n', stderr);
    exit(EXIT_USAGE);
}

static void raise_descriptor_limit(void)
{
    struct rlimit limit = {0};

    getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = limit.rlim_max;
    if (setrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur < DESCRIPTORS) {
        fprintf(stderr, "bench: the large rows will fail without ulimit -Hn %d\n", DESCRIPTORS);
    }
}

static void run_row(const struct row *row)
{
    harness_begin();
    row->run();
    harness_end();
}

int main(int argc, char **argv)
{
    profiles = profiles_shipped();
    for (int i = 1; i < argc; i++) {
        find_row(argv[i]);
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    raise_descriptor_limit();
    report_heading();
    for (int i = 1; i < argc; i++) {
        run_row(find_row(argv[i]));
    }
    for (size_t i = 0; argc == 1 && i < ARRAY_SIZE(rows); i++) {
        run_row(&rows[i]);
    }
    report_summary();
    return EXIT_SUCCESS;
}
