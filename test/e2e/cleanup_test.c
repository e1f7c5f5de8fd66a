/* What a bridge clears at its start, and what it leaves to other bridges. */
#include "base/array.h"
#include "base/clock.h"
#include "bridge/readback/runs.h"
#include "support/cast.h"

#include <signal.h>
#include <string.h>

#define BAR_DISCOVERY "homeassistant/device/displays/bar/config"

/* A bridge that has announced lobby and bar, and is stopped. */
static struct cast stopped_scene(void)
{
    const struct cast cast = cast_start(LOBBY_AND_BAR, "");

    client_next(cast.client, LOBBY_DISCOVERY);
    client_next(cast.client, BAR_DISCOVERY);
    child_stop(cast.bridge->child);
    client_skip(cast.client);
    return cast;
}

static void restart_with_lobby(const struct cast *cast, const char *more)
{
    bridge_process_configure(cast->bridge, QUICK_DEFAULTS "%s\n%s", more,
                             simulator_section(cast->simulator, "lobby"));
    bridge_process_up(cast->bridge);
    client_await_key(cast->client, BRIDGE_INFO, "displays", "[\"lobby\"]");
}

static struct bridge_process *start_other(const struct cast *cast, const char *id)
{
    return bridge_process_start(cast->broker,
                                "client_id = other\n" QUICK_DEFAULTS "[bridge]\nid = %s\n%s", id,
                                simulator_section(cast->simulator, "bar"));
}

START_TEST(a_display_removed_while_stopped_is_cleared)
{
    const struct cast cast = stopped_scene();

    restart_with_lobby(&cast, "");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/bar/#"), 0);
    ck_assert_ptr_null(broker_retained(cast.broker, BAR_DISCOVERY));
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/lobby/#"), 3);
}
END_TEST

START_TEST(a_display_that_never_got_its_info_is_cleared_too)
{
    const struct cast cast = stopped_scene();

    client_publish_bytes(cast.client, "displays/bar/info", "", 0, true);
    restart_with_lobby(&cast, "");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/bar/#"), 0);
    ck_assert_ptr_null(broker_retained(cast.broker, BAR_DISCOVERY));
}
END_TEST

START_TEST(discovery_switched_off_while_stopped_is_cleared)
{
    const struct cast cast = stopped_scene();

    restart_with_lobby(&cast, "[homeassistant]\nenabled = false");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "homeassistant/#"), 0);
}
END_TEST

START_TEST(a_profile_changed_while_stopped_loses_its_entities)
{
    const struct cast cast = stopped_scene();

    bridge_process_configure(cast.bridge, "[display lobby]\nprofile = agneovo-ifp\nlink = %s",
                             simulator_link(cast.simulator, "bar"));
    bridge_process_up(cast.bridge);
    ck_assert_str_eq(client_next(cast.client, LOBBY_DISCOVERY)->payload, "");
    assert_key(client_next(cast.client, LOBBY_DISCOVERY), "components.mute.platform", "switch");
}
END_TEST

START_TEST(a_display_that_moved_to_another_bridge_is_left_alone)
{
    const struct cast cast = stopped_scene();

    start_other(&cast, "two");
    client_await_key(cast.client, "displays/bar/info", "bridge", "two");
    restart_with_lobby(&cast, "");
    for (size_t i = 0; client_message(cast.client, i) != NULL; i++) {
        ck_assert_uint_gt(client_message(cast.client, i)->size, 0);
    }
}
END_TEST

START_TEST(a_display_that_another_instance_with_our_id_has_taken_is_left_alone)
{
    const struct cast cast = stopped_scene();
    const char *info = "{\"name\":\"bar\",\"bridge\":\"test\",\"instance\":\"0123456789abcdef\"}";

    client_publish_bytes(cast.client, "displays/bar/info", info, strlen(info), true);
    restart_with_lobby(&cast, "");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/bar/#"), 3);
    ck_assert_ptr_nonnull(broker_retained(cast.broker, BAR_DISCOVERY));
}
END_TEST

START_TEST(a_bridge_whose_file_was_renamed_knows_its_own_topics)
{
    const struct cast cast = stopped_scene();

    cast.bridge->config_path = temp_path("renamed.ini");
    restart_with_lobby(&cast, "");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/bar/#"), 0);
    ck_assert_ptr_null(broker_retained(cast.broker, BAR_DISCOVERY));
    assert_lacks(child_log(cast.bridge->child), "error");
}
END_TEST

START_TEST(a_stopped_bridge_with_our_id_and_other_displays_is_left_alone)
{
    const struct cast cast = stopped_scene();
    const struct simulator *simulator = simulator_start("hall=agneovo-qm" QUICK_SIM);
    struct child *other =
        bridge_process_start(cast.broker, QUICK_DEFAULTS "%s", simulator->sections)->child;

    child_await_log(other, "the bridge ID test is in use by another instance");
    client_await_key(cast.client, BRIDGE_INFO, "displays", "[\"hall\"]");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/bar/#"), 3);
}
END_TEST

START_TEST(another_instance_with_our_id_is_logged_and_left_alone)
{
    struct cast cast = cast_start(LOBBY, "");

    client_next(cast.client, LOBBY_DISCOVERY);
    cast.simulator = simulator_start("bar=agneovo-ifp" QUICK_SIM);
    struct child *other = start_other(&cast, "test")->child;
    child_await_log(other, "the bridge ID test is in use by another instance");
    child_await_log(cast.bridge->child, "the bridge ID test is in use by another instance");
    client_await_key(cast.client, BRIDGE_INFO, "displays", "[\"bar\"]");
    ck_assert_uint_eq(broker_retained_count(cast.broker, "displays/lobby/#"), 3);

    client_skip(cast.client);
    child_stop(other);
    ck_assert_str_eq(client_next(cast.client, BRIDGE_AVAILABILITY)->payload, "offline");
    ck_assert_str_eq(client_next(cast.client, BRIDGE_AVAILABILITY)->payload, "online");
    client_await_key(cast.client, BRIDGE_INFO, "displays", "[\"lobby\"]");
}
END_TEST

START_TEST(a_display_removed_after_a_crash_is_cleared_once_no_clash_has_shown)
{
    const struct cast cast = cast_start(LOBBY_AND_BAR, "");

    client_next(cast.client, BAR_DISCOVERY);
    child_kill(cast.bridge->child);
    restart_with_lobby(&cast, "");
    client_await(cast.client, BAR_DISCOVERY, "");
    client_await(cast.client, "displays/bar/info", "");
    assert_lacks(child_log(cast.bridge->child), "error");
}
END_TEST

START_TEST(an_old_list_that_the_broker_restores_is_not_taken_for_a_clash)
{
    struct cast cast = stopped_scene();
    const char *old_list = textf("%s", broker_retained(cast.broker, BRIDGE_INFO));

    restart_with_lobby(&cast, "");
    child_stop(cast.bridge->child);
    client_sync(cast.client);
    client_skip(cast.client);
    restart_with_lobby(&cast, "");
    kill(cast.bridge->child->pid, SIGSTOP);
    broker_down(cast.broker);
    broker_up(cast.broker);
    cast.client = client_connect(cast.broker, "#");
    client_publish_bytes(cast.client, BRIDGE_INFO, old_list, strlen(old_list), true);
    client_sync(cast.client);
    kill(cast.bridge->child->pid, SIGCONT);
    client_await(cast.client, BRIDGE_AVAILABILITY, "online");
    assert_lacks(child_log(cast.bridge->child), "in use by another instance");
}
END_TEST

static const char *const copy_keys[] = {"", "client_id = copy"};

/* Two processes with one config path have one instance, as two copies of a disk do. */
START_TEST(copies_of_one_disk_name_the_clash_and_erase_nothing)
{
    const struct cast cast = cast_start(LOBBY, "");
    const struct simulator *simulator = simulator_start("bar=agneovo-ifp" QUICK_SIM);
    struct bridge_process copy = *cast.bridge;

    client_next(cast.client, LOBBY_DISCOVERY);
    bridge_process_configure(&copy, "%s\n" QUICK_DEFAULTS "%s", copy_keys[_i], simulator->sections);
    bridge_process_up(&copy);
    const int64_t erasable_ms = clock_now_ms() + CLASH_SHOWS_MS + 500;

    child_await_log(copy.child, "the bridge ID test is in use by another instance with the same");
    child_await_log(cast.bridge->child, "the bridge ID test is in use by another instance with");
    AWAIT(clock_now_ms() > erasable_ms);
    client_sync(cast.client);
    for (size_t i = 0; client_message(cast.client, i) != NULL; i++) {
        ck_assert_uint_gt(client_message(cast.client, i)->size, 0);
    }
}
END_TEST

START_TEST(a_name_used_twice_is_logged_and_returns_to_who_keeps_it)
{
    const struct cast cast = cast_start(LOBBY_AND_BAR, "");

    client_next(cast.client, BAR_DISCOVERY);
    struct bridge_process *other = start_other(&cast, "two");
    child_await_log(other->child, "bar: this name is also in use by the bridge test");
    child_await_log(cast.bridge->child, "bar: this name is also in use by the bridge two");
    client_await_key(cast.client, "displays/bar/info", "bridge", "two");

    bridge_process_reload(other, "client_id = other\n[bridge]\nid = two");
    client_await_key(cast.client, "displays/_bridge/two/info", "displays", "[]");
    client_await_key(cast.client, "displays/bar/info", "bridge", "test");
    client_await(cast.client, "displays/bar/availability", "online");
}
END_TEST

START_TEST(a_bridge_that_stops_leaves_a_clashing_name_to_the_other)
{
    const struct cast cast = cast_start(LOBBY_AND_BAR, "");
    struct child *other = start_other(&cast, "two")->child;

    child_await_log(other, "the bridge test; if that one is gone for good, clear its retained");
    child_await_log(cast.bridge->child, "bar: this name is also in use by the bridge two");
    assert_key(client_command(cast.client, "displays/bar/get", ""), "status", "ACK");
    assert_key(client_next(cast.client, "displays/bar/result"), "status", "ACK");
    child_stop(cast.bridge->child);
    client_sync(cast.client);
    client_await(cast.client, "displays/bar/availability", "online");
    client_await_key(cast.client, "displays/bar/state", "bridge", "two");
    client_await_key(cast.client, "displays/bar/info", "bridge", "two");
    assert_lacks(strstr(child_log(other), "is gone for good"), "also in use");
}
END_TEST

START_TEST(a_third_bridges_list_does_not_end_a_clash)
{
    const struct cast cast = cast_start(LOBBY, "");
    const char *const topics[] = {"displays/lobby/availability", "displays/lobby/state",
                                  "displays/lobby/info", LOBBY_DISCOVERY};

    client_await_key(cast.client, LOBBY_DISCOVERY, "device.serial_number",
                     simulator_ask(cast.simulator, "get lobby serial"));
    client_publish(cast.client, "displays/_bridge/two/info", "{\"displays\":[\"lobby\"]}");
    client_publish(cast.client, "displays/_bridge/three/info", "{\"displays\":[]}");
    cast_assert_serving(&cast, "1");
    cast_assert_serving(&cast, "2");
    for (size_t i = 0; i < ARRAY_SIZE(topics); i++) {
        client_publish_bytes(cast.client, topics[i], "", 0, true);
    }
    client_publish(cast.client, "displays/_bridge/two/info", "{\"displays\":[]}");
    for (size_t i = 0; i < ARRAY_SIZE(topics); i++) {
        AWAIT(broker_retained(cast.broker, topics[i]) != NULL);
    }
}
END_TEST

START_TEST(a_garbled_list_does_no_harm)
{
    const struct cast cast = stopped_scene();
    const char *list =
        textf("{\"instance\":\"%s\",\"discovery_prefix\":\"a/#\",\"profiles\":[1,{}],"
              "\"displays\":[\"+\",\"a/b\",7,null,\"\",\"_bridge\",\"%060d\",\"lobby\"]}",
              message_key(client_newest(cast.client, BRIDGE_INFO), "instance"), 0);

    client_publish_bytes(cast.client, BRIDGE_INFO, list, strlen(list), true);
    client_publish_bytes(cast.client, "displays/_bridge/x/info", "[[[[[[\xff", 7, true);
    restart_with_lobby(&cast, "");
    cast_assert_serving(&cast, "1");
    assert_lacks(child_log(cast.bridge->child), "lost the broker");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("cleanup");
    TCase *tests = e2e_case(suite, "cleanup");

    tcase_add_test(tests, a_display_removed_while_stopped_is_cleared);
    tcase_add_test(tests, a_display_that_never_got_its_info_is_cleared_too);
    tcase_add_test(tests, discovery_switched_off_while_stopped_is_cleared);
    tcase_add_test(tests, a_profile_changed_while_stopped_loses_its_entities);
    tcase_add_test(tests, a_display_that_moved_to_another_bridge_is_left_alone);
    tcase_add_test(tests, a_display_that_another_instance_with_our_id_has_taken_is_left_alone);
    tcase_add_test(tests, a_bridge_whose_file_was_renamed_knows_its_own_topics);
    tcase_add_test(tests, a_stopped_bridge_with_our_id_and_other_displays_is_left_alone);
    tcase_add_test(tests, another_instance_with_our_id_is_logged_and_left_alone);
    tcase_add_test(tests, a_display_removed_after_a_crash_is_cleared_once_no_clash_has_shown);
    tcase_add_test(tests, an_old_list_that_the_broker_restores_is_not_taken_for_a_clash);
    tcase_add_loop_test(tests, copies_of_one_disk_name_the_clash_and_erase_nothing, 0,
                        (int)ARRAY_SIZE(copy_keys));
    tcase_add_test(tests, a_name_used_twice_is_logged_and_returns_to_who_keeps_it);
    tcase_add_test(tests, a_bridge_that_stops_leaves_a_clashing_name_to_the_other);
    tcase_add_test(tests, a_third_bridges_list_does_not_end_a_clash);
    tcase_add_test(tests, a_garbled_list_does_no_harm);
    return suite;
}
