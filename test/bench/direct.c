/* Commands without a bridge, from start to exit, at default timings and 9600 baud. */
#include "base/clock.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"

#include <sys/wait.h>

enum {
    SET_RUNS = 11,
    SET_MS = 350,
    IGNORED_ROWS = 14,
    GET_S = 40,
};

static void measure_set(struct simulator *simulator)
{
    const char *link = simulator_link(simulator, "samsung");
    struct samples times = {0};

    for (int run = 0; run < SET_RUNS; run++) {
        const char *volume = run % 2 == 0 ? "20" : "21";
        const int64_t start_us = clock_now_us();
        struct child *set = child_start(
            "set", PROGRAM " set --profile samsung-mdc --link %s volume=%s", link, volume);
        siginfo_t end;

        /* child_wait() looks only every few milliseconds. */
        waitid(P_PID, (id_t)set->pid, &end, WEXITED | WNOWAIT);
        samples_add(&times, (double)(clock_now_us() - start_us) / 1000);
        child_wait(set);
        assert_contains(child_output(set), textf("volume=%s ACK", volume));
        simulator_await(simulator, "samsung volume", volume);
    }
    report_limit("Direct set volume, samsung-mdc", "ms", samples_median(&times), SET_MS);
}

/* The get mostly waits, so the sets run meanwhile. */
void row_direct(void)
{
    struct simulator *simulator =
        simulator_start("--quiet samsung=samsung-mdc,pty,baud=%d "
                        "lg=lg-signage,pty,baud=%d,sparse,ignores_lacking,"
                        "lacks=contrast,lacks=color,lacks=osd",
                        DEFAULT_BAUD, DEFAULT_BAUD);
    const int64_t start_ms = clock_now_ms();
    struct child *get = child_start("get", PROGRAM " get --profile lg-signage --link %s",
                                    simulator_link(simulator, "lg"));

    measure_set(simulator);
    const int status = child_wait(get);
    const int64_t get_ms = clock_now_ms() - start_ms;
    const size_t ignored = count_text(child_log(get), "does not answer a read");

    if (status != 0 || ignored != IGNORED_ROWS) {
        harness_fail("get ended with %d, and %zu reads were ignored", status, ignored);
    }
    stage_check_offences(simulator);
    report_limit(textf("Direct get, lg-signage that ignores %d rows", IGNORED_ROWS), "s",
                 (double)get_ms / 1000, GET_S);
}
