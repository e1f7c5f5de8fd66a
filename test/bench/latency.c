/* From a command to its result, with a display that answers at once. */
#include "base/clock.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"
#include "bench/watcher.h"
#include "support/client.h"

#include <string.h>

#define BRIDGE_INPUT "displays/lan/set/input"

enum {
    ROUNDS = 11,
    COMMANDS = 3000,
    QUIET_MS = 200,

    LOADED_ROUNDS = 3,
    POLLED = 1000,
    HANGING = 100,
    WARM_UP_MS = 3000,    /* the first full read is over, and polling has not begun */
    POLL_ROUND_MS = 5250, /* the longest default interval */
    PAUSE_MS = 1,
};

/* The median and the 99th percentile of each round. */
struct rounds {
    struct samples medians;
    struct samples tails;
};

static void end_round(struct rounds *rounds, struct samples *times)
{
    samples_add(&rounds->medians, samples_median(times));
    samples_add(&rounds->tails, samples_percentile(times, 99));
}

static void run_back_to_back(struct watcher *watcher, const char *topic, struct rounds *rounds)
{
    struct samples times = {0};

    for (size_t turn = 0; turn < COMMANDS; turn++) {
        samples_add(&times, watcher_command(watcher, topic, stage_input(turn), 1));
    }
    end_round(rounds, &times);
}

/* It publishes what the bridge does for a command, so both move the same bytes. */
static void start_relay(const struct broker *broker, const char *link)
{
    struct watcher *all = watcher_of_all(broker, NULL, 1);

    watcher_command(all, BRIDGE_INPUT, stage_input(0), 1);
    watcher_await(all, &all->events, 1);
    watcher_command(all, BRIDGE_INPUT, stage_input(1), 1);
    watcher_leave(all);
    const char *state = broker_retained(broker, "displays/lan/state");
    const char *result = strstr(state, "\"last_result\":") + strlen("\"last_result\":");

    assert_contains(result, "\"verified\":true");
    stage_bare("relay", "%u %s '%s' '%.*s' '%*s'", broker->port, strrchr(link, ':') + 1, state,
               (int)strcspn(result, "}") + 1, result, (int)all->event_size, "");
}

void row_latency(void)
{
    stage_pin();
    const struct broker *broker = broker_start(NULL);
    struct simulator *simulator = simulator_start("--quiet lan=agneovo-qm relay=agneovo-qm");
    struct rounds bridge = {0};
    struct rounds relay = {0};

    stage_bridge(broker, "bench", NO_GAP, simulator_section(simulator, "lan"));
    stage_await_quiet(simulator, QUIET_MS);
    start_relay(broker, simulator_link(simulator, "relay"));
    struct watcher *watcher = watcher_of_results(broker, 1);

    for (int round = 0; round < ROUNDS; round++) {
        run_back_to_back(watcher, BRIDGE_INPUT, &bridge);
        run_back_to_back(watcher, "displays/relay/set/input", &relay);
    }
    if (simulator_count(simulator, "writes lan input") != (long)ROUNDS * COMMANDS + 2 ||
        simulator_count(simulator, "writes relay input") != (long)ROUNDS * COMMANDS) {
        harness_fail("not every command was written once");
    }
    if (simulator_count(simulator, "reads lan input") < (long)ROUNDS * COMMANDS ||
        simulator_count(simulator, "reads relay input") != (long)ROUNDS * COMMANDS) {
        harness_fail("not every command was read back");
    }
    stage_check_offences(simulator);
    report_ratio("Command to verified result, median", "us", samples_median(&bridge.medians),
                 samples_median(&relay.medians), 1.2);
    report_ratio("Command to verified result, p99", "us", samples_median(&bridge.tails),
                 samples_median(&relay.tails), 3);
}

/* Commands come evenly for a whole round of polls, so the busy moments get their share. */
static void run_spaced(const struct broker *broker, struct watcher *watcher, const char *sections,
                       struct rounds *rounds)
{
    const struct bridge_process *bridge = stage_bridge(broker, "bench", "", sections);
    struct samples times = {0};

    watcher_listen(watcher, WARM_UP_MS);
    for (const int64_t end_ms = clock_now_ms() + POLL_ROUND_MS; clock_now_ms() < end_ms;) {
        samples_add(&times, watcher_command(watcher, BRIDGE_INPUT, stage_input(times.count), 1));
        stage_sleep(PAUSE_MS);
    }
    child_stop(bridge->child);
    end_round(rounds, &times);
}

void row_loaded(void)
{
    stage_pin();
    const struct broker *broker = broker_start(NULL);
    struct simulator *subject = stage_lan(USUAL_PROFILE, 1);
    struct simulator *load = simulator_start(
        "--quiet polled=agneovo-qm,copies=%d hanging=agneovo-qm,dead,copies=%d", POLLED, HANGING);
    struct watcher *watcher = watcher_of_results(broker, 1);
    const char *alone = textf("%s" NO_GAP, simulator_section(subject, "lan"));
    struct rounds idle = {0};
    struct rounds loaded = {0};

    for (int round = 0; round < LOADED_ROUNDS; round++) {
        run_spaced(broker, watcher, alone, &idle);
        run_spaced(broker, watcher, textf("%s%s", alone, load->sections), &loaded);
    }
    /* In each round: the first full read, and one poll. */
    if (simulator_count(load, "reads polled_* input") < 2L * LOADED_ROUNDS * POLLED ||
        simulator_count(load, "requests hanging_*") < (long)LOADED_ROUNDS * HANGING) {
        harness_fail("the load was not polled");
    }
    report_ratio("With 1,000 polled and 100 hanging, median", "us", samples_median(&loaded.medians),
                 samples_median(&idle.medians), 1.5);
    report_note("p99: %.0f us, and %.0f us on the idle bridge", samples_median(&loaded.tails),
                samples_median(&idle.tails));
}
