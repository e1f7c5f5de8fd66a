/* The broker is absent, dies or freezes; the bridge is killed or has a twin. */
#include "support/cast.h"

#include <signal.h>
#include <string.h>

static void await_true_topics(struct cast *cast)
{
    cast->client = client_connect(cast->broker, "#");
    client_await(cast->client, BRIDGE_AVAILABILITY, "online");
    client_await(cast->client, "displays/lobby/availability", "online");
    client_await_key(cast->client, "displays/lobby/state", "volume",
                     simulator_ask(cast->simulator, "get lobby volume"));
    client_await_key(cast->client, "displays/lobby/info", "bridge", "test");
    client_await_key(cast->client, BRIDGE_INFO, "displays", "[\"lobby\"]");
    client_next(cast->client, LOBBY_DISCOVERY);
    cast_assert_serving(cast, "11");
}

static struct cast start_with_nothing_there(void)
{
    struct cast cast = {
        .simulator = simulator_start(LOBBY ",tcp=%u", port_reserve()),
        .broker = broker_new(NULL),
    };

    simulator_ask(cast.simulator, "unplug lobby");
    cast.bridge = bridge_process_start(cast.broker, QUICK_DEFAULTS "%s", cast.simulator->sections);
    AWAIT(count_text(child_log(cast.bridge->child), "link down") > 0);
    child_await_log(cast.bridge->child, "cannot connect to the broker");
    return cast;
}

START_TEST(the_broker_comes_before_the_display)
{
    struct cast cast = start_with_nothing_there();

    broker_up(cast.broker);
    cast.client = client_connect(cast.broker, "#");
    client_await(cast.client, BRIDGE_AVAILABILITY, "online");
    client_await(cast.client, "displays/lobby/availability", "offline");
    client_await_key(cast.client, "displays/lobby/state", "power", "null");
    simulator_ask(cast.simulator, "plug lobby");
    await_true_topics(&cast);
}
END_TEST

START_TEST(the_display_comes_before_the_broker)
{
    struct cast cast = start_with_nothing_there();

    simulator_ask(cast.simulator, "plug lobby");
    AWAIT(simulator_count(cast.simulator, "reads lobby volume") > 0);
    broker_up(cast.broker);
    await_true_topics(&cast);
    ck_assert_uint_eq(count_text(child_log(cast.bridge->child), "the broker"), 2);
}
END_TEST

START_TEST(a_killed_broker_gets_everything_again)
{
    struct cast cast = cast_start(LOBBY, "");

    cast_assert_serving(&cast, "3");
    child_kill(cast.broker->child);
    child_await_log(cast.bridge->child, "lost the broker");
    simulator_ask(cast.simulator, "set lobby volume 4");

    /* Time for several attempts, of which none may be logged. */
    const long reads = simulator_count(cast.simulator, "reads lobby volume");
    AWAIT(simulator_count(cast.simulator, "reads lobby volume") > reads + 5);
    broker_up(cast.broker);
    await_true_topics(&cast);
    ck_assert_uint_eq(count_text(child_log(cast.bridge->child), "the broker at"), 3);
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby volume"), 2);
}
END_TEST

START_TEST(a_result_waits_for_the_broker)
{
    struct cast cast = cast_start(LOBBY, "");

    simulator_ask(cast.simulator, "fault lobby lose_reply times=1 access=writes");
    client_publish(cast.client, "displays/lobby/set/input", "vga");
    AWAIT(simulator_count(cast.simulator, "writes lobby input") == 1);
    child_kill(cast.broker->child);
    AWAIT(simulator_count(cast.simulator, "writes lobby input") == 2);

    child_signal(cast.bridge->child, SIGSTOP);
    broker_up(cast.broker);
    cast.client = client_connect(cast.broker, "#");
    child_signal(cast.bridge->child, SIGCONT);
    assert_key(client_next(cast.client, "displays/lobby/result"), "value", "vga");
}
END_TEST

START_TEST(a_silent_broker_is_given_up_by_the_keepalive)
{
    struct cast cast = {.simulator = simulator_start(LOBBY), .broker = broker_start(NULL)};

    cast.bridge = bridge_process_start(cast.broker, "keepalive = 5\n" QUICK_DEFAULTS "%s",
                                       cast.simulator->sections);
    await_true_topics(&cast);
    child_signal(cast.broker->child, SIGSTOP);
    child_await_log(cast.bridge->child, "it does not answer");
    child_signal(cast.broker->child, SIGCONT);
    while (strcmp(client_next(cast.client, BRIDGE_AVAILABILITY)->payload, "offline") != 0) {
    }
    await_true_topics(&cast);
}
END_TEST

START_TEST(a_frozen_broker_does_not_hold_up_a_stop)
{
    const struct cast cast = cast_start(LOBBY, "");

    child_signal(cast.broker->child, SIGSTOP);
    child_stop(cast.bridge->child);
    child_signal(cast.broker->child, SIGCONT);
    client_await(cast.client, BRIDGE_AVAILABILITY, "offline");
}
END_TEST

START_TEST(a_killed_bridge_leaves_its_will_and_starts_afresh)
{
    struct cast cast = cast_start(LOBBY, "");

    child_kill(cast.bridge->child);
    client_await(cast.client, BRIDGE_AVAILABILITY, "offline");
    ck_assert_str_eq(broker_retained(cast.broker, BRIDGE_AVAILABILITY), "offline");
    client_publish(cast.client, "displays/lobby/set/input", "vga");
    simulator_ask(cast.simulator, "set lobby volume 5");
    bridge_process_up(cast.bridge);
    await_true_topics(&cast);
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby input"), 0);
}
END_TEST

START_TEST(twins_with_one_client_id_say_so_and_the_survivor_recovers)
{
    struct cast cast = cast_start(LOBBY, "");
    struct child *twin = bridge_process_start(cast.broker, "\n")->child;

    child_await_log(twin, "is in use by another instance");
    child_await_log(cast.bridge->child, "is in use by another instance");
    child_kill(twin);
    AWAIT(count_text(child_log(cast.bridge->child), "connected to the broker") >
          count_text(child_log(cast.bridge->child), "lost the broker"));
    await_true_topics(&cast);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("outage");
    TCase *tests = e2e_case(suite, "outage");

    tcase_add_test(tests, the_broker_comes_before_the_display);
    tcase_add_test(tests, the_display_comes_before_the_broker);
    tcase_add_test(tests, a_killed_broker_gets_everything_again);
    tcase_add_test(tests, a_result_waits_for_the_broker);
    tcase_add_test(tests, a_silent_broker_is_given_up_by_the_keepalive);
    tcase_add_test(tests, a_frozen_broker_does_not_hold_up_a_stop);
    tcase_add_test(tests, a_killed_bridge_leaves_its_will_and_starts_afresh);
    tcase_add_test(tests, twins_with_one_client_id_say_so_and_the_survivor_recovers);
    return suite;
}
