/* The real bridge over each kind of link, and with displays that have habits. */
#include "support/e2e.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct simulator *simulator;
static struct client *client;
static struct bridge_process *bridge;

static void start_bridge(const char *config)
{
    struct broker *broker = broker_start(NULL);

    client = client_connect(broker, "displays/#");
    bridge = bridge_process_start(broker, "%s", config);
}

static void start_lobby(const char *simulated, const char *display_keys)
{
    simulator = simulator_start("lobby=%s", simulated);
    start_bridge(textf(QUICK_DEFAULTS "%s%s", simulator_section(simulator, "lobby"), display_keys));
}

static void assert_volume_lands(const char *name, int volume)
{
    const char *text = textf("%d", volume);
    const struct received *result =
        client_command(client, textf("displays/%s/set/volume", name), text);

    assert_key(result, "status", "ACK");
    assert_key(result, "attempts", "1");
    ck_assert_str_eq(simulator_ask(simulator, "get %s volume", name), text);
    assert_key(client_command(client, textf("displays/%s/get/volume", name), ""), "value", text);
}

/* 17 and 19 are XON and XOFF. */
static void assert_lobby_works(void)
{
    client_await(client, "displays/lobby/availability", "online");
    assert_volume_lands("lobby", 17);
    assert_volume_lands("lobby", 19);
    assert_no_offences(simulator);
}

static void assert_never_went_offline(const char *name)
{
    const char *topic = textf("displays/%s/availability", name);
    bool was_online = false;

    client_sync(client);
    for (size_t i = 0; client_message(client, i); i++) {
        const struct received *message = client_message(client, i);

        if (strcmp(message->topic, topic) == 0) {
            ck_assert(!was_online || strcmp(message->payload, "online") == 0);
            was_online = strcmp(message->payload, "online") == 0;
        }
    }
    ck_assert(was_online);
    assert_lacks(child_log(bridge->child), "link down");
}

START_TEST(over_ipv4)
{
    start_lobby("agneovo-qm,tcp", "");
    assert_lobby_works();
    ck_assert_int_eq(simulator_connections(simulator, "lobby", "total"), 1);
}
END_TEST

START_TEST(over_ipv6)
{
    if (!strstr(harness_defer(free, file_read("/proc/net/if_inet6")), " lo\n")) {
        SKIP("a link over IPv6: this machine has no ::1");
    }
    start_lobby("agneovo-ifp,tcp6", "");
    assert_contains(simulator_link(simulator, "lobby"), "tcp://[::1]:");
    assert_lobby_works();
}
END_TEST

START_TEST(over_a_host_name)
{
    const uint16_t port = port_reserve();

    simulator = simulator_start("lobby=agneovo-va,tcp=%u", port);
    start_bridge(textf("[display lobby]\nprofile = agneovo-va\nlink = tcp://localhost:%u\n", port));
    assert_lobby_works();
}
END_TEST

START_TEST(over_a_fresh_pty_by_symlink_which_it_holds_and_traces)
{
    start_lobby(textf("agneovo-qm,baud=9600,pty=%s", temp_path("by-id")),
                "[bridge]\nlog_level = debug\n");
    assert_lobby_works();
    assert_contains(child_log(bridge->child), "lobby: sent A6 01 00 00 00 03 01 19 BC\n");
    assert_contains(child_log(bridge->child), "lobby: received 21 01 00 00 04 01 19 02 3E\n");

    const struct child *get = program_run("get -c %s --display lobby power", bridge->config_path);
    ck_assert_int_eq(get->status, 1);
    assert_contains(child_log(get), "a running bridge or another program holds it");
    assert_volume_lands("lobby", 3);
}
END_TEST

START_TEST(a_display_that_never_answers_does_not_delay_another)
{
    simulator = simulator_start("lobby=agneovo-qm mute=agneovo-qm,dead");
    start_bridge(textf(QUICK_DEFAULTS "%s%stimeout = 2m\n", simulator_section(simulator, "lobby"),
                       simulator_section(simulator, "mute")));
    AWAIT(simulator_count(simulator, "requests mute") == 1);
    client_await(client, "displays/_bridge/test/availability", "online");
    client_publish(client, "displays/mute/set/volume", "5");
    assert_lobby_works();
    client_await(client, "displays/mute/availability", "offline");
    ck_assert_uint_eq(client_count(client, "displays/mute/result"), 0);
}
END_TEST

START_TEST(a_connection_that_went_silent_is_replaced)
{
    simulator = simulator_start("lobby=agneovo-qm,one_client");
    start_bridge(textf("%spoll_interval = 100ms\nretries = 0\n", simulator->sections));
    client_await(client, "displays/lobby/availability", "online");
    simulator_ask(simulator, "set lobby dead");
    client_await(client, "displays/lobby/availability", "offline");
    AWAIT(simulator_connections(simulator, "lobby", "total") > 1);
    simulator_ask(simulator, "set lobby dead false");
    assert_lobby_works();
}
END_TEST

START_TEST(a_chain_shares_the_one_connection_that_it_takes_also_across_a_reload)
{
    simulator = simulator_start("wall=agneovo-qm:1-3,one_client");
    start_bridge(textf(QUICK_DEFAULTS "%s", simulator->sections));
    for (int id = 1; id <= 3; id++) {
        client_await(client, textf("displays/wall-%d/availability", id), "online");
        assert_volume_lands(textf("wall-%d", id), id);
    }
    ck_assert_int_eq(simulator_connections(simulator, "wall", "total"), 1);

    bridge_process_reload(bridge, QUICK_DEFAULTS "retries = 1\n%s", simulator->sections);
    AWAIT(simulator_connections(simulator, "wall", "total") > 1);
    assert_volume_lands("wall-2", 9);
    ck_assert_int_eq(simulator_connections(simulator, "wall", "total"), 2);
    assert_never_went_offline("wall-2");
}
END_TEST

START_TEST(a_display_that_hangs_up_stays_online)
{
    simulator =
        simulator_start("lobby=agneovo-qm,%s", _i ? "close_after_reply" : "close_idle_ms=250");
    start_bridge(textf("[bridge]\ntelemetry_interval = 1s\n%spoll_interval = 1s\ntimeout = 2s\n",
                       simulator->sections));
    assert_lobby_works();
    const long connections = simulator_connections(simulator, "lobby", "total");
    AWAIT(simulator_connections(simulator, "lobby", "total") > connections + 1);
    assert_volume_lands("lobby", 4);
    assert_never_went_offline("lobby");
    client_skip(client);
    assert_key(client_next(client, "displays/lobby/telemetry"), "retry_total", "0");
}
END_TEST

START_TEST(a_link_that_is_not_persistent_leaves_room_for_another_controller)
{
    simulator = simulator_start("lobby=agneovo-ifp,one_client");
    start_bridge(textf("%spersistent = false\npoll_interval = 0\n", simulator->sections));
    assert_lobby_works();
    assert_key(client_command(client, "displays/lobby/get", ""), "status", "ACK");
    AWAIT(simulator_connections(simulator, "lobby", "open") == 0);
    ck_assert_int_eq(simulator_connections(simulator, "lobby", "total"),
                     simulator_count(simulator, "requests lobby"));
    ck_assert_str_eq(
        child_output(program_run("get -c %s --display lobby volume", bridge->config_path)),
        "volume=19\n");
    assert_never_went_offline("lobby");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("link");
    TCase *kinds = e2e_case(suite, "kinds");
    TCase *habits = e2e_case(suite, "habits");

    tcase_add_test(kinds, over_ipv4);
    tcase_add_test(kinds, over_ipv6);
    tcase_add_test(kinds, over_a_host_name);
    tcase_add_test(kinds, over_a_fresh_pty_by_symlink_which_it_holds_and_traces);
    tcase_add_test(habits, a_display_that_never_answers_does_not_delay_another);
    tcase_add_test(habits, a_connection_that_went_silent_is_replaced);
    tcase_add_test(habits, a_chain_shares_the_one_connection_that_it_takes_also_across_a_reload);
    tcase_add_loop_test(habits, a_display_that_hangs_up_stays_online, 0, 2);
    tcase_add_test(habits, a_link_that_is_not_persistent_leaves_room_for_another_controller);
    return suite;
}
