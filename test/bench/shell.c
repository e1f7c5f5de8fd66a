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

static void measure(size_t displays)
{
    struct simulator *simulator = stage_lan("agneovo-qm", displays);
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
    report_limit(textf("set GROUP, %zu displays", displays), "ms", samples_median(&set), LIMIT_MS);
    report_limit(textf("status, %zu displays", displays), "ms", samples_median(&status), LIMIT_MS);
    stage_check_offences(simulator);
}

void row_shell(void)
{
    measure(SOME_DISPLAYS);
    harness_end();
    harness_begin();
    measure(MANY_DISPLAYS);
}
