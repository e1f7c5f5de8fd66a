/* No wait holds back more than its reason needs. All is at 9600 baud and each model's timings. */
#include "base/array.h"
#include "base/clock.h"
#include "support/each_profile.h"
#include "support/rig.h"

#include <stdio.h>
#include <string.h>

enum {
    WALL = 9
};

static struct rig *chain(const char *profile, int length)
{
    struct rig *rig = rig_new();

    for (int id = 1; id <= length; id++) {
        rig_add(rig, profile, id);
    }
    sim_bus_line(rig->bus)->baud = DEFAULT_BAUD;
    return rig;
}

struct last_write {
    const char *name;
    int64_t at_ms;
};

static void note_write(void *context, const struct sim_write *write)
{
    struct last_write *last = context;

    if (strcmp(write->name, last->name) == 0) {
        last->at_ms = write->at_ms;
    }
}

static const struct {
    const char *profile;
    int64_t lag_ms;
} hands[] = {{"samsung-mdc", 700}, {"lg-signage", 700}, {"nec", 2500}, {"iiyama-extended", 2500}};

/* Five taps on down, or a slider, within a second; at every moment between two polls. */
START_TEST(the_display_follows_a_hand_closely)
{
    const bool taps = _i % 2;
    struct rig *rig = chain(hands[_i / 2].profile, 1);
    struct last_write last = {"volume", 0};
    int64_t worst_ms = 0;

    rig_warm_up(rig);
    sim_bus_observe(rig->bus, note_write, &last);
    for (int trial = 0; trial < 200; trial++) {
        ck_assert(sim_set(rig->sims[0], "volume", "30"));
        rig_run(rig, 15000 + 37 * trial);
        for (int volume = 29; volume >= 25; volume--) {
            char value[12];

            snprintf(value, sizeof(value), "%d", volume);
            rig_run(rig, 200);
            rig_set(rig, 0, "volume", taps ? "down" : value);
        }
        const int64_t released_ms = rig->now_ms;

        ck_result(rig_await(rig, rig->last_ticket), "ACK");
        ck_assert_str_eq(rig_held(rig, 0, "volume"), "25");
        worst_ms = later(worst_ms, last.at_ms - released_ms);
    }
    ck_assert_int_le(worst_ms, hands[_i / 2].lag_ms);
    ck_no_offence(rig);
}
END_TEST

START_TEST(after_a_volume_only_mute_waits)
{
    struct rig *rig = chain("samsung-mdc", 1);

    rig->displays[0].on_demand = true;
    rig_start(rig);

    const int64_t began_ms = rig->now_ms;
    ck_result(rig_do(rig, 0, "volume", "20"), "ACK");
    ck_assert_int_le(scheduler_quiet_until(rig->scheduler) - began_ms, 360);
    ck_assert_int_le(rig_do(rig, 0, "contrast", "20").elapsed_ms, 300);
    ck_result(rig_do(rig, 0, "mute", "ON"), "ACK");
    ck_assert_int_le(rig_do(rig, 0, "mute", "OFF").elapsed_ms, 300);
    ck_no_offence(rig);
}
END_TEST

START_TEST(an_lg_that_ignores_14_rows_is_read_in_40_s)
{
    struct rig *rig = chain("lg-signage", 1);
    const struct profile *profile = rig->displays[0].profile;

    sim_traits(rig->sims[0])->sparse = sim_traits(rig->sims[0])->ignores_lacking = true;
    ck_assert(sim_lack(rig->sims[0], "contrast") && sim_lack(rig->sims[0], "color") &&
              sim_lack(rig->sims[0], "osd"));
    rig->displays[0].on_demand = true;
    rig_start(rig);

    const struct result result = rig_await(rig, rig_get(rig, 0, NULL));
    int ignored = 0;
    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *row = &profile->properties[i];

        ignored += row->get != NULL && sim_lacks(rig->sims[0], row->name);
        ck_assert(row->get == NULL || rig_shows_truth(rig, 0, row));
    }
    ck_assert_int_eq(ignored, 17); /* four of them share one read */
    ck_result(result, "ACK");
    ck_assert_int_le(result.elapsed_ms + scheduler_quiet_until(rig->scheduler) - rig->now_ms,
                     40000);
}
END_TEST

/* The replies for backlight and contrast both begin with g, and polls do not wait for a late one.
 */
START_TEST(a_late_reply_to_a_row_that_seemed_ignored_fills_no_other)
{
    struct rig *rig = chain("lg-signage", 1);
    const struct profile *profile = rig->displays[0].profile;

    sim_traits(rig->sims[0])->ignores_lacking = true;
    ck_assert(sim_lack(rig->sims[0], "backlight"));
    sim_add_fault(rig->sims[0], (struct sim_fault){.kind = SIM_REPLACE_REPLY,
                                                   .property = "contrast",
                                                   .times = 1,
                                                   .bytes = "67 20 30 31 20 4F 4B 30 37 78"});
    rig->displays[0].on_demand = true;
    rig_start(rig);
    rig_await(rig, rig_get(rig, 0, NULL));
    ck_assert(rig_shows_truth(rig, 0, profile_property(profile, "contrast")));
}
END_TEST

static const struct {
    const char *profile, *property, *value;
} walls[] = {
    {"samsung-mdc", "input", "hdmi2"}, {"samsung-mdc", "contrast", "33"},
    {"samsung-mdc", "power", "OFF"},   {"nec", "volume", "20"},
    {"lg-signage", "contrast", "33"},  {"agneovo-qm", "contrast", "33"},
    {"agneovo-vw", "contrast", "33"},  {"iiyama-extended", "input", "hdmi2"},
};

START_TEST(on_a_chain_all_writes_go_out_before_their_reads)
{
    struct rig *rig = chain(walls[_i].profile, WALL);
    struct last_write last = {walls[_i].property, 0};

    for (size_t i = 0; i < WALL; i++) {
        rig->displays[i].poll_interval_ms = 0;
    }
    rig_warm_up(rig);
    rig_run(rig, 60000);
    sim_bus_observe(rig->bus, note_write, &last);

    for (size_t i = 0; i < WALL; i++) {
        rig_set(rig, i, walls[_i].property, walls[_i].value);
    }
    for (unsigned ticket = 1; ticket <= WALL; ticket++) {
        ck_result(rig_await(rig, ticket), "ACK");
    }
    ck_assert_int_gt(rig->results[0].at_ms, last.at_ms);
    ck_no_offence(rig);
}
END_TEST

/* The dead display's read of power alone would put a second between two of them. */
START_TEST(no_poll_comes_between_the_writes_of_a_wall)
{
    struct rig *rig = chain("samsung-mdc", WALL + 1);
    struct last_write last = {"contrast", 0};

    sim_traits(rig->sims[WALL])->dead = true;
    rig_start(rig);
    rig_run(rig, 120000);
    sim_bus_observe(rig->bus, note_write, &last);
    for (int trial = 0; trial < 100; trial++) {
        const int64_t before_ms = last.at_ms;

        for (size_t i = 0; i < WALL; i++) {
            rig_set(rig, i, "contrast", trial % 2 ? "33" : "34");
        }
        while (last.at_ms == before_ms) {
            rig_run(rig, 10);
        }
        const int64_t first_ms = last.at_ms;

        rig_run(rig, 7000 + 37 * trial);
        ck_assert_int_le(last.at_ms - first_ms, (WALL - 1) * INT64_C(125));
    }
}
END_TEST

START_TEST(a_flood_of_writes_on_a_chain_does_not_starve_the_polls)
{
    struct rig *rig = chain("samsung-mdc", 3);

    rig_warm_up(rig);
    ck_assert(sim_set(rig->sims[2], "volume", "77"));
    for (int i = 0; i < 400; i++) {
        rig_set(rig, 0, "contrast", i % 2 ? "10" : "11");
        rig_set(rig, 1, "contrast", i % 2 ? "10" : "11");
        rig_run(rig, 50);
    }
    ck_assert(rig_shows_truth(rig, 2, profile_property(rig->displays[2].profile, "volume")));
}
END_TEST

START_TEST(a_write_that_needs_a_read_first_still_precedes_the_others_reads)
{
    struct rig *rig = chain("agneovo-qm", 2);
    struct last_write last = {"contrast", 0};

    rig_warm_up(rig);
    sim_bus_observe(rig->bus, note_write, &last);
    const unsigned plain = rig_set(rig, 0, "input", "hdmi2");
    ck_result(rig_do(rig, 1, "contrast", "33"), "ACK");
    ck_result(rig_await(rig, plain), "ACK");
    ck_assert_int_gt(rig_find(rig, plain)->at_ms, last.at_ms);
}
END_TEST

START_TEST(a_slider_on_one_display_does_not_starve_the_read_of_another)
{
    struct rig *rig = chain("agneovo-ifp", 2);

    rig_warm_up(rig);
    const unsigned ticket = rig_set(rig, 1, "volume", "3");
    for (int i = 0; i < 50; i++) {
        rig_set(rig, 0, "volume", i % 2 ? "10" : "11");
        rig_run(rig, 20);
    }
    ck_assert_ptr_nonnull(rig_find(rig, ticket));
}
END_TEST

static void owe_on(struct rig *rig)
{
    const struct property *power = profile_power(rig->displays[0].profile);
    struct request request = {.property = power, .origin = ORIGIN_HOURS, .arrived_ms = rig->now_ms};

    ck_assert_int_eq(value_parse(power, "ON", &request.intent), VALUE_OK);
    scheduler_submit(rig->scheduler, 0, &request, rig->now_ms);
}

/* It is dead from the start or found so later, on a chain or behind a link that is down. */
START_TEST(an_owed_on_for_a_dead_display_keeps_nobody_waiting)
{
    const bool unplugged = _i / 2;
    struct rig *rig = chain("lg-signage", 2);

    sim_traits(rig->sims[0])->dead = true;
    rig->unplugged = unplugged;
    rig_start(rig);
    rig_run(rig, _i % 2 ? 120000 : 0);
    for (int round = 0; round < 30; round++) {
        if (round % 5 == 0) {
            owe_on(rig);
        }
        const struct result result = rig_await(rig, rig_get(rig, 0, "power"));

        ck_result(result, "NAV offline");
        ck_assert_int_le(result.elapsed_ms, 7000);
        ck_assert_int_le(rig_do(rig, 1, "volume", "3").elapsed_ms, 5000);
        rig_run(rig, 3100);
    }
    sim_traits(rig->sims[0])->dead = rig->unplugged = false;
    sim_set(rig->sims[0], "power", "OFF");
    owe_on(rig);
    rig_run(rig, 30000);
    ck_assert_str_eq(rig_held(rig, 0, "power"), "ON");
}
END_TEST

/* A scene with a hold first reads what it will have to give back. */
START_TEST(an_owed_on_for_a_dead_display_keeps_no_scene_waiting)
{
    struct rig *rig = chain("samsung-mdc", 2);

    sim_traits(rig->sims[0])->dead = true;
    rig_start(rig);
    rig_run(rig, 60000);
    owe_on(rig);
    rig_run(rig, 5000);

    const size_t before = rig->result_count;
    const struct request read = {.kind = REQUEST_GET,
                                 .origin = ORIGIN_HOLD,
                                 .property = profile_power(rig->displays[0].profile),
                                 .arrived_ms = rig->now_ms};

    scheduler_submit(rig->scheduler, 0, &read, rig->now_ms);
    rig_run(rig, 100);
    ck_assert_uint_eq(rig->result_count, before + 1);
    ck_result(rig->results[before].result, "NAV offline");
}
END_TEST

/* On a clock of whole milliseconds, a gap can come out almost one shorter. */
START_TEST(a_gap_that_a_manual_demands_has_a_margin)
{
    struct rig *rig = chain(profiles[_i]->name, 1);

    ck_assert_int_gt(profiles[_i]->command_gap_ms, sim_bus_line(rig->bus)->gap_ms);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("wait");
    TCase *tcase = suite_case(suite, "wait");

    tcase_add_loop_test(tcase, the_display_follows_a_hand_closely, 0, 2 * ARRAY_SIZE(hands));
    tcase_add_test(tcase, after_a_volume_only_mute_waits);
    tcase_add_test(tcase, an_lg_that_ignores_14_rows_is_read_in_40_s);
    tcase_add_test(tcase, a_late_reply_to_a_row_that_seemed_ignored_fills_no_other);
    tcase_add_loop_test(tcase, on_a_chain_all_writes_go_out_before_their_reads, 0,
                        ARRAY_SIZE(walls));
    tcase_add_test(tcase, no_poll_comes_between_the_writes_of_a_wall);
    tcase_add_test(tcase, a_flood_of_writes_on_a_chain_does_not_starve_the_polls);
    tcase_add_test(tcase, a_write_that_needs_a_read_first_still_precedes_the_others_reads);
    tcase_add_test(tcase, a_slider_on_one_display_does_not_starve_the_read_of_another);
    tcase_add_loop_test(tcase, an_owed_on_for_a_dead_display_keeps_nobody_waiting, 0, 4);
    tcase_add_test(tcase, an_owed_on_for_a_dead_display_keeps_no_scene_waiting);
    tcase_add_profile_test(tcase, a_gap_that_a_manual_demands_has_a_margin, NULL);
    return suite;
}
