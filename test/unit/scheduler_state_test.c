/* What the state says: how fresh it is, what a failed read does to it, and what is kept. */
#include "base/array.h"
#include "support/each_profile.h"
#include "support/rig.h"

#include <string.h>

static struct rig *alone(const char *profile)
{
    struct rig *rig = rig_new();

    rig_add(rig, profile, 1);
    return rig;
}

static struct rig *polled(const char *profile)
{
    struct rig *rig = alone(profile);

    rig_warm_up(rig);
    return rig;
}

static void fault(struct rig *rig, struct sim_fault fault)
{
    ck_assert(sim_add_fault(rig->sims[0], fault));
}

static void expect_state(const struct rig *rig, const char *property, const char *value)
{
    ck_assert_str_eq(rig_state(rig, 0, property), value);
}

static const struct {
    const char *profile, *property, *value;
} troubles[] = {
    {"samsung-mdc", "signal", "OFF"},          {"samsung-mdc", "lamp_status", "error"},
    {"samsung-mdc", "backlight_power", "OFF"}, {"samsung-mdc", "energy_saving", "screen_off"},
    {"nec", "backlight_power", "OFF"},         {"pjlink", "fan_status", "error"},
    {"philips-sicp", "signal", "OFF"},
};

START_TEST(what_spoils_the_picture_shows_within_six_rounds_and_so_does_its_repair)
{
    struct rig *rig = polled(troubles[_i].profile);
    const char *property = troubles[_i].property;
    char sound[SIM_SHOWN_SIZE];

    strncpy(sound, rig_held(rig, 0, property), sizeof(sound) - 1);
    sound[sizeof(sound) - 1] = '\0';
    for (int round = 0; round < 6; round++) {
        ck_assert(sim_set(rig->sims[0], property, round % 2 == 0 ? troubles[_i].value : sound));
        rig_run(rig, rig->displays[0].command_gap_ms > 600 ? 42000 : 33000);
        ck_shows(rig, 0, property);
    }
}
END_TEST

START_TEST(the_signal_is_read_again_after_a_change_of_input)
{
    struct rig *rig = polled("samsung-mdc");

    sim_set(rig->sims[0], "input", "dvi");
    sim_set(rig->sims[0], "signal", "OFF");
    rig_run(rig, 6000);
    expect_state(rig, "signal", "OFF");
}
END_TEST

START_TEST(in_standby_what_cannot_be_read_is_null_but_settings_and_counters_stay)
{
    static const char *const passing[] = {"signal", "temperature", "lamp_status"};
    struct rig *rig = alone("samsung-mdc");

    sim_set(rig->sims[0], "lamp_status", "error");
    rig_warm_up(rig);
    expect_state(rig, "lamp_status", "error");
    sim_set(rig->sims[0], "power", "OFF");
    rig_run(rig, 6000);
    for (size_t i = 0; i < ARRAY_SIZE(passing); i++) {
        expect_state(rig, passing[i], "null");
    }
    ck_shows(rig, 0, "contrast");
    ck_shows(rig, 0, "operating_hours");

    sim_set(rig->sims[0], "power", "ON");
    rig_run(rig, 7000);
    for (size_t i = 0; i < ARRAY_SIZE(passing); i++) {
        ck_shows(rig, 0, passing[i]);
    }
    ck_assert_str_eq(rig_events(rig, 0), "power ON > OFF by display; power OFF > ON by display");
}
END_TEST

START_TEST(a_fault_that_can_be_read_in_standby_goes_on_being_read)
{
    struct rig *rig = alone("pjlink");

    sim_set(rig->sims[0], "power", "OFF");
    rig_warm_up(rig);
    rig_run(rig, 600000);
    sim_set(rig->sims[0], "fan_status", "error");
    rig_run(rig, 33000);
    expect_state(rig, "fan_status", "error");
}
END_TEST

START_TEST(a_fault_that_only_means_off_is_never_raised)
{
    struct rig *rig = polled("samsung-mdc");

    sim_traits(rig->sims[0])->reads_in_standby = true;
    sim_set(rig->sims[0], "power", "OFF");
    ck_result(rig_await(rig, rig_get(rig, 0, "lamp_status")), "NAV standby");
    rig_run(rig, 60000);
    expect_state(rig, "lamp_status", "null");
    ck_assert_ptr_null(strstr(rig_events(rig, 0), "lamp_status"));
}
END_TEST

START_TEST(phase_and_power_state_follow_power_at_once)
{
    struct rig *rig = polled(_i == 0 ? "pjlink" : "nec");

    ck_assert_int_eq(rig->states[0]->phase, DISPLAY_ON);
    for (int on = 0; on <= 1; on++) {
        const char *power = on ? "ON" : "OFF";

        rig_set(rig, 0, "power", power);
        while (strcmp(rig_state(rig, 0, "power"), power) != 0) {
            rig_run(rig, 5);
        }
        ck_assert_int_eq(rig->states[0]->phase, on ? DISPLAY_STARTING : DISPLAY_STOPPING);
        expect_state(rig, "power_state",
                     _i == 0 ? (on ? "warming" : "cooling") : (on ? "on" : "off"));
        rig_run(rig, 120000);
        ck_assert_int_eq(rig->states[0]->phase, on ? DISPLAY_ON : DISPLAY_STANDBY);
        expect_state(rig, "power_state", on ? "on" : "off");
    }
    sim_traits(rig->sims[0])->dead = true;
    rig_run(rig, 60000);
    ck_assert_int_eq(rig->states[0]->phase, DISPLAY_OFFLINE);
}
END_TEST

START_TEST(one_refused_read_leaves_a_kept_row_in_every_poll)
{
    struct rig *rig = alone("agneovo-qm");

    rig_keep(rig, 0, "input", "hdmi1");
    fault(rig, (struct sim_fault){SIM_REFUSE, .times = 1, .skip = _i, .property = "input"});
    rig_warm_up(rig);
    for (int ms = 0; ms < 20000; ms += 50) {
        rig_run(rig, 50);
        expect_state(rig, "input", "hdmi1");
    }
    ck_assert_uint_eq(sim_faults_struck(rig->sims[0]), 1);
    sim_set(rig->sims[0], "input", "hdmi2");
    rig_run(rig, 6000);
    ck_assert_str_eq(rig_held(rig, 0, "input"), "hdmi1");
    ck_assert_uint_eq(rig->note_count, 0);
}
END_TEST

/* Any one read, also that of a check, and by a bridge or direct. */
START_TEST(one_refused_read_leaves_no_gap_in_a_get_of_everything)
{
    const struct profile *profile = profiles[_i / 2];
    bool struck = true;

    for (int skip = 1; struck; skip++) {
        struct rig *rig = alone(profile->name);

        rig->displays[0].on_demand = _i % 2;
        rig->displays[0].poll_interval_ms = 0;
        (_i % 2 ? rig_start : rig_warm_up)(rig);
        ck_result(rig_await(rig, rig_get(rig, 0, "power")), "ACK");
        fault(rig, (struct sim_fault){SIM_REFUSE, .times = 1, .skip = skip, .access = SIM_READS});
        const struct result result = rig_await(rig, rig_get(rig, 0, NULL));

        struck = sim_faults_struck(rig->sims[0]) > 0;
        for (size_t i = 0; i < profile->property_count; i++) {
            const struct property *row = &profile->properties[i];

            if (row->get != NULL && !rig_shows_truth(rig, 0, row)) {
                ck_abort_msg("%s: %s after %d reads: %s", profile->name, row->name, skip,
                             rig_verdict(&result));
            }
        }
    }
}
END_TEST

START_TEST(a_get_of_everything_names_what_it_could_not_read)
{
    struct rig *rig = rig_quiet("pjlink");
    const struct profile *profile = rig->displays[0].profile;
    struct property_set input = {0};

    property_set_add(&input, property_index(profile, profile_property(profile, "input")));
    fault(rig, (struct sim_fault){SIM_REPLACE_REPLY, .times = 1, .property = "input",
                                  .bytes = "25 32 49 4E 50 54 3D 45 52 52 33 0D"});
    struct result result = rig_await(rig, rig_get(rig, 0, NULL));
    ck_assert_mem_eq(&result.unread, &input, sizeof(input));
    ck_shows(rig, 0, "input");

    result = rig_await(rig, rig_get(rig, 0, NULL));
    ck_assert(property_set_is_empty(&result.unread) && result.verified);
}
END_TEST

START_TEST(one_short_report_makes_nothing_null)
{
    struct rig *rig = rig_quiet("agneovo-qm");

    fault(rig,
          (struct sim_fault){SIM_SHORT_REPORT, .times = 1, .property = "contrast", .amount = 1});
    ck_result(rig_await(rig, rig_get(rig, 0, "contrast")), "ACK");
    ck_assert_uint_eq(sim_faults_struck(rig->sims[0]), 1);
    ck_shows(rig, 0, "contrast");
}
END_TEST

START_TEST(without_a_checksum_a_flipped_bit_is_no_change)
{
    struct rig *rig = polled("agneovo-vw");

    sim_bus_seed(rig->bus, 1);
    fault(rig, (struct sim_fault){SIM_FLIP_BIT, .per_mille = 50});
    rig_run(rig, INT64_C(6) * 3600000);
    ck_assert_uint_gt(sim_faults_struck(rig->sims[0]), 100);
    ck_assert_str_eq(rig_events(rig, 0), "");
}
END_TEST

START_TEST(only_kept_power_acts_in_standby)
{
    struct rig *rig = alone("samsung-mdc");

    /* A Samsung reports and takes its locks in standby. */
    rig_keep(rig, 0, "ir_lock", "locked");
    sim_set(rig->sims[0], "ir_lock", "unlocked");
    sim_set(rig->sims[0], "power", "OFF");
    rig_warm_up(rig);
    rig_run(rig, 600000);
    expect_state(rig, "ir_lock", "unlocked");
    ck_assert_uint_eq(rig->result_count, 0);
}
END_TEST

START_TEST(a_kept_setting_does_not_replace_a_command_that_waits)
{
    struct rig *rig = alone("agneovo-qm");

    rig_keep(rig, 0, "input", "hdmi1");
    rig_warm_up(rig);
    sim_set(rig->sims[0], "input", "vga");
    for (const long reads = sim_reads(rig->sims[0], "input");
         sim_reads(rig->sims[0], "input") == reads;) {
        rig_run_to_frame(rig);
    }
    ck_result(rig_do(rig, 0, "input", "hdmi2"), "ACK");
    rig_run(rig, 60000);
    ck_assert_str_eq(rig_held(rig, 0, "input"), "hdmi2");
    ck_assert_uint_eq(rig->result_count, 1);
}
END_TEST

START_TEST(a_held_scene_rests_what_is_kept)
{
    struct rig *rig = alone("agneovo-qm");

    rig_keep(rig, 0, "input", "hdmi1");
    rig_warm_up(rig);
    scheduler_follow_hours(rig->scheduler, 0, HOURS_HELD);
    sim_set(rig->sims[0], "input", "vga");
    rig_run(rig, 60000);
    ck_assert_str_eq(rig_held(rig, 0, "input"), "vga");
    scheduler_follow_hours(rig->scheduler, 0, HOURS_OPEN);
    rig_run(rig, 6000);
    ck_assert_str_eq(rig_held(rig, 0, "input"), "hdmi1");
}
END_TEST

START_TEST(another_model_on_the_chain_does_not_adopt_a_broadcast)
{
    struct rig *rig = alone("agneovo-va");

    rig_add(rig, "agneovo-qm", RIG_BROADCAST);
    rig_keep(rig, 0, "input", "hdmi1");
    rig_warm_up(rig);
    ck_result(rig_do(rig, 1, "input", "hdmi2"), "SENT");
    rig_run(rig, 60000);
    ck_assert_str_eq(rig_held(rig, 0, "input"), "hdmi1");
}
END_TEST

START_TEST(a_change_since_before_a_restart_is_an_event_whichever_is_known_first)
{
    struct rig *rig = alone("agneovo-qm");
    const struct profile *profile = rig->displays[0].profile;
    struct value values[PROPERTY_MAX] = {0};

    values[property_index(profile, profile_property(profile, "volume"))] =
        (struct value){.known = true, .number = 3};
    sim_set(rig->sims[0], "volume", "12");
    rig_start(rig);
    rig_run(rig, _i == 0 ? 0 : 60000);
    ledger_remember(&rig->ledgers[0], &(struct display_state){.values = values}, rig->now_ms);
    rig_run(rig, 60000);
    ck_assert_str_eq(rig_events(rig, 0), "volume 3 > 12 by display");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("state");
    TCase *tcase = suite_case(suite, "state");

    tcase_add_loop_test(tcase,
                        what_spoils_the_picture_shows_within_six_rounds_and_so_does_its_repair, 0,
                        ARRAY_SIZE(troubles));
    tcase_add_test(tcase, the_signal_is_read_again_after_a_change_of_input);
    tcase_add_test(tcase, in_standby_what_cannot_be_read_is_null_but_settings_and_counters_stay);
    tcase_add_test(tcase, a_fault_that_can_be_read_in_standby_goes_on_being_read);
    tcase_add_test(tcase, a_fault_that_only_means_off_is_never_raised);
    tcase_add_loop_test(tcase, phase_and_power_state_follow_power_at_once, 0, 2);
    tcase_add_loop_test(tcase, one_refused_read_leaves_a_kept_row_in_every_poll, 0, 3);
    tcase_add_loop_test(tcase, one_refused_read_leaves_no_gap_in_a_get_of_everything, 0,
                        2 * profile_count());
    tcase_add_test(tcase, a_get_of_everything_names_what_it_could_not_read);
    tcase_add_test(tcase, one_short_report_makes_nothing_null);
    tcase_add_test(tcase, without_a_checksum_a_flipped_bit_is_no_change);
    tcase_add_test(tcase, only_kept_power_acts_in_standby);
    tcase_add_test(tcase, a_kept_setting_does_not_replace_a_command_that_waits);
    tcase_add_test(tcase, a_held_scene_rests_what_is_kept);
    tcase_add_test(tcase, another_model_on_the_chain_does_not_adopt_a_broadcast);
    tcase_add_loop_test(tcase, a_change_since_before_a_restart_is_an_event_whichever_is_known_first,
                        0, 2);
    return suite;
}
