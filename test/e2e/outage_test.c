/* The broker is absent, dies or freezes; the bridge is killed or has a twin. */
#include "support/scene.h"

#include <signal.h>
#include <string.h>

static void await_true_topics(struct scene *scene)
{
    scene->client = client_connect(scene->broker, "#");
    client_await(scene->client, BRIDGE_AVAILABILITY, "online");
    client_await(scene->client, "displays/lobby/availability", "online");
    client_await_key(scene->client, "displays/lobby/state", "volume",
                     simulator_ask(scene->simulator, "get lobby volume"));
    client_await_key(scene->client, "displays/lobby/info", "bridge", "test");
    client_await_key(scene->client, BRIDGE_INFO, "displays", "[\"lobby\"]");
    client_next(scene->client, LOBBY_DISCOVERY);
    scene_assert_serving(scene, "11");
}

static struct scene start_with_nothing_there(void)
{
    struct scene scene = {
        .simulator = simulator_start(LOBBY ",tcp=%u", port_reserve()),
        .broker = broker_new(NULL),
    };

    simulator_ask(scene.simulator, "unplug lobby");
    scene.bridge =
        bridge_process_start(scene.broker, QUICK_DEFAULTS "%s", scene.simulator->sections);
    AWAIT(count_text(child_log(scene.bridge->child), "link down") > 0);
    child_await_log(scene.bridge->child, "cannot connect to the broker");
    return scene;
}

START_TEST(the_broker_comes_before_the_display)
{
    struct scene scene = start_with_nothing_there();

    broker_up(scene.broker);
    scene.client = client_connect(scene.broker, "#");
    client_await(scene.client, BRIDGE_AVAILABILITY, "online");
    client_await(scene.client, "displays/lobby/availability", "offline");
    client_await_key(scene.client, "displays/lobby/state", "power", "null");
    simulator_ask(scene.simulator, "plug lobby");
    await_true_topics(&scene);
}
END_TEST

START_TEST(the_display_comes_before_the_broker)
{
    struct scene scene = start_with_nothing_there();

    simulator_ask(scene.simulator, "plug lobby");
    AWAIT(simulator_count(scene.simulator, "reads lobby volume") > 0);
    broker_up(scene.broker);
    await_true_topics(&scene);
    ck_assert_uint_eq(count_text(child_log(scene.bridge->child), "the broker"), 2);
}
END_TEST

START_TEST(a_killed_broker_gets_everything_again)
{
    struct scene scene = scene_start(LOBBY, "");

    scene_assert_serving(&scene, "3");
    child_kill(scene.broker->child);
    child_await_log(scene.bridge->child, "lost the broker");
    simulator_ask(scene.simulator, "set lobby volume 4");

    /* Time for several attempts, of which none may be logged. */
    const long reads = simulator_count(scene.simulator, "reads lobby volume");
    AWAIT(simulator_count(scene.simulator, "reads lobby volume") > reads + 5);
    broker_up(scene.broker);
    await_true_topics(&scene);
    ck_assert_uint_eq(count_text(child_log(scene.bridge->child), "the broker at"), 3);
    ck_assert_int_eq(simulator_count(scene.simulator, "writes lobby volume"), 2);
}
END_TEST

START_TEST(a_result_waits_for_the_broker)
{
    struct scene scene = scene_start(LOBBY, "");

    simulator_ask(scene.simulator, "fault lobby lose_reply times=1 access=writes");
    client_publish(scene.client, "displays/lobby/set/input", "vga");
    AWAIT(simulator_count(scene.simulator, "writes lobby input") == 1);
    child_kill(scene.broker->child);
    AWAIT(simulator_count(scene.simulator, "writes lobby input") == 2);

    child_signal(scene.bridge->child, SIGSTOP);
    broker_up(scene.broker);
    scene.client = client_connect(scene.broker, "#");
    child_signal(scene.bridge->child, SIGCONT);
    assert_key(client_next(scene.client, "displays/lobby/result"), "value", "vga");
}
END_TEST

START_TEST(a_silent_broker_is_given_up_by_the_keepalive)
{
    struct scene scene = {.simulator = simulator_start(LOBBY), .broker = broker_start(NULL)};

    scene.bridge = bridge_process_start(scene.broker, "keepalive = 5\n" QUICK_DEFAULTS "%s",
                                        scene.simulator->sections);
    await_true_topics(&scene);
    child_signal(scene.broker->child, SIGSTOP);
    child_await_log(scene.bridge->child, "it does not answer");
    child_signal(scene.broker->child, SIGCONT);
    while (strcmp(client_next(scene.client, BRIDGE_AVAILABILITY)->payload, "offline") != 0) {
    }
    await_true_topics(&scene);
}
END_TEST

START_TEST(a_frozen_broker_does_not_hold_up_a_stop)
{
    const struct scene scene = scene_start(LOBBY, "");

    child_signal(scene.broker->child, SIGSTOP);
    child_stop(scene.bridge->child);
    child_signal(scene.broker->child, SIGCONT);
    client_await(scene.client, BRIDGE_AVAILABILITY, "offline");
}
END_TEST

START_TEST(a_killed_bridge_leaves_its_will_and_starts_afresh)
{
    struct scene scene = scene_start(LOBBY, "");

    child_kill(scene.bridge->child);
    client_await(scene.client, BRIDGE_AVAILABILITY, "offline");
    ck_assert_str_eq(broker_retained(scene.broker, BRIDGE_AVAILABILITY), "offline");
    client_publish(scene.client, "displays/lobby/set/input", "vga");
    simulator_ask(scene.simulator, "set lobby volume 5");
    bridge_process_up(scene.bridge);
    await_true_topics(&scene);
    ck_assert_int_eq(simulator_count(scene.simulator, "writes lobby input"), 0);
}
END_TEST

START_TEST(twins_with_one_client_id_say_so_and_the_survivor_recovers)
{
    struct scene scene = scene_start(LOBBY, "");
    struct child *twin = bridge_process_start(scene.broker, "\n")->child;

    child_await_log(twin, "is in use by another instance");
    child_await_log(scene.bridge->child, "is in use by another instance");
    child_kill(twin);
    AWAIT(count_text(child_log(scene.bridge->child), "connected to the broker") >
          count_text(child_log(scene.bridge->child), "lost the broker"));
    await_true_topics(&scene);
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
