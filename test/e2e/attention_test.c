/* The morning check: what the bridge says needs a look, and what status makes of it. */
#include "support/cast.h"

#include <stdlib.h>
#include <string.h>

#define SHOP "window=samsung-mdc" QUICK_SIM " till=lg-signage" QUICK_SIM
#define WINDOW_STATE "displays/window/state"

START_TEST(the_check_is_silent_until_something_is_wrong)
{
    const struct cast cast =
        cast_start(SHOP, "groups = all\n[bridge]\nid = test\ntelemetry_interval = 1s");

    cast_run(&cast, 0, "get all");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "status --attention")),
                     "To look at: 0 of 2 displays, 0 of 1 bridges\n");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "status --attention --json")), "[]\n");
    client_await_key(cast.client, "displays/window/telemetry", "attention", "0");

    simulator_ask(cast.simulator, "set window signal OFF");
    simulator_ask(cast.simulator, "set window fan_status error");
    cast_run(&cast, 0, "get window");
    assert_key(
        client_await_key(cast.client, WINDOW_STATE, "attention", "[\"problem\",\"no_signal\"]"),
        "phase", "on");
    client_await_key(cast.client, "displays/window/telemetry", "attention", "1");

    const char *table = child_output(cast_run(&cast, 1, "status --attention"));
    assert_contains(table, " problem,no_signal ");
    assert_lacks(table, "till");
    assert_contains(table, "To look at: 1 of 2 displays");
    assert_contains(child_output(cast_run(&cast, 1, "status --attention --csv")),
                    ",fan_status,problem no_signal," VERSION "\n");
    assert_contains(child_output(cast_run(&cast, 0, "status window")), " problem, no_signal\n");
    cast_run(&cast, 1, "status all --attention");
    cast_run(&cast, 0, "status till --attention");
}
END_TEST

START_TEST(a_display_that_shuts_its_port_in_standby_is_no_alarm_but_a_dead_bridge_is)
{
    const struct cast cast = cast_start(LOBBY, "");

    cast_run(&cast, 0, "set lobby power=OFF");
    client_await_key(cast.client, "displays/lobby/state", "phase", "standby");
    simulator_ask(cast.simulator, "unplug lobby");
    assert_key(client_await_key(cast.client, "displays/lobby/state", "phase", "offline"),
               "attention", "[]");
    cast_run(&cast, 0, "status --attention");

    child_kill(cast.bridge->child);
    client_await(cast.client, BRIDGE_AVAILABILITY, "offline");
    const struct child *run = cast_run(&cast, 1, "status --attention");
    assert_contains(child_output(run), "To look at: 1 of 1 displays, 1 of 1 bridges");
    assert_contains(child_log(run), "the bridge test under displays is offline");
}
END_TEST

START_TEST(a_hold_that_sets_power_says_what_is_expected)
{
    const struct cast cast =
        cast_start(LOBBY, "hours = always\n[hours always]\nopen = daily 00:00-24:00\n[scene "
                          "dark]\nset = power: off\nhold = true\n");

    cast_run(&cast, 0, "set lobby scene=dark");
    assert_key(client_await_key(cast.client, "displays/lobby/state", "phase", "standby"),
               "attention", "[]");
    cast_run(&cast, 0, "set lobby scene=none");
    cast_run(&cast, 0, "set lobby power=OFF");
    client_await_key(cast.client, "displays/lobby/state", "attention", "[\"off_in_hours\"]");
}
END_TEST

START_TEST(a_read_does_not_hide_the_last_write)
{
    const struct cast cast = cast_start(LOBBY, "");

    cast_run(&cast, 0, "set lobby volume=3");
    cast_run(&cast, 0, "get lobby input");
    assert_contains(child_output(cast_run(&cast, 0, "status")), " volume ACK\n");
}
END_TEST

/* The released ACL lets a bridge read states, and no availability but its own. */
START_TEST(what_a_login_cannot_read_is_not_called_offline)
{
    const char *acl =
        temp_write("acl", textf("%s\nuser floor2\ntopic readwrite #\n",
                                (char *)harness_defer(free, file_read("test/released/0.2.0/acl"))));
    const struct broker *broker = broker_start(textf("acl_file %s", acl));
    const struct simulator *simulator = simulator_start(LOBBY_AND_BAR);
    const struct bridge_process *own = bridge_process_start(
        broker, "username = floor1\n[bridge]\nid = floor1\n" QUICK_DEFAULTS "%s",
        simulator_section(simulator, "lobby"));
    const struct bridge_process *other = bridge_process_start(
        broker, "username = floor2\n[bridge]\nid = floor2\n" QUICK_DEFAULTS "%s",
        simulator_section(simulator, "bar"));

    AWAIT(strstr(child_output(program_run("status -c %s", other->config_path)),
                 "2 of 2 displays") != NULL);
    const char *table = child_output(program_run("status -c %s", own->config_path));

    assert_contains(table, "\nlobby  floor1  online ");
    assert_contains(table, "\nbar    floor2  unknown ");
}
END_TEST

static void retain(struct client *client, const char *topic, const char *payload)
{
    client_publish_bytes(client, topic, payload, strlen(payload), true);
}

START_TEST(a_bridge_that_stops_repeating_itself_is_gone)
{
    const struct broker *broker = broker_start(NULL);
    struct client *client = client_connect(broker, NULL);
    const char *config =
        temp_write("s.ini", textf("[mqtt]\nhost = 127.0.0.1\nport = %u\n", broker->port));

    retain(client, "displays/_bridge/pi/info", "{\"displays\":[\"door\"],\"keepalive_s\":1}");
    retain(client, "displays/door/state", "{\"bridge\":\"pi\",\"online\":true,\"attention\":[]}");
    retain(client, "displays/door/availability", "online");

    /* As if its `online` had expired. */
    const struct child *run = program_run("status --attention -c %s", config);
    ck_assert_int_eq(run->status, 1);
    assert_contains(child_output(run), "\ndoor  pi      offline ");

    retain(client, "displays/_bridge/pi/availability", "online");
    const struct child *watch = child_start("watch", PROGRAM " status --watch -c %s", config);
    AWAIT(strstr(child_output(watch), "0 of 1 displays, 0 of 1 bridges") != NULL);
    assert_contains(child_output(watch), "1 of 1 displays, 1 of 1 bridges");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("attention");
    TCase *tests = e2e_case(suite, "attention");

    tcase_add_test(tests, the_check_is_silent_until_something_is_wrong);
    tcase_add_test(tests,
                   a_display_that_shuts_its_port_in_standby_is_no_alarm_but_a_dead_bridge_is);
    tcase_add_test(tests, a_hold_that_sets_power_says_what_is_expected);
    tcase_add_test(tests, a_read_does_not_hide_the_last_write);
    tcase_add_test(tests, what_a_login_cannot_read_is_not_called_offline);
    tcase_add_test(tests, a_bridge_that_stops_repeating_itself_is_gone);
    return suite;
}
