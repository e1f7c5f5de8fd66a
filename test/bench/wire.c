/* Commands over a serial line at 9600 baud, beside the least time that their frames can take. */
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"
#include "bench/watcher.h"

enum {
    BAUD = 9600,
    BITS_PER_BYTE = 10,
    CHAIN = 9,
    EXCHANGE_MS_MAX = 100, /* on the wire */
};

/* What one command needs of one display, by the manual, until its result is certain. */
struct plan {
    const char *profile;
    const char *property;
    const char *values[2];
    int bytes;
    int exchanges;
    int gap_ms;
    const char *keys;     /* of the config, beyond the defaults */
    const char *sim_keys; /* for the simulator to judge that gap by */
    size_t rounds;
};

/* A write of 13 bytes and its status of 9. */
#define QM_INPUT "agneovo-qm", "input", {"hdmi2", "hdmi1"}, .bytes = 13 + 9, .exchanges = 1
/* A write has no reply, so a read and its report decide: three frames of 7. */
#define VW_INPUT "agneovo-vw", "input", {"hdmi2", "hdmi1"}, .bytes = 3 * 7, .exchanges = 2
/* Set parameter, 21 bytes, and its reply of 28. */
#define IIYAMA_VOLUME "iiyama-extended", "volume", {"11", "12"}, .bytes = 21 + 28, .exchanges = 1

static double floor_ms(const struct plan *plan, int displays)
{
    return displays * plan->bytes * BITS_PER_BYTE * 1000.0 / BAUD +
           (displays * plan->exchanges - 1) * plan->gap_ms;
}

static void measure(const char *title, const struct plan *plan, int displays, const char *link)
{
    const struct broker *broker = broker_start(NULL);
    struct simulator *simulator =
        simulator_start("--quiet lan=%s:1-%d,%s%s", plan->profile, displays, link, plan->sim_keys);
    struct watcher *watcher = watcher_of_results(broker, (size_t)displays);
    const char *topic = textf("displays/all/set/%s", plan->property);
    const int quiet_ms = plan->gap_ms + EXCHANGE_MS_MAX;
    struct samples times = {0};

    /* The first full read is not measured, so the line only gets its speed afterwards. */
    stage_bridge(broker, "bench", textf(POLLING_OFF "%s", plan->keys), simulator->sections);
    stage_await_quiet(simulator, 3 * quiet_ms);
    simulator_ask(simulator, "set * baud %d", BAUD);
    for (size_t round = 0; round < plan->rounds; round++) {
        const char *value = plan->values[round % 2];

        samples_add(&times, watcher_command(watcher, topic, value, (size_t)displays) / 1000);
        stage_await_quiet(simulator, quiet_ms);
    }
    stage_check_offences(simulator);
    report_ratio(title, "ms", samples_median(&times), floor_ms(plan, displays), 1.05);
}

void row_wire(void)
{
    static const struct plan qm = {QM_INPUT, .gap_ms = 50, "", "", .rounds = 21};

    stage_pin();
    measure("At 9600 baud, behind a TCP gateway", &qm, 1, "tcp");
    measure("At 9600 baud, on a serial port", &qm, 1, "pty");
}

/* The first full read of nine iiyamas takes nine minutes at their own gap; see row_slow_chain(). */
void row_chains(void)
{
    static const struct plan qm = {QM_INPUT, .gap_ms = 50, "", "", .rounds = 3};
    static const struct plan vw = {VW_INPUT, .gap_ms = 100, "", "", .rounds = 3};
    static const struct plan iiyama = {IIYAMA_VOLUME, .gap_ms = 10, "command_gap = 10ms\n",
                                       ",gap_ms=0", .rounds = 3};

    stage_pin();
    measure("Group on a chain of 9, agneovo-qm", &qm, CHAIN, "pty");
    measure("Group on a chain of 9, agneovo-vw", &vw, CHAIN, "pty");
    measure("Group on a chain of 9, iiyama, 10 ms gap", &iiyama, CHAIN, "pty");
}

/* The floor has the manual's 600 ms, not the profile's margin over it. */
void row_slow_chain(void)
{
    static const struct plan iiyama = {IIYAMA_VOLUME, .gap_ms = 600, "", "", .rounds = 3};

    stage_pin();
    measure("Group on a chain of 9, iiyama, its own gap", &iiyama, CHAIN, "pty");
}
