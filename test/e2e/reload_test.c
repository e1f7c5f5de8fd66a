/* SIGHUP: what changes, and what must not. */
#include "support/scene.h"

#include <signal.h>
#include <string.h>

static const char *section(const struct scene *scene, const char *name)
{
    return simulator_section(scene->simulator, name);
}

static long connections(const struct scene *scene, const char *name, const char *figure)
{
    return simulator_connections(scene->simulator, name, figure);
}

START_TEST(a_removed_display_leaves_nothing_and_can_come_back)
{
    const struct scene scene = scene_start(LOBBY_AND_BAR, "");

    client_next(scene.client, "homeassistant/device/displays/bar/config");
    scene_reload(&scene, "%s", section(&scene, "lobby"));
    client_await_key(scene.client, BRIDGE_INFO, "displays", "[\"lobby\"]");
    ck_assert_uint_eq(broker_retained_count(scene.broker, "displays/bar/#"), 0);
    ck_assert_uint_eq(broker_retained_count(scene.broker, "homeassistant/+/+/bar/#"), 0);
    AWAIT(connections(&scene, "bar", "open") == 0);

    client_publish(scene.client, "displays/bar/set/volume", "1");
    scene_assert_serving(&scene, "2");
    ck_assert_uint_eq(client_count(scene.client, "displays/bar/result"), 0);

    scene_reload(&scene, "%s", scene.simulator->sections);
    client_await(scene.client, "displays/bar/availability", "online");
    assert_result(scene.client, "displays/bar/set/volume", "3", "ACK", "null");
    ck_assert_int_eq(connections(&scene, "lobby", "total"), 1);
    ck_assert_uint_eq(client_count(scene.client, BRIDGE_AVAILABILITY), 1);
}
END_TEST

START_TEST(an_untouched_link_keeps_its_queue_and_a_removed_one_ends_it)
{
    const struct scene scene = scene_start(LOBBY_AND_BAR, "groups = all");

    simulator_ask(scene.simulator, "fault * lose_reply times=1 access=writes");
    client_publish(scene.client, "displays/all/set", "{\"input\":\"hdmi2\",\"volume\":7}");
    AWAIT(simulator_count(scene.simulator, "writes * input") >= 2);
    scene_reload(&scene, "%s", section(&scene, "lobby"));

    assert_key(client_next(scene.client, "displays/bar/result"), "status", "TIMEOUT");
    assert_key(client_next(scene.client, "displays/bar/result"), "reason", "stopping");
    assert_key(client_next(scene.client, "displays/lobby/result"), "status", "ACK");
    assert_key(client_next(scene.client, "displays/lobby/result"), "status", "ACK");
    ck_assert_int_eq(connections(&scene, "lobby", "total"), 1);
    ck_assert_uint_eq(broker_retained_count(scene.broker, "displays/bar/#"), 0);
}
END_TEST

START_TEST(labels_and_groups_touch_no_link)
{
    const struct scene scene = scene_start(LOBBY, "groups = old");

    scene_reload(&scene, "%slabel = Foyer\ngroups = new\ninput_labels = vga: Laptop",
                 section(&scene, "lobby"));
    client_await_key(scene.client, "displays/lobby/info", "label", "Foyer");
    client_await_key(scene.client, LOBBY_DISCOVERY, "device.name", "Foyer");
    client_publish(scene.client, "displays/old/set/volume", "1");
    client_publish(scene.client, "displays/new/set/input", "Laptop");
    assert_key(client_next(scene.client, "displays/lobby/result"), "value", "vga");
    ck_assert_int_eq(connections(&scene, "lobby", "total"), 1);
}
END_TEST

START_TEST(a_changed_link_is_handed_over_without_going_offline)
{
    const struct scene scene = scene_start(LOBBY ",one_client", "");

    client_skip(scene.client);
    const size_t before = client_count(scene.client, "displays/lobby/availability");
    for (int retries = 3; retries <= 6; retries++) {
        scene_reload(&scene, "retries = %d\n%s", retries, scene.simulator->sections);
        scene_assert_serving(&scene, textf("%d", retries));
    }
    ck_assert_int_eq(connections(&scene, "lobby", "total"), 5);
    ck_assert_uint_eq(client_count(scene.client, "displays/lobby/availability"), before);
}
END_TEST

START_TEST(two_displays_swap_their_links_and_profiles)
{
    const struct scene scene = scene_start(LOBBY_AND_BAR, "");

    client_next(scene.client, LOBBY_DISCOVERY);
    scene_reload(&scene,
                 "[display lobby]\nprofile = agneovo-ifp\nlink = %s\n"
                 "[display bar]\nprofile = agneovo-qm\nlink = %s\n",
                 simulator_link(scene.simulator, "bar"), simulator_link(scene.simulator, "lobby"));
    assert_result(scene.client, "displays/lobby/set/volume", "88", "ACK", "null");
    ck_assert_str_eq(simulator_ask(scene.simulator, "get bar volume"), "88");
    client_await_key(scene.client, "displays/lobby/info", "profile", "agneovo-ifp");
    while (client_next(scene.client, LOBBY_DISCOVERY)->size > 0) {
    }
    assert_key(client_next(scene.client, LOBBY_DISCOVERY), "components.mute.platform", "switch");
    assert_lacks(client_newest(scene.client, "displays/lobby/state")->payload, "gamma");
    assert_no_offences(scene.simulator);
}
END_TEST

START_TEST(a_name_given_to_another_link_forgets_the_old_display)
{
    const struct scene scene = scene_start(LOBBY, "");

    scene_assert_serving(&scene, "3");
    scene_reload(&scene, "[display lobby]\nprofile = agneovo-qm\nlink = tcp://127.0.0.1:%u",
                 port_reserve());
    client_await(scene.client, "displays/lobby/availability", "offline");
    client_await_key(scene.client, "displays/lobby/state", "volume", "null");
    AWAIT(connections(&scene, "lobby", "open") == 0);
}
END_TEST

START_TEST(a_wrong_file_changes_nothing)
{
    const struct scene scene = scene_start(LOBBY, "");

    bridge_process_reload(scene.bridge, "[display lobby]\nprofile = agneovo-qn\nlink = /dev/null");
    child_await_log(scene.bridge->child, ".ini:5: ");
    child_await_log(scene.bridge->child, "not reloaded");
    scene_assert_serving(&scene, "4");
    ck_assert_int_eq(connections(&scene, "lobby", "total"), 1);
}
END_TEST

START_TEST(a_kept_value_goes_back_to_the_files_only_if_that_has_changed)
{
    const struct scene scene = scene_start(LOBBY, "keep_input = hdmi1");

    assert_result(scene.client, "displays/lobby/set/input", "vga", "ACK", "null");
    /* The second reload gives the link a new worker. */
    for (int retries = 2; retries > 0; retries--) {
        scene_reload(&scene, "keep_input = hdmi1\n%s%s", retries == 1 ? "retries = 1\n" : "",
                     scene.simulator->sections);
        simulator_ask(scene.simulator, "set lobby input hdmi2");
        AWAIT(strcmp(simulator_ask(scene.simulator, "get lobby input"), "vga") == 0);
    }
    scene_reload(&scene, "keep_input = hdmi2\n%s", scene.simulator->sections);
    AWAIT(strcmp(simulator_ask(scene.simulator, "get lobby input"), "hdmi2") == 0);
}
END_TEST

START_TEST(a_new_base_topic_moves_everything)
{
    const struct scene scene = scene_start(LOBBY, "");

    client_next(scene.client, LOBBY_DISCOVERY);
    scene_reload_all(&scene, "base_topic = shop/7\n" QUICK_DEFAULTS "%s", section(&scene, "lobby"));
    client_await(scene.client, "shop/7/lobby/availability", "online");
    client_next(scene.client, "homeassistant/device/shop_7/lobby/config");
    assert_result(scene.client, "shop/7/lobby/set/volume", "5", "ACK", "null");
    ck_assert_uint_eq(broker_retained_count(scene.broker, "displays/#"), 0);
    ck_assert_ptr_null(broker_retained(scene.broker, LOBBY_DISCOVERY));
    ck_assert_int_eq(connections(&scene, "lobby", "total"), 1);
}
END_TEST

START_TEST(a_move_waits_for_a_connect_that_is_under_way)
{
    const struct scene scene = scene_start(LOBBY, "");

    client_next(scene.client, LOBBY_DISCOVERY);
    child_stop(scene.bridge->child);
    child_signal(scene.broker->child, SIGSTOP);
    bridge_process_up(scene.bridge);
    child_await_log(scene.bridge->child, " started: ");
    bridge_process_reload(scene.bridge, "base_topic = shop\n" QUICK_DEFAULTS "%s",
                          section(&scene, "lobby"));
    child_signal(scene.broker->child, SIGCONT);
    client_await(scene.client, "shop/lobby/availability", "online");
    ck_assert_uint_eq(broker_retained_count(scene.broker, "displays/#"), 0);
    ck_assert_ptr_null(broker_retained(scene.broker, LOBBY_DISCOVERY));
}
END_TEST

START_TEST(a_display_is_listed_before_it_is_announced)
{
    const struct scene scene = scene_start(LOBBY, "");

    scene_reload(&scene, "[display hall]\nprofile = agneovo-qm\nlink = %s",
                 simulator_link(scene.simulator, "lobby"));
    ck_assert_uint_lt(client_await_key(scene.client, BRIDGE_INFO, "displays", "[\"hall\"]")->number,
                      client_next(scene.client, "displays/hall/#")->number);
}
END_TEST

START_TEST(a_stop_announces_no_display_that_is_not_listed_yet)
{
    const struct scene scene = scene_start(LOBBY, "");

    client_next(scene.client, LOBBY_DISCOVERY);
    child_signal(scene.broker->child, SIGSTOP);
    scene_reload(&scene, "%s[display hall]\nprofile = agneovo-qm\nlink = tcp://127.0.0.1:%u",
                 section(&scene, "lobby"), port_reserve());
    child_signal(scene.bridge->child, SIGTERM);
    child_await_log(scene.bridge->child, "stopping");
    child_signal(scene.broker->child, SIGCONT);
    ck_assert_int_eq(child_wait(scene.bridge->child), 0);
    client_await(scene.client, "displays/lobby/availability", "offline");
    ck_assert_uint_eq(broker_retained_count(scene.broker, "displays/hall/#"), 0);
}
END_TEST

START_TEST(a_new_id_clears_the_old_ones_topics)
{
    const struct scene scene = scene_start(LOBBY_AND_BAR, "");

    scene_reload(&scene, "[bridge]\nid = two\n%s", section(&scene, "lobby"));
    client_await(scene.client, "displays/_bridge/two/availability", "online");
    client_await_key(scene.client, "displays/lobby/info", "bridge", "two");
    ck_assert_uint_eq(broker_retained_count(scene.broker, "displays/_bridge/test/#"), 0);
    ck_assert_uint_eq(broker_retained_count(scene.broker, "displays/bar/#"), 0);
    scene_assert_serving(&scene, "6");
}
END_TEST

START_TEST(a_new_broker_takes_over_from_the_old)
{
    struct scene scene = scene_start(LOBBY, "");
    const struct broker *next = broker_start(NULL);

    scene.bridge->broker_port = next->port;
    scene.client = client_connect(next, "#");
    scene_reload(&scene, "%s", scene.simulator->sections);
    client_await(scene.client, BRIDGE_AVAILABILITY, "online");
    scene_assert_serving(&scene, "7");
    ck_assert_uint_eq(broker_retained_count(scene.broker, "#"), 0);
}
END_TEST

START_TEST(a_frozen_broker_does_not_hold_up_the_move_to_another)
{
    struct scene scene = scene_start(LOBBY, "");
    const struct broker *next = broker_start(NULL);

    child_signal(scene.broker->child, SIGSTOP);
    scene.bridge->broker_port = next->port;
    scene.client = client_connect(next, "#");
    scene_reload(&scene, "%s", scene.simulator->sections);
    assert_contains(child_log(scene.bridge->child), "is out of reach");
    client_await(scene.client, BRIDGE_AVAILABILITY, "online");
    scene_assert_serving(&scene, "8");
}
END_TEST

START_TEST(a_new_login_reconnects_and_clears_nothing)
{
    const struct scene scene = scene_start(LOBBY, "");

    scene_reload_all(&scene, "protocol = 3.1.1\n" QUICK_DEFAULTS "%s", section(&scene, "lobby"));
    child_await_log(scene.bridge->child, "with MQTT 3.1.1");
    AWAIT((client_sync(scene.client), client_count(scene.client, BRIDGE_AVAILABILITY) == 3));
    scene_assert_serving(&scene, "9");
    for (size_t i = 0; client_message(scene.client, i) != NULL; i++) {
        ck_assert_uint_gt(client_message(scene.client, i)->size, 0);
    }
}
END_TEST

START_TEST(discovery_moves_with_its_prefix_and_goes_when_disabled)
{
    const struct scene scene = scene_start(LOBBY, "");
    const char *moved = "ha/device/displays/lobby/config";

    client_next(scene.client, LOBBY_DISCOVERY);
    scene_reload(&scene, "[homeassistant]\nprefix = ha\n%s", scene.simulator->sections);
    client_await(scene.client, LOBBY_DISCOVERY, "");
    client_next(scene.client, moved);
    client_skip(scene.client);
    client_publish(scene.client, "ha/status", "online");
    client_next(scene.client, moved);

    scene_reload(&scene, "[homeassistant]\nenabled = no\n%s", scene.simulator->sections);
    client_await(scene.client, moved, "");
    scene_assert_serving(&scene, "10");
    ck_assert_uint_eq(broker_retained_count(scene.broker, "+/device/#"), 0);
}
END_TEST

START_TEST(the_log_level_follows_the_file)
{
    const struct scene scene = scene_start(LOBBY, "");

    assert_lacks(child_log(scene.bridge->child), "A6 01");
    scene_reload(&scene, "[bridge]\nid = test\nlog_level = debug\n%s", scene.simulator->sections);
    child_await_log(scene.bridge->child, "A6 01");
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
