/* inputs and max_<property>, from the config to the display and back. */
#include "support/cast.h"

#define RELATIVE "lobby=agneovo-qm,max_volume=100" QUICK_SIM
#define KEYS "groups = all\ninputs = hdmi1, dock: 06\nmax_volume = 60\n"

static const char *entity(const struct cast *cast, const char *key)
{
    return message_key(client_newest(cast->client, LOBBY_DISCOVERY), textf("components.%s", key));
}

START_TEST(commands_state_and_announcements_follow_the_keys)
{
    const struct cast cast = cast_start(RELATIVE, KEYS);

    client_await_key(cast.client, "displays/lobby/info", "properties.input.options",
                     "[\"hdmi1\",\"dock\"]");
    client_await_key(cast.client, "displays/lobby/info", "properties.volume.max", "60");
    client_await_key(cast.client, LOBBY_DISCOVERY, "components.volume.max", "60");
    ck_assert_str_eq(entity(&cast, "input.options"), "[\"hdmi1\",\"dock\"]");

    client_publish(cast.client, "displays/all/set", "{\"input\":\"dock\",\"volume\":\"100%\"}");
    client_await_key(cast.client, "displays/lobby/state", "volume", "60");
    client_await_key(cast.client, "displays/lobby/state", "input", "dock");
    ck_assert_str_eq(simulator_ask(cast.simulator, "get lobby input"), "hdmi2");
    client_sync(cast.client);
    assert_key(client_command(cast.client, "displays/lobby/set/volume", "up"), "value", "60");
    assert_result(cast.client, "displays/lobby/set/volume", "61", "NACK", "out_of_range");
    assert_result(cast.client, "displays/lobby/set/input", "vga", "NACK", "bad_value");

    simulator_ask(cast.simulator, "set lobby input vga");
    client_await_key(cast.client, "displays/lobby/state", "input", "vga");
}
END_TEST

START_TEST(a_reload_reopens_the_link_only_for_other_keys)
{
    const struct cast cast = cast_start(RELATIVE, KEYS);

    cast_reload(&cast, KEYS "%s", cast.simulator->sections);
    cast_assert_serving(&cast, "60");
    ck_assert_int_eq(simulator_connections(cast.simulator, "lobby", "total"), 1);

    cast_reload(&cast, "max_volume = 80\n%s", cast.simulator->sections);
    client_await_key(cast.client, LOBBY_DISCOVERY, "components.volume.max", "80");
    cast_assert_serving(&cast, "80");
    assert_result(cast.client, "displays/lobby/set/input", "vga", "ACK", "null");
}
END_TEST

START_TEST(the_command_line_follows_the_keys)
{
    struct simulator *simulator = simulator_start(RELATIVE);
    const char *path = temp_write("site.ini", textf(QUICK_DEFAULTS KEYS "%s", simulator->sections));
    const char *checked = child_output(program_run("check -c %s", path));

    assert_contains(checked, "\ninputs = hdmi1, dock: 06\nmax_volume = 60\n");
    path = temp_write("checked.ini", checked);
    ck_assert_int_eq(program_run("set -c %s --display lobby volume=75%% input=dock", path)->status,
                     0);
    ck_assert_str_eq(simulator_ask(simulator, "get lobby volume"), "45");
    assert_contains(child_output(program_run("get -c %s --display lobby input", path)), "dock");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("adapted profiles");
    TCase *tests = e2e_case(suite, "adapted");

    tcase_add_test(tests, commands_state_and_announcements_follow_the_keys);
    tcase_add_test(tests, a_reload_reopens_the_link_only_for_other_keys);
    tcase_add_test(tests, the_command_line_follows_the_keys);
    return suite;
}
