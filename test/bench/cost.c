/* What a running bridge costs in memory, CPU time and wake-ups. */
#include "base/memory.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"
#include "bench/watcher.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LINEAR 1.25 /* how much more a display may cost among 5,000 than among 500 */

enum {
    MEMORY_ROUNDS = 5,
    QUIET_MS = 300,
    POLL_ROUND_MS = 5125, /* the mean default interval */
    RACE_MS = 2 * POLL_ROUND_MS,
    TELEMETRY_ROUND_MS = 60000,
};

/* A bridge on a broker of its own, with every display read in full and announced. The broker
 * keeps all for a watcher that is busy with another site. */
struct site {
    struct broker *broker;
    struct simulator *simulator;
    struct watcher *watcher;
    struct child *bridge;
};

static struct site site_start(const char *profile, size_t displays, const char *defaults)
{
    struct site site = {.broker = broker_start("max_queued_messages 0"),
                        .simulator = stage_lan(profile, displays)};

    site.watcher = watcher_of_all(site.broker, displays);
    site.bridge =
        stage_bridge(site.broker, "bench", textf(PATIENT "%s", defaults), site.simulator->sections)
            ->child;
    watcher_await(site.watcher, &site.watcher->ready, displays);
    return site;
}

static void site_stop(const struct site *site)
{
    child_stop(site->bridge);
    child_stop(site->simulator->child);
    broker_down(site->broker);
}

/* After a command to every display, so that the stacks and queues have been used. */
static double bridge_rss_kib(const char *profile, size_t displays)
{
    const struct site site = site_start(profile, displays, NO_GAP);

    watcher_command(site.watcher, "displays/all/set/volume", "7", displays);
    watcher_listen(site.watcher, QUIET_MS);
    const long rss_kib = child_usage(site.bridge).rss_kib;

    site_stop(&site);
    return (double)rss_kib;
}

static double bare_rss_kib(const struct broker *broker)
{
    struct child *client = stage_bare("client", "%u", broker->port);
    const long rss_kib = child_usage(client).rss_kib;

    child_stop(client);
    return (double)rss_kib;
}

static void measure_memory(const char *profile)
{
    const struct broker *broker = broker_start(NULL);
    struct samples bridge = {0};
    struct samples bare = {0};

    for (int round = 0; round < MEMORY_ROUNDS; round++) {
        samples_add(&bridge, bridge_rss_kib(profile, 1));
        samples_add(&bare, bare_rss_kib(broker));
    }
    const double one = samples_median(&bridge);
    const double some = bridge_rss_kib(profile, SOME_DISPLAYS);
    const double many = bridge_rss_kib(profile, MANY_DISPLAYS);
    const double each_of_some = (some - one) / (SOME_DISPLAYS - 1);
    const double each_of_many = (many - one) / (MANY_DISPLAYS - 1);

    report_ratio(textf("RSS, one %s", profile), "KiB", one, samples_median(&bare), 1.5);
    report_limit("  each further one, up to 500", "KiB", each_of_some, 24);
    report_limit("  each further one, up to 5,000", "KiB", each_of_many, 24);
    report_ratio("  the same, beside that up to 500", "KiB", each_of_many, each_of_some, LINEAR);
    report_note("in all: %.1f MiB at 500 and %.1f MiB at 5,000", some / 1024, many / 1024);
}

/* The second profile has the most properties. */
void row_memory(void)
{
    measure_memory("agneovo-qm");
    measure_memory("iiyama-extended");
}

static const char *write_ports(const struct simulator *simulator)
{
    static const char host[] = "127.0.0.1:";
    char *ports = harness_defer(free, memory_new(strlen(simulator->sections), 1));
    char *end = ports;

    for (const char *at = simulator->sections; (at = strstr(at, host)) != NULL;) {
        at += strlen(host);
        end = mempcpy(end, at, strcspn(at, "\n") + 1);
    }
    return temp_write("ports", ports);
}

/* What a process has spent on polling the displays of a simulator. */
struct spending {
    double cpu_us;
    double exchanges;
};

static void tally(struct spending *spending, int sign, const struct child *child,
                  struct simulator *simulator)
{
    spending->cpu_us += sign * stage_cpu_us(child);
    spending->exchanges += sign * (double)simulator_count(simulator, "requests *");
}

static double each_us(struct spending spending)
{
    return spending.cpu_us / spending.exchanges;
}

struct race {
    struct spending bridge;
    struct spending bare;
};

/* The bridge and a baseline run at once, each with a simulator of its own. */
static struct race race(const struct site *site, struct simulator *simulator, const char *baseline)
{
    struct child *bare = stage_bare(baseline, "'%s'", write_ports(simulator));
    struct race race = {0};

    watcher_listen(site->watcher, POLL_ROUND_MS / 2);
    tally(&race.bridge, -1, site->bridge, site->simulator);
    tally(&race.bare, -1, bare, simulator);
    watcher_listen(site->watcher, RACE_MS);
    tally(&race.bridge, 1, site->bridge, site->simulator);
    tally(&race.bare, 1, bare, simulator);
    child_stop(bare);
    if (fabs(race.bridge.exchanges / race.bare.exchanges - 1) > 0.2) {
        harness_fail("the bridge made %.0f exchanges, and the %s %.0f", race.bridge.exchanges,
                     baseline, race.bare.exchanges);
    }
    return race;
}

/* Returns the bridge's time for an exchange. */
static double measure_cpu(const char *title, size_t displays)
{
    struct simulator *simulator = stage_lan("agneovo-qm", displays);
    const struct site site = site_start("agneovo-qm", displays, "");
    const struct race loop = race(&site, simulator, "poller");
    const struct race threads = race(&site, simulator, "threads");

    report_ratio(title, "us", each_us(loop.bridge), each_us(loop.bare), 2);
    report_note("%.1f%% of one core for %.0f exchanges a second", loop.bridge.cpu_us / 10 / RACE_MS,
                loop.bridge.exchanges * 1000 / RACE_MS);
    report_note("beside a bare thread for each link: %.1f us to %.1f us, or %.2f",
                each_us(threads.bridge), each_us(threads.bare),
                each_us(threads.bridge) / each_us(threads.bare));
    stage_check_offences(site.simulator);
    site_stop(&site);
    child_stop(simulator->child);
    return each_us(loop.bridge);
}

void row_cpu(void)
{
    const double some_us = measure_cpu("CPU for each poll, 500 displays", SOME_DISPLAYS);
    const double many_us = measure_cpu("CPU for each poll, 5,000 displays", MANY_DISPLAYS);

    report_ratio("  the same, beside that at 500", "us", many_us, some_us, LINEAR);
}

/* Over a whole round of telemetry. */
void row_idle(void)
{
    const struct site one = site_start("agneovo-qm", 1, POLLING_OFF);
    const struct site many = site_start("agneovo-qm", MANY_DISPLAYS, POLLING_OFF);

    stage_await_quiet(many.simulator, QUIET_MS);
    watcher_listen(many.watcher, POLL_ROUND_MS);
    const double one_before = stage_wake_ups(one.bridge);
    const double many_before = stage_wake_ups(many.bridge);
    const double seconds = TELEMETRY_ROUND_MS / 1000.0;

    watcher_listen(many.watcher, TELEMETRY_ROUND_MS);
    report_limit("Wake-ups with polling off, one display", "/s",
                 (stage_wake_ups(one.bridge) - one_before) / seconds, 1);
    report_limit("Wake-ups with polling off, 5,000 displays", "/s",
                 (stage_wake_ups(many.bridge) - many_before) / seconds, 1);
}
