/* The commands that a person waits for, beside one bridge with 500 and with 5,000 displays. */
#include "base/array.h"
#include "base/clock.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"

#define SCENE "[scene day]\nset = power: ON, input: hdmi1, volume: 50%\n"

enum {
    RUNS = 5,
    QUIET_MS = 1000,
    LIMIT_MS = 2000,
};

/* In this order, each changes or shows what the one before has left. */
static const struct {
    const char *title;
    const char *arguments;
    const char *mark; /* is in its output once for each display; or NULL, and none is named */
    int writes;       /* to each display, and each has the time of a whole command */
} commands[] = {
    {"set GROUP", "set all input=hdmi2", "input=hdmi2 ACK", 1},
    {"status", "status", "hdmi2", 0},
    {"status --attention", "status --attention", NULL, 0},
    {"set GROUP scene, of 3 settings", "set all scene=day", "scene=day ACK", 3},
};

struct times {
    double ms[ARRAY_SIZE(commands)];
};

static double time_command(const struct bridge_process *bridge, size_t command, size_t displays)
{
    const char *arguments = commands[command].arguments;
    const char *mark = commands[command].mark;
    const int64_t start_us = clock_now_us();
    const struct child *run = program_run("%s -c %s", arguments, bridge->config_path);
    const double elapsed_ms = (double)(clock_now_us() - start_us) / 1000;
    const size_t named = count_text(child_output(run), mark != NULL ? mark : "lan_");

    if (run->status != 0 || named != (mark != NULL ? displays : 0)) {
        harness_fail("%s ended with %d, and named %zu displays", arguments, run->status, named);
    }
    return elapsed_ms;
}

static struct times measure(size_t displays)
{
    struct simulator *simulator = stage_lan(USUAL_PROFILE, displays);
    const struct broker *broker = broker_start(NULL);
    const struct bridge_process *bridge = stage_bridge(broker, "site", POLLING_OFF PATIENT,
                                                       textf("%s%s", simulator->sections, SCENE));
    struct samples samples[ARRAY_SIZE(commands)] = {0};
    struct times times;

    stage_await_quiet(simulator, QUIET_MS);
    for (size_t turn = 0; turn < RUNS * ARRAY_SIZE(commands); turn++) {
        const size_t command = turn % ARRAY_SIZE(commands);

        samples_add(&samples[command], time_command(bridge, command, displays));
        if (commands[command].writes > 0) {
            stage_await_quiet(simulator, QUIET_MS);
        }
    }
    stage_check_offences(simulator);
    for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
        times.ms[i] = samples_median(&samples[i]);
    }
    return times;
}

void row_shell(void)
{
    const struct times some = measure(SOME_DISPLAYS);

    harness_end();
    harness_begin();
    const struct times many = measure(MANY_DISPLAYS);

    for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
        report_limit(textf("%s, 5,000 displays", commands[i].title), "ms", many.ms[i],
                     (double)later(commands[i].writes, 1) * LIMIT_MS);
        report_ratio("  for each display, beside that at 500", "us",
                     many.ms[i] * 1000 / MANY_DISPLAYS, some.ms[i] * 1000 / SOME_DISPLAYS, LINEAR);
    }
}
