/* The real bridge while its links vanish and come back. */
#include "support/e2e.h"
#include "support/gateway.h"
#include "support/wire.h"

#include <stdlib.h>

#define AVAILABILITY "displays/lobby/availability"

/* A sanitizer holds freed memory back, so there only its own leak check counts. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define MEMORY_IS_MEASURABLE false
#elif defined(__has_feature)
#define MEMORY_IS_MEASURABLE !(__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#else
#define MEMORY_IS_MEASURABLE true
#endif

static struct simulator *simulator;
static struct broker *broker;
static struct client *client;
static struct bridge_process *bridge;

static void start_bridge(const char *sections)
{
    broker = broker_start(NULL);
    client = client_connect(broker, "displays/#");
    bridge = bridge_process_start(broker, QUICK_DEFAULTS "%s", sections);
}

static void assert_down(void)
{
    child_await_log(bridge->child, "link down: ");
    client_await(client, "displays/_bridge/test/availability", "online");
    client_await(client, AVAILABILITY, "offline");
    /* This brings another attempt to open the link forward, which must not be logged. */
    assert_key(client_command(client, "displays/lobby/set/volume", "1"), "reason", "offline");
    ck_assert_str_eq(broker_retained(broker, AVAILABILITY), "offline");
}

static void assert_back(size_t outages)
{
    client_await(client, AVAILABILITY, "online");
    assert_key(client_command(client, "displays/lobby/set/volume", "17"), "status", "ACK");
    ck_assert_str_eq(simulator_ask(simulator, "get lobby volume"), "17");
    ck_assert_str_eq(broker_retained(broker, AVAILABILITY), "online");
    ck_assert_uint_eq(count_text(child_log(bridge->child), "link down: "), outages);
    ck_assert_uint_eq(count_text(child_log(bridge->child), "link up again"), outages);
}

START_TEST(a_link_is_absent_at_start_and_vanishes_again)
{
    simulator = simulator_start("lobby=agneovo-qm,%s", _i ? textf("pty=%s", temp_path("by-id"))
                                                          : textf("tcp=%u", port_reserve()));
    simulator_ask(simulator, "unplug lobby");
    start_bridge(simulator->sections);
    assert_down();
    simulator_ask(simulator, "plug lobby");
    assert_back(1);

    simulator_ask(simulator, "unplug lobby");
    assert_down();
    simulator_ask(simulator, "set lobby contrast 12");
    simulator_ask(simulator, "plug lobby");
    assert_back(2);
    client_await_key(client, "displays/lobby/state", "contrast", "12");
}
END_TEST

START_TEST(ser2net_is_restarted)
{
    const uint16_t port = port_reserve();

    simulator = simulator_start("lobby=agneovo-va,pty");
    struct child *gateway = gateway_start("127.0.0.1", port, simulator_link(simulator, "lobby"));
    start_bridge(textf("[display lobby]\nprofile = agneovo-va\nlink = tcp://127.0.0.1:%u\n", port));
    assert_back(0);

    child_kill(gateway);
    assert_down();
    simulator_ask(simulator, "set lobby volume 2");
    gateway_start("127.0.0.1", port, simulator_link(simulator, "lobby"));
    assert_back(1);
}
END_TEST

START_TEST(wake_on_lan_opens_a_port_that_standby_shuts)
{
    simulator = simulator_start("lobby=agneovo-qm,tcp=%u,power=OFF,wake_ms=500", port_reserve());
    assert_contains(simulator->sections, "wake_address = 127.0.0.1:");
    start_bridge(simulator->sections);
    assert_down();
    ck_assert_int_eq(simulator_count(simulator, "wakes lobby"), 0);

    assert_key(client_command(client, "displays/lobby/set/power", "ON"), "status", "ACK");
    ck_assert_int_ge(simulator_count(simulator, "wakes lobby"), 1);
    ck_assert_str_eq(simulator_ask(simulator, "get lobby power"), "ON");
    assert_back(1);

    simulator_ask(simulator, "set lobby power OFF");
    client_await(client, AVAILABILITY, "offline");
    simulator_ask(simulator, "set lobby power ON");
    assert_back(2);
}
END_TEST

START_TEST(a_connect_that_hangs_holds_up_neither_a_neighbour_nor_the_stop)
{
    simulator = simulator_start("lobby=agneovo-qm");
    start_bridge(textf("%s[display far]\nprofile = agneovo-qm\nlink = 127.0.0.1:%u\n",
                       simulator->sections, port_that_hangs()));
    client_await(client, AVAILABILITY, "online");
    client_publish(client, "displays/far/set/power", "ON");
    assert_key(client_command(client, "displays/lobby/set/volume", "17"), "status", "ACK");
    child_stop(bridge->child);
    assert_key(client_next(client, "displays/far/result"), "status", "NAV");
}
END_TEST

static struct child_usage usage_after(long connections)
{
    AWAIT(simulator_connections(simulator, "lobby", "total") >= connections);
    return child_usage(bridge->child);
}

START_TEST(nothing_grows_over_1000_reconnects)
{
    simulator = simulator_start("lobby=agneovo-qm%s", _i ? ",close_after_reply" : "");
    start_bridge(textf("%spoll_interval = 2ms\npersistent = %s\n",
                       simulator_section(simulator, "lobby"), _i ? "true" : "false"));
    client_await(client, AVAILABILITY, "online");
    const struct child_usage before = usage_after(300);
    const struct child_usage after =
        usage_after(simulator_connections(simulator, "lobby", "total") + 1000);

    ck_assert_int_le(labs(after.descriptors - before.descriptors), 1); /* the link comes and goes */
    ck_assert_int_eq(after.threads, before.threads);
    if (MEMORY_IS_MEASURABLE) {
        ck_assert_int_le(after.heap_kib, before.heap_kib + 16);
    }
    assert_back(0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("link outage");
    TCase *tcase = e2e_case(suite, "outage");

    tcase_add_loop_test(tcase, a_link_is_absent_at_start_and_vanishes_again, 0, 2);
    tcase_add_test(tcase, ser2net_is_restarted);
    tcase_add_test(tcase, wake_on_lan_opens_a_port_that_standby_shuts);
    tcase_add_test(tcase, a_connect_that_hangs_holds_up_neither_a_neighbour_nor_the_stop);
    tcase_add_loop_test(tcase, nothing_grows_over_1000_reconnects, 0, 2);
    return suite;
}
