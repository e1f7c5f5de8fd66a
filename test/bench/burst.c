/* 5,000 displays at once, beside a bare client that publishes the same messages. */
#include "base/clock.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"
#include "bench/watcher.h"

enum {
    ROUNDS = 3,
    REST_MS = 1000,
};

struct burst {
    const char *list; /* of its messages */
    size_t messages;
    uint64_t bytes;
    struct samples bridge_ms;
    struct samples bare_ms;
};

static void end_burst(struct burst *burst, struct watcher *watcher, double elapsed_us)
{
    samples_add(&burst->bridge_ms, elapsed_us / 1000);
    watcher_end_record(watcher);
    burst->messages = watcher->messages;
    burst->bytes = watcher->bytes;
}

static void run_bridge(struct simulator *simulator, const char *input, struct burst *start,
                       struct burst *group)
{
    struct broker *broker = broker_start(NULL);
    struct watcher *watcher = watcher_of_all(broker, MANY_DISPLAYS);
    const long writes = simulator_count(simulator, "writes * input");

    watcher_record(watcher, start->list);
    const int64_t start_us = clock_now_us();
    const struct bridge_process *bridge =
        stage_bridge(broker, "bench", PATIENT, simulator->sections);

    watcher_await(watcher, &watcher->ready, MANY_DISPLAYS);
    end_burst(start, watcher, (double)(clock_now_us() - start_us));

    watcher_listen(watcher, REST_MS);
    watcher_record(watcher, group->list);
    end_burst(group, watcher, watcher_command(watcher, GROUP_INPUT, input, MANY_DISPLAYS));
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
    struct watcher *watcher = watcher_of_all(broker, 0);

    replay(broker, watcher, start);
    watcher_listen(watcher, REST_MS);
    replay(broker, watcher, group);
    broker_down(broker);
}

static void report(const char *title, struct burst *burst)
{
    report_ratio(title, "ms", samples_median(&burst->bridge_ms), samples_median(&burst->bare_ms),
                 3);
    report_note("%zu messages of %.1f MB, none lost", burst->messages, (double)burst->bytes / 1e6);
}

void row_burst(void)
{
    struct simulator *simulator = stage_lan("agneovo-qm", MANY_DISPLAYS);
    struct burst start = {.list = temp_path("start")};
    struct burst group = {.list = temp_path("group")};

    for (size_t round = 0; round < ROUNDS; round++) {
        run_bridge(simulator, stage_input(round), &start, &group);
        run_bare(&start, &group);
    }
    stage_check_offences(simulator);
    report("5,000 displays: start until all are announced", &start);
    report("5,000 displays: group command until all results", &group);
}
