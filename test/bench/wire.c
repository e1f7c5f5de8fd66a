/* Every profile on a line of 9600 baud, beside the least time that its frames and gaps can take. */
#include "base/clock.h"
#include "base/memory.h"
#include "bench/rehearsal.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"
#include "bench/watcher.h"

#include <limits.h>
#include <stdlib.h>

#define COMMAND_RATIO 1.05
#define FIRST_READ_RATIO 1.1

enum {
    BAUD = 9600,
    BITS_PER_BYTE = 10,
    EXCHANGE_MS_MAX = 100, /* on the wire */

    WIRE_ROUNDS = 15,
    PAUSE_MS = 20,

    CHAIN = 9,
    CHAIN_ROUNDS = 3,

    /* At a longer gap the first full read of a chain takes minutes, so a short one stands in. */
    LONGEST_GAP_MS = 200,
    SHORT_GAP_MS = 10,
};

static double floor_ms(struct traffic traffic, size_t displays, int gap_ms)
{
    return (double)(displays * traffic.bytes) * BITS_PER_BYTE * 1000 / BAUD +
           (double)(displays * traffic.exchanges - 1) * gap_ms;
}

static bool has_serial_port(const struct profile *profile)
{
    return !profile_needs_tcp(profile);
}

/* A display alone on its link. */
struct single {
    const struct rehearsal *plan;
    bool is_serial;
    struct samples command_ms;
};

/* The displays lan_1 and so on of one bridge: each profile over TCP, and on a serial port. */
struct singles {
    struct single *at;
    size_t count;
    const char *links; /* for the simulator */
    int quiet_ms;      /* longer than any gap with its exchange */
};

static struct singles list_singles(const struct rehearsal plans[])
{
    struct singles all = {.links = ""};

    all.at = harness_defer(free, memory_new(2 * (size_t)profile_count(), sizeof(*all.at)));
    for (size_t i = 0; profiles[i] != NULL; i++) {
        for (int is_serial = 0; is_serial <= has_serial_port(profiles[i]); is_serial++) {
            all.at[all.count++] = (struct single){&plans[i], is_serial, {0}};
            all.links = textf("%s lan_%zu=%s,%s,baud=%d", all.links, all.count, profiles[i]->name,
                              is_serial ? "pty" : "tcp", BAUD);
        }
        all.quiet_ms = (int)later(all.quiet_ms, profiles[i]->command_gap_ms + 2 * EXCHANGE_MS_MAX);
    }
    return all;
}

static const char *title_of(const char *measure, const struct single *single)
{
    return textf("%s, %s, %s", measure, single->plan->profile->name,
                 single->is_serial ? "serial" : "TCP");
}

/* From the start of the process to the last retained message of each display. */
static void measure_first_reads(const struct singles *all, const struct broker *broker,
                                struct simulator *simulator)
{
    struct watcher *watcher = watcher_of_all(broker, NULL, all->count);
    const int64_t start_us = clock_now_us();
    long before = 0;
    long requests = 0;

    stage_bridge(broker, "bench", POLLING_OFF, simulator->sections);
    do {
        before = requests;
        watcher_listen(watcher, 2 * (int64_t)all->quiet_ms);
        requests = simulator_count(simulator, "requests *");
    } while (requests != before);

    for (size_t i = 0; i < all->count; i++) {
        const struct rehearsal *plan = all->at[i].plan;
        const size_t asked = (size_t)simulator_count(simulator, "requests lan_%zu", i + 1);

        if (!watcher->sightings[i].online || asked < plan->first_read.exchanges) {
            harness_fail("%s was not read in full", plan->profile->name);
        }
        report_ratio(title_of("First full read", &all->at[i]), "ms",
                     (double)(watcher->sightings[i].retained_us - start_us) / 1000,
                     floor_ms(plan->first_read, 1, plan->gap_ms), FIRST_READ_RATIO);
    }
    watcher_leave(watcher);
}

static void measure_commands(const struct singles *all, const struct broker *broker,
                             struct simulator *simulator)
{
    struct watcher *watcher = watcher_of_results(broker, all->count);

    for (size_t round = 0; round < WIRE_ROUNDS; round++) {
        for (size_t i = 0; i < all->count; i++) {
            const struct sample_setting *setting = &all->at[i].plan->setting;
            const char *topic = textf("displays/lan_%zu/set/%s", i + 1, setting->name);

            samples_add(&all->at[i].command_ms,
                        watcher_command(watcher, topic, setting->values[round % 2], 1) / 1000);
            stage_sleep(PAUSE_MS);
        }
        stage_await_quiet(simulator, all->quiet_ms);
    }
    for (size_t i = 0; i < all->count; i++) {
        struct single *single = &all->at[i];

        report_ratio(title_of("Command", single), "ms", samples_median(&single->command_ms),
                     floor_ms(single->plan->command, 1, single->plan->gap_ms), COMMAND_RATIO);
    }
}

void row_wire(void)
{
    const struct singles all = list_singles(rehearse_all());

    stage_pin();
    const struct broker *broker = broker_start(NULL);
    struct simulator *simulator = simulator_start("--quiet %s", all.links);

    measure_first_reads(&all, broker, simulator);
    measure_commands(&all, broker, simulator);
    stage_check_offences(simulator);
}

/* Nine displays of one profile on a serial port, with a bridge and a broker of their own. */
struct chain {
    const struct rehearsal *plan;
    int gap_ms;
    struct simulator *simulator;
    struct watcher *watcher;
    struct samples command_ms;
};

static struct chain chain_start(const struct rehearsal *plan, bool own_gap)
{
    const struct broker *broker = broker_start(NULL);
    const struct chain chain = {
        .plan = plan,
        .gap_ms = own_gap ? plan->gap_ms : SHORT_GAP_MS,
        .simulator = simulator_start("--quiet lan=%s:1-%d,pty%s", plan->profile->name, CHAIN,
                                     own_gap ? "" : ",gap_ms=0"),
        .watcher = watcher_of_results(broker, CHAIN),
    };

    stage_bridge(broker, "bench",
                 own_gap ? POLLING_OFF : textf(POLLING_OFF "command_gap = %dms\n", SHORT_GAP_MS),
                 chain.simulator->sections);
    return chain;
}

static void command_chain(struct chain *chain, size_t round)
{
    const struct sample_setting *setting = &chain->plan->setting;
    const char *topic = textf("displays/all/set/%s", setting->name);

    stage_await_quiet(chain->simulator, chain->gap_ms + EXCHANGE_MS_MAX);
    samples_add(&chain->command_ms,
                watcher_command(chain->watcher, topic, setting->values[round % 2], CHAIN) / 1000);
}

/* The first full reads run side by side, and the commands in turn. */
static void measure_chains(int longest_gap_ms)
{
    const struct rehearsal *plans = rehearse_all();
    struct chain *chains =
        harness_defer(free, memory_new((size_t)profile_count(), sizeof(*chains)));
    size_t count = 0;

    stage_pin();
    for (size_t i = 0; profiles[i] != NULL; i++) {
        if (profiles[i]->max_id >= CHAIN) {
            chains[count++] = chain_start(&plans[i], plans[i].gap_ms <= longest_gap_ms);
        }
    }
    /* The first full read is not measured here, so the line only gets its speed afterwards. */
    for (size_t i = 0; i < count; i++) {
        stage_await_quiet(chains[i].simulator, 3 * (chains[i].gap_ms + EXCHANGE_MS_MAX));
        simulator_ask(chains[i].simulator, "set * baud %d", BAUD);
    }
    for (size_t turn = 0; turn < CHAIN_ROUNDS * count; turn++) {
        command_chain(&chains[turn % count], turn / count);
    }
    for (struct chain *chain = chains; chain < chains + count; chain++) {
        stage_check_offences(chain->simulator);
        report_ratio(textf("Chain of 9, %s, gap %d ms", chain->plan->profile->name, chain->gap_ms),
                     "ms", samples_median(&chain->command_ms),
                     floor_ms(chain->plan->command, CHAIN, chain->gap_ms), COMMAND_RATIO);
    }
}

void row_chains(void)
{
    measure_chains(LONGEST_GAP_MS);
}

void row_slow_chain(void)
{
    measure_chains(INT_MAX);
}
