/* SIGHUP: what changes, and what must not. */
#include "support/cast.h"

#include <signal.h>
#include <string.h>

static const char *section(const struct cast *cast, const char *name)
{
    return simulator_section(cast->simulator, name);
}

static long connections(const struct cast *cast, const char *name, const char *figure)
{
    return simulator_connections(cast->simulator, name, figure);
}

START_TEST(a_removed_display_leaves_nothing_and_can_come_back)
{
    const struct cast cast = cast_start(LOBBY_AND_BAR, "");

    client_next(cast.client, "homeassistant/device/displays/bar/config");
    cast_reload(&cast, "%s", section(&cast, "lobby"));
    client_await_key(cast.client, BRIDGE_INFO, "displays", "[\"lobby\"]");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/bar/#"), 0);
    ck_assert_uint_eq(broker_retained_count(cast.broker, "homeassistant/+/+/bar/#"), 0);
    AWAIT(connections(&cast, "bar", "open") == 0);

    client_publish(cast.client, "displays/bar/set/volume", "1");
    cast_assert_serving(&cast, "2");
    ck_assert_uint_eq(client_count(cast.client, "displays/bar/result"), 0);

    cast_reload(&cast, "%s", cast.simulator->sections);
    client_await(cast.client, "displays/bar/availability", "online");
    assert_result(cast.client, "displays/bar/set/volume", "3", "ACK", "null");
    ck_assert_int_eq(connections(&cast, "lobby", "total"), 1);
    ck_assert_uint_eq(client_count(cast.client, BRIDGE_AVAILABILITY), 1);
}
END_TEST

START_TEST(an_untouched_link_keeps_its_queue_and_a_removed_one_ends_it)
{
    const struct cast cast = cast_start(LOBBY_AND_BAR, "groups = all");

    simulator_ask(cast.simulator, "fault * lose_reply times=1 access=writes");
    client_publish(cast.client, "displays/all/set", "{\"input\":\"hdmi2\",\"volume\":7}");
    AWAIT(simulator_count(cast.simulator, "writes * input") >= 2);
    cast_reload(&cast, "%s", section(&cast, "lobby"));

    assert_key(client_next(cast.client, "displays/bar/result"), "status", "TIMEOUT");
    assert_key(client_next(cast.client, "displays/bar/result"), "reason", "stopping");
    assert_key(client_next(cast.client, "displays/lobby/result"), "status", "ACK");
    assert_key(client_next(cast.client, "displays/lobby/result"), "status", "ACK");
    ck_assert_int_eq(connections(&cast, "lobby", "total"), 1);
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/bar/#"), 0);
}
END_TEST

START_TEST(labels_and_groups_touch_no_link)
{
    const struct cast cast = cast_start(LOBBY, "groups = old");

    cast_reload(&cast, "%slabel = Foyer\ngroups = new\ninput_labels = vga: Laptop",
                section(&cast, "lobby"));
    client_await_key(cast.client, "displays/lobby/info", "label", "Foyer");
    client_await_key(cast.client, LOBBY_DISCOVERY, "device.name", "Foyer");
    client_publish(cast.client, "displays/old/set/volume", "1");
    client_publish(cast.client, "displays/new/set/input", "Laptop");
    assert_key(client_next(cast.client, "displays/lobby/result"), "value", "vga");
    ck_assert_int_eq(connections(&cast, "lobby", "total"), 1);
}
END_TEST

START_TEST(a_changed_link_is_handed_over_without_going_offline)
{
    const struct cast cast = cast_start(LOBBY ",one_client", "");

    client_skip(cast.client);
    const size_t before = client_count(cast.client, "displays/lobby/availability");
    for (int retries = 3; retries <= 6; retries++) {
        cast_reload(&cast, "retries = %d\n%s", retries, cast.simulator->sections);
        cast_assert_serving(&cast, textf("%d", retries));
    }
    ck_assert_int_eq(connections(&cast, "lobby", "total"), 5);
    ck_assert_uint_eq(client_count(cast.client, "displays/lobby/availability"), before);
}
END_TEST

START_TEST(two_displays_swap_their_links_and_profiles)
{
    const struct cast cast = cast_start(LOBBY_AND_BAR, "");

    client_next(cast.client, LOBBY_DISCOVERY);
    cast_reload(&cast,
                "[display lobby]\nprofile = agneovo-ifp\nlink = %s\n"
                "[display bar]\nprofile = agneovo-qm\nlink = %s\n",
                simulator_link(cast.simulator, "bar"), simulator_link(cast.simulator, "lobby"));
    assert_result(cast.client, "displays/lobby/set/volume", "88", "ACK", "null");
    ck_assert_str_eq(simulator_ask(cast.simulator, "get bar volume"), "88");
    client_await_key(cast.client, "displays/lobby/info", "profile", "agneovo-ifp");
    while (client_next(cast.client, LOBBY_DISCOVERY)->size > 0) {
    }
    assert_key(client_next(cast.client, LOBBY_DISCOVERY), "components.mute.platform", "switch");
    assert_lacks(client_newest(cast.client, "displays/lobby/state")->payload, "gamma");
    assert_no_offences(cast.simulator);
}
END_TEST

START_TEST(a_name_given_to_another_link_forgets_the_old_display)
{
    const struct cast cast = cast_start(LOBBY, "");

    cast_assert_serving(&cast, "3");
    cast_reload(&cast, "[display lobby]\nprofile = agneovo-qm\nlink = tcp://127.0.0.1:%u",
                port_reserve());
    client_await(cast.client, "displays/lobby/availability", "offline");
    client_await_key(cast.client, "displays/lobby/state", "volume", "null");
    AWAIT(connections(&cast, "lobby", "open") == 0);
}
END_TEST

START_TEST(a_wrong_file_changes_nothing)
{
    const struct cast cast = cast_start(LOBBY, "");

    bridge_process_reload(cast.bridge, "[display lobby]\nprofile = agneovo-qn\nlink = /dev/null");
    child_await_log(cast.bridge->child, ".ini:5: ");
    child_await_log(cast.bridge->child, "not reloaded");
    cast_assert_serving(&cast, "4");
    ck_assert_int_eq(connections(&cast, "lobby", "total"), 1);
}
END_TEST

START_TEST(a_kept_value_goes_back_to_the_files_only_if_that_has_changed)
{
    const struct cast cast = cast_start(LOBBY, "keep_input = hdmi1");

    assert_result(cast.client, "displays/lobby/set/input", "vga", "ACK", "null");
    /* The second reload gives the link a new worker. */
    for (int retries = 2; retries > 0; retries--) {
        cast_reload(&cast, "keep_input = hdmi1\n%s%s", retries == 1 ? "retries = 1\n" : "",
                    cast.simulator->sections);
        simulator_ask(cast.simulator, "set lobby input hdmi2");
        AWAIT(strcmp(simulator_ask(cast.simulator, "get lobby input"), "vga") == 0);
    }
    cast_reload(&cast, "keep_input = hdmi2\n%s", cast.simulator->sections);
    AWAIT(strcmp(simulator_ask(cast.simulator, "get lobby input"), "hdmi2") == 0);
}
END_TEST

START_TEST(a_new_base_topic_moves_everything)
{
    const struct cast cast = cast_start(LOBBY, "");

    client_next(cast.client, LOBBY_DISCOVERY);
    cast_reload_all(&cast, "base_topic = shop/7\n" QUICK_DEFAULTS "%s", section(&cast, "lobby"));
    client_await(cast.client, "shop/7/lobby/availability", "online");
    client_next(cast.client, "homeassistant/device/shop_7/lobby/config");
    assert_result(cast.client, "shop/7/lobby/set/volume", "5", "ACK", "null");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/#"), 0);
    ck_assert_ptr_null(broker_retained(cast.broker, LOBBY_DISCOVERY));
    ck_assert_int_eq(connections(&cast, "lobby", "total"), 1);
}
END_TEST

START_TEST(a_move_waits_for_a_connect_that_is_under_way)
{
    const struct cast cast = cast_start(LOBBY, "");

    client_next(cast.client, LOBBY_DISCOVERY);
    child_stop(cast.bridge->child);
    child_signal(cast.broker->child, SIGSTOP);
    bridge_process_up(cast.bridge);
    child_await_log(cast.bridge->child, " started: ");
    bridge_process_reload(cast.bridge, "base_topic = shop\n" QUICK_DEFAULTS "%s",
                          section(&cast, "lobby"));
    child_signal(cast.broker->child, SIGCONT);
    client_await(cast.client, "shop/lobby/availability", "online");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/#"), 0);
    ck_assert_ptr_null(broker_retained(cast.broker, LOBBY_DISCOVERY));
}
END_TEST

START_TEST(a_display_is_listed_before_it_is_announced)
{
    const struct cast cast = cast_start(LOBBY, "");

    cast_reload(&cast, "[display hall]\nprofile = agneovo-qm\nlink = %s",
                simulator_link(cast.simulator, "lobby"));
    ck_assert_uint_lt(client_await_key(cast.client, BRIDGE_INFO, "displays", "[\"hall\"]")->number,
                      client_next(cast.client, "displays/hall/#")->number);
}
END_TEST

START_TEST(a_stop_announces_no_display_that_is_not_listed_yet)
{
    const struct cast cast = cast_start(LOBBY, "");

    client_next(cast.client, LOBBY_DISCOVERY);
    child_signal(cast.broker->child, SIGSTOP);
    cast_reload(&cast, "%s[display hall]\nprofile = agneovo-qm\nlink = tcp://127.0.0.1:%u",
                section(&cast, "lobby"), port_reserve());
    child_signal(cast.bridge->child, SIGTERM);
    child_await_log(cast.bridge->child, "stopping");
    child_signal(cast.broker->child, SIGCONT);
    ck_assert_int_eq(child_wait(cast.bridge->child), 0);
    client_await(cast.client, "displays/lobby/availability", "offline");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/hall/#"), 0);
}
END_TEST

START_TEST(a_new_id_clears_the_old_ones_topics)
{
    const struct cast cast = cast_start(LOBBY_AND_BAR, "");

    cast_reload(&cast, "[bridge]\nid = two\n%s", section(&cast, "lobby"));
    client_await(cast.client, "displays/_bridge/two/availability", "online");
    client_await_key(cast.client, "displays/lobby/info", "bridge", "two");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/_bridge/test/#"), 0);
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/bar/#"), 0);
    cast_assert_serving(&cast, "6");
}
END_TEST

START_TEST(a_new_broker_takes_over_from_the_old)
{
    struct cast cast = cast_start(LOBBY, "");
    const struct broker *next = broker_start(NULL);

    cast.bridge->broker_port = next->port;
    cast.client = client_connect(next, "#");
    cast_reload(&cast, "%s", cast.simulator->sections);
    client_await(cast.client, BRIDGE_AVAILABILITY, "online");
    cast_assert_serving(&cast, "7");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "#"), 0);
}
END_TEST

START_TEST(a_frozen_broker_does_not_hold_up_the_move_to_another)
{
    struct cast cast = cast_start(LOBBY, "");
    const struct broker *next = broker_start(NULL);

    child_signal(cast.broker->child, SIGSTOP);
    cast.bridge->broker_port = next->port;
    cast.client = client_connect(next, "#");
    cast_reload(&cast, "%s", cast.simulator->sections);
    assert_contains(child_log(cast.bridge->child), "is out of reach");
    client_await(cast.client, BRIDGE_AVAILABILITY, "online");
    cast_assert_serving(&cast, "8");
}
END_TEST

START_TEST(a_new_login_reconnects_and_clears_nothing)
{
    const struct cast cast = cast_start(LOBBY, "");

    cast_reload_all(&cast, "protocol = 3.1.1\n" QUICK_DEFAULTS "%s", section(&cast, "lobby"));
    child_await_log(cast.bridge->child, "with MQTT 3.1.1");
    AWAIT((client_sync(cast.client), client_count(cast.client, BRIDGE_AVAILABILITY) == 3));
    cast_assert_serving(&cast, "9");
    for (size_t i = 0; client_message(cast.client, i) != NULL; i++) {
        ck_assert_uint_gt(client_message(cast.client, i)->size, 0);
    }
}
END_TEST

START_TEST(discovery_moves_with_its_prefix_and_goes_when_disabled)
{
    const struct cast cast = cast_start(LOBBY, "");
    const char *moved = "ha/device/displays/lobby/config";

    client_next(cast.client, LOBBY_DISCOVERY);
    cast_reload(&cast, "[homeassistant]\nprefix = ha\n%s", cast.simulator->sections);
    client_await(cast.client, LOBBY_DISCOVERY, "");
    client_next(cast.client, moved);
    client_skip(cast.client);
    client_publish(cast.client, "ha/status", "online");
    client_next(cast.client, moved);

    cast_reload(&cast, "[homeassistant]\nenabled = no\n%s", cast.simulator->sections);
    client_await(cast.client, moved, "");
    cast_assert_serving(&cast, "10");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "+/device/#"), 0);
}
END_TEST

START_TEST(the_log_level_follows_the_file)
{
    const struct cast cast = cast_start(LOBBY, "");

    assert_lacks(child_log(cast.bridge->child), "A6 01");
    cast_reload(&cast, "[bridge]\nid = test\nlog_level = debug\n%s", cast.simulator->sections);
    child_await_log(cast.bridge->child, "A6 01");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("reload");
    TCase *tests = e2e_case(suite, "reload");

    tcase_add_test(tests, a_removed_display_leaves_nothing_and_can_come_back);
    tcase_add_test(tests, an_untouched_link_keeps_its_queue_and_a_removed_one_ends_it);
    tcase_add_test(tests, labels_and_groups_touch_no_link);
    tcase_add_test(tests, a_changed_link_is_handed_over_without_going_offline);
    tcase_add_test(tests, two_displays_swap_their_links_and_profiles);
    tcase_add_test(tests, a_name_given_to_another_link_forgets_the_old_display);
    tcase_add_test(tests, a_wrong_file_changes_nothing);
    tcase_add_test(tests, a_kept_value_goes_back_to_the_files_only_if_that_has_changed);
    tcase_add_test(tests, a_new_base_topic_moves_everything);
    tcase_add_test(tests, a_move_waits_for_a_connect_that_is_under_way);
    tcase_add_test(tests, a_display_is_listed_before_it_is_announced);
    tcase_add_test(tests, a_stop_announces_no_display_that_is_not_listed_yet);
    tcase_add_test(tests, a_new_id_clears_the_old_ones_topics);
    tcase_add_test(tests, a_new_broker_takes_over_from_the_old);
    tcase_add_test(tests, a_frozen_broker_does_not_hold_up_the_move_to_another);
    tcase_add_test(tests, a_new_login_reconnects_and_clears_nothing);
    tcase_add_test(tests, discovery_moves_with_its_prefix_and_goes_when_disabled);
    tcase_add_test(tests, the_log_level_follows_the_file);
    return suite;
}
