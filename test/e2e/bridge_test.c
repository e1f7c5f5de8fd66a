/* The bridge's topics and results, on the real program. */
#include "base/array.h"
#include "support/cast.h"
#include "support/each_profile.h"
#include "support/manager.h"

#include <signal.h>
#include <string.h>

START_TEST(each_profile_takes_commands_over_tcp_and_serial)
{
    const char *profile = profiles[_i]->name;
    const struct cast cast = cast_start(textf("lan=%s%s" QUICK_SIM " wire=%s,%s" QUICK_SIM, profile,
                                              profile_tcp_keys(profiles[_i]), profile,
                                              profile_needs_tcp(profiles[_i]) ? "tcp" : "pty"),
                                        "");
    const char *const names[] = {"lan", "wire"};
    const struct sample_setting sample = profile_sample(profiles[_i]);

    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        const char *base = textf("displays/%s", names[i]);

        assert_result(cast.client, textf("%s/set/%s", base, sample.name), sample.values[0], "ACK",
                      "null");
        ck_assert_str_eq(simulator_ask(cast.simulator, "get %s %s", names[i], sample.name),
                         sample.values[0]);
        assert_key(client_newest(cast.client, textf("%s/state", base)), sample.name,
                   sample.values[0]);
        client_await_key(cast.client, textf("%s/info", base), "profile", profile);
    }
    assert_no_offences(cast.simulator);
}
END_TEST

START_TEST(the_state_with_a_result_comes_before_it)
{
    const struct cast cast = cast_start(LOBBY, "");
    const struct received *result =
        client_command(cast.client, "displays/lobby/set", "{\"volume\":20,\"request_id\":\"a1\"}");
    const struct received *state = client_message(cast.client, result->number - 1);

    ck_assert_str_eq(state->topic, "displays/lobby/state");
    ck_assert_str_eq(message_key(state, "last_result"), result->payload);
    assert_key(state, "name", "lobby");
    assert_key(state, "bridge", "test");
    assert_key(state, "online", "true");
    assert_key(state, "volume", "20");
    assert_key(result, "property", "volume");
    assert_key(result, "value", "20");
    assert_key(result, "ok", "true");
    assert_key(result, "code", "0");
    assert_key(result, "attempts", "1");
    assert_key(result, "request_id", "a1");
    ck_assert_int_eq(result->qos, 1);
    ck_assert_ptr_null(broker_retained(cast.broker, "displays/lobby/result"));
    assert_contains(broker_retained(cast.broker, "displays/lobby/state"), "\"volume\":20");
}
END_TEST

START_TEST(a_change_at_the_display_is_published_and_sameness_is_not)
{
    const struct cast cast = cast_start(LOBBY, "");

    assert_result(cast.client, "displays/lobby/get", "", "ACK", "null");
    simulator_ask(cast.simulator, "set lobby input hdmi3");
    client_await_key(cast.client, "displays/lobby/state", "input", "hdmi3");

    const size_t states = client_count(cast.client, "displays/lobby/state");
    const long reads = simulator_count(cast.simulator, "reads lobby input");
    AWAIT(simulator_count(cast.simulator, "reads lobby input") > reads + 2);
    client_sync(cast.client);
    ck_assert_uint_eq(client_count(cast.client, "displays/lobby/state"), states);
}
END_TEST

START_TEST(get_reads_one_property_or_all)
{
    const struct cast cast = cast_start(LOBBY, "");

    assert_key(client_command(cast.client, "displays/lobby/get", "x"), "property", "null");
    simulator_ask(cast.simulator, "set lobby contrast 77");
    assert_key(client_command(cast.client, "displays/lobby/get/contrast", ""), "value", "77");
    assert_key(client_newest(cast.client, "displays/lobby/state"), "contrast", "77");
}
END_TEST

START_TEST(info_describes_the_display_and_the_bridge)
{
    const struct cast cast = cast_start(LOBBY, "groups = a, b\nlabel = Front \"door\"");
    const struct received *info = client_next(cast.client, "displays/lobby/info");

    assert_key(info, "bridge", "test");
    assert_key(info, "label", "Front \"door\"");
    assert_key(info, "groups", "[\"a\",\"b\"]");
    assert_key(info, "properties.volume.max", "31");
    info = client_next(cast.client, BRIDGE_INFO);
    assert_key(info, "version", VERSION);
    assert_key(info, "displays", "[\"lobby\"]");
}
END_TEST

START_TEST(info_follows_a_maximum_that_the_display_reports)
{
    const struct cast cast = cast_start("lobby=iiyama-extended,max_volume=60" QUICK_SIM, "");

    client_await_key(cast.client, "displays/lobby/info", "properties.volume.max", "60");
    simulator_ask(cast.simulator, "set lobby max_volume 80");
    client_await_key(cast.client, "displays/lobby/info", "properties.volume.max", "80");
    client_await_key(cast.client, LOBBY_DISCOVERY, "components.volume.max", "80");
}
END_TEST

START_TEST(discovery_follows_a_firmware_that_is_read_again)
{
    const struct cast cast = cast_start("lobby=agneovo-va" QUICK_SIM, "");

    client_await_key(cast.client, LOBBY_DISCOVERY, "device.sw_version",
                     simulator_ask(cast.simulator, "get lobby firmware"));
    simulator_ask(cast.simulator, "set lobby firmware V9.9");
    assert_key(client_command(cast.client, "displays/lobby/get/firmware", ""), "value", "V9.9");
    client_await_key(cast.client, LOBBY_DISCOVERY, "device.sw_version", "V9.9");
}
END_TEST

START_TEST(refusals_have_their_reasons_and_write_nothing)
{
    const struct cast cast = cast_start("lobby=agneovo-va" QUICK_SIM, "");
    struct client *client = cast.client;

    assert_result(client, "displays/lobby/set/volume", "32", "NACK", "out_of_range");
    assert_result(client, "displays/lobby/set/volume", "", "NACK", "bad_value");
    assert_result(client, "displays/lobby/set/loudness", "1", "NACK", "unknown_property");
    assert_result(client, "displays/lobby/set/temperature", "1", "NACK", "read_only");
    assert_result(client, "displays/lobby/get/factory_reset", "", "NACK", "write_only");
    assert_result(client, "displays/lobby/set/factory_reset", "PRESS", "NACK", "not_allowed");
    assert_result(client, "displays/lobby/set", "{volume", "NACK", "bad_json");
    assert_result(client, "displays/lobby/set/mute", "ON", "NAV", "unsupported");
    assert_contains(client_command(client, "displays/lobby/set/input", "scart")->payload, "hdmi3");
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby volume"), 0);
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby factory_reset"), 0);
}
END_TEST

START_TEST(a_destructive_action_runs_when_allowed)
{
    const struct cast cast = cast_start("lobby=agneovo-va" QUICK_SIM, "allow_destructive = yes");

    assert_result(cast.client, "displays/lobby/set/factory_reset", "PRESS", "ACK", "null");
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby factory_reset"), 1);
}
END_TEST

START_TEST(the_display_has_its_say)
{
    const struct cast cast = cast_start(LOBBY, "retries = 0");

    simulator_ask(cast.simulator, "fault lobby refuse times=1 access=writes amount=1");
    assert_result(cast.client, "displays/lobby/set/volume", "3", "NACK", "over_limit");
    simulator_ask(cast.simulator, "fault lobby lose_request times=1 access=writes");
    assert_result(cast.client, "displays/lobby/set/volume", "4", "TIMEOUT", "null");
    assert_result(cast.client, "displays/lobby/set/power", "off", "ACK", "null");
    assert_result(cast.client, "displays/lobby/set/volume", "5", "NAV", "standby");
    simulator_ask(cast.simulator, "unplug lobby");
    client_await(cast.client, "displays/lobby/availability", "offline");
    assert_result(cast.client, "displays/lobby/set/volume", "6", "NAV", "offline");
}
END_TEST

START_TEST(a_broadcast_is_sent)
{
    const struct cast cast = cast_start(LOBBY, "");

    cast_reload(&cast, "%s[display all]\nprofile = agneovo-qm\nid = broadcast\nlink = %s",
                cast.simulator->sections, simulator_link(cast.simulator, "lobby"));
    client_await(cast.client, "displays/all/availability", "online");
    assert_result(cast.client, "displays/all/set/input", "hdmi2", "SENT", "null");
    client_await_key(cast.client, "displays/lobby/state", "input", "hdmi2");
}
END_TEST

START_TEST(a_superseded_command_has_a_result_and_no_state)
{
    const struct cast cast = cast_start(LOBBY ",reply_delay_ms=100", "");
    size_t superseded = 0;

    for (int volume = 1; volume <= 20; volume++) {
        client_send(cast.client, "displays/lobby/set/volume", textf("%d", volume));
    }
    for (int i = 0; i < 20; i++) {
        const struct received *result = client_next(cast.client, "displays/lobby/result");
        superseded += strcmp(message_key(result, "status"), "SUPERSEDED") == 0;
        assert_key(result, "ok", "true");
        assert_lacks(client_newest(cast.client, "displays/lobby/state")->payload, "SUPERSEDED");
    }
    ck_assert_uint_gt(superseded, 0);
    ck_assert_str_eq(simulator_ask(cast.simulator, "get lobby volume"), "20");
}
END_TEST

START_TEST(a_json_set_wakes_first_and_switches_off_last)
{
    const struct cast cast = cast_start(LOBBY ",power=OFF", "input_labels = hdmi2: Apple TV");
    const char *results = "displays/lobby/result";

    client_publish(cast.client, "displays/lobby/set", "{\"input\":\"apple tv\",\"power\":true}");
    assert_key(client_next(cast.client, results), "value", "ON");
    assert_key(client_next(cast.client, results), "status", "ACK");
    client_publish(cast.client, "displays/lobby/set", "{\"power\":\"OFF\",\"volume\":9}");
    assert_key(client_next(cast.client, results), "status", "ACK");
    assert_key(client_next(cast.client, results), "value", "OFF");
    ck_assert_str_eq(simulator_ask(cast.simulator, "get lobby volume"), "9");
    ck_assert_str_eq(simulator_ask(cast.simulator, "get lobby input"), "hdmi2");
}
END_TEST

START_TEST(a_schedule_changes_only_the_given_keys)
{
    const struct cast cast = cast_start(LOBBY, "");

    simulator_ask(cast.simulator, "set lobby schedule_2 enabled 06:30 22:00 hdmi1 mon weekly");
    assert_result(cast.client, "displays/lobby/set/schedule_2",
                  "{\"off\":null,\"days\":[\"sat\",\"sun\"]}", "ACK", "null");
    client_await_key(cast.client, "displays/lobby/state", "schedule_2",
                     "{\"enabled\":true,\"on\":\"06:30\",\"off\":null,\"input\":\"hdmi1\","
                     "\"days\":[\"sat\",\"sun\"],\"repeat\":true}");
}
END_TEST

START_TEST(a_group_spans_links_and_bridges)
{
    const struct cast cast = cast_start(LOBBY_AND_BAR, "groups = all");
    struct simulator *far = simulator_start("far=agneovo-va" QUICK_SIM);

    bridge_process_start(cast.broker, QUICK_DEFAULTS "groups = all\n[bridge]\nid = two\n%s",
                         far->sections);
    client_await(cast.client, "displays/far/availability", "online");
    client_publish(cast.client, "displays/all/set/volume", "50%");
    assert_key(client_next(cast.client, "displays/lobby/result"), "value", "16");
    assert_key(client_next(cast.client, "displays/bar/result"), "value", "50");
    assert_key(client_next(cast.client, "displays/far/result"), "value", "15");
    assert_key(client_newest(cast.client, "displays/far/result"), "group", "all");
    ck_assert_str_eq(simulator_ask(far, "get far volume"), "15");
    client_sync(cast.client);
    ck_assert_uint_eq(client_count(cast.client, "displays/+/result"), 3);
    assert_key(client_command(cast.client, "displays/far/get/volume", ""), "group", "null");

    const struct received *info = client_await_key(cast.client, "displays/far/info", "id", "1");
    assert_key(info, "link", simulator_link(far, "far"));
    assert_key(info, "area", "null");
}
END_TEST

START_TEST(a_kept_setting_is_put_back)
{
    const struct cast cast = cast_start(LOBBY, "keep_input = hdmi1");

    simulator_ask(cast.simulator, "set lobby input vga");
    const struct received *result = client_next(cast.client, "displays/lobby/result");
    assert_key(result, "request_id", "keep");
    assert_key(result, "status", "ACK");
    ck_assert_str_eq(simulator_ask(cast.simulator, "get lobby input"), "hdmi1");
}
END_TEST

START_TEST(a_retained_command_is_refused_on_replay)
{
    const struct cast cast = cast_start(LOBBY, "");

    child_stop(cast.bridge->child);
    client_publish_bytes(cast.client, "displays/lobby/set/volume", "9", 1, true);
    bridge_process_up(cast.bridge);
    assert_key(client_next(cast.client, "displays/lobby/result"), "reason", "retained");
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby volume"), 0);
}
END_TEST

START_TEST(telemetry_is_flat_and_leaves_out_what_is_stale)
{
    const struct cast cast =
        cast_start(LOBBY ",temperature=41", "[bridge]\nid = test\ntelemetry_interval = 1s");
    const char *topic = "displays/lobby/telemetry";

    cast_assert_serving(&cast, "12");
    assert_result(cast.client, "displays/lobby/set/volume", "x", "NACK", "bad_value");
    client_await_key(cast.client, topic, "temperature", "41");
    const struct received *message = client_await_key(cast.client, topic, "nack_total", "1");
    assert_key(message, "name", "lobby");
    assert_key(message, "power", "1");
    assert_key(message, "input", "hdmi1");
    assert_key(message, "volume", "12");
    assert_key(message, "ack_total", "1");
    ck_assert_int_eq(message->qos, 0);

    message =
        client_await_key(cast.client, "displays/_bridge/test/telemetry", "displays_online", "1");
    assert_key(message, "reconnects_total", "0");
    ck_assert_ptr_nonnull(message_key(message, "memory_bytes"));

    simulator_ask(cast.simulator, "unplug lobby");
    message = client_await_key(cast.client, topic, "online", "0");
    assert_lacks(message->payload, "temperature");
    assert_lacks(message->payload, "null");
    ck_assert_ptr_null(broker_retained(cast.broker, topic));
}
END_TEST

START_TEST(discovery_follows_the_first_read_and_the_birth_message)
{
    const struct cast cast = cast_start(LOBBY, "");
    const char *serial = simulator_ask(cast.simulator, "get lobby serial");

    client_await_key(cast.client, LOBBY_DISCOVERY, "device.serial_number", serial);
    client_skip(cast.client);
    ck_assert_uint_le(client_count(cast.client, LOBBY_DISCOVERY), 2);
    client_publish(cast.client, "homeassistant/status", "online");
    const struct received *discovery = client_next(cast.client, LOBBY_DISCOVERY);
    while (client_next(cast.client, "displays/lobby/state")->number < discovery->number) {
    }
    ck_assert_str_eq(broker_retained(cast.broker, LOBBY_DISCOVERY), discovery->payload);
}
END_TEST

START_TEST(a_stop_ends_every_command_and_says_offline)
{
    const struct cast cast = cast_start(LOBBY, "");

    simulator_ask(cast.simulator, "fault lobby lose_reply access=writes");
    client_publish(cast.client, "displays/lobby/set", "{\"input\":\"vga\",\"volume\":1}");
    AWAIT(simulator_count(cast.simulator, "writes lobby input") > 0);
    client_skip(cast.client);
    child_signal(cast.bridge->child, SIGINT);
    ck_assert_int_eq(child_wait(cast.bridge->child), 0);

    assert_key(client_next(cast.client, "displays/lobby/result"), "status", "TIMEOUT");
    assert_key(client_next(cast.client, "displays/lobby/result"), "reason", "stopping");
    ck_assert_uint_lt(client_await(cast.client, BRIDGE_AVAILABILITY, "offline")->number,
                      client_await(cast.client, "displays/lobby/availability", "offline")->number);
    assert_contains(broker_retained(cast.broker, "displays/lobby/state"), "\"online\":false");
}
END_TEST

START_TEST(a_wrong_config_exits_2_with_its_line)
{
    const char *path = temp_write("wrong.ini", "[mqtt]\nhost = 127.0.0.1\nprot = 1\n");
    const struct child *child = program_run("run -c '%s'", path);

    ck_assert_int_eq(child->status, 2);
    assert_contains(child_log(child), "wrong.ini:3: ");
}
END_TEST

static void await_notice(struct manager *manager, const char *notice)
{
    while (strstr(manager_receive(manager), notice) == NULL) {
    }
}

START_TEST(the_service_manager_is_told_without_a_broker_or_a_display)
{
    struct manager manager;

    manager_open(&manager, MANAGER_ABSTRACT);
    const char *path = temp_write(
        "idle.ini", textf("[mqtt]\nhost = 127.0.0.1\nport = %u\n", broker_new(NULL)->port));
    struct child *child =
        child_start("bridge", "env WATCHDOG_USEC=200000 " PROGRAM " run -c '%s'", path);

    await_notice(&manager, "READY=1");
    await_notice(&manager, "WATCHDOG=1");
    await_notice(&manager, "WATCHDOG=1");
    child_signal(child, SIGHUP);
    await_notice(&manager, "RELOADING=1");
    await_notice(&manager, "READY=1");
    child_signal(child, SIGTERM);
    await_notice(&manager, "STOPPING=1");
    ck_assert_int_eq(child_wait(child), 0);
    manager_close(&manager);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("bridge");
    TCase *tests = e2e_case(suite, "bridge");

    tcase_add_profile_test(tests, each_profile_takes_commands_over_tcp_and_serial, NULL);
    tcase_add_test(tests, the_state_with_a_result_comes_before_it);
    tcase_add_test(tests, a_change_at_the_display_is_published_and_sameness_is_not);
    tcase_add_test(tests, get_reads_one_property_or_all);
    tcase_add_test(tests, info_describes_the_display_and_the_bridge);
    tcase_add_test(tests, info_follows_a_maximum_that_the_display_reports);
    tcase_add_test(tests, discovery_follows_a_firmware_that_is_read_again);
    tcase_add_test(tests, refusals_have_their_reasons_and_write_nothing);
    tcase_add_test(tests, a_destructive_action_runs_when_allowed);
    tcase_add_test(tests, the_display_has_its_say);
    tcase_add_test(tests, a_broadcast_is_sent);
    tcase_add_test(tests, a_superseded_command_has_a_result_and_no_state);
    tcase_add_test(tests, a_json_set_wakes_first_and_switches_off_last);
    tcase_add_test(tests, a_schedule_changes_only_the_given_keys);
    tcase_add_test(tests, a_group_spans_links_and_bridges);
    tcase_add_test(tests, a_kept_setting_is_put_back);
    tcase_add_test(tests, a_retained_command_is_refused_on_replay);
    tcase_add_test(tests, telemetry_is_flat_and_leaves_out_what_is_stale);
    tcase_add_test(tests, discovery_follows_the_first_read_and_the_birth_message);
    tcase_add_test(tests, a_stop_ends_every_command_and_says_offline);
    tcase_add_test(tests, a_wrong_config_exits_2_with_its_line);
    tcase_add_test(tests, the_service_manager_is_told_without_a_broker_or_a_display);
    return suite;
}
