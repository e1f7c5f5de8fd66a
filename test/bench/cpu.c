/* What a running bridge costs in CPU time and wake-ups. */
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/site.h"

#include <math.h>

#define THREADS_RATIO 1.25

enum {
    QUIET_MS = 300,
    POLL_ROUND_MS = 5125, /* the mean default interval */
    RACE_MS = 2 * POLL_ROUND_MS,
    TELEMETRY_ROUND_MS = 60000,
};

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
    struct child *bare = stage_bare(baseline, "'%s' %u %zu", stage_ports(simulator),
                                    site->broker->port, site->watcher->telemetry_size);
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
static double measure_cpu(const char *count, size_t displays)
{
    struct simulator *simulator = stage_lan(USUAL_PROFILE, displays);
    const struct site site = site_start(USUAL_PROFILE, displays, "");

    while (site.watcher->telemetry_size == 0) {
        watcher_await(site.watcher, &site.watcher->messages, site.watcher->messages + 1);
    }
    const struct race loop = race(&site, simulator, "poller");
    const struct race threads = race(&site, simulator, "threads");

    report_ratio(textf("CPU for each poll at %s, beside bare threads", count), "us",
                 each_us(threads.bridge), each_us(threads.bare), THREADS_RATIO);
    report_beside("  beside a bare loop", "us", each_us(loop.bridge), each_us(loop.bare));
    report_note("%.1f%% of one core for %.0f exchanges a second", loop.bridge.cpu_us / 10 / RACE_MS,
                loop.bridge.exchanges * 1000 / RACE_MS);
    stage_check_offences(site.simulator);
    site_stop(&site);
    child_stop(simulator->child);
    return each_us(loop.bridge);
}

void row_cpu(void)
{
    const double some_us = measure_cpu("500", SOME_DISPLAYS);
    const double many_us = measure_cpu("5,000", MANY_DISPLAYS);

    report_ratio("CPU for each poll at 5,000, beside that at 500", "us", many_us, some_us, LINEAR);
}

/* Over a whole round of telemetry. */
void row_idle(void)
{
    const struct site one = site_start(USUAL_PROFILE, 1, POLLING_OFF);
    const struct site many = site_start(USUAL_PROFILE, MANY_DISPLAYS, POLLING_OFF);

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
