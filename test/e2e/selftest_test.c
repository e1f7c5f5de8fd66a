/* selftest on displays that lack rows, lie, or disturb a neighbour. */
#include "base/array.h"
#include "support/selftest.h"

/* A change of its picture mode needs a second of silence, which would only slow the tests. */
#define LG "lg-signage,lacks=picture_mode"

static struct simulator *simulator;
static const char *before;

static void start(const char *link)
{
    simulator = simulator_start("lobby=%s" QUICK_SIM, link);
    before = simulator_ask(simulator, "dump lobby");
}

static struct child *run_to_end(const char *keys, const char *options, int status)
{
    struct child *run = selftest_start(simulator, "lobby", keys, options);

    ck_assert_int_eq(child_wait(run), status);
    return run;
}

#define assert_as_before() ck_assert_str_eq(simulator_ask(simulator, "dump lobby"), before)
#define assert_verdict(run, property, text) assert_contains(selftest_verdict(run, property), text)

START_TEST(a_row_that_the_display_lacks_is_no_failure)
{
    start("philips-sicp,lacks=gamma");
    simulator_ask(simulator, "fault lobby short_report property=volume amount=1");
    simulator_ask(simulator, "fault lobby lose_request property=temperature");
    simulator_ask(simulator, "fault lobby refuse property=aspect times=1");
    const struct child *run = run_to_end("timeout = 400ms\nretries = 1", "", 0);

    assert_verdict(run, "gamma", "refused ");
    assert_verdict(run, "audio_out_volume", "refused ");
    assert_verdict(run, "temperature", "ignored ");
    assert_verdict(run, "aspect", "ok ");
    assert_contains(child_log(run), "takes about");
}
END_TEST

START_TEST(an_unknown_value_is_odd_and_never_written)
{
    start("philips-sicp,volume=200,aspect=unknown_0x0e");
    simulator_ask(simulator, "fault lobby other_code property=mute amount=7");
    const struct child *run = run_to_end("", "--write", 1);

    assert_verdict(run, "volume", "odd 200");
    assert_verdict(run, "aspect", "odd unknown_0x0e");
    assert_verdict(run, "mute", "odd unknown_0x07");
    ck_assert_int_eq(simulator_count(simulator, "writes lobby aspect"), 0);
    assert_as_before();
    assert_no_offences(simulator);
}
END_TEST

START_TEST(a_text_that_is_no_reading_is_odd_and_quoted)
{
    start("sharp-pn,temperature=200");
    assert_verdict(run_to_end("", "", 1), "temperature", "odd '200");
}
END_TEST

START_TEST(a_write_that_is_only_acknowledged_is_not_applied)
{
    start(LG ",contrast=70,sharpness=0");
    simulator_ask(simulator, "fault lobby ignore_write property=contrast");
    simulator_ask(simulator, "fault lobby refuse property=tint access=writes");
    const struct child *run = run_to_end("retries = 0", "--write", 1);

    assert_verdict(run, "contrast", "not_applied 70 to 60, but it reads 70");
    assert_verdict(run, "tint", "refused ");
    ck_assert_str_eq(selftest_verdict(run, "sharpness"), "ok 0 to 5");
    assert_as_before();
}
END_TEST

/* One that is moved before it, one after it, and one that is never moved. */
static const char *const neighbours[] = {"volume", "tint", "control_lock"};

START_TEST(a_disturbed_neighbour_is_named_and_put_back)
{
    const char *neighbour = neighbours[_i];

    start(LG ",contrast=70");
    simulator_ask(simulator, "fault lobby disturb property=contrast other=%s", neighbour);
    const struct child *run = run_to_end("", "--write", 0);

    ck_assert_str_eq(selftest_verdict(run, "contrast"),
                     textf("ok 70 to 60; also changes %s", neighbour));
    ck_assert_uint_eq(count_text(child_output(run), "also changes"), 1);
    assert_contains(selftest_capture("lobby"), textf("\"changes\":[\"%s\"]", neighbour));
    assert_as_before();
}
END_TEST

START_TEST(what_cannot_be_put_back_is_named)
{
    start(LG ",contrast=70");
    simulator_ask(simulator, "fault lobby refuse property=contrast access=writes skip=1");
    const struct child *run = run_to_end("", "--write", 1);

    assert_contains(child_log(run), "contrast could not be put back to 70; it is 60");
    assert_contains(selftest_capture("lobby"), "\"astray\":true");
}
END_TEST

START_TEST(a_display_in_standby_gets_no_false_verdicts)
{
    start("lg-signage,power=OFF");
    const struct child *run = run_to_end("", "--write", 1);

    ck_assert_uint_eq(count_text(child_output(run), "\n"), 1);
    assert_contains(child_log(run), "in standby; switch it on");
    assert_as_before();
}
END_TEST

START_TEST(nothing_is_written_unless_the_saved_settings_are_printed)
{
    start("lg-signage");
    run_to_end("", "--write >/dev/full", 1);
    ck_assert_int_eq(simulator_count(simulator, "writes lobby volume"), 0);
}
END_TEST

START_TEST(wrong_usage_sends_nothing)
{
    start("lg-signage");
    const char *lobby = textf("--profile lg-signage --link %s", simulator_link(simulator, "lobby"));

    ck_assert_int_eq(program_run("selftest")->status, 2);
    ck_assert_int_eq(program_run("selftest %s --id broadcast", lobby)->status, 2);
    ck_assert_int_eq(program_run("selftest %s --output %s", lobby, temp_path("no/a"))->status, 2);
    ck_assert_int_eq(simulator_count(simulator, "requests lobby"), 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("selftest");
    TCase *tcase = e2e_case(suite, "selftest");

    tcase_add_test(tcase, a_row_that_the_display_lacks_is_no_failure);
    tcase_add_test(tcase, an_unknown_value_is_odd_and_never_written);
    tcase_add_test(tcase, a_text_that_is_no_reading_is_odd_and_quoted);
    tcase_add_test(tcase, a_write_that_is_only_acknowledged_is_not_applied);
    tcase_add_loop_test(tcase, a_disturbed_neighbour_is_named_and_put_back, 0,
                        ARRAY_SIZE(neighbours));
    tcase_add_test(tcase, what_cannot_be_put_back_is_named);
    tcase_add_test(tcase, a_display_in_standby_gets_no_false_verdicts);
    tcase_add_test(tcase, nothing_is_written_unless_the_saved_settings_are_printed);
    tcase_add_test(tcase, wrong_usage_sends_nothing);
    return suite;
}
