/* The bridge runs out of threads, under a real limit on its user's processes. */
#include "support/cast.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The limit does not hold for root, and counts a user's other processes unless they are outside its
 * user namespace. */
static struct child *start_limited(const char *config_path, int threads)
{
    const int user = 20000 + getpid() % 40000;
    const char *alone =
        geteuid() == 0 ? textf("setpriv --pdeathsig keep --reuid %d", user) : "unshare --user";

    /* The leak check needs a thread of its own at the exit. */
    setenv("ASAN_OPTIONS", "detect_leaks=0", 1);
    ck_assert_int_eq(child_wait(child_start("chmod", "chmod a+rX '%s' '%s/..' '%s'", temp_path(""),
                                            temp_path(""), config_path)),
                     0);
    if (child_wait(child_start("probe", "%s %s --version", alone, PROGRAM)) != 0) {
        return NULL;
    }
    return child_start("bridge", "%s prlimit --nproc=%d " PROGRAM " run -c '%s'", alone, threads,
                       config_path);
}

/* It has a config, and does not run. */
static struct cast prepare(void)
{
    struct cast cast = {.simulator = simulator_start(LOBBY " new=agneovo-qm,copies=8" QUICK_SIM),
                        .broker = broker_start(NULL)};

    cast.client = client_connect(cast.broker, "#");
    cast.bridge = bridge_process_new(cast.broker);
    return cast;
}

START_TEST(a_start_without_threads_exits_so_that_it_is_tried_again)
{
    const struct cast cast = prepare();

    bridge_process_configure(cast.bridge, "%s", cast.simulator->sections);
    struct child *bridge = start_limited(cast.bridge->config_path, 4);
    if (bridge == NULL) {
        SKIP("cannot run a process as a user of its own");
    }
    ck_assert_int_eq(child_wait(bridge), 1);
    assert_contains(child_log(bridge), "cannot start a worker for every link");
}
END_TEST

START_TEST(a_reload_without_threads_keeps_what_worked_and_refuses_the_rest)
{
    struct cast cast = prepare();

    bridge_process_configure(cast.bridge, QUICK_DEFAULTS "%s",
                             simulator_section(cast.simulator, "lobby"));
    cast.bridge->child = start_limited(cast.bridge->config_path, 4);
    if (cast.bridge->child == NULL) {
        SKIP("cannot run a process as a user of its own");
    }
    client_next(cast.client, LOBBY_DISCOVERY);

    /* The changed key gives lobby a new worker too. */
    cast_reload(&cast, "retries = 1\ngroups = all\n%s", cast.simulator->sections);
    child_await_log(cast.bridge->child, "cannot start a worker for every link");
    client_next(cast.client, "displays/new_8/availability");
    client_publish(cast.client, "displays/all/set/input", "vga");
    int refused = 0;
    for (int i = 0; i < 9; i++) {
        refused += strcmp(message_key(client_next(cast.client, "displays/+/result"), "status"),
                          "NAV") == 0;
    }
    ck_assert_int_ge(refused, 7);
    ck_assert_str_eq(simulator_ask(cast.simulator, "get lobby input"), "vga");

    broker_down(cast.broker);
    broker_up(cast.broker);
    cast.client = client_connect(cast.broker, "#");
    client_await(cast.client, BRIDGE_AVAILABILITY, "online");
    cast_assert_serving(&cast, "3");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("threads");
    TCase *tests = e2e_case(suite, "threads");

    tcase_add_test(tests, a_start_without_threads_exits_so_that_it_is_tried_again);
    tcase_add_test(tests, a_reload_without_threads_keeps_what_worked_and_refuses_the_rest);
    return suite;
}
