/* What the unit relies on: notifications, and the exit status that prevents a restart. */
#include "support/e2e.h"
#include "support/manager.h"

#include <poll.h>
#include <signal.h>
#include <stdlib.h>

#define LOBBY "[display lobby]\nprofile = agneovo-qm\nlink = tcp://127.0.0.1:%u\n"

static struct manager manager;

static void close_manager(void *opened)
{
    manager_close(opened);
}

/* Comes after the broker's start, since mosquitto notifies too. */
static void open_manager(void)
{
    manager_open(&manager, MANAGER_PATH);
    harness_defer(close_manager, &manager);
}

static void expect_reload(void)
{
    assert_contains(manager_receive(&manager), "RELOADING=1\nMONOTONIC_USEC=");
    ck_assert_str_eq(manager_receive(&manager), "READY=1");
}

static void expect_no_more(void)
{
    struct pollfd readable = {.fd = manager.fd, .events = POLLIN};

    ck_assert_msg(poll(&readable, 1, 0) == 0, "unexpected %s", manager_receive(&manager));
}

START_TEST(reports_start_reload_and_stop)
{
    struct simulator *simulator = simulator_start("lobby=agneovo-qm bar=agneovo-va");
    struct broker *broker = broker_start(NULL);
    struct client *client = client_connect(broker, "displays/#");

    open_manager();
    struct bridge_process *bridge =
        bridge_process_start(broker, "%s", simulator_section(simulator, "lobby"));
    ck_assert_str_eq(manager_receive(&manager), "READY=1");
    client_await(client, "displays/lobby/availability", "online");

    bridge_process_reload(bridge, "%s", simulator_section(simulator, "bar"));
    expect_reload();
    client_await(client, "displays/bar/availability", "online");

    child_stop(bridge->child);
    ck_assert_str_eq(manager_receive(&manager), "STOPPING=1");
    expect_no_more();
}
END_TEST

START_TEST(is_ready_again_after_a_refused_reload)
{
    open_manager();
    struct bridge_process *bridge = bridge_process_start(broker_new(NULL), LOBBY, port_reserve());
    ck_assert_str_eq(manager_receive(&manager), "READY=1");

    bridge_process_reload(bridge, "[display lobby]\nprofile = none\n");
    expect_reload();
    ck_assert(child_is_running(bridge->child));
}
END_TEST

START_TEST(a_stray_alarm_does_not_end_it)
{
    open_manager();
    struct bridge_process *bridge = bridge_process_start(broker_new(NULL), LOBBY, port_reserve());
    ck_assert_str_eq(manager_receive(&manager), "READY=1");

    child_signal(bridge->child, SIGALRM);
    child_signal(bridge->child, SIGHUP);
    expect_reload();
    ck_assert(child_is_running(bridge->child));
}
END_TEST

START_TEST(feeds_the_watchdog_without_broker_or_display)
{
    open_manager();
    setenv("WATCHDOG_USEC", "150000", 1);
    bridge_process_start(broker_new(NULL), LOBBY, port_reserve());
    ck_assert_str_eq(manager_receive(&manager), "READY=1");
    for (int i = 0; i < 5; i++) {
        ck_assert_str_eq(manager_receive(&manager), "WATCHDOG=1");
    }
}
END_TEST

START_TEST(a_wrong_config_ends_with_the_status_that_prevents_a_restart)
{
    char *unit = harness_defer(free, file_read("packaging/display2mqtt.service.in"));

    open_manager();
    struct bridge_process *bridge = bridge_process_start(broker_new(NULL), "[display lobby]\n");
    assert_contains(unit, textf("\nRestartPreventExitStatus=%d\n", child_wait(bridge->child)));
    expect_no_more();
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("systemd");
    TCase *tcase = e2e_case(suite, "systemd");

    tcase_add_test(tcase, reports_start_reload_and_stop);
    tcase_add_test(tcase, is_ready_again_after_a_refused_reload);
    tcase_add_test(tcase, a_stray_alarm_does_not_end_it);
    tcase_add_test(tcase, feeds_the_watchdog_without_broker_or_display);
    tcase_add_test(tcase, a_wrong_config_ends_with_the_status_that_prevents_a_restart);
    return suite;
}
