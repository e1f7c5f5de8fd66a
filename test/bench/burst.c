/* 5,000 displays at once, beside a bare client that publishes the same messages. */
#include "base/clock.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"
#include "bench/watcher.h"

#define BURST_RATIO 2.5

enum {
    ROUNDS = 3,
    REST_MS = 1000,
    MESSAGES_MAX = 8, /* for each display at the start */
};

struct burst {
    const char *list; /* of its messages */
    size_t messages;
    uint64_t bytes;
    size_t most_messages; /* in any round, with those that came after its end */
    const char *work;     /* of the last round, until its rest was over */
    struct samples bridge_ms;
    struct samples bare_ms;
};

static void end_burst(struct burst *burst, struct watcher *watcher, int64_t start_us)
{
    samples_add(&burst->bridge_ms, (double)(clock_now_us() - start_us) / 1000);
    watcher_end_record(watcher);
    burst->messages = watcher->messages;
    burst->bytes = watcher->bytes;
    watcher_listen(watcher, REST_MS);
    if (watcher->messages > burst->most_messages) {
        burst->most_messages = watcher->messages;
    }
}

static void run_bridge(struct simulator *simulator, const char *input, struct burst *start,
                       struct burst *group)
{
    struct broker *broker = broker_start(NULL);
    struct watcher *watcher = watcher_of_all(broker, USUAL_PROFILE, MANY_DISPLAYS);
    const long writes = simulator_count(simulator, "writes * input");
    const long requests = simulator_count(simulator, "requests *");
    const double simulator_us = stage_cpu_us(simulator->child);

    watcher_record(watcher, start->list);
    const int64_t start_us = clock_now_us();
    const struct bridge_process *bridge =
        stage_bridge(broker, "bench", PATIENT, simulator->sections);

    watcher_await(watcher, &watcher->ready, MANY_DISPLAYS);
    end_burst(start, watcher, start_us);
    start->work = textf(
        "%ld exchanges; CPU of the bridge %.1f s, the simulator %.1f s, the broker %.1f s",
        simulator_count(simulator, "requests *") - requests, stage_cpu_us(bridge->child) / 1e6,
        (stage_cpu_us(simulator->child) - simulator_us) / 1e6, stage_cpu_us(broker->child) / 1e6);

    watcher_record(watcher, group->list);
    const int64_t command_us = clock_now_us();

    watcher_command(watcher, GROUP_INPUT, input, MANY_DISPLAYS);
    watcher_await(watcher, &watcher->events, MANY_DISPLAYS);
    end_burst(group, watcher, command_us);
    if (simulator_count(simulator, "writes * input") != writes + MANY_DISPLAYS) {
        harness_fail("not every display was written once");
    }
    child_stop(bridge->child);
    broker_down(broker);
}

/* The publisher is connected before the clock starts. */
static void replay(const struct broker *broker, struct watcher *watcher, struct burst *burst)
{
    struct child *publisher = stage_bare("publisher", "%u '%s'", broker->port, burst->list);
    const int64_t start_us = clock_now_us();

    watcher->messages = 0;
    bare_client_publish(&watcher->client, "bare/go", "", 0, 0, false);
    watcher_await(watcher, &watcher->messages, burst->messages);
    samples_add(&burst->bare_ms, (double)(clock_now_us() - start_us) / 1000);
    child_stop(publisher);
}

static void run_bare(struct burst *start, struct burst *group)
{
    struct broker *broker = broker_start(NULL);
    struct watcher *watcher = watcher_of_all(broker, NULL, 0);

    replay(broker, watcher, start);
    watcher_listen(watcher, REST_MS);
    replay(broker, watcher, group);
    broker_down(broker);
}

static void report_size(const struct burst *burst)
{
    report_note("%zu messages of %.1f MB, none lost", burst->messages, (double)burst->bytes / 1e6);
}

void row_burst(void)
{
    struct simulator *simulator = stage_lan(USUAL_PROFILE, MANY_DISPLAYS);
    struct burst start = {.list = temp_path("start")};
    struct burst group = {.list = temp_path("group")};

    for (size_t round = 0; round < ROUNDS; round++) {
        run_bridge(simulator, stage_input(round), &start, &group);
        run_bare(&start, &group);
    }
    stage_check_offences(simulator);
    report_ratio("5,000 displays: start until all are announced", "ms",
                 samples_median(&start.bridge_ms), samples_median(&start.bare_ms), BURST_RATIO);
    report_limit("  messages for each display, at most", "",
                 (double)start.most_messages / MANY_DISPLAYS, MESSAGES_MAX);
    report_size(&start);
    report_note("%s", start.work);
    for (size_t round = 0; round < ROUNDS; round++) {
        report_ratio(textf("5,000 displays: group command, run %zu", round + 1), "ms",
                     group.bridge_ms.values[round], group.bare_ms.values[round], BURST_RATIO);
    }
    report_size(&group);
}
