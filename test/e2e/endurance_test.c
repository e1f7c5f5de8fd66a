/* Descriptors, threads and memory stay flat. */
#include "support/scene.h"

enum {
    MEMORY_SLACK_KIB = 256,
};

static void assert_flat(const struct child *child, struct child_usage before)
{
    AWAIT(child_usage(child).threads <= before.threads &&
          child_usage(child).descriptors <= before.descriptors);
    if (!SANITIZED) {
        ck_assert_int_le(child_usage(child).rss_kib, before.rss_kib + MEMORY_SLACK_KIB);
    }
}

/* Each round replaces a worker, and drops or adds a display; every other renews the session. */
static void reload_round(const struct scene *scene, int round)
{
    scene_reload_all(scene, "keepalive = %d\n" QUICK_DEFAULTS "retries = %d\ngroups = g%d\n%s%s",
                     60 + round / 2, 1 + round % 2, round,
                     simulator_section(scene->simulator, "lobby"),
                     round % 2 ? "" : simulator_section(scene->simulator, "bar"));
    client_await_key(scene->client, "displays/lobby/info", "groups", textf("[\"g%d\"]", round));
    scene_assert_serving(scene, textf("%d", round % 30));
}

START_TEST(a_hundred_reloads)
{
    const struct scene scene = scene_start(LOBBY_AND_BAR, "");
    int round = 1;

    for (; round <= 20; round++) {
        reload_round(&scene, round);
    }
    assert_result(scene.client, "displays/bar/get", "", "ACK", "null");
    const struct child_usage before = child_usage(scene.bridge->child);
    for (; round <= 120; round++) {
        reload_round(&scene, round);
    }
    assert_flat(scene.bridge->child, before);
}
END_TEST

START_TEST(a_thousand_link_reconnects)
{
    const struct scene scene = scene_start("d=agneovo-qm,copies=25" QUICK_SIM, "groups = all");

    client_publish(scene.client, "displays/all/get", "");
    for (int i = 0; i < 25; i++) {
        client_next(scene.client, "displays/+/result");
    }
    const struct child_usage before = child_usage(scene.bridge->child);
    simulator_ask(scene.simulator, "set * close_after_reply");
    for (int i = 1; i <= 25; i++) {
        AWAIT(simulator_connections(scene.simulator, textf("d_%d", i), "total") > 40);
    }
    assert_flat(scene.bridge->child, before);
}
END_TEST

static void reconnect(const struct scene *scene, struct client *client, int round)
{
    bridge_process_reload(scene->bridge, "keepalive = %d\n" QUICK_DEFAULTS "%s", 61 + round % 2,
                          scene->simulator->sections);
    ck_assert_str_eq(client_next(client, BRIDGE_AVAILABILITY)->payload, "offline");
    ck_assert_str_eq(client_next(client, BRIDGE_AVAILABILITY)->payload, "online");
}

/* A lost session is followed by a back-off, so these are brought about by reloads. */
START_TEST(a_thousand_broker_reconnects)
{
    const struct scene scene = scene_start(LOBBY, "");
    struct client *client = client_connect(scene.broker, BRIDGE_AVAILABILITY);
    int round = 0;

    client_skip(client);
    for (; round < 50; round++) {
        reconnect(&scene, client, round);
    }
    const struct child_usage before = child_usage(scene.bridge->child);
    for (; round < 1050; round++) {
        reconnect(&scene, client, round);
    }
    assert_flat(scene.bridge->child, before);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("endurance");
    TCase *tests = e2e_case(suite, "endurance");

    tcase_add_test(tests, a_hundred_reloads);
    tcase_add_test(tests, a_thousand_link_reconnects);
    tcase_add_test(tests, a_thousand_broker_reconnects);
    return suite;
}
