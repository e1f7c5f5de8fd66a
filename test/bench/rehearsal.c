#include "bench/rehearsal.h"

#include "base/array.h"
#include "base/memory.h"
#include "base/text.h"
#include "bench/stage.h"
#include "bench/stopwatch.h"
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

int manual_gap_ms(const struct profile *profile)
{
    struct sim_bus *bus = sim_bus_new();

    sim_bus_add(bus, profile->name, profile->max_id > 0);
    const int gap_ms = sim_bus_line(bus)->gap_ms;

    sim_bus_free(bus);
    return gap_ms;
}

/* The write and its read; a record is also read before. */
static size_t exchanges_of_command(const struct rehearsal *rehearsal)
{
    return 2U +
           (profile_property(rehearsal->profile, rehearsal->setting.name)->set->record_size > 0);
}

static const char *hex_of(const struct profile *profile, const struct message *message)
{
    const struct query query = {
        .message = message,
        .id = 1,
        .is_alone = true,
        .start_byte = profile->start_bytes.size > 0 ? profile->start_bytes.at[0] : 0,
    };
    uint8_t frame[FRAME_MAX];
    char hex[3 * FRAME_MAX + 1];

    text_hex(hex, sizeof(hex), frame, profile->codec->encode(&query, frame));
    return textf("%s", hex);
}

/* After a request that selects a page, the same read brings another report. */
static bool selects_page(const struct profile *profile, const char *request)
{
    for (size_t i = 0; i < profile->property_count; i++) {
        const struct message *select = profile->properties[i].select;

        if (select != NULL && strcmp(hex_of(profile, select), request) == 0) {
            return true;
        }
    }
    return false;
}

/* A first read begins with power. A login before it need not cross a serial line. */
static const char *skip_login(const char *trace, const char *link, const struct profile *profile)
{
    const char *request = hex_of(profile, profile_power(profile)->get);
    const char *start = strstr(trace, textf(" %s: receives %s\n", link, request));

    if (start == NULL) {
        harness_fail("%s was never sent %s", profile->name, request);
    }
    return start;
}

/* Adds up the first exchanges of one link in a trace. With SIZE_MAX it takes all but the repeats.
 */
static struct traffic count_traffic(const char *trace, const char *link,
                                    const struct profile *profile, size_t exchanges)
{
    const char *mark = textf(" %s: ", link);
    const char *asked = "";
    struct traffic traffic = {0};
    bool counts = false;

    for (const char *at = trace; (at = strstr(at, mark)) != NULL;) {
        at += strlen(mark);
        const char *start = strchr(at, ' ') + 1;
        const char *hex = textf("%.*s", (int)strcspn(start, "\n"), start);
        size_t size = (strlen(hex) + 1) / 3;

        if (strncmp(at, "receives ", strlen("receives ")) == 0) {
            counts = exchanges == SIZE_MAX ? strstr(asked, textf("<%s>", hex)) == NULL
                                           : traffic.exchanges < exchanges;
            traffic.exchanges += counts;
            asked = textf("%s<%s>", selects_page(profile, hex) ? "" : asked, hex);

            /* The prompt that answers a leading CR crosses the rest of the request. */
            size -= strncmp(hex, "0D ", strlen("0D ")) == 0;
        } else if (strncmp(at, "sends ", strlen("sends ")) != 0) {
            continue;
        }
        traffic.bytes += counts ? size : 0;
    }
    return traffic;
}

static struct rehearsals list_links(void)
{
    struct rehearsals all = {
        harness_defer(free, memory_new(2 * (size_t)profile_count(), sizeof(*all.at))), 0};

    for (size_t i = 0; profiles[i] != NULL; i++) {
        const struct profile *profile = profiles[i];
        const int manual_ms = manual_gap_ms(profile);

        for (int is_serial = 0; is_serial <= !profile_needs_tcp(profile); is_serial++) {
            all.at[all.count++] = (struct rehearsal){
                .profile = profile,
                .is_serial = is_serial,
                .link_keys = is_serial ? ",pty" : profile_tcp_keys(profile),
                .setting = choose_setting(profile),
                .gap_ms = manual_ms > 0 ? manual_ms : profile->command_gap_ms,
            };
        }
    }
    return all;
}

struct rehearsals rehearse_all(void)
{
    const struct rehearsals all = list_links();
    const char *links = "";

    for (size_t i = 0; i < all.count; i++) {
        links = textf("%s %s=%s%s" QUICK_SIM, links, lane_name(i), all.at[i].profile->name,
                      all.at[i].link_keys);
    }
    struct broker *broker = broker_start(NULL);
    struct simulator *simulator = simulator_start("--trace %s", links);
    struct stopwatch *stopwatch = stopwatch_new(broker, all.count);
    const struct bridge_process *bridge =
        stage_bridge(broker, "bench", POLLING_OFF NO_GAP, simulator->sections);

    stage_await_quiet(simulator, QUIET_MS);
    const char *first_reads = child_log(simulator->child);

    for (size_t i = 0; i < all.count; i++) {
        struct rehearsal *one = &all.at[i];
        const char *link = lane_name(i);

        one->first_read = count_traffic(skip_login(first_reads, link, one->profile), link,
                                        one->profile, SIZE_MAX);

        /* Only the second write counts. It changes nothing, so no display announces it. */
        size_t seen = 0;

        for (int write = 0; write < 2; write++) {
            seen = strlen(child_log(simulator->child));
            stopwatch_send(stopwatch, i, one->setting.name, one->setting.values[0], 1);
            stopwatch_await(stopwatch);
        }
        const char *command = child_log(simulator->child) + seen;

        one->command = count_traffic(command, link, one->profile, exchanges_of_command(one));
    }
    child_stop(bridge->child);
    child_stop(simulator->child);
    broker_down(broker);
    return all;
}
