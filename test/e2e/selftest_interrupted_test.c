/* What selftest leaves behind when it, or the display, is stopped in the middle of a write. */
#include "base/array.h"
#include "support/selftest.h"

#include <signal.h>
#include <string.h>

static struct simulator *simulator;
static const char *before;

#define assert_as_before() ck_assert_str_eq(simulator_ask(simulator, "dump lobby"), before)

/* Returns while the display has another contrast, and has not yet acknowledged it. */
static struct child *start_and_stop_mid_write(const char *keys)
{
    simulator = simulator_start("lobby=lg-signage,lacks=picture_mode,contrast=70" QUICK_SIM);
    before = simulator_ask(simulator, "dump lobby");
    simulator_ask(simulator, "fault lobby late_reply property=contrast access=writes times=1");
    struct child *run = selftest_start(simulator, "lobby", keys, "--write");

    AWAIT(simulator_count(simulator, "writes lobby contrast") > 0);
    child_signal(run, SIGSTOP);
    ck_assert_str_eq(simulator_ask(simulator, "get lobby contrast"), "60");
    return run;
}

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};

START_TEST(a_signal_in_the_middle_of_a_write_puts_all_back)
{
    signal(SIGHUP, SIG_DFL);
    temp_write("lobby.json", "an earlier capture");
    struct child *run = start_and_stop_mid_write("");

    child_signal(run, stop_signals[_i]);
    child_signal(run, SIGCONT);
    child_await_log(run, "Stopping once the settings are back");
    child_signal(run, stop_signals[_i]);
    ck_assert_int_eq(child_wait(run), 1);
    assert_as_before();
    assert_no_offences(simulator);
    ck_assert_int_eq(simulator_count(simulator, "writes lobby tint"), 0);
    ck_assert_str_eq(selftest_capture("lobby"), "an earlier capture");
}
END_TEST

START_TEST(the_first_line_repairs_what_a_killed_test_has_left)
{
    struct child *run = start_and_stop_mid_write("");

    child_kill(run);
    const char *output = child_output(run);
    const char *saved = temp_write("saved", textf("%.*s", (int)strcspn(output, "\n"), output));

    ck_assert_int_eq(
        program_run("apply -c %s --display lobby %s", temp_path("lobby.conf"), saved)->status, 0);
    assert_as_before();
}
END_TEST

START_TEST(a_display_that_falls_asleep_is_woken_to_be_put_back)
{
    struct child *run = start_and_stop_mid_write("");

    simulator_ask(simulator, "set lobby power OFF");
    child_signal(run, SIGCONT);
    child_wait(run);
    assert_contains(child_log(run), "switching it on again");
    assert_as_before();
}
END_TEST

START_TEST(a_display_that_dies_leaves_a_list_of_what_is_astray)
{
    struct child *run = start_and_stop_mid_write("retries = 0\ncommand_ttl = 1s");

    simulator_ask(simulator, "unplug lobby");
    child_signal(run, SIGCONT);
    ck_assert_int_eq(child_wait(run), 1);
    assert_contains(child_log(run), "contrast could not be put back to 70");
    assert_contains(selftest_capture("lobby"), "\"complete\":false");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("selftest: interrupted");
    TCase *tcase = e2e_case(suite, "interrupted");

    tcase_add_loop_test(tcase, a_signal_in_the_middle_of_a_write_puts_all_back, 0,
                        ARRAY_SIZE(stop_signals));
    tcase_add_test(tcase, the_first_line_repairs_what_a_killed_test_has_left);
    tcase_add_test(tcase, a_display_that_falls_asleep_is_woken_to_be_put_back);
    tcase_add_test(tcase, a_display_that_dies_leaves_a_list_of_what_is_astray);
    return suite;
}
