/* What a restart keeps of a display's state, and what a start costs in messages. */
#include "support/cast.h"
#include "support/each_profile.h"

#include <string.h>

#define LOBBY_STATE "displays/lobby/state"

/* A bridge that has read lobby in full, and is stopped. */
static struct cast stopped_scene(const char *profile)
{
    const struct cast cast =
        cast_start(textf("lobby=%s,tcp=%u" QUICK_SIM, profile, port_reserve()), "");

    assert_result(cast.client, "displays/lobby/get", "", "ACK", "null");
    child_stop(cast.bridge->child);
    client_skip(cast.client);
    return cast;
}

static void restart_without_display(const struct cast *cast)
{
    simulator_ask(cast->simulator, "unplug lobby");
    bridge_process_up(cast->bridge);
}

START_TEST(a_dead_display_keeps_every_value)
{
    const struct profile *profile = profiles[_i];
    const struct cast cast = stopped_scene(profile->name);
    const struct received *before = client_newest(cast.client, LOBBY_STATE);

    assert_key(before, "remembered", "[]");
    restart_without_display(&cast);
    const struct received *after = client_await_key(cast.client, LOBBY_STATE, "silent", "true");

    for (size_t i = 0; i < profile->property_count; i++) {
        const char *name = profile->properties[i].name;
        const char *value = message_key(before, name);
        const bool known = value != NULL && strcmp(value, "null") != 0;

        ck_assert_pstr_eq(message_key(after, name), value);
        ck_assert_uint_eq(count_text(message_key(after, "remembered"), textf("\"%s\"", name)),
                          known);
    }
    assert_key(after, "problems", message_key(before, "problems"));
}
END_TEST

START_TEST(another_link_or_id_under_the_name_inherits_nothing)
{
    const struct cast cast = stopped_scene("agneovo-qm");
    const char *link = simulator_link(cast.simulator, "lobby");

    assert_lacks(message_key(client_newest(cast.client, LOBBY_STATE), "serial"), "null");
    bridge_process_configure(
        cast.bridge, QUICK_DEFAULTS "[display lobby]\nprofile = agneovo-qm\nlink = %s",
        _i == 0 ? textf("%s\nid = 7", link) : textf("tcp://127.0.0.1:%u", port_reserve()));
    restart_without_display(&cast);
    const struct received *state = client_next(cast.client, LOBBY_STATE);

    assert_key(state, "serial", "null");
    assert_key(state, "remembered", "[]");
}
END_TEST

START_TEST(a_reload_that_adapts_the_profile_keeps_a_dead_displays_values)
{
    const struct cast cast = cast_start(LOBBY ",volume=9", "");

    assert_result(cast.client, "displays/lobby/get", "", "ACK", "null");
    simulator_ask(cast.simulator, "unplug lobby");
    client_await_key(cast.client, LOBBY_STATE, "silent", "true");
    cast_reload(&cast, "max_volume = 20\n%s", cast.simulator->sections);
    assert_contains(child_output(cast_run(&cast, 0, "save lobby")), "\"volume\": 9,");
    client_sync(cast.client);
    assert_contains(message_key(client_newest(cast.client, LOBBY_STATE), "remembered"), "volume");
}
END_TEST

START_TEST(a_remembered_value_is_only_shown)
{
    const struct cast cast = stopped_scene("agneovo-qm");

    simulator_ask(cast.simulator, "set lobby volume 5");
    simulator_ask(cast.simulator, "set lobby input vga");
    restart_without_display(&cast);
    client_await_key(cast.client, LOBBY_STATE, "silent", "true");
    assert_result(cast.client, "displays/lobby/set/power", "OFF", "NAV", "offline");
    assert_key(client_command(cast.client, "displays/lobby/get/volume", ""), "value", "null");

    simulator_ask(cast.simulator, "plug lobby");
    assert_key(client_command(cast.client, "displays/lobby/set/volume", "up"), "value", "6");
    assert_key(client_await_key(cast.client, LOBBY_STATE, "remembered", "[]"), "input", "vga");

    /* What was changed meanwhile is an event. */
    cast_assert_serving(&cast, "7");
    assert_key(client_next(cast.client, "displays/lobby/event"), "property", "online");
    for (int volumes = 0; volumes < 3;) {
        const char *event = client_next(cast.client, "displays/lobby/event")->payload;

        if (strstr(event, "\"volume\"") != NULL) {
            assert_contains(event, volumes == 0 ? "\"new\":5,\"by\":\"display\""
                                                : textf("\"old\":%d,", 4 + volumes));
            volumes++;
        }
    }
}
END_TEST

START_TEST(a_restart_shows_no_state_that_the_display_never_had)
{
    const struct cast cast = stopped_scene("agneovo-qm");
    const struct received *state = client_newest(cast.client, LOBBY_STATE);
    const char *serial = message_key(state, "serial");

    bridge_process_up(cast.bridge);
    do {
        state = client_next(cast.client, LOBBY_STATE);
        assert_key(state, "power", "ON");
        assert_key(state, "silent", "false");
        assert_key(state, "serial", serial);
    } while (strcmp(message_key(state, "remembered"), "[]") != 0);
}
END_TEST

static const struct received *state_after_restart_on(const struct cast *cast, const char *payload)
{
    client_publish_bytes(cast->client, LOBBY_STATE, payload, strlen(payload), true);
    client_skip(cast->client);
    restart_without_display(cast);
    return client_next(cast->client, LOBBY_STATE);
}

START_TEST(only_values_that_fit_are_remembered)
{
    const struct cast cast = stopped_scene("agneovo-qm");
    const struct received *state = state_after_restart_on(
        &cast, "{\"power\":true,\"input\":\"unknown_0x1f\",\"volume\":\"9\",\"bass\":1e99,"
               "\"treble\":3,\"gamma\":\"x\",\"serial\":7,\"schedule_1\":[1],\"later_key\":1,"
               "\"silent\":true,\"online_changed\":\"2026-03-01T08:00:00Z\"}");

    assert_key(state, "remembered", "[\"input\",\"treble\"]");
    assert_key(state, "input", "unknown_0x1f");
    assert_key(state, "online_changed", "2026-03-01T08:00:00Z");
}
END_TEST

START_TEST(what_is_no_state_of_this_profile_is_ignored)
{
    static const char *const payloads[] = {"ON", "[1]", "{\"power\":\"ON\",\"mute\":\"ON\"}"};
    const struct cast cast = stopped_scene("agneovo-qm");

    assert_key(state_after_restart_on(&cast, payloads[_i]), "remembered", "[]");
}
END_TEST

START_TEST(another_profile_remembers_nothing)
{
    const struct cast cast = stopped_scene("iiyama-basic");

    bridge_process_configure(cast.bridge, "[display lobby]\nprofile = iiyama-extended\nlink = %s",
                             simulator_link(cast.simulator, "lobby"));
    assert_key(state_after_restart_on(&cast, "{\"power\":\"ON\"}"), "power", "null");
}
END_TEST

START_TEST(a_setting_that_cannot_be_read_stays_remembered_until_it_is_sent)
{
    const struct cast cast = cast_start("lobby=agneovo-vw" QUICK_SIM, "");

    assert_result(cast.client, "displays/lobby/set/brightness", "40", "SENT", "null");
    child_kill(cast.bridge->child);
    client_skip(cast.client);
    bridge_process_up(cast.bridge);
    client_await_key(cast.client, LOBBY_STATE, "remembered", "[\"brightness\"]");
    assert_key(client_newest(cast.client, LOBBY_STATE), "brightness", "40");

    assert_result(cast.client, "displays/lobby/set/brightness", "40", "SENT", "null");
    assert_key(client_newest(cast.client, LOBBY_STATE), "remembered", "[]");
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby brightness"), 2);
}
END_TEST

START_TEST(the_first_read_does_not_publish_a_state_for_each_answer)
{
    const struct cast cast = cast_start("lobby=iiyama-extended,reply_delay_ms=5" QUICK_SIM, "");
    const int64_t began_us = client_newest(cast.client, BRIDGE_AVAILABILITY)->arrived_us;
    const struct received *end = client_command(cast.client, "displays/lobby/get", "");

    /* One a second, and a few for coming online, discovery and the result. */
    ck_assert_int_le((int64_t)client_count(cast.client, LOBBY_STATE),
                     5 + (end->arrived_us - began_us) / 1000000);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("restart");
    TCase *tcase = e2e_case(suite, "restart");

    tcase_add_profile_test(tcase, a_dead_display_keeps_every_value, NULL);
    tcase_add_test(tcase, a_reload_that_adapts_the_profile_keeps_a_dead_displays_values);
    tcase_add_test(tcase, a_remembered_value_is_only_shown);
    tcase_add_test(tcase, a_restart_shows_no_state_that_the_display_never_had);
    tcase_add_test(tcase, only_values_that_fit_are_remembered);
    tcase_add_loop_test(tcase, what_is_no_state_of_this_profile_is_ignored, 0, 3);
    tcase_add_test(tcase, another_profile_remembers_nothing);
    tcase_add_test(tcase, a_setting_that_cannot_be_read_stays_remembered_until_it_is_sent);
    tcase_add_test(tcase, the_first_read_does_not_publish_a_state_for_each_answer);
    tcase_add_loop_test(tcase, another_link_or_id_under_the_name_inherits_nothing, 0, 2);
    return suite;
}
