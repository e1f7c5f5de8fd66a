/* So many displays that their list is larger than the broker may send to a bridge. */
#include "support/cast.h"
#include "support/relay.h"

#define STEM "a_name_of_the_greatest_length"
#define LARGE_FLEET                   \
    "[homeassistant]\nenabled = no\n" \
    "[defaults]\ngroups = all\npoll_interval = 0\ncommand_gap = 0\ntimeout = 30s\n"

enum {
    LINKS = 550, /* so that the connection to the broker gets a descriptor above 1023 */
    FLEET = LINKS * 3,
};

START_TEST(a_large_fleet_answers_and_is_cleared_whole)
{
    struct simulator *simulator =
        simulator_start("--quiet " STEM "=agneovo-ifp:1-3,copies=%d" QUICK_SIM, LINKS);

    /* Only the test's own client needs more, since it does not read while it waits. */
    const struct broker *broker = broker_start("max_queued_messages 0");
    struct client *client = client_connect(broker, "displays/_bridge/test/+");
    struct bridge_process *bridge =
        bridge_process_start(broker, LARGE_FLEET "%s", simulator->sections);

    client_await(client, BRIDGE_AVAILABILITY, "online");
    ck_assert_uint_gt(client_next(client, BRIDGE_INFO)->size, 65536);
    client_subscribe(client, "displays/+/result");
    client_publish(client, "displays/all/set/volume", "33");
    for (int i = 0; i < FLEET; i++) {
        assert_key(client_next(client, "displays/+/result"), "status", "ACK");
    }
    ck_assert_int_eq(simulator_count(simulator, "writes * volume"), FLEET);

    /* Refusals come all at once, and these are more than the 10,000 results that may always wait.
     */
    client_publish(client, "displays/all/set",
                   "{\"a\":1,\"b\":1,\"c\":1,\"d\":1,\"e\":1,\"f\":1,\"g\":1}");
    AWAIT((client_sync(client), client_count(client, "displays/+/result") == (size_t)FLEET * 8));
    assert_lacks(child_log(bridge->child), "dropped");
    AWAIT(broker_retained_count(broker, "displays/+/info") == FLEET);
    child_stop(bridge->child);

    /* It has to find each page of its list by name. */
    bridge->broker_port =
        relay_start(broker, (struct relay_faults){.exact_replays = true})->broker.port;
    bridge_process_configure(bridge, "\n");
    bridge_process_up(bridge);
    client_await_key(client, BRIDGE_INFO, "displays", "[]");
    AWAIT(broker_retained_count(broker, "#") == 2);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("fleet");
    TCase *tests = e2e_case(suite, "fleet");

    tcase_add_test(tests, a_large_fleet_answers_and_is_cleared_whole);
    return suite;
}
