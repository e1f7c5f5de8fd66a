/* 5,000 displays at once, beside bare threads that make the same exchanges and messages. */
#include "base/clock.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"
#include "bench/watcher.h"

#include <string.h>

#define BURST_RATIO 1.5

/* The bridge and the baseline take turns, so each of their commands is a change. */
#define BRIDGE_INPUT stage_input(0)
#define BARE_INPUT stage_input(1)

enum {
    ROUNDS = 3,
    QUIET_MS = 200,
    REST_MS = 1000,
    MESSAGES_MAX = 8, /* for each display at the start */
};

struct burst {
    const char *frames; /* a file of those that one display needs */
    long frame_count;
    const char *list; /* a file of its messages */
    size_t messages;
    uint64_t bytes;
    size_t most_messages; /* in any round, with those that came after its end */
    const char *work;     /* of the last round, until its rest was over */
    struct samples bridge_ms;
    struct samples bare_ms;
};

static void take_frames(struct burst *burst, const char *name, const char *trace)
{
    static const char mark[] = " lan: receives ";
    const char *frames = "";

    for (const char *at = trace; (at = strstr(at, mark)) != NULL; burst->frame_count++) {
        at += strlen(mark);
        frames = textf("%s%.*s\n", frames, (int)strcspn(at, "\n"), at);
    }
    burst->frames = temp_write(name, frames);
}

/* One display without polls shows the frames. The polls in a burst count against the bridge. */
static void rehearse(struct burst *start, struct burst *group)
{
    struct broker *broker = broker_start(NULL);
    struct simulator *simulator = simulator_start("--trace lan=%s" QUICK_SIM, USUAL_PROFILE->name);
    struct watcher *watcher = watcher_of_results(broker, 1);
    const struct bridge_process *bridge =
        stage_bridge(broker, "bench", POLLING_OFF NO_GAP, simulator->sections);

    stage_await_quiet(simulator, QUIET_MS);
    take_frames(start, "first-read", child_log(simulator->child));
    watcher_command(watcher, GROUP_INPUT, BRIDGE_INPUT, 1);
    stage_await_quiet(simulator, QUIET_MS);
    const size_t traced = strlen(child_log(simulator->child));

    watcher_command(watcher, GROUP_INPUT, BARE_INPUT, 1);
    take_frames(group, "command", child_log(simulator->child) + traced);
    child_stop(bridge->child);
    child_stop(simulator->child);
    broker_down(broker);
}

static double ms_since(int64_t start_us)
{
    return (double)(clock_now_us() - start_us) / 1000;
}

static void end_burst(struct burst *burst, struct watcher *watcher, int64_t start_us)
{
    samples_add(&burst->bridge_ms, ms_since(start_us));
    watcher_end_record(watcher);
    burst->messages = watcher->messages;
    burst->bytes = watcher->bytes;
    watcher_listen(watcher, REST_MS);
    if (watcher->messages > burst->most_messages) {
        burst->most_messages = watcher->messages;
    }
}

/* The broker has what the last run retained, which the bridge reads back first. */
static double restart_ms(const struct broker *broker, struct bridge_process *bridge)
{
    struct watcher *watcher = watcher_of_all(broker, USUAL_PROFILE, MANY_DISPLAYS);
    const int64_t start_us = clock_now_us();

    bridge_process_up(bridge);
    watcher_await(watcher, &watcher->ready, MANY_DISPLAYS);
    const double took_ms = ms_since(start_us);

    watcher_leave(watcher);
    child_stop(bridge->child);
    return took_ms;
}

static void run_bridge(struct simulator *simulator, struct burst *start, struct burst *group,
                       struct samples *restarts_ms)
{
    struct broker *broker = broker_start(NULL);
    struct watcher *watcher = watcher_of_all(broker, USUAL_PROFILE, MANY_DISPLAYS);
    const long writes = simulator_count(simulator, "writes * input");
    const long requests = simulator_count(simulator, "requests *");
    const double simulator_us = stage_cpu_us(simulator->child);

    watcher_record(watcher, start->list);
    const int64_t start_us = clock_now_us();
    struct bridge_process *bridge = stage_bridge(broker, "bench", PATIENT, simulator->sections);

    watcher_await(watcher, &watcher->ready, MANY_DISPLAYS);
    end_burst(start, watcher, start_us);
    start->work = textf(
        "%ld exchanges; CPU of the bridge %.1f s, the simulator %.1f s, the broker %.1f s",
        simulator_count(simulator, "requests *") - requests, stage_cpu_us(bridge->child) / 1e6,
        (stage_cpu_us(simulator->child) - simulator_us) / 1e6, stage_cpu_us(broker->child) / 1e6);

    watcher_record(watcher, group->list);
    const int64_t command_us = clock_now_us();

    watcher_command(watcher, GROUP_INPUT, BRIDGE_INPUT, MANY_DISPLAYS);
    watcher_await(watcher, &watcher->events, MANY_DISPLAYS);
    end_burst(group, watcher, command_us);
    if (simulator_count(simulator, "writes * input") != writes + MANY_DISPLAYS) {
        harness_fail("not every display was written once");
    }
    watcher_leave(watcher);
    child_stop(bridge->child);
    samples_add(restarts_ms, restart_ms(broker, bridge));
    broker_down(broker);
}

static void end_replay(struct burst *burst, struct watcher *watcher, int64_t start_us)
{
    watcher_await(watcher, &watcher->messages, burst->messages);
    samples_add(&burst->bare_ms, ms_since(start_us));
    watcher_listen(watcher, REST_MS);
    watcher->messages = 0;
}

static void run_bare(struct simulator *simulator, struct burst *start, struct burst *group)
{
    /* The baseline can outrun the watcher, for which a default broker then drops messages. */
    struct broker *broker = broker_start("max_queued_messages 0");
    struct watcher *watcher = watcher_of_all(broker, NULL, 0);
    const char *ports = stage_ports(simulator);
    const long requests = simulator_count(simulator, "requests *");
    const int64_t start_us = clock_now_us();
    struct child *replay = stage_bare("replay", "%u '%s' %d '%s' '%s' '%s' '%s'", broker->port,
                                      ports, (int)USUAL_PROFILE->command_gap_ms, start->frames,
                                      start->list, group->frames, group->list);

    end_replay(start, watcher, start_us);
    const int64_t command_us = clock_now_us();

    bare_client_publish(&watcher->client, "bare/go", "", 0, 0, false);
    end_replay(group, watcher, command_us);
    if (simulator_count(simulator, "requests *") - requests !=
        (start->frame_count + group->frame_count) * MANY_DISPLAYS) {
        harness_fail("the baseline did not make every exchange");
    }
    child_stop(replay);
    broker_down(broker);
}

static void report_size(const struct burst *burst)
{
    report_note("%ld exchanges for each display; %zu messages of %.1f MB, none lost",
                burst->frame_count, burst->messages, (double)burst->bytes / 1e6);
}

void row_burst(void)
{
    struct burst start = {.list = temp_path("start")};
    struct burst group = {.list = temp_path("group")};
    struct samples restarts_ms = {0};

    rehearse(&start, &group);
    struct simulator *simulator = stage_lan(USUAL_PROFILE, MANY_DISPLAYS);

    for (size_t round = 0; round < ROUNDS; round++) {
        run_bridge(simulator, &start, &group, &restarts_ms);
        run_bare(simulator, &start, &group);
    }
    stage_check_offences(simulator);
    report_ratio("5,000 displays: start until all are announced", "ms",
                 samples_median(&start.bridge_ms), samples_median(&start.bare_ms), BURST_RATIO);
    report_limit("  messages for each display, at most", "",
                 (double)start.most_messages / MANY_DISPLAYS, MESSAGES_MAX);
    report_size(&start);
    report_note("%s", start.work);
    report_beside("  a restart, beside the first start", "ms", samples_median(&restarts_ms),
                  samples_median(&start.bridge_ms));
    for (size_t round = 0; round < ROUNDS; round++) {
        report_ratio(textf("5,000 displays: group command, run %zu", round + 1), "ms",
                     group.bridge_ms.values[round], group.bare_ms.values[round], BURST_RATIO);
    }
    report_size(&group);
}
