/* What a running bridge costs in memory, for each profile. */
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/site.h"
#include "support/each_profile.h"

#define ONE_RATIO 1.5

enum {
    ROUNDS = 3,
    QUIET_MS = 100,
    EACH_KIB_MAX = 24,
};

/* After a command to every display, so that the stacks and queues have been used. */
static double bridge_rss_kib(const struct profile *profile, size_t displays)
{
    const struct site site = site_start(profile, displays, NO_GAP);
    const struct sample_setting setting = profile_sample(profile);

    watcher_command(site.watcher, textf("displays/all/set/%s", setting.name), setting.values[0],
                    displays);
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

struct footprint {
    const struct profile *profile;
    double one_kib;
    double each_kib; /* up to 500 */
};

static struct footprint measure_some(const struct profile *profile, const struct broker *broker)
{
    struct samples bridge = {0};
    struct samples bare = {0};

    for (int round = 0; round < ROUNDS; round++) {
        samples_add(&bridge, bridge_rss_kib(profile, 1));
        samples_add(&bare, bare_rss_kib(broker));
    }
    const double one_kib = samples_median(&bridge);
    const double each_kib =
        (bridge_rss_kib(profile, SOME_DISPLAYS) - one_kib) / (SOME_DISPLAYS - 1);

    report_ratio(textf("RSS, one %s", profile->name), "KiB", one_kib, samples_median(&bare),
                 ONE_RATIO);
    report_limit("  each further one, up to 500", "KiB", each_kib, EACH_KIB_MAX);
    return (struct footprint){profile, one_kib, each_kib};
}

static void measure_many(const struct footprint *some)
{
    const double all_kib = bridge_rss_kib(some->profile, MANY_DISPLAYS);
    const double each_kib = (all_kib - some->one_kib) / (MANY_DISPLAYS - 1);

    report_limit(textf("RSS, each further %s up to 5,000", some->profile->name), "KiB", each_kib,
                 EACH_KIB_MAX);
    report_ratio("  the same, beside that up to 500", "KiB", each_kib, some->each_kib, LINEAR);
    report_note("in all: %.1f MiB", all_kib / 1024);
}

/* 5,000 displays take long to read, so only the usual and the largest profile go that far. */
void row_memory(void)
{
    const struct broker *broker = broker_start(NULL);
    struct footprint largest = {.profile = USUAL_PROFILE};

    for (size_t i = 0; profiles[i] != NULL; i++) {
        const struct footprint some = measure_some(profiles[i], broker);

        if (profiles[i] == USUAL_PROFILE) {
            measure_many(&some);
        } else if (some.each_kib > largest.each_kib) {
            largest = some;
        }
    }
    measure_many(&largest);
}
