/* Events, their log lines, and problems. */
#include "support/cast.h"

#include <signal.h>
#include <time.h>

#define LOBBY_EVENT "displays/lobby/event"
#define LOBBY_STATE "displays/lobby/state"

#define assert_event(client, topic, property, old, new, by)          \
    do {                                                             \
        const struct received *checked = client_next(client, topic); \
        assert_key(checked, "property", property);                   \
        assert_key(checked, "old", old);                             \
        assert_key(checked, "new", new);                             \
        assert_key(checked, "by", by);                               \
    } while (0)

/* Returns once lobby has been read in full. */
static struct cast read_scene(const char *links, const char *more)
{
    const struct cast cast = cast_start(links, more);

    assert_result(cast.client, "displays/lobby/get", "", "ACK", "null");
    return cast;
}

START_TEST(a_command_is_one_event_and_one_line_after_its_result)
{
    const struct cast cast = read_scene(LOBBY, "");
    const struct received *result = client_command(cast.client, "displays/lobby/set",
                                                   "{\"input\":\"hdmi3\",\"request_id\":17}");
    const struct received *event = client_next(cast.client, LOBBY_EVENT);

    assert_contains(event->payload, "{\"name\":\"lobby\",\"property\":\"input\",\"old\":\"hdmi1\","
                                    "\"new\":\"hdmi3\",\"by\":\"command\",\"request_id\":17,"
                                    "\"time\":\"20");
    ck_assert_uint_gt(event->number, result->number);
    child_await_log(cast.bridge->child,
                    "info: lobby: input changed from hdmi1 to hdmi3 by command, request_id 17\n");

    /* The same value again is no change. */
    assert_result(cast.client, "displays/lobby/set/input", "hdmi3", "ACK", "null");
    assert_result(cast.client, "displays/lobby/set/power", "OFF", "ACK", "null");
    assert_event(cast.client, LOBBY_EVENT, "power", "ON", "OFF", "command");
    ck_assert_ptr_null(broker_retained(cast.broker, LOBBY_EVENT));
}
END_TEST

START_TEST(a_change_that_a_read_finds_is_the_displays_own)
{
    const struct cast cast = read_scene(LOBBY, "");

    simulator_ask(cast.simulator, "set lobby temperature 50");
    simulator_ask(cast.simulator, "set lobby brightness 5");
    assert_result(cast.client, "displays/lobby/get", "", "ACK", "null");
    assert_event(cast.client, LOBBY_EVENT, "brightness", "70", "5", "display");

    simulator_ask(cast.simulator, "set lobby input vga");
    assert_event(cast.client, LOBBY_EVENT, "input", "hdmi1", "vga", "display");
    assert_key(client_newest(cast.client, LOBBY_EVENT), "request_id", "null");
    assert_key(client_newest(cast.client, LOBBY_STATE), "input", "vga");
}
END_TEST

START_TEST(a_kept_setting_is_changed_and_put_back)
{
    const struct cast cast = read_scene(LOBBY, "keep_input = hdmi1");

    simulator_ask(cast.simulator, "set lobby input vga");
    assert_event(cast.client, LOBBY_EVENT, "input", "hdmi1", "vga", "display");
    assert_event(cast.client, LOBBY_EVENT, "input", "vga", "hdmi1", "keep");
}
END_TEST

static const char *an_hour_that_is_not_now(void)
{
    const time_t now = time(NULL);
    const int hour = (localtime(&now)->tm_hour + 12) % 24;

    return textf("%02d:00-%02d:59", hour, hour);
}

START_TEST(opening_hours_are_named_as_the_author)
{
    const struct cast cast = read_scene(LOBBY, "");

    cast_reload(&cast, "hours = night\n%s[hours night]\nopen = daily %s\ncatch_up = 24h",
                cast.simulator->sections, an_hour_that_is_not_now());

    assert_event(cast.client, LOBBY_EVENT, "power", "ON", "OFF", "hours");
}
END_TEST

START_TEST(a_value_that_was_null_for_a_while_is_compared_with_the_last)
{
    const struct cast cast = read_scene(LOBBY, "");

    for (int bass = 18; bass <= 19; bass++) {
        simulator_ask(cast.simulator, "fault lobby refuse property=bass");
        client_command(cast.client, "displays/lobby/get/bass", "");
        client_await_key(cast.client, LOBBY_STATE, "bass", "null");
        simulator_ask(cast.simulator, "set lobby bass %d", bass);
        simulator_ask(cast.simulator, "clear lobby");
        assert_result(cast.client, "displays/lobby/get/bass", "", "ACK", "null");
    }
    assert_event(cast.client, LOBBY_EVENT, "bass", "18", "19", "display");
}
END_TEST

START_TEST(a_write_whose_answer_is_lost_is_still_the_commands)
{
    const struct cast cast = read_scene(LOBBY, "");

    cast_reload(&cast, "retries = 0\n%s", cast.simulator->sections);
    simulator_ask(cast.simulator, "fault lobby corrupt_reply access=writes");
    assert_result(cast.client, "displays/lobby/set/input", "vga", "ACK", "null");
    assert_event(cast.client, LOBBY_EVENT, "input", "hdmi1", "vga", "command");

    simulator_ask(cast.simulator, "fault lobby lose_request access=writes");
    assert_result(cast.client, "displays/lobby/set/input", "hdmi1", "TIMEOUT", "null");
    child_await_log(cast.bridge->child, "info: lobby: input failed with TIMEOUT: ");
}
END_TEST

START_TEST(a_change_that_shows_only_later_is_still_its_commands)
{
    const struct cast cast = read_scene("lobby=agneovo-ifp" QUICK_SIM, "");
    const long volume = simulator_count(cast.simulator, "get lobby volume");

    client_publish(cast.client, "displays/lobby/set", "{\"key\":\"volume_up\",\"request_id\":1}");
    assert_event(cast.client, LOBBY_EVENT, "volume", textf("%ld", volume), textf("%ld", volume + 1),
                 "command");
    assert_key(client_newest(cast.client, LOBBY_EVENT), "request_id", "1");
    simulator_ask(cast.simulator, "set lobby volume 0");
    assert_event(cast.client, LOBBY_EVENT, "volume", textf("%ld", volume + 1), "0", "display");
}
END_TEST

START_TEST(a_broadcast_is_the_command_behind_each_displays_change)
{
    struct cast cast = read_scene("lobby=agneovo-vw" QUICK_SIM, "");

    cast_reload(&cast, "%s[display all]\nprofile = agneovo-vw\nid = broadcast\nlink = %s",
                cast.simulator->sections, simulator_link(cast.simulator, "lobby"));
    client_await(cast.client, "displays/all/availability", "online");
    assert_result(cast.client, "displays/all/set/input", "hdmi2", "SENT", "null");
    assert_event(cast.client, "displays/all/event", "input", "null", "hdmi2", "command");
    assert_event(cast.client, LOBBY_EVENT, "input", "hdmi1", "hdmi2", "command");
}
END_TEST

START_TEST(going_offline_and_a_command_that_fails_there_are_logged)
{
    const struct cast cast = read_scene(textf(LOBBY ",tcp=%u", port_reserve()), "");

    assert_result(cast.client, "displays/lobby/set/volume", "99", "NACK", "out_of_range");
    simulator_ask(cast.simulator, "unplug lobby");
    assert_event(cast.client, LOBBY_EVENT, "online", "true", "false", "display");
    assert_key(client_newest(cast.client, LOBBY_STATE), "silent", "true");
    assert_result(cast.client, "displays/lobby/set/input", "vga", "NAV", "offline");
    child_await_log(cast.bridge->child, "info: lobby: input failed with NAV offline: ");
    assert_result(cast.client, "displays/lobby/get/input", "", "NAV", "offline");
    child_await_log(cast.bridge->child, "info: lobby: reading input failed with NAV offline: ");
    assert_lacks(child_log(cast.bridge->child), "volume");

    simulator_ask(cast.simulator, "plug lobby");
    client_publish(cast.client, "displays/lobby/get/power", "");
    assert_event(cast.client, LOBBY_EVENT, "online", "false", "true", "display");
}
END_TEST

START_TEST(without_a_broker_an_event_is_logged_at_once_and_sent_later)
{
    const struct cast cast = read_scene(LOBBY, "");

    broker_down(cast.broker);
    child_await_log(cast.bridge->child, "lost the broker");
    simulator_ask(cast.simulator, "set lobby input vga");
    child_await_log(cast.bridge->child, "lobby: input changed from hdmi1 to vga by display\n");

    child_signal(cast.bridge->child, SIGSTOP);
    broker_up(cast.broker);
    struct client *client = client_connect(cast.broker, LOBBY_EVENT);
    child_signal(cast.bridge->child, SIGCONT);
    assert_event(client, LOBBY_EVENT, "input", "hdmi1", "vga", "display");
}
END_TEST

START_TEST(a_fault_is_a_problem_in_state_events_and_telemetry)
{
    const struct cast cast =
        read_scene("lobby=iiyama-extended" QUICK_SIM " bar=agneovo-qm" QUICK_SIM,
                   "[bridge]\nid = test\ntelemetry_interval = 1s");

    assert_key(client_newest(cast.client, LOBBY_STATE), "problems", "[]");
    client_await_key(cast.client, "displays/lobby/telemetry", "problem", "0");

    simulator_ask(cast.simulator, "set lobby self_diagnosis 80");
    assert_result(cast.client, "displays/lobby/get/self_diagnosis", "", "ACK", "null");
    assert_key(client_newest(cast.client, LOBBY_STATE), "problems", "[\"self_diagnosis\"]");
    assert_event(cast.client, LOBBY_EVENT, "self_diagnosis", "00", "80", "display");
    client_await_key(cast.client, "displays/lobby/telemetry", "problem", "1");

    /* This model cannot tell. */
    assert_key(client_newest(cast.client, "displays/bar/state"), "problems", "null");
    assert_lacks(client_next(cast.client, "displays/bar/telemetry")->payload, "problem");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("history");
    TCase *tcase = e2e_case(suite, "history");

    tcase_add_test(tcase, a_command_is_one_event_and_one_line_after_its_result);
    tcase_add_test(tcase, a_change_that_a_read_finds_is_the_displays_own);
    tcase_add_test(tcase, a_kept_setting_is_changed_and_put_back);
    tcase_add_test(tcase, opening_hours_are_named_as_the_author);
    tcase_add_test(tcase, a_value_that_was_null_for_a_while_is_compared_with_the_last);
    tcase_add_test(tcase, a_write_whose_answer_is_lost_is_still_the_commands);
    tcase_add_test(tcase, a_change_that_shows_only_later_is_still_its_commands);
    tcase_add_test(tcase, a_broadcast_is_the_command_behind_each_displays_change);
    tcase_add_test(tcase, going_offline_and_a_command_that_fails_there_are_logged);
    tcase_add_test(tcase, without_a_broker_an_event_is_logged_at_once_and_sent_later);
    tcase_add_test(tcase, a_fault_is_a_problem_in_state_events_and_telemetry);
    return suite;
}
