/* Descriptors, threads and memory stay flat. */
#include "support/cast.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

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
static void reload_round(const struct cast *cast, int round)
{
    cast_reload_all(cast, "keepalive = %d\n" QUICK_DEFAULTS "retries = %d\ngroups = g%d\n%s%s",
                    60 + round / 2, 1 + round % 2, round,
                    simulator_section(cast->simulator, "lobby"),
                    round % 2 ? "" : simulator_section(cast->simulator, "bar"));
    client_await_key(cast->client, "displays/lobby/info", "groups", textf("[\"g%d\"]", round));
    cast_assert_serving(cast, textf("%d", round % 30));

    /* A reload in the middle of the new worker's first read would have to wait out its timeout. */
    assert_result(cast->client, "displays/lobby/get", "", "ACK", "null");
}

START_TEST(a_hundred_reloads)
{
    const struct cast cast = cast_start(LOBBY_AND_BAR, "");
    int round = 1;

    for (; round <= 20; round++) {
        reload_round(&cast, round);
    }
    assert_result(cast.client, "displays/bar/get", "", "ACK", "null");
    const struct child_usage before = child_usage(cast.bridge->child);
    for (; round <= 120; round++) {
        reload_round(&cast, round);
    }
    assert_flat(cast.bridge->child, before);
}
END_TEST

START_TEST(a_thousand_link_reconnects)
{
    const struct cast cast = cast_start("d=agneovo-qm,copies=25" QUICK_SIM, "groups = all");

    client_publish(cast.client, "displays/all/get", "");
    for (int i = 0; i < 25; i++) {
        client_next(cast.client, "displays/+/result");
    }
    const struct child_usage before = child_usage(cast.bridge->child);
    simulator_ask(cast.simulator, "set * close_after_reply");
    for (int i = 1; i <= 25; i++) {
        AWAIT(simulator_connections(cast.simulator, textf("d_%d", i), "total") > 40);
    }
    assert_flat(cast.bridge->child, before);
}
END_TEST

/* A CONNECT with the bridge's client ID makes the broker drop the bridge and publish its will. */
static void lose_session(const struct cast *cast, struct client *client)
{
    static const char takeover[] = "\x10\x0D\0\4MQTT\4\2\0\0\0\1b";
    const struct sockaddr_in address = loopback_address(cast->broker->port);
    const int peer = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

    ck_assert_int_eq(connect(peer, (const struct sockaddr *)&address, sizeof(address)), 0);
    ck_assert_int_gt(write(peer, takeover, sizeof(takeover) - 1), 0);
    ck_assert_str_eq(client_next(client, BRIDGE_AVAILABILITY)->payload, "offline");
    close(peer);
    child_signal(cast->bridge->child, SIGHUP); /* only to cut the back-off short */
    ck_assert_str_eq(client_next(client, BRIDGE_AVAILABILITY)->payload, "online");
}

START_TEST(a_thousand_lost_sessions)
{
    struct cast cast = {.simulator = simulator_start(LOBBY),
                        .broker = broker_start("set_tcp_nodelay true")};
    struct client *client = client_connect(cast.broker, BRIDGE_AVAILABILITY);

    cast.bridge = bridge_process_start(cast.broker, "client_id = b\n" QUICK_DEFAULTS "%s",
                                       cast.simulator->sections);
    client_next(client, BRIDGE_AVAILABILITY);
    for (int round = 0; round < 50; round++) {
        lose_session(&cast, client);
    }
    const struct child_usage before = child_usage(cast.bridge->child);
    for (int round = 0; round < 1000; round++) {
        lose_session(&cast, client);
    }
    assert_flat(cast.bridge->child, before);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("endurance");
    TCase *tests = e2e_case(suite, "endurance");

    /* glibc's cache of freed blocks takes hundreds of reloads to fill, and looks like a leak. */
    setenv("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0", 1);
    tcase_add_test(tests, a_hundred_reloads);
    tcase_add_test(tests, a_thousand_link_reconnects);
    tcase_add_test(tests, a_thousand_lost_sessions);
    return suite;
}
