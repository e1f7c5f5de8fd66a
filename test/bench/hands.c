/* How far a display lags behind a hand on its volume, at default timings and 9600 baud. */
#include "base/clock.h"
#include "base/memory.h"
#include "bench/rehearsal.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"
#include "bench/stopwatch.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    LAG_MS = 700,
    SLOW_GAP_MS = 600,
    SLOW_LAG_MS = 2500,

    TRIALS = 10,
    MOVES = 5,
    MOVE_MS = 200,
    FIRST_STEP = 10,
    REST_MS = 1000,
    REST_GROWTH_MS = 137, /* so that the trials meet the polls at different moments */
};

struct hand {
    const struct profile *profile;
    bool taps; /* or else it slides */
    int64_t worst_ms;
};

struct hands {
    struct hand *at;
    size_t count;
    struct simulator *simulator;
    struct stopwatch *stopwatch;
};

static const char *volume_after(const struct hand *hand, int moves)
{
    const struct property *volume = profile_property(hand->profile, "volume");

    return textf("%d", (int)(volume->min + (FIRST_STEP - moves) * property_step(volume)));
}

static struct hands hands_start(void)
{
    struct hands hands = {
        .at = harness_defer(free, memory_new(2 * (size_t)profile_count(), sizeof(*hands.at)))};
    const char *links = "";

    for (size_t i = 0; profiles[i] != NULL; i++) {
        const struct property *volume = profile_property(profiles[i], "volume");

        for (int taps = 0;
             volume != NULL && property_access(volume, false) == ACCESS_READ_WRITE && taps < 2;
             taps++) {
            links = textf("%s %s=%s,%s,baud=%d", links, lane_name(hands.count), profiles[i]->name,
                          profile_needs_tcp(profiles[i]) ? "tcp" : "pty", DEFAULT_BAUD);
            hands.at[hands.count++] = (struct hand){profiles[i], taps, 0};
        }
    }
    const struct broker *broker = broker_start(NULL);

    hands.simulator = simulator_start("--trace %s", links);
    hands.stopwatch = stopwatch_new(broker, hands.count);
    child_await_log(stage_bridge(broker, "bench", "", hands.simulator->sections)->child,
                    "connected");
    stage_sleep(REST_MS);
    return hands;
}

/* The display has the value by the time it next replies, which is the stamp of that line. */
static int64_t taken_wall_ms(const char *trace, const char *name, const char *volume)
{
    const char *change = strstr(trace, textf(" %s: volume %s\n", name, volume));
    const char *line = change != NULL ? strstr(change, textf(" %s: sends ", name)) : NULL;
    struct tm stamp = {0};

    if (line == NULL) {
        harness_fail("%s never took the volume %s", name, volume);
    }
    while (line[-1] != '\n') {
        line--;
    }
    const char *milliseconds = strptime(line, "%Y-%m-%dT%H:%M:%S.", &stamp);

    return (int64_t)timegm(&stamp) * 1000 + strtol(milliseconds, NULL, 10);
}

static void run_trial(const struct hands *hands, int rest_ms)
{
    int64_t released_ms = 0;

    for (size_t i = 0; i < hands->count; i++) {
        stopwatch_send(hands->stopwatch, i, "volume", volume_after(&hands->at[i], 0), 1);
    }
    stopwatch_await(hands->stopwatch);
    stage_sleep(rest_ms);
    const size_t seen = strlen(child_log(hands->simulator->child));

    for (int move = 1; move <= MOVES; move++) {
        stopwatch_listen(hands->stopwatch, MOVE_MS);
        released_ms = clock_wall_ms();
        for (size_t i = 0; i < hands->count; i++) {
            stopwatch_send(hands->stopwatch, i, "volume",
                           hands->at[i].taps ? "down" : volume_after(&hands->at[i], move), 1);
        }
    }
    stopwatch_await(hands->stopwatch);
    const char *trace = child_log(hands->simulator->child) + seen;

    for (size_t i = 0; i < hands->count; i++) {
        struct hand *hand = &hands->at[i];
        const char *volume = simulator_ask(hands->simulator, "get %s volume", lane_name(i));
        const long off_by = strtol(volume, NULL, 10) - strtol(volume_after(hand, MOVES), NULL, 10);

        /* An Epson rounds. */
        if (labs(off_by) >= property_step(profile_property(hand->profile, "volume"))) {
            harness_fail("%s ended at the volume %s", hand->profile->name, volume);
        }
        hand->worst_ms =
            later(hand->worst_ms, taken_wall_ms(trace, lane_name(i), volume) - released_ms);
    }
}

void row_hands(void)
{
    const struct hands hands = hands_start();

    for (int trial = 0; trial < TRIALS; trial++) {
        run_trial(&hands, REST_MS + trial * REST_GROWTH_MS);
    }
    stage_check_offences(hands.simulator);
    for (const struct hand *hand = hands.at; hand < hands.at + hands.count; hand++) {
        report_limit(
            textf("Lag behind %s, %s", hand->taps ? "five taps" : "a slider", hand->profile->name),
            "ms", (double)hand->worst_ms,
            manual_gap_ms(hand->profile) >= SLOW_GAP_MS ? SLOW_LAG_MS : LAG_MS);
    }
}
