/* Floods through a slow line, and acknowledgements that never come, leave the bridge in control. */
#include "support/cast.h"
#include "support/relay.h"

#include <string.h>

static struct relay *start(struct cast *cast, struct relay_faults faults)
{
    *cast = (struct cast){.simulator = simulator_start(LOBBY), .broker = broker_start(NULL)};
    struct relay *relay = relay_start(cast->broker, faults);

    cast->client = client_connect(cast->broker, "#");
    cast->bridge = bridge_process_start(&relay->broker, "keepalive = 5\n" QUICK_DEFAULTS "%s",
                                        cast->simulator->sections);
    client_next(cast->client, LOBBY_DISCOVERY);
    return relay;
}

static void flood(const struct cast *cast, int count)
{
    struct client *sender = client_connect(cast->broker, NULL);

    for (int i = 0; i < count; i++) {
        client_send(sender, "displays/lobby/set/volume", i % 2 ? "1" : "2");
    }
    client_sync(sender);
}

/* A broker drops commands while it lags, and between sessions, so this asks until one is answered.
 */
static void await_result(const struct cast *cast)
{
    struct client *client = client_connect(cast->broker, "displays/lobby/state");
    const struct received *state = NULL;

    AWAIT((client_publish(client, "displays/lobby/set/input", "vga"),
           (state = client_newest(client, "displays/lobby/state")) != NULL &&
               strstr(state->payload, "\"property\":\"input\"") != NULL));
}

START_TEST(lost_acknowledgements_end_the_session_and_then_qos_1)
{
    struct cast cast;
    struct relay *relay = start(&cast, (struct relay_faults){0});

    /* One alone is noticed, though it stops nothing. */
    relay->pubacks_to_lose = 1;
    cast_assert_serving(&cast, "1");
    child_await_log(cast.bridge->child, "is overdue after 5 s");
    relay->pubacks_to_lose = INT32_MAX;
    child_await_log(cast.bridge->child, "connected to the broker");
    AWAIT(relay->sessions == 3);
    client_sync(cast.client);
    client_await(cast.client, BRIDGE_AVAILABILITY, "online");
    for (int i = 0; i < 30; i++) {
        cast_assert_serving(&cast, textf("%d", i));
    }
    ck_assert_int_eq(relay->sessions, 3);
}
END_TEST

/* mosquitto drops what does not fit a client's queue, acknowledgements too. */
START_TEST(results_flow_again_after_a_flood_through_a_slow_line)
{
    struct cast cast;

    start(&cast, (struct relay_faults){.bytes_per_ms = 1250});
    flood(&cast, 100000);
    await_result(&cast);
    assert_no_offences(cast.simulator);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("broker_endurance");
    TCase *tests = e2e_case(suite, "broker_endurance");

    tcase_add_test(tests, lost_acknowledgements_end_the_session_and_then_qos_1);
    tcase_add_test(tests, results_flow_again_after_a_flood_through_a_slow_line);
    return suite;
}
