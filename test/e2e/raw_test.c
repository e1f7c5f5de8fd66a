/* raw, over MQTT and from the command line. */
#include "support/cast.h"

#include <string.h>

START_TEST(a_message_gets_its_reply_and_the_state_follows)
{
    const struct cast cast = cast_start("lobby=lg-signage" QUICK_SIM, "allow_raw = true\n");

    client_await_key(cast.client, "displays/lobby/info", "properties.raw.access", "w");
    assert_key(client_command(cast.client, "displays/lobby/set/raw", "kf 14\n"), "value", "14");
    client_await_key(cast.client, "displays/lobby/state", "volume", "20");
    assert_key(client_command(cast.client, "displays/lobby/set", "{\"raw\":\"kf ff\"}"), "value",
               "14");
    assert_result(cast.client, "displays/lobby/set/raw", "kf 01\rka 00", "NACK", "bad_value");
    assert_result(cast.client, "displays/lobby/set/raw", "", "NACK", "bad_value");
    ck_assert_ptr_null(strstr(client_next(cast.client, LOBBY_DISCOVERY)->payload, "set/raw"));

    cast_reload(&cast, "%s", cast.simulator->sections);
    cast_assert_serving(&cast, "7");
    assert_result(cast.client, "displays/lobby/set/raw", "kf ff", "NACK", "not_allowed");
}
END_TEST

START_TEST(a_direct_set_needs_its_flag_and_prints_the_reply)
{
    struct simulator *simulator = simulator_start("lobby=samsung-mdc" QUICK_SIM);
    const char *path = temp_write("site.ini", textf(QUICK_DEFAULTS "%s", simulator->sections));

    ck_assert_int_eq(program_run("set -c %s --display lobby raw=1214", path)->status, 2);
    assert_contains(
        child_output(program_run("set -c %s --display lobby raw=1214 --allow-raw", path)),
        "raw=14 ACK\n");
    ck_assert_str_eq(simulator_ask(simulator, "get lobby volume"), "20");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("raw");
    TCase *tests = e2e_case(suite, "raw");

    tcase_add_test(tests, a_message_gets_its_reply_and_the_state_follows);
    tcase_add_test(tests, a_direct_set_needs_its_flag_and_prints_the_reply);
    return suite;
}
