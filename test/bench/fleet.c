/* 20 bridges of 250 displays on one broker, with one group across them all. One is lost. */
#include "base/clock.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/stage.h"
#include "bench/watcher.h"

#include <string.h>

enum {
    BRIDGES = 20,
    EACH = MANY_DISPLAYS / BRIDGES,
    REST_MS = 1000,
    TELEMETRY_ROUND_MS = 60000,
};

struct trial {
    struct broker *broker;
    struct watcher *watcher;
    struct bridge_process *bridges[BRIDGES];
    size_t turn;

    /* At the start of the step. */
    int64_t start_us;
    double broker_cpu_us;
};

static void begin_step(struct trial *trial)
{
    trial->watcher->messages = 0;
    trial->watcher->bytes = 0;
    trial->broker_cpu_us = stage_cpu_us(trial->broker->child);
    trial->start_us = clock_now_us();
}

static void end_step(const struct trial *trial, const char *title)
{
    const double elapsed_ms = (double)(clock_now_us() - trial->start_us) / 1000;

    report_note("%-34s %8.1f ms %6zu messages %7.2f MB, broker CPU %6.1f ms", title, elapsed_ms,
                trial->watcher->messages, (double)trial->watcher->bytes / 1e6,
                (stage_cpu_us(trial->broker->child) - trial->broker_cpu_us) / 1000);
    watcher_listen(trial->watcher, REST_MS);
}

static void start_bridges(struct trial *trial, const char *sections)
{
    begin_step(trial);
    for (int i = 0; i < BRIDGES; i++) {
        const char *end = sections;

        for (int display = 0; display < EACH; display++) {
            end = strstr(end, "\n\n") + 2;
        }
        trial->bridges[i] = stage_bridge(trial->broker, textf("site%d", i + 1), PATIENT,
                                         textf("%.*s", (int)(end - sections), sections));
        sections = end;
    }
    watcher_await(trial->watcher, &trial->watcher->ready, MANY_DISPLAYS);
    end_step(trial, "start until all are announced");
}

static void command_all(struct trial *trial, size_t results)
{
    begin_step(trial);
    watcher_command(trial->watcher, GROUP_INPUT, stage_input(trial->turn++), results);
    end_step(trial, textf("group command, %zu ACKs", results));
    if (trial->watcher->results != results) {
        harness_fail("%zu results came, not %zu", trial->watcher->results, results);
    }
}

static void lose_one(struct trial *trial)
{
    struct watcher *watcher = trial->watcher;

    begin_step(trial);
    child_kill(trial->bridges[0]->child);
    watcher_await(watcher, &watcher->bridges_gone, 1);
    end_step(trial, "kill -9 of one until its offline");
    command_all(trial, MANY_DISPLAYS - EACH);

    memset(watcher->sightings, 0, EACH * sizeof(struct sighting));
    watcher->ready -= EACH;
    begin_step(trial);
    bridge_process_up(trial->bridges[0]);
    watcher_await(watcher, &watcher->ready, MANY_DISPLAYS);
    end_step(trial, "its restart until announced");
    command_all(trial, MANY_DISPLAYS);
    if (watcher->bridges_gone != 1) {
        harness_fail("%zu bridges went offline", watcher->bridges_gone);
    }
}

static double retained_each(const struct trial *trial, enum retained_kind kind)
{
    return (double)watcher_retained_bytes(trial->watcher, kind) / MANY_DISPLAYS;
}

void row_fleet(void)
{
    struct simulator *simulator = stage_lan(USUAL_PROFILE, MANY_DISPLAYS);
    struct trial trial = {.broker = broker_start(NULL)};
    const long empty_kib = child_usage(trial.broker->child).rss_kib;

    printf("20 bridges of 250 displays\n");
    trial.watcher = watcher_of_all(trial.broker, USUAL_PROFILE, MANY_DISPLAYS);
    start_bridges(&trial, simulator->sections);
    command_all(&trial, MANY_DISPLAYS);

    begin_step(&trial);
    watcher_listen(trial.watcher, TELEMETRY_ROUND_MS);
    end_step(&trial, "a minute without commands");
    lose_one(&trial);

    report_note(
        "retained bytes a display: availability %.0f, state %.0f, info %.0f, discovery %.0f",
        retained_each(&trial, RETAINED_AVAILABILITY), retained_each(&trial, RETAINED_STATE),
        retained_each(&trial, RETAINED_INFO), retained_each(&trial, RETAINED_DISCOVERY));
    report_note("RSS: broker %.1f MiB (%.1f when empty), a bridge %.1f MiB",
                (double)child_usage(trial.broker->child).rss_kib / 1024, (double)empty_kib / 1024,
                (double)child_usage(trial.bridges[1]->child).rss_kib / 1024);
    stage_check_offences(simulator);
}
