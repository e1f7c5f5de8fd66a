/* The seven profiles on the codec text against what owners report of those makes. */
#include "base/array.h"
#include "support/rig.h"

#include <stddef.h>
#include <string.h>

#define HABIT(profile, trait)                       \
    {                                               \
        profile, offsetof(struct sim_traits, trait) \
    }

static const struct {
    const char *profile;
    size_t trait;
} habits[] = {
    HABIT("sony-bravia", chatty),
    HABIT("sharp-pn", prompt_ends_line),
    HABIT("sharp-aquos", prompt_ends_line),
    HABIT("viewsonic", chatty),
    HABIT("benq-projector", other_case),
    HABIT("benq-projector", second_off),
    HABIT("benq-projector", w700),
    HABIT("benq-projector", w1100),
    HABIT("benq-projector", w1110),
    HABIT("benq-projector", x3000i),
    HABIT("epson", chatty),
    HABIT("optoma", chatty),
    HABIT("optoma", prompt),
    HABIT("optoma", telnet),
    HABIT("optoma", ignores_id_0),
    HABIT("optoma", other_case),
    HABIT("optoma", status_before_report),
};

static void assert_state_is_true(const struct rig *rig)
{
    const struct profile *profile = rig->displays[0].profile;

    for (size_t i = 0; i < profile->property_count; i++) {
        if (profile->properties[i].get != NULL) {
            ck_shows(rig, 0, profile->properties[i].name);
        }
    }
}

/* The input is sent behind ON at once, so it meets a display that is still starting. */
static void assert_a_day_works(struct rig *rig)
{
    rig_warm_up(rig);
    assert_state_is_true(rig);
    ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
    rig_run(rig, 200000);
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "OFF");
    ck_shows(rig, 0, "power");

    const unsigned on = rig_set(rig, 0, "power", "ON");
    ck_result(rig_do(rig, 0, "input", "hdmi2"), "ACK");
    ck_result(rig_await(rig, on), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "input"), "hdmi2");
    rig_run(rig, 400000);
    assert_state_is_true(rig);
    ck_assert_uint_eq(rig->times_offline[0], 0);
    ck_assert_str_eq(rig->notes, "");

    /* Nobody can wait for an unasked line that only some displays begin a connection with. */
    const unsigned long overlaps = sim_bus_offences_of(rig->bus, SIM_OVERLAP);
    ck_assert_uint_le(overlaps, rig->opens);
    ck_assert_msg(sim_bus_offences(rig->bus) == overlaps, "%s", sim_bus_last_offence(rig->bus));
}

START_TEST(a_habit_changes_nothing_on_either_link)
{
    struct rig *rig = rig_new();
    struct sim_traits *traits = sim_traits(rig_add(rig, habits[_i / 2].profile, 1));

    *((bool *)traits + habits[_i / 2].trait) = true;
    rig->link.kind =
        _i % 2 && !profile_needs_tcp(rig->displays[0].profile) ? LINK_SERIAL : LINK_TCP;
    assert_a_day_works(rig);
}
END_TEST

START_TEST(any_padding_is_dropped)
{
    static const char *const padders[] = {"viewsonic", "benq-projector", "optoma"};
    struct rig *rig = rig_new();

    sim_traits(rig_add(rig, padders[_i / 4], 1))->padding =
        (enum sim_padding)(SIM_NO_PADDING + _i % 4);
    assert_a_day_works(rig);
}
END_TEST

START_TEST(a_gateway_on_another_port_gets_no_login)
{
    static const char *const profiles_with_login[] = {"sharp-pn", "sharp-aquos", "epson"};
    struct rig *rig = rig_new();
    struct sim_traits *traits = sim_traits(rig_add(rig, profiles_with_login[_i], 1));

    traits->gateway = true;
    traits->reply_id = _i == 0 ? 7 : 0;
    rig->link.port = 4001;
    assert_a_day_works(rig);
}
END_TEST

START_TEST(a_sharp_on_its_av_codes_is_read)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "sharp-pn", 1);

    sim_traits(sim)->av_inputs = true;
    ck_assert(sim_set(sim, "input", "hdmi2"));
    rig_warm_up(rig);
    ck_assert_str_eq(rig_state(rig, 0, "input"), "hdmi2");
}
END_TEST

START_TEST(a_sharp_that_waits_for_a_signal_is_switched_off)
{
    struct rig *rig = rig_new();

    ck_assert(sim_set(rig_add(rig, "sharp-pn", 1), "power_state", "power_save"));
    rig_warm_up(rig);
    ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
    ck_assert_str_eq(sim_get(rig->sims[0], "power_state"), "off");
}
END_TEST

START_TEST(a_projector_that_cools_stays_online_and_is_then_switched_on)
{
    static const char *const projectors[] = {"benq-projector", "epson", "optoma"};
    struct rig *rig = rig_new();

    sim_traits(rig_add(rig, projectors[_i], 1))->cool_ms = 30000;
    rig_warm_up(rig);
    ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
    ck_result(rig_do(rig, 0, "power", "ON"), "ACK");
    rig_run(rig, 200000);
    ck_assert_str_eq(sim_get(rig->sims[0], "power"), "ON");
    ck_assert_uint_eq(rig->times_offline[0], 0);
}
END_TEST

START_TEST(a_late_reply_without_an_id_is_not_taken_for_a_neighbours)
{
    struct rig *rig = rig_new();

    for (int id = 1; id <= 2; id++) {
        sim_set(rig_add(rig, "optoma", id), "brightness", id == 1 ? "-11" : "22");
        rig->displays[id - 1].poll_interval_ms = 0;
    }
    rig_warm_up(rig);
    sim_add_fault(rig->sims[0], (struct sim_fault){SIM_LATE_REPLY, .times = 1, .amount = 6000});
    sim_add_fault(rig->sims[1], (struct sim_fault){SIM_LOSE_REQUEST, .access = SIM_WRITES});
    rig_set(rig, 0, "volume", "3");
    ck_result(rig_do(rig, 1, "volume", "4"), "TIMEOUT");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("habits of the makes that speak lines");
    TCase *tcase = suite_case(suite, "habits");

    tcase_add_loop_test(tcase, a_habit_changes_nothing_on_either_link, 0, 2 * ARRAY_SIZE(habits));
    tcase_add_loop_test(tcase, any_padding_is_dropped, 0, 12);
    tcase_add_loop_test(tcase, a_gateway_on_another_port_gets_no_login, 0, 3);
    tcase_add_test(tcase, a_sharp_on_its_av_codes_is_read);
    tcase_add_test(tcase, a_sharp_that_waits_for_a_signal_is_switched_off);
    tcase_add_loop_test(tcase, a_projector_that_cools_stays_online_and_is_then_switched_on, 0, 3);
    tcase_add_test(tcase, a_late_reply_without_an_id_is_not_taken_for_a_neighbours);
    return suite;
}
