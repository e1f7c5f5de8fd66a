/* Brokers that replay retained messages late, without their flag, or only for an exact topic. */
#include "base/array.h"
#include "support/cast.h"
#include "support/relay.h"

static const struct relay_faults replays[] = {
    {.replay_delay_ms = 300},
    {.exact_replays = true},
    {.replay_delay_ms = 200, .unflagged_replays = true},
};

/* A bridge that has announced lobby and bar, and is stopped. It starts again through the relay. */
static struct relay *stop_and_relay(struct cast *cast, struct relay_faults faults)
{
    *cast = cast_start(LOBBY_AND_BAR, "");
    struct relay *relay = relay_start(cast->broker, faults);

    client_next(cast->client, "homeassistant/device/displays/bar/config");
    child_stop(cast->bridge->child);
    client_sync(cast->client);
    client_skip(cast->client);
    cast->bridge->broker_port = relay->broker.port;
    bridge_process_configure(cast->bridge, QUICK_DEFAULTS "%s",
                             simulator_section(cast->simulator, "lobby"));
    return relay;
}

static void start_again(const struct cast *cast)
{
    bridge_process_up(cast->bridge);
    client_await(cast->client, BRIDGE_AVAILABILITY, "online");
}

START_TEST(a_display_removed_while_stopped_is_cleared)
{
    struct cast cast;

    stop_and_relay(&cast, replays[_i]);
    start_again(&cast);
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/bar/#"), 0);
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/lobby/#"), 3);
}
END_TEST

START_TEST(a_late_replay_costs_another_bridge_nothing_and_status_waits_for_it)
{
    struct cast cast;

    stop_and_relay(&cast, replays[0]);
    bridge_process_start(cast.broker, QUICK_DEFAULTS "[bridge]\nid = two\n%s",
                         simulator_section(cast.simulator, "bar"));
    client_await_key(cast.client, "displays/bar/info", "bridge", "two");
    start_again(&cast);
    for (size_t i = 0; client_message(cast.client, i) != NULL; i++) {
        ck_assert_uint_gt(client_message(cast.client, i)->size, 0);
    }
    client_await(cast.client, "displays/lobby/availability", "online");
    const struct child *status = program_run("status -c '%s'", cast.bridge->config_path);
    assert_contains(child_output(status), "lobby");
    assert_contains(child_output(status), "bar");
    ck_assert_int_eq(status->status, 0);
}
END_TEST

START_TEST(nothing_is_erased_for_want_of_an_answer)
{
    struct cast cast;

    stop_and_relay(&cast, (struct relay_faults){0});
    client_publish_bytes(cast.client, "displays/bar/info", "", 0, true);
    client_publish_bytes(cast.client, "displays/bar/state", "", 0, true);
    start_again(&cast);
    child_await_log(cast.bridge->child, "bar: not clearing its topics");
    ck_assert_ptr_nonnull(broker_retained(cast.broker, "displays/bar/availability"));
}
END_TEST

START_TEST(a_command_replayed_without_the_flag_does_not_run)
{
    struct cast cast;
    struct relay *relay = stop_and_relay(&cast, replays[2]);

    client_publish_bytes(cast.client, "displays/lobby/set/power", "OFF", 3, true);
    start_again(&cast);
    assert_key(client_next(cast.client, "displays/lobby/result"), "reason", "retained");
    cast_assert_serving(&cast, "1");

    relay->session_ms = 1;
    client_await(cast.client, BRIDGE_AVAILABILITY, "offline");
    relay->session_ms = 0;
    assert_key(client_next(cast.client, "displays/lobby/result"), "reason", "retained");
    client_await(cast.client, BRIDGE_AVAILABILITY, "online");
    cast_assert_serving(&cast, "2");
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby power"), 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("broker_replay");
    TCase *tests = e2e_case(suite, "broker_replay");

    tcase_add_loop_test(tests, a_display_removed_while_stopped_is_cleared, 0,
                        (int)ARRAY_SIZE(replays));
    tcase_add_test(tests, a_late_replay_costs_another_bridge_nothing_and_status_waits_for_it);
    tcase_add_test(tests, nothing_is_erased_for_want_of_an_answer);
    tcase_add_test(tests, a_command_replayed_without_the_flag_does_not_run);
    return suite;
}
