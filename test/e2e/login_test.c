/* The real programs and simulated displays that want a login: TLS with a PIN, and prompts. */
#include "base/array.h"
#include "support/cast.h"

#include <string.h>

#define SECURED "lobby=samsung-mdc:1-2,secured,password=4711" QUICK_SIM

/* The keys go to the second display. */
static const char *chain_with(const struct simulator *simulator, const char *keys)
{
    const char *shared =
        textf("profile = samsung-mdc\nlink = %s\nmac = none", simulator_link(simulator, "lobby-1"));

    return textf("[display lobby-1]\n%s\n[display lobby-2]\n%s\nid = 2\n%s\n", shared, shared,
                 keys);
}

START_TEST(one_pin_opens_a_chain_and_reaches_no_log)
{
    struct simulator *simulator = simulator_start(SECURED "%s", _i ? ",old_tls" : "");
    struct broker *broker = broker_start(NULL);
    struct client *client = client_connect(broker, "#");
    struct bridge_process *bridge =
        bridge_process_start(broker, "[bridge]\nid = test\nlog_level = debug\n" QUICK_DEFAULTS "%s",
                             chain_with(simulator, "password = 4711"));

    client_await(client, "displays/lobby-1/availability", "online");
    assert_result(client, "displays/lobby-1/set/volume", "31", "ACK", "null");
    assert_result(client, "displays/lobby-2/set/volume", "32", "ACK", "null");
    ck_assert_str_eq(simulator_ask(simulator, "get lobby-2 volume"), "32");
    child_stop(bridge->child);

    assert_contains(child_log(bridge->child), "logs in over TLS");
    assert_lacks(child_log(bridge->child), "34 37 31 31");
    assert_no_offences(simulator);
}
END_TEST

START_TEST(a_wrong_pin_is_tried_once_for_each_reload)
{
    struct simulator *simulator = simulator_start(SECURED);
    struct broker *broker = broker_start(NULL);
    struct client *client = client_connect(broker, "displays/#");
    const char *wrong = textf(QUICK_DEFAULTS "%s", chain_with(simulator, "password = 0000"));
    struct bridge_process *bridge = bridge_process_start(broker, "%s", wrong);

    child_await_log(bridge->child, "lobby-1: offline: it rejects the PIN");
    client_await(client, BRIDGE_AVAILABILITY, "online");
    assert_result(client, "displays/lobby-2/set/power", "ON", "NAV", "unauthorized");
    ck_assert_int_eq(simulator_count(simulator, "refused_logins lobby-1"), 1);

    /* The PIN is changed at the display, and the file stays as it is. */
    simulator_ask(simulator, "set lobby-1 password 0000");
    bridge_process_reload(bridge, "%s", wrong);
    client_await(client, "displays/lobby-2/availability", "online");
}
END_TEST

START_TEST(a_password_under_defaults_never_reaches_a_samsung)
{
    struct simulator *simulator = simulator_start(SECURED);
    struct bridge_process *bridge = bridge_process_start(
        broker_new(NULL), QUICK_DEFAULTS "password = 1234\n%s", chain_with(simulator, ""));

    child_await_log(bridge->child, "offline: its Secured Protocol is on; set password to its PIN");
    ck_assert_int_eq(simulator_count(simulator, "refused_logins lobby-1"), 0);
}
END_TEST

static const char *const logins[][2] = {
    {"sharp-pn,username=admin", "--username admin"},
    {"sharp-aquos,username=admin,prompt_ends_line", "--username admin"},
    {"epson", ""},
    {"samsung-mdc,secured", ""},
};

START_TEST(probe_gives_the_password_only_to_the_profile_that_is_named)
{
    struct simulator *simulator = simulator_start("d=%s,password=47114711", logins[_i][0]);
    const char *profile = textf("%.*s", (int)strcspn(logins[_i][0], ","), logins[_i][0]);
    const char *secret = temp_write("secret", "47114711\n");
    const char *probe =
        textf("probe d=%s --ids 1 --trace --password-file", simulator_link(simulator, "d"));
    const struct child *named =
        program_run("%s %s --profile %s %s", probe, secret, profile, logins[_i][1]);

    assert_contains(child_output(named), textf("profile = %s\n", profile));
    assert_lacks(child_log(named), "34 37 31 31");
    assert_lacks(child_log(named), "47114711");
    ck_assert_str_eq(child_output(program_run("get -c %s --display d power",
                                              temp_write("found.ini", child_output(named)))),
                     "power=ON\n");

    const char *wrong = temp_write("wrong", "0000");
    assert_contains(
        child_log(program_run("%s %s --profile %s %s", probe, wrong, profile, logins[_i][1])),
        "it refuses this password");
    ck_assert_int_eq(simulator_count(simulator, "refused_logins d"), 1);

    /* Epson says nothing unasked, and so is found only after all the others have been tried. */
    if (strcmp(profile, "epson") != 0) {
        assert_contains(child_log(program_run("%s %s", probe, secret)), "it wants a password");
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("logins");
    TCase *tcase = e2e_case(suite, "logins");

    tcase_add_loop_test(tcase, one_pin_opens_a_chain_and_reaches_no_log, 0, 2);
    tcase_add_test(tcase, a_wrong_pin_is_tried_once_for_each_reload);
    tcase_add_test(tcase, a_password_under_defaults_never_reaches_a_samsung);
    tcase_add_loop_test(tcase, probe_gives_the_password_only_to_the_profile_that_is_named, 0,
                        ARRAY_SIZE(logins));
    return suite;
}
