/* `get` and `set`: the real binary against the simulator. */
#include "base/array.h"
#include "support/e2e.h"

#include <linux/capability.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <unistd.h>

static struct simulator *simulator;
static const char *lobby; /* the options that reach the simulator's display */

static void simulate(const char *profile, const char *keys)
{
    simulator = simulator_start("lobby=%s%s", profile, keys);
    lobby = textf("--profile %s --link %s", profile, simulator_link(simulator, "lobby"));
}

/* The same through a config file, without the profile's pacing. */
static void simulate_quickly(const char *profile, const char *keys, const char *display_keys)
{
    simulate(profile, textf("%s" QUICK_SIM, keys));
    lobby =
        textf("--display lobby -c %s",
              temp_write("site.ini", textf(QUICK_DEFAULTS "%s%s",
                                           simulator_section(simulator, "lobby"), display_keys)));
}

static const char *output_of(const struct child *run)
{
    ck_assert_int_eq(run->status, 0);
    return child_output(run);
}

static const char *complaint_of(const struct child *run, int status)
{
    ck_assert_int_eq(run->status, status);
    return child_log(run);
}

START_TEST(commands_in_a_row_keep_the_manuals_pacing)
{
    simulate("iiyama-extended", ":3,pty,start_byte_01");
    const char *target = textf("%s --id 3 --start-byte 01 --baud 9600", lobby);
    const struct child *set = program_run("set %s input=hdmi2", target);

    ck_assert_str_eq(output_of(set), "input=hdmi2 ACK\n");
    ck_assert_str_eq(output_of(program_run("get %s input", target)), "input=hdmi2\n");
    assert_contains(child_log(program_run("set %s save_settings=PRESS", target)), "Waiting ");
    ck_assert_str_eq(output_of(program_run("get %s power", target)), "power=ON\n");
    assert_no_offences(simulator);
}
END_TEST

START_TEST(power_on_goes_first_and_labels_and_schedules_are_understood)
{
    simulate_quickly("agneovo-qm", ",power=OFF", "input_labels = hdmi2: Apple TV\n");
    const char *output = output_of(program_run(
        "set %s 'input=Apple TV' 'schedule_2={\"on\":\"06:30\"}' volume=100%% power=on", lobby));

    assert_contains(output, "power=ON ACK\ninput=hdmi2 ACK\nschedule_2={");
    assert_contains(output, "volume=31 ACK\n");
    assert_contains(simulator_ask(simulator, "get lobby schedule_2"), "06:30");
    assert_contains(output_of(program_run("get %s schedule_2", lobby)), "\"on\":\"06:30\"");
    assert_no_offences(simulator);
}
END_TEST

START_TEST(one_wrong_value_keeps_all_from_being_sent)
{
    simulate("agneovo-va", "");
    const char *log = complaint_of(
        program_run("set %s volume=5 input=scart volume=31 factory_reset=PRESS mute", lobby), 2);

    assert_contains(log, "hdmi1, hdmi2");
    assert_contains(log, "volume: NACK out_of_range");
    assert_contains(log, "factory_reset: NACK not_allowed");
    assert_contains(log, "needs --allow-destructive");
    assert_contains(log, "'mute' is not PROPERTY=VALUE");
    assert_contains(complaint_of(program_run("get %s power volme", lobby), 2), "unknown_property");
    ck_assert_int_eq(simulator_connections(simulator, "lobby", "total"), 0);

    output_of(program_run("set %s factory_reset=PRESS --allow-destructive", lobby));
    ck_assert_int_eq(simulator_count(simulator, "writes lobby factory_reset"), 1);
}
END_TEST

START_TEST(only_power_may_not_be_given_with_different_values)
{
    simulate_quickly("agneovo-ifp", "", "");
    assert_contains(complaint_of(program_run("set %s power=OFF power=ON", lobby), 2), "different");
    complaint_of(program_run("set %s power=toggle volume=1 power=ON", lobby), 2);
    ck_assert_int_eq(simulator_count(simulator, "requests lobby"), 0);
    ck_assert_str_eq(output_of(program_run("set %s power=ON volume=1 volume=2 power=1", lobby)),
                     "power=ON ACK\npower=ON ACK\nvolume=1 ACK\nvolume=2 ACK\n");
}
END_TEST

START_TEST(a_broadcast_reaches_the_chain)
{
    simulator = simulator_start("wall=agneovo-vw:1-2");
    ck_assert_str_eq(output_of(program_run("set --profile agneovo-vw --link %s --id broadcast "
                                           "contrast=7",
                                           simulator_link(simulator, "wall-1"))),
                     "contrast=7 SENT\n");
    AWAIT(simulator_count(simulator, "writes wall-* contrast") == 2);
}
END_TEST

START_TEST(a_refusal_and_silence_end_with_status_1)
{
    simulate("agneovo-qm", ",power=OFF");
    const struct child *get = program_run("get %s volume power --json", lobby);

    assert_contains(complaint_of(get, 1), "volume: NAV standby");
    ck_assert_str_eq(child_output(get), "{\"volume\":null,\"power\":\"OFF\"}\n");
    assert_contains(complaint_of(program_run("set %s volume=3", lobby), 1), "NAV standby");

    assert_contains(complaint_of(program_run("get %s", lobby), 0), "is in standby");

    get = program_run("get %s --id 2", lobby);
    assert_contains(complaint_of(get, 1), "no answer from ID 2");
    assert_contains(child_log(get), "try 'display2mqtt probe tcp://");
    ck_assert_str_eq(child_output(get), "");
}
END_TEST

START_TEST(the_wait_after_an_unanswered_power_on_is_announced)
{
    simulate_quickly("agneovo-qm", ",dead", "timeout = 50ms\ncommand_ttl = 2s\n");
    const char *log = complaint_of(program_run("set %s volume=3 power=ON", lobby), 1);

    assert_contains(log, "power: TIMEOUT");
    assert_contains(log, "Waiting to send the rest");
    assert_lacks(log, "site.ini:"); /* the file's warnings are left to check */
}
END_TEST

START_TEST(the_trace_shows_each_frame_whole)
{
    simulate("agneovo-qm", ",pty,baud=9600");
    const struct child *get = program_run("get %s power --trace", lobby);

    ck_assert_str_eq(output_of(get), "power=ON\n");
    assert_contains(child_log(get), "Z debug: agneovo-qm: sent A6 01 00 00 00 03 01 19 BC\n");
    assert_contains(child_log(get), "Z debug: agneovo-qm: received 21 01 00 00 04 01 19 02 3E\n");
    ck_assert_str_eq(child_log(program_run("get %s power", lobby)), "");
}
END_TEST

START_TEST(a_forbidden_port_or_file_names_the_group)
{
    simulate("agneovo-qm", ",pty");
    ck_assert_int_eq(chmod(simulator_link(simulator, "lobby"), 0), 0);
    /* Without these powers, a program that root starts is held to the file's mode too. */
    ck_assert(geteuid() != 0 || (prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE) == 0 &&
                                 prctl(PR_CAPBSET_DROP, CAP_DAC_READ_SEARCH) == 0));
    assert_contains(complaint_of(program_run("get %s", lobby), 1), "dialout");

    const char *path = temp_write("site.ini", "[mqtt]\n");
    ck_assert_int_eq(chmod(path, 0), 0);
    assert_contains(complaint_of(program_run("get -c %s --display a", path), 2),
                    "use sudo, or join the file's group");
}
END_TEST

START_TEST(power_on_wakes_a_display_whose_port_is_shut)
{
    simulate_quickly("agneovo-qm", textf(",tcp=%u,power=OFF,wake_ms=300", port_reserve()), "");
    assert_contains(complaint_of(program_run("get %s power", lobby), 1), "connection refused");
    ck_assert_int_eq(simulator_count(simulator, "wakes lobby"), 0);
    ck_assert_str_eq(output_of(program_run("set %s power=ON volume=4", lobby)),
                     "power=ON ACK\nvolume=4 ACK\n");
    ck_assert_str_eq(simulator_ask(simulator, "get lobby power"), "ON");
}
END_TEST

START_TEST(power_on_and_what_follows_wait_for_a_port_that_is_away)
{
    simulate_quickly("agneovo-qm", textf(",tcp=%u,power=OFF", port_reserve()), "");
    simulator_ask(simulator, "unplug lobby");
    struct child *set = child_start("set", PROGRAM " set %s power=ON volume=4", lobby);

    child_await_log(set, "connection refused");
    simulator_ask(simulator, "plug lobby");
    ck_assert_int_eq(child_wait(set), 0);
    ck_assert_str_eq(child_output(set), "power=ON ACK\nvolume=4 ACK\n");
}
END_TEST

START_TEST(a_display_may_shut_its_port_on_power_off)
{
    simulate_quickly("agneovo-vw", textf(",tcp=%u,wake_ms=1", port_reserve()), "");
    assert_contains(output_of(program_run("set %s power=OFF", lobby)), "power=OFF ");
    ck_assert_str_eq(simulator_ask(simulator, "get lobby power"), "OFF");
}
END_TEST

static const struct {
    const char *arguments;
    const char *complaint;
} misuses[] = {
    {"get", "name a display"},
    {"get --profile agneovo-qm", "name a display"},
    {"get --link ./absent", "--link needs --profile"},
    {"get --display a --id 2", "from the file"},
    {"get -c site.ini --profile agneovo-qm --link localhost", "goes with --display"},
    {"get --profile agneovo-qn --link localhost", "did you mean 'agneovo-qm'"},
    {"get --profile agneovo-va --link localhost", "port is missing"},
    {"get --profile agneovo-qm --link COM3", "/dev/ttyUSB0"},
    {"get --profile agneovo-qm --link localhost --id 256", "1 to 255 or broadcast"},
    {"get --profile iiyama-basic --link localhost --id 2", "no monitor IDs"},
    {"get --profile agneovo-qm --link localhost --id broadcast power", "write_only"},
    {"get --profile agneovo-qm --link localhost --baud 9600", "for serial ports"},
    {"get --profile agneovo-qm --link ./absent --baud 9601", "standard rate"},
    {"get --profile agneovo-qm --link localhost --start-byte 01", "no choice"},
    {"get --profile iiyama-extended --link localhost --start-byte 03", "takes 02 or 01"},
    {"set --profile agneovo-qm --link localhost", "nothing to set"},
    {"set --profile agneovo-qm --link localhost volume=", "bad_value"},
    {"probe", "name a link"},
    {"probe localhost --ids 5-2", "--ids takes"},
    {"probe localhost --ids 1-256", "--ids takes"},
    {"probe localhost --start-byte 03", "start byte"},
    {"probe ttyUSB0", "whole path"},
};

START_TEST(wrong_usage_ends_with_status_2)
{
    assert_contains(complaint_of(program_run("%s", misuses[_i].arguments), 2),
                    misuses[_i].complaint);
}
END_TEST

START_TEST(a_misspelt_display_gets_a_hint)
{
    const char *path = temp_write("a.ini", "[display lobby]\nprofile=agneovo-qm\nlink=./absent\n");

    assert_contains(complaint_of(program_run("get -c %s --display loby", path), 2), "'lobby'");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("get and set");
    TCase *work = e2e_case(suite, "work");
    TCase *trouble = e2e_case(suite, "trouble");

    tcase_add_test(work, commands_in_a_row_keep_the_manuals_pacing);
    tcase_add_test(work, power_on_goes_first_and_labels_and_schedules_are_understood);
    tcase_add_test(work, a_broadcast_reaches_the_chain);
    tcase_add_test(work, the_trace_shows_each_frame_whole);
    tcase_add_test(work, power_on_wakes_a_display_whose_port_is_shut);
    tcase_add_test(work, power_on_and_what_follows_wait_for_a_port_that_is_away);
    tcase_add_test(work, a_display_may_shut_its_port_on_power_off);
    tcase_add_test(trouble, one_wrong_value_keeps_all_from_being_sent);
    tcase_add_test(trouble, only_power_may_not_be_given_with_different_values);
    tcase_add_test(trouble, a_refusal_and_silence_end_with_status_1);
    tcase_add_test(trouble, the_wait_after_an_unanswered_power_on_is_announced);
    tcase_add_test(trouble, a_forbidden_port_or_file_names_the_group);
    tcase_add_loop_test(trouble, wrong_usage_ends_with_status_2, 0, ARRAY_SIZE(misuses));
    tcase_add_test(trouble, a_misspelt_display_gets_a_hint);
    return suite;
}
