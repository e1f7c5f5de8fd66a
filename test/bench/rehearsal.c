#include "bench/rehearsal.h"

#include "base/array.h"
#include "base/memory.h"
#include "base/text.h"
#include "bench/stage.h"
#include "bench/watcher.h"
#include "sim/sim.h"

#include <stdlib.h>
#include <string.h>

enum {
    QUIET_MS = 500
};

/* One frame, and no rest afterwards. Beside that, the bridge's own time weighs most. */
static bool is_quick_to_write(const struct property *property)
{
    return property != NULL && property_access(property, false) == ACCESS_READ_WRITE &&
           property->set->record_size == 0 && property->set->settle_ms == 0;
}

static struct sample_setting choose_setting(const struct profile *profile)
{
    const struct sample_setting sample = profile_sample(profile);
    const struct sample_setting choices[] = {
        sample,
        {"input", {stage_input(0), stage_input(1)}},
        {"brightness", {sample.values[0], sample.values[1]}},
    };

    for (size_t i = 0; i < ARRAY_SIZE(choices); i++) {
        if (is_quick_to_write(profile_property(profile, choices[i].name))) {
            return choices[i];
        }
    }
    return sample;
}

static int least_gap_ms(const struct profile *profile)
{
    struct sim_bus *bus = sim_bus_new();

    sim_bus_add(bus, profile->name, profile->max_id > 0);
    const int manual_ms = sim_bus_line(bus)->gap_ms;

    sim_bus_free(bus);
    return manual_ms > 0 ? manual_ms : profile->command_gap_ms;
}

/* A record is read before it is written, and a write without a status is read afterwards. */
static size_t exchanges_of_command(const struct rehearsal *rehearsal)
{
    const struct profile *profile = rehearsal->profile;
    const struct message *set = profile_property(profile, rehearsal->setting.name)->set;

    return 1U + (set->record_size > 0) + (profile->codec->receipt != RECEIPT_STATUS);
}

/* After a request that selects a page, the same read brings another report. */
static bool selects_page(const struct profile *profile, const char *request)
{
    for (size_t i = 0; i < profile->property_count; i++) {
        const struct query query = {.message = profile->properties[i].select,
                                    .id = 1,
                                    .start_byte =
                                        profile->start_bytes.size ? profile->start_bytes.at[0] : 0};
        uint8_t frame[FRAME_MAX];
        char hex[3 * FRAME_MAX + 1];

        if (query.message != NULL) {
            text_hex(hex, sizeof(hex), frame, profile->codec->encode(&query, frame));
            if (strcmp(hex, request) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* Adds up the first exchanges of one link in a trace, without the requests that are repeated. */
static struct traffic count_traffic(const char *trace, const char *link,
                                    const struct profile *profile, size_t exchanges_max)
{
    const char *mark = textf(" %s: ", link);
    const char *asked = "";
    struct traffic traffic = {0};
    bool counts = false;

    for (const char *at = trace; (at = strstr(at, mark)) != NULL;) {
        at += strlen(mark);
        const char *start = strchr(at, ' ') + 1;
        const char *hex = textf("%.*s", (int)strcspn(start, "\n"), start);

        if (strncmp(at, "receives ", strlen("receives ")) == 0) {
            counts = traffic.exchanges < exchanges_max && !strstr(asked, textf("<%s>", hex));
            traffic.exchanges += counts;
            asked = textf("%s<%s>", selects_page(profile, hex) ? "" : asked, hex);
        } else if (strncmp(at, "sends ", strlen("sends ")) != 0) {
            continue;
        }
        traffic.bytes += counts ? (strlen(hex) + 1) / 3 : 0;
    }
    return traffic;
}

const struct rehearsal *rehearse_all(void)
{
    const size_t count = (size_t)profile_count();
    struct rehearsal *all = harness_defer(free, memory_new(count, sizeof(*all)));
    const char *links = "";

    for (size_t i = 0; i < count; i++) {
        links = textf("%s lan_%zu=%s" QUICK_SIM, links, i + 1, profiles[i]->name);
    }
    struct broker *broker = broker_start(NULL);
    struct simulator *simulator = simulator_start("--trace %s", links);
    struct watcher *watcher = watcher_of_results(broker, count);
    const struct bridge_process *bridge =
        stage_bridge(broker, "bench", POLLING_OFF NO_GAP, simulator->sections);

    stage_await_quiet(simulator, QUIET_MS);
    const char *first_reads = child_log(simulator->child);

    for (size_t i = 0; i < count; i++) {
        const char *link = textf("lan_%zu", i + 1);
        struct rehearsal *one = &all[i];

        one->profile = profiles[i];
        one->setting = choose_setting(one->profile);
        one->gap_ms = least_gap_ms(one->profile);
        one->first_read = count_traffic(first_reads, link, one->profile, SIZE_MAX);
        watcher_command(watcher, textf("displays/%s/set/%s", link, one->setting.name),
                        one->setting.values[0], 1);
        one->command = count_traffic(child_log(simulator->child) + strlen(first_reads), link,
                                     one->profile, exchanges_of_command(one));
    }
    child_stop(bridge->child);
    child_stop(simulator->child);
    broker_down(broker);
    return all;
}
