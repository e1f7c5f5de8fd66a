/* No limit of a broker, and no answer that it loses, takes control of the displays down. */
#include "base/array.h"
#include "support/cast.h"
#include "support/relay.h"

/* The bridge reaches the broker through the relay. mqtt_keys go into [mqtt]. */
static struct relay *start(struct cast *cast, const char *broker_config, const char *mqtt_keys,
                           struct relay_faults faults)
{
    *cast = (struct cast){.simulator = simulator_start(LOBBY " d=agneovo-qm,copies=4" QUICK_SIM),
                          .broker = broker_start(broker_config)};
    struct relay *relay = relay_start(cast->broker, faults);

    cast->client = client_connect(cast->broker, "#");
    cast->bridge = bridge_process_start(&relay->broker, "%s\n" QUICK_DEFAULTS "%s", mqtt_keys,
                                        cast->simulator->sections);
    return relay;
}

/* One session lasts through some commands, while Home Assistant asks for all discovery again. */
static void assert_steady(const struct cast *cast, const struct relay *relay)
{
    const int sessions = relay->sessions;

    for (int i = 0; i < 3; i++) {
        client_send(cast->client, "homeassistant/status", "online");
        client_skip(cast->client);
        client_send(cast->client, "displays/lobby/set/volume", textf("%d", i));
        assert_key(client_next(cast->client, "displays/lobby/result"), "status", "ACK");
    }
    ck_assert_int_eq(relay->sessions, sessions);
}

static void await_online(const struct cast *cast)
{
    client_await(cast->client, BRIDGE_AVAILABILITY, "online");
}

static const struct {
    const char *broker_config;
    const char *mqtt_keys;
} size_limits[] = {
    {"message_size_limit 8192", ""},
    {"max_packet_size 8192", "protocol = 3.1.1"},
    {"max_packet_size 8192", ""},
};

START_TEST(a_message_over_the_size_limit_is_held_back)
{
    struct cast cast;
    const struct relay *relay = start(&cast, size_limits[_i].broker_config,
                                      size_limits[_i].mqtt_keys, (struct relay_faults){0});

    child_await_log(cast.bridge->child, "and all that is as large");
    AWAIT(broker_retained_count(cast.broker, "displays/+/+") == 15);
    client_sync(cast.client);
    await_online(&cast);
    assert_steady(&cast, relay);
    ck_assert_uint_le(count_text(child_log(cast.bridge->child), "holding back"), 2);
}
END_TEST

START_TEST(a_size_limit_is_found_though_the_very_first_message_exceeds_it)
{
    struct cast cast;

    start(&cast, "max_packet_size 2048", "protocol = 3.1.1", (struct relay_faults){0});
    child_await_log(cast.bridge->child, "holding back displays/lobby/info");
    child_await_log(cast.bridge->child, "and all that is as large");
    child_await_log(cast.bridge->child, "with MQTT 3.1.1\n");
    cast_assert_serving(&cast, "3");
}
END_TEST

START_TEST(a_topic_that_ends_each_session_is_held_back)
{
    struct cast cast;
    const struct relay *relay =
        start(&cast, NULL, "", (struct relay_faults){.fatal_text = "d_2/config"});

    child_await_log(cast.bridge->child, "holding back homeassistant/device/displays/d_2/config");
    AWAIT(broker_retained_count(cast.broker, "homeassistant/device/+/+/config") == 5);
    client_sync(cast.client);
    await_online(&cast);
    assert_steady(&cast, relay);
    ck_assert_uint_eq(count_text(child_log(cast.bridge->child), "holding back"), 1);
}
END_TEST

START_TEST(an_event_that_ends_each_session_is_held_back)
{
    struct cast cast;
    const struct relay *relay =
        start(&cast, NULL, "", (struct relay_faults){.fatal_text = "lobby/event"});

    client_next(cast.client, LOBBY_DISCOVERY);
    for (int sessions = 1; sessions <= 3; sessions++) {
        simulator_ask(cast.simulator, "set lobby volume %d", 20 + sessions);
        AWAIT(relay->sessions > sessions);
        client_sync(cast.client);
        await_online(&cast);
    }
    assert_steady(&cast, relay);
    child_await_log(cast.bridge->child, "holding back displays/lobby/event");
}
END_TEST

static const size_t filter_limits[] = {8, 1};

START_TEST(a_broker_that_takes_few_filters_at_once_gets_them_so)
{
    struct cast cast;
    const struct relay *relay =
        start(&cast, NULL, "", (struct relay_faults){.filters_max = filter_limits[_i]});

    await_online(&cast);
    assert_steady(&cast, relay);
    ck_assert_int_eq(relay->sessions, filter_limits[_i] == 8 ? 1 : 2);
    for (int i = 1; i <= 4; i++) {
        assert_result(cast.client, textf("displays/d_%d/get/volume", i), "", "ACK", "null");
    }
}
END_TEST

static const struct {
    const char *broker_config;
    const char *mqtt_keys;
    const char *logged;
} lacks[] = {
    {"max_qos 0", "", "with MQTT 5, at QoS 0"},
    {"max_qos 0", "protocol = 3.1.1", "with MQTT 3.1.1, at QoS 0"},
    {"retain_available false", "", "without retained messages"},
};

START_TEST(a_broker_without_qos_1_or_retain_is_served_without)
{
    struct cast cast;
    const struct relay *relay =
        start(&cast, lacks[_i].broker_config, lacks[_i].mqtt_keys, (struct relay_faults){0});

    child_await_log(cast.bridge->child, lacks[_i].logged);
    await_online(&cast);
    assert_steady(&cast, relay);
    assert_lacks(child_log(cast.bridge->child), "error");
    child_kill(cast.bridge->child);
    client_await(cast.client, BRIDGE_AVAILABILITY, "offline");
}
END_TEST

START_TEST(a_broker_that_hangs_up_on_a_retained_will_has_that_named)
{
    struct cast cast;

    start(&cast, "retain_available false", "protocol = 3.1.1", (struct relay_faults){0});
    child_await_log(cast.bridge->child, "cannot connect to the broker");
    assert_contains(child_log(cast.bridge->child), "retained messages");
}
END_TEST

START_TEST(a_broker_that_takes_the_login_but_hangs_up_on_qos_1_is_served_without)
{
    struct cast cast;
    const struct relay *relay =
        start(&cast, NULL, "protocol = 3.1.1", (struct relay_faults){.fatal_qos_1 = true});

    client_next(cast.client, LOBBY_DISCOVERY);
    assert_steady(&cast, relay);
    assert_lacks(child_log(cast.bridge->child), "holding back");
}
END_TEST

START_TEST(a_broker_that_retains_nothing_has_no_command_taken_for_an_old_one)
{
    struct cast cast;

    start(&cast, "retain_available false\nlog_type all", "", (struct relay_faults){0});
    child_await_log(cast.broker->child, "displays/lobby/set/#");
    assert_result(cast.client, "displays/lobby/set/volume", "3", "ACK", "null");
}
END_TEST

START_TEST(commands_have_a_client_id_and_ask_for_few_filters_at_once)
{
    struct cast cast;

    start(&cast, NULL, "", (struct relay_faults){.filters_max = 8});
    await_online(&cast);
    assert_contains(child_output(cast_run(&cast, 0, "status")), "lobby");
    assert_contains(child_output(cast_run(&cast, 0, "set lobby volume=3")), "ACK");
    assert_contains(child_output(cast_run(&cast, 0, "status --csv")), "\nd_4,d_4,");

    /* mosquitto names a client without an ID auto-..., as it has the test's own. */
    ck_assert_uint_eq(count_text(child_log(cast.broker->child), " as auto-"), 1);
}
END_TEST

START_TEST(a_subscription_that_is_never_answered_ends_the_session)
{
    struct cast cast = {.simulator = simulator_start(LOBBY), .broker = broker_start(NULL)};
    struct relay *relay = relay_start(cast.broker, (struct relay_faults){0});

    relay->subacks_to_lose = 1;
    cast.client = client_connect(cast.broker, "#");
    cast.bridge = bridge_process_start(&relay->broker, "keepalive = 5\n" QUICK_DEFAULTS "%s",
                                       cast.simulator->sections);
    child_await_log(cast.bridge->child, "a subscription is not acknowledged after 5 s");
    await_online(&cast);
    assert_steady(&cast, relay);
}
END_TEST

START_TEST(short_sessions_are_one_outage_in_the_log)
{
    struct cast cast;
    struct relay *relay = start(&cast, NULL, "", (struct relay_faults){0});

    client_next(cast.client, LOBBY_DISCOVERY);
    relay->session_ms = 30;
    child_await_log(cast.bridge->child, "another client may have the same client ID");
    AWAIT(relay->sessions == 6);
    relay->session_ms = 0;
    child_await_log(cast.bridge->child, "connected to the broker");
    ck_assert_uint_eq(count_text(child_log(cast.bridge->child), "the broker at"), 5);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("broker_limits");
    TCase *tests = e2e_case(suite, "broker_limits");

    tcase_add_loop_test(tests, a_message_over_the_size_limit_is_held_back, 0,
                        (int)ARRAY_SIZE(size_limits));
    tcase_add_test(tests, a_topic_that_ends_each_session_is_held_back);
    tcase_add_loop_test(tests, a_broker_that_takes_few_filters_at_once_gets_them_so, 0,
                        (int)ARRAY_SIZE(filter_limits));
    tcase_add_loop_test(tests, a_broker_without_qos_1_or_retain_is_served_without, 0,
                        (int)ARRAY_SIZE(lacks));
    tcase_add_test(tests, a_size_limit_is_found_though_the_very_first_message_exceeds_it);
    tcase_add_test(tests, an_event_that_ends_each_session_is_held_back);
    tcase_add_test(tests, a_broker_that_retains_nothing_has_no_command_taken_for_an_old_one);
    tcase_add_test(tests, a_broker_that_takes_the_login_but_hangs_up_on_qos_1_is_served_without);
    tcase_add_test(tests, a_broker_that_hangs_up_on_a_retained_will_has_that_named);
    tcase_add_test(tests, commands_have_a_client_id_and_ask_for_few_filters_at_once);
    tcase_add_test(tests, a_subscription_that_is_never_answered_ends_the_session);
    tcase_add_test(tests, short_sessions_are_one_outage_in_the_log);
    return suite;
}
