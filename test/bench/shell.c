/* The commands that a person waits for, beside one bridge with 500 and with 5,000 displays. */
#include "base/clock.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"

enum {
    RUNS = 5,
    QUIET_MS = 1000,
    LIMIT_MS = 2000,
};

/* Its output must name each display's input. */
static double time_command(const struct bridge_process *bridge, const char *command,
                           const char *input, size_t displays)
{
    const int64_t start_us = clock_now_us();
    const struct child *run = program_run("%s -c %s", command, bridge->config_path);
    const double elapsed_ms = (double)(clock_now_us() - start_us) / 1000;

    if (run->status != 0 || count_text(child_output(run), input) != displays) {
        harness_fail("%s ended with %d, or left out a display", command, run->status);
    }
    return elapsed_ms;
}

struct times {
    double set_ms;
    double status_ms;
};

static struct times measure(size_t displays)
{
    struct simulator *simulator = stage_lan(USUAL_PROFILE, displays);
    const struct broker *broker = broker_start(NULL);
    const struct bridge_process *bridge =
        stage_bridge(broker, "site", POLLING_OFF PATIENT, simulator->sections);
    struct samples set = {0};
    struct samples status = {0};

    stage_await_quiet(simulator, QUIET_MS);
    for (size_t turn = 0; turn < RUNS; turn++) {
        const char *input = stage_input(turn);

        samples_add(&set, time_command(bridge, textf("set all input=%s", input), input, displays));
        stage_await_quiet(simulator, QUIET_MS);
        samples_add(&status, time_command(bridge, "status", input, displays));
    }
    stage_check_offences(simulator);
    return (struct times){samples_median(&set), samples_median(&status)};
}

static void report(const char *command, double some_ms, double many_ms)
{
    report_limit(textf("%s, 5,000 displays", command), "ms", many_ms, LIMIT_MS);
    report_ratio("  for each display, beside that at 500", "us", many_ms * 1000 / MANY_DISPLAYS,
                 some_ms * 1000 / SOME_DISPLAYS, LINEAR);
}

void row_shell(void)
{
    const struct times some = measure(SOME_DISPLAYS);

    harness_end();
    harness_begin();
    const struct times many = measure(MANY_DISPLAYS);

    report("set GROUP", some.set_ms, many.set_ms);
    report("status", some.status_ms, many.status_ms);
}
