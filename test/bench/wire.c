/* Every profile on a line of 9600 baud, beside the least time that its frames and gaps can take. */
#include "base/clock.h"
#include "base/memory.h"
#include "bench/rehearsal.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"
#include "bench/stopwatch.h"
#include "bench/watcher.h"

#include <stdlib.h>
#include <string.h>

#define FLOOR_RATIO 1.05

enum {
    BITS_PER_BYTE = 10,
    EXCHANGE_MS_MAX = 100, /* on the wire */
    LANE_OFFSET_MS = 13,   /* so that the links seldom need the one core at the same moment */
    WIRE_ROUNDS = 11,
    CHAIN = 9,
    CHAIN_ROUNDS = 3,
};

/* One bridge with a link for each plan, and as many displays on each. */
struct lines {
    struct rehearsals plans;
    size_t displays;
    int quiet_ms; /* longer than any gap with its exchange */
    const struct broker *broker;
    struct simulator *simulator;
};

static double floor_ms(struct traffic traffic, size_t displays, int gap_ms)
{
    return (double)(displays * traffic.bytes) * BITS_PER_BYTE * 1000 / DEFAULT_BAUD +
           (double)(displays * traffic.exchanges - 1) * gap_ms;
}

static struct lines lines_start(struct rehearsals plans, size_t displays)
{
    struct lines lines = {.plans = plans, .displays = displays};
    const char *ids = displays > 1 ? textf(":1-%zu", displays) : "";
    const char *links = "";

    for (size_t i = 0; i < plans.count; i++) {
        const struct profile *profile = plans.at[i].profile;

        links = textf("%s %s=%s%s%s,baud=%d", links, lane_name(i), profile->name, ids,
                      plans.at[i].link_keys, DEFAULT_BAUD);
        lines.quiet_ms = (int)later(lines.quiet_ms, profile->command_gap_ms + 2 * EXCHANGE_MS_MAX);
    }
    stage_pin();
    lines.broker = broker_start(NULL);
    lines.simulator = simulator_start("--quiet %s", links);
    return lines;
}

static void report_line(const char *measure, const struct rehearsal *plan, double bridge_ms,
                        double least_ms)
{
    report_ratio(
        textf("%s, %s, %s", measure, plan->profile->name, plan->is_serial ? "serial" : "TCP"), "ms",
        bridge_ms, least_ms, FLOOR_RATIO);
}

/* From the start of the process to the last retained message of each display. */
static void measure_first_reads(const struct lines *lines)
{
    struct watcher *watcher = watcher_of_all(lines->broker, NULL, lines->plans.count);
    const int64_t start_us = clock_now_us();
    long before = 0;
    long requests = 0;

    stage_bridge(lines->broker, "bench", POLLING_OFF, lines->simulator->sections);
    do {
        before = requests;
        watcher_listen(watcher, 2 * (int64_t)lines->quiet_ms);
        requests = simulator_count(lines->simulator, "requests *");
    } while (requests != before);

    for (size_t i = 0; i < lines->plans.count; i++) {
        const struct rehearsal *plan = &lines->plans.at[i];
        const size_t asked = (size_t)simulator_count(lines->simulator, "requests %s", lane_name(i));

        if (!watcher->sightings[i].online || asked < plan->first_read.exchanges) {
            harness_fail("%s was not read in full", plan->profile->name);
        }
        report_line("First full read", plan,
                    (double)(watcher->sightings[i].retained_us - start_us) / 1000,
                    floor_ms(plan->first_read, 1, plan->gap_ms));
    }
    watcher_leave(watcher);
}

static void measure_commands(const struct lines *lines, const char *measure, size_t rounds)
{
    const size_t count = lines->plans.count;
    struct stopwatch *stopwatch = stopwatch_new(lines->broker, count);
    struct samples *times = harness_defer(free, memory_new(count, sizeof(*times)));

    for (size_t round = 0; round < rounds; round++) {
        stage_await_quiet(lines->simulator, lines->quiet_ms);
        for (size_t i = 0; i < count; i++) {
            const struct sample_setting *setting = &lines->plans.at[i].setting;

            stopwatch_send(stopwatch, i, setting->name, setting->values[round % 2],
                           lines->displays);
            stopwatch_listen(stopwatch, LANE_OFFSET_MS);
        }
        stopwatch_await(stopwatch);
        for (size_t i = 0; i < count; i++) {
            samples_add(&times[i], stopwatch_ms(stopwatch, i));
        }
    }
    stage_check_offences(lines->simulator);
    for (size_t i = 0; i < count; i++) {
        const struct rehearsal *plan = &lines->plans.at[i];

        report_line(measure, plan, samples_median(&times[i]),
                    floor_ms(plan->command, lines->displays, plan->gap_ms));
    }
}

void row_wire(void)
{
    const struct lines lines = lines_start(rehearse_all(), 1);

    measure_first_reads(&lines);
    measure_commands(&lines, "Command", WIRE_ROUNDS);
}

/* The first full read of nine iiyamas would take nine minutes. So a chain's model keeps its
 * timings, but has only power and the setting. */
static const char *write_short_profile(const struct rehearsal *plan)
{
    const struct profile *profile = plan->profile;
    const char *text = textf("[profile]\nformat = 1\nextends = %s\n", profile->name);

    for (size_t i = 0; i < profile->property_count; i++) {
        const char *name = profile->properties[i].name;

        if (strcmp(name, "power") != 0 && strcmp(name, plan->setting.name) != 0) {
            text = textf("%s[property %s]\nremove = true\n", text, name);
        }
    }
    return temp_write(textf("short-%s.ini", profile->name), text);
}

static const char *chain_sections(const struct lines *lines, size_t lane)
{
    const char *path = write_short_profile(&lines->plans.at[lane]);
    const char *link = simulator_link(lines->simulator, textf("%s-1", lane_name(lane)));
    const char *sections = "";

    for (int id = 1; id <= CHAIN; id++) {
        sections = textf("%s[display %s-%d]\nprofile = %s\nlink = %s\nid = %d\ngroups = %s\n",
                         sections, lane_name(lane), id, path, link, id, lane_name(lane));
    }
    return sections;
}

void row_chains(void)
{
    const struct rehearsals all = rehearse_all();
    struct rehearsals chained = {all.at, 0};
    const char *sections = "";

    for (size_t i = 0; i < all.count; i++) {
        if (all.at[i].is_serial && all.at[i].profile->max_id >= CHAIN) {
            chained.at[chained.count++] = all.at[i];
        }
    }
    const struct lines lines = lines_start(chained, CHAIN);

    for (size_t i = 0; i < chained.count; i++) {
        sections = textf("%s%s", sections, chain_sections(&lines, i));
    }
    stage_bridge(lines.broker, "bench", POLLING_OFF, sections);
    measure_commands(&lines, "Chain of 9", CHAIN_ROUNDS);
}
