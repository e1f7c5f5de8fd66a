/*
 * Seeded faults of the line to the broker, for up to a minute: breaks after some number of bytes,
 * stalls, and restarts of the broker. 30 s after they end, all must be right.
 *
 * It runs SOAK_SEEDS seeds from SOAK_SEED on. The number of a failed test is its seed.
 */
#include "base/array.h"
#include "support/line_site.h"

#include <stdlib.h>

enum {
    USUAL_SEEDS = 12,
    FAULT_MAX_MS = 60000,
};

static size_t below(size_t limit)
{
    return (size_t)lrand48() % limit;
}

/* From within the login to beyond the discovery, with as many small numbers as large ones. */
static size_t some_bytes(void)
{
    const size_t least = (size_t)32 << below(11);

    return least + below(least);
}

static void disturb_displays(const struct line_site *site)
{
    static const char *const inputs[] = {"hdmi1", "hdmi2", "vga"};

    simulator_ask(site->simulator, "set lobby input %s", inputs[below(ARRAY_SIZE(inputs))]);
    client_publish(client_connect(site->broker, NULL), "displays/all/set/volume",
                   textf("%zu", 2 + below(50)));
}

static void restart_broker(struct line_site *site, int64_t duration_ms)
{
    broker_down(site->broker);
    line_run(site->line, duration_ms);
    broker_up(site->broker);
    site->broker_forgot = site->broker->extra_config == NULL;
}

static void run_fault(struct line_site *site, int64_t duration_ms)
{
    struct line *line = site->line;
    const size_t kind = below(8);

    line->faults = (struct line_faults){0};
    line->faults.loses_answers = below(2);
    line->faults.deceives_broker = below(4) == 0;
    if (kind == 0) {
        restart_broker(site, duration_ms);
    } else if (kind <= 2) {
        line->faults.stalls = true;
        line_run(line, duration_ms);
        if (kind == 2) {
            line_break(line);
        }
    } else {
        *(kind == 3 ? &line->faults.bytes_down : &line->faults.bytes_up) = some_bytes();
        line_run(line, duration_ms);
    }
}

START_TEST(all_is_right_soon_after_a_fault)
{
    srand48((long)((uint32_t)_i * 2654435761U >> 1));
    struct line_site site = line_site_open(
        below(2) ? textf("persistence true\npersistence_location %s", temp_path("")) : NULL);

    if (below(3) == 0) {
        line_site_add_past(&site, below(2));
    }
    line_site_start(&site, below(4) == 0 ? "protocol = 3.1.1" : "");
    if (below(2)) {
        line_run(site.line, (int64_t)below(100000));
    }
    int64_t left_ms = below(3) == 0 ? FAULT_MAX_MS : (int64_t)below(FAULT_MAX_MS);
    for (size_t faults = 1 + below(4); faults > 0; faults--) {
        const int64_t duration_ms = faults == 1 ? left_ms : (int64_t)below((size_t)left_ms + 1);

        disturb_displays(&site);
        run_fault(&site, duration_ms);
        left_ms -= duration_ms;
    }
    site.line->faults = (struct line_faults){0};
    line_run(site.line, RECOVERY_MS);
    line_site_assert_right(&site);
}
END_TEST

static int number_from(const char *variable, int otherwise)
{
    const char *text = getenv(variable);

    return text != NULL ? (int)strtol(text, NULL, 10) : otherwise;
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("broker_soak");
    const int first = number_from("SOAK_SEED", 0);

    tcase_add_loop_test(e2e_case(suite, "broker_soak"), all_is_right_soon_after_a_fault, first,
                        first + number_from("SOAK_SEEDS", USUAL_SEEDS));
    return suite;
}
