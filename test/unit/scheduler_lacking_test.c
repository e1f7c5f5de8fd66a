/* Displays that have only some of their profile's rows, and refuse or ignore the others. */
#include "support/each_profile.h"
#include "support/rig.h"

#include <string.h>

static const int64_t full_poll_ms = 315000; /* as stretched at most */

static struct rig *sparse_rig(const struct profile *profile, bool ignores)
{
    struct rig *rig = rig_new();
    struct sim_traits *traits = sim_traits(rig_add(rig, profile->name, 1));

    traits->sparse = true;
    traits->ignores_lacking = ignores;
    rig_warm_up(rig);
    return rig;
}

/* Checks the state, and returns how many readable rows the display lacks. */
static size_t check_rows(const struct rig *rig)
{
    const struct profile *profile = rig->displays[0].profile;
    size_t lacking = 0;

    for (size_t i = 0; i < profile->property_count; i++) {
        const char *name = profile->properties[i].name;

        if (profile->properties[i].get != NULL) {
            ck_assert_msg(rig_shows_truth(rig, 0, &profile->properties[i]), "%s shows %s", name,
                          rig_state(rig, 0, name));
            lacking += sim_lacks(rig->sims[0], name);
        }
    }
    return lacking;
}

static bool can_be_sparse(const struct profile *profile)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, profile->name, 1);
    bool lacks = false;

    sim_traits(sim)->sparse = true;
    for (size_t i = 0; i < profile->property_count; i++) {
        lacks |= sim_lacks(sim, profile->properties[i].name);
    }
    return lacks;
}

START_TEST(what_a_display_lacks_is_null_and_the_rest_works)
{
    for (int ignores = 0; ignores <= 1; ignores++) {
        struct rig *rig = sparse_rig(profiles[_i], ignores);

        ck_assert_uint_gt(check_rows(rig), 0);
        ck_result(rig_await(rig, rig_get(rig, 0, NULL)), "ACK");
        const unsigned notes = rig->note_count;
        const uint64_t retries = rig->states[0]->stats.retries;

        rig_run(rig, 10 * full_poll_ms);
        check_rows(rig);
        ck_assert_uint_eq(rig->times_offline[0], 0);
        ck_assert_uint_eq(rig->note_count, notes);
        ck_assert_uint_eq(rig->states[0]->stats.retries, retries);
        ck_no_offence(rig);
    }
}
END_TEST

/* A display whose volume, which is watched, meets this fault from the start. */
static struct rig *without_volume(const char *profile, enum sim_fault_kind kind)
{
    struct rig *rig = rig_new();

    sim_add_fault(rig_add(rig, profile, 1), (struct sim_fault){kind, .property = "volume"});
    rig_warm_up(rig);
    ck_assert_str_eq(rig_state(rig, 0, "volume"), "null");
    return rig;
}

static unsigned long strikes_within(struct rig *rig, int64_t duration_ms)
{
    const unsigned long before = sim_faults_struck(rig->sims[0]);

    rig_run(rig, duration_ms);
    return sim_faults_struck(rig->sims[0]) - before;
}

START_TEST(a_refused_row_costs_one_exchange_in_each_full_poll)
{
    static const struct {
        const char *profile;
        enum sim_fault_kind kind;
    } cases[] = {
        {"lg-signage", SIM_REFUSE},
        {"nec", SIM_REFUSE},
        {"nec", SIM_PARSE_ERROR},
        {"philips-sicp", SIM_PARSE_ERROR},
        {"iiyama-extended", SIM_PARSE_ERROR},
    };
    struct rig *rig = without_volume(cases[_i].profile, cases[_i].kind);
    const unsigned long strikes = strikes_within(rig, 6000000);

    ck_assert_uint_le(strikes, 20);
    ck_assert_uint_ge(strikes, 12);
    sim_clear_faults(rig->sims[0]);
    rig_run(rig, 2 * full_poll_ms);
    ck_shows(rig, 0, "volume");

    sim_set(rig->sims[0], "volume", "3");
    rig_run(rig, 20000);
    ck_assert_str_eq(rig_state(rig, 0, "volume"), "3");
}
END_TEST

START_TEST(an_ignored_row_is_asked_ever_more_rarely)
{
    struct rig *rig = without_volume("lg-signage", SIM_LOSE_REQUEST);

    ck_assert_uint_eq(strikes_within(rig, 16 * full_poll_ms), 4);
    ck_assert_uint_eq(strikes_within(rig, 32 * full_poll_ms), 2);
    ck_assert_uint_eq(rig->times_offline[0], 0);
    ck_assert_ptr_nonnull(strstr(rig->notes, "does not answer a read of volume"));

    sim_clear_faults(rig->sims[0]);
    ck_result(rig_do(rig, 0, "volume", "3"), "ACK");
    rig_run(rig, 10000);
    sim_set(rig->sims[0], "volume", "4");
    rig_run(rig, 10000);
    ck_assert_str_eq(rig_state(rig, 0, "volume"), "4");
}
END_TEST

START_TEST(a_moment_of_silence_drops_no_row)
{
    struct rig *rig = rig_new();
    struct sim_display *sim = rig_add(rig, "lg-signage", 1);

    rig_warm_up(rig);
    sim_add_fault(sim, (struct sim_fault){SIM_LOSE_REQUEST, .times = 3, .property = "volume"});
    for (int s = 0; s < 60; s++) {
        rig_run(rig, 1000);
        ck_shows(rig, 0, "volume");
    }
    ck_assert_uint_eq(sim_faults_struck(sim), 3);
    ck_assert_str_eq(rig->notes, "");
}
END_TEST

START_TEST(a_display_that_goes_into_standby_by_itself_lacks_nothing)
{
    for (int64_t delay_ms = 0; delay_ms < 6000; delay_ms += 50) {
        struct rig *rig = rig_new();
        struct sim_display *sim = rig_add(rig, profiles[_i]->name, 1);

        rig_warm_up(rig);
        rig_run(rig, delay_ms);
        sim_set(sim, "power", "OFF");
        rig_run(rig, 30000);
        ck_assert_str_eq(rig_state(rig, 0, "power"), "OFF");
        ck_shows(rig, 0, "input");
        ck_assert_str_eq(rig->notes, "");
    }
}
END_TEST

START_TEST(a_refused_row_is_asked_again_after_a_change_of_input_or_power)
{
    struct rig *rig = without_volume("lg-signage", SIM_REFUSE);

    sim_clear_faults(rig->sims[0]);
    if (_i == 0) {
        ck_result(rig_do(rig, 0, "input", "dvi"), "ACK");
    } else if (_i == 1) {
        sim_set(rig->sims[0], "input", "dvi");
    } else {
        ck_result(rig_do(rig, 0, "power", "OFF"), "ACK");
        ck_result(rig_do(rig, 0, "power", "ON"), "ACK");
    }
    rig_run(rig, 20000);
    ck_shows(rig, 0, "volume");
}
END_TEST

START_TEST(a_refused_write_says_what_the_protocol_can_tell_and_drops_no_row)
{
    static const struct {
        const char *profile;
        enum sim_fault_kind kind;
        const char *result;
        int attempts;
    } cases[] = {
        {"samsung-mdc", SIM_REFUSE, "NAV refused", 1},
        {"lg-signage", SIM_REFUSE, "NAV refused", 1},
        {"nec", SIM_REFUSE, "NAV unsupported", 1},
        {"nec", SIM_PARSE_ERROR, "NAV refused", 2},
        {"philips-sicp", SIM_PARSE_ERROR, "NAV unsupported", 3},
    };
    struct rig *rig = rig_quiet(cases[_i].profile);

    sim_add_fault(rig->sims[0], (struct sim_fault){cases[_i].kind, .access = SIM_WRITES});
    const struct result result = rig_do(rig, 0, "input", "dvi");
    ck_result(result, cases[_i].result);
    ck_assert_int_eq(result.attempts, cases[_i].attempts);
    ck_shows(rig, 0, "input");
}
END_TEST

START_TEST(only_the_first_ignored_row_is_retried)
{
    const struct rig *rig = sparse_rig(profile_find("lg-signage"), true);

    ck_assert_uint_gt(check_rows(rig), 10);
    ck_assert_uint_eq(rig->states[0]->stats.retries, 1);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("scheduler: lacking rows");
    TCase *tcase = suite_case(suite, "lacking");

    tcase_add_profile_test(tcase, what_a_display_lacks_is_null_and_the_rest_works, can_be_sparse);
    tcase_add_loop_test(tcase, a_refused_row_costs_one_exchange_in_each_full_poll, 0, 5);
    tcase_add_test(tcase, an_ignored_row_is_asked_ever_more_rarely);
    tcase_add_test(tcase, a_moment_of_silence_drops_no_row);
    tcase_add_profile_test(tcase, a_display_that_goes_into_standby_by_itself_lacks_nothing, NULL);
    tcase_add_loop_test(tcase, a_refused_row_is_asked_again_after_a_change_of_input_or_power, 0, 3);
    tcase_add_loop_test(tcase, a_refused_write_says_what_the_protocol_can_tell_and_drops_no_row, 0,
                        5);
    tcase_add_test(tcase, only_the_first_ignored_row_is_retried);
    return suite;
}
