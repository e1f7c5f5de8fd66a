/* Floods through a slow line, and acknowledgements that never come, leave the bridge in control. */
#include "support/relay.h"
#include "support/scene.h"

#include <string.h>

static struct relay *start(struct scene *scene, struct relay_faults faults)
{
    *scene = (struct scene){.simulator = simulator_start(LOBBY), .broker = broker_start(NULL)};
    struct relay *relay = relay_start(scene->broker, faults);

    scene->client = client_connect(scene->broker, "#");
    scene->bridge = bridge_process_start(&relay->broker, "keepalive = 5\n" QUICK_DEFAULTS "%s",
                                         scene->simulator->sections);
    client_next(scene->client, LOBBY_DISCOVERY);
    return relay;
}

static void flood(const struct scene *scene, int count)
{
    struct client *sender = client_connect(scene->broker, NULL);

    for (int i = 0; i < count; i++) {
        client_send(sender, "displays/lobby/set/volume", i % 2 ? "1" : "2");
    }
    client_sync(sender);
}

/* A broker drops commands while it lags, and between sessions, so this asks until one is answered.
 */
static void await_result(const struct scene *scene)
{
    struct client *client = client_connect(scene->broker, "displays/lobby/state");
    const struct received *state = NULL;

    AWAIT((client_publish(client, "displays/lobby/set/input", "vga"),
           (state = client_newest(client, "displays/lobby/state")) != NULL &&
               strstr(state->payload, "\"property\":\"input\"") != NULL));
}

START_TEST(lost_acknowledgements_end_the_session_and_then_qos_1)
{
    struct scene scene;
    struct relay *relay = start(&scene, (struct relay_faults){0});

    /* One alone is noticed, though it stops nothing. */
    relay->pubacks_to_lose = 1;
    scene_assert_serving(&scene, "1");
    child_await_log(scene.bridge->child, "is overdue after 5 s");
    relay->pubacks_to_lose = INT32_MAX;
    child_await_log(scene.bridge->child, "connected to the broker");
    AWAIT(relay->sessions == 3);
    client_sync(scene.client);
    client_await(scene.client, BRIDGE_AVAILABILITY, "online");
    for (int i = 0; i < 30; i++) {
        scene_assert_serving(&scene, textf("%d", i));
    }
    ck_assert_int_eq(relay->sessions, 3);
}
END_TEST

/* mosquitto drops what does not fit a client's queue, acknowledgements too. */
START_TEST(results_flow_again_after_a_flood_through_a_slow_line)
{
    struct scene scene;

    start(&scene, (struct relay_faults){.bytes_per_ms = 1250});
    flood(&scene, 100000);
    await_result(&scene);
    assert_no_offences(scene.simulator);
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
