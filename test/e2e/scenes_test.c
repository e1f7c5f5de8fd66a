/* A museum's special days, with the real programs. plan_scene_test.c has the rules one by one. */
#include "base/clock.h"
#include "support/calendars.h"
#include "support/cast.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#define ALL "groups = all\n"
#define ALARM "[scene alarm]\nset = power: ON, input: hdmi2, volume: 25\nhold = true\n"
#define CLOSES_AT_NOON "[hours h]\nopen = daily 06:00-12:00\n"
#define LOBBY_STATE "displays/lobby/state"

static void await_display(const struct cast *site, const char *name, const char *power,
                          const char *input, const char *volume)
{
    simulator_await(site->simulator, textf("%s input", name), input);
    simulator_await(site->simulator, textf("%s volume", name), volume);
    simulator_await(site->simulator, textf("%s power", name), power);
}

static void await_polls(const struct cast *site, const char *name)
{
    const long before = simulator_count(site->simulator, "reads %s power", name);

    AWAIT(simulator_count(site->simulator, "reads %s power", name) >= before + 3);
}

START_TEST(a_fire_alarm_holds_through_everything_and_gives_back_what_each_had)
{
    set_noon_in(3);
    struct cast site = cast_start(textf("lobby=agneovo-qm,volume=5" QUICK_SIM
                                        " shop=agneovo-ifp,volume=6,power=OFF" QUICK_SIM
                                        " attic=agneovo-qm,volume=7,tcp=%u" QUICK_SIM,
                                        port_reserve()),
                                  ALL);
    const char *config =
        textf(ALL ALARM CLOSES_AT_NOON "%shours = h\nkeep_input = hdmi1\n%s%s",
              simulator_section(site.simulator, "lobby"), simulator_section(site.simulator, "shop"),
              simulator_section(site.simulator, "attic"));

    cast_reload(&site, "command_ttl = 1s\n%s", config);
    simulator_ask(site.simulator, "unplug attic");
    client_await(site.client, "displays/attic/availability", "offline");
    const struct child *run = cast_run(&site, 1, "set all scene=alarm");
    assert_contains(child_output(run), "shop scene=alarm ACK\n");
    assert_contains(child_log(run), "Not set: power, input, volume.");
    child_await_log(site.bridge->child, "lobby: input changed from hdmi1 to hdmi2 by scene");

    client_await_key(site.client, LOBBY_STATE, "expected_power", "OFF");
    cast_reload(&site, "retries = 1\n%s", config);
    await_polls(&site, "lobby");
    child_kill(site.bridge->child);
    client_await(site.client, BRIDGE_AVAILABILITY, "offline");
    const long inputs = simulator_count(site.simulator, "writes lobby input");
    bridge_process_up(site.bridge);
    simulator_ask(site.simulator, "plug attic");
    await_display(&site, "attic", "ON", "hdmi2", "25");
    await_polls(&site, "lobby");
    await_display(&site, "lobby", "ON", "hdmi2", "25");
    await_display(&site, "shop", "ON", "hdmi2", "25");
    ck_assert_int_le(simulator_count(site.simulator, "writes lobby input"), inputs + 1);
    assert_key(client_await_key(site.client, LOBBY_STATE, "scene", "alarm"), "scene_until", "null");

    cast_run(&site, 0, "set all scene=none");
    await_display(&site, "lobby", "OFF", "hdmi1", "5");
    await_display(&site, "shop", "OFF", "hdmi1", "6");
    await_display(&site, "attic", "ON", "hdmi1", "7");
    assert_no_offences(site.simulator);
}
END_TEST

START_TEST(a_display_that_replaces_another_during_a_hold_gets_the_scene)
{
    const struct cast site = cast_start(LOBBY " spare=agneovo-qm" QUICK_SIM, ALARM);

    cast_run(&site, 0, "set lobby scene=alarm");
    cast_reload(&site, ALARM "[display lobby]%s",
                strchr(simulator_section(site.simulator, "spare"), ']') + 1);
    await_display(&site, "spare", "ON", "hdmi2", "25");
}
END_TEST

START_TEST(a_wall_changes_between_one_picture_and_nine)
{
    const char *scenes = "groups = wall\n[scene nine]\nset wall = tiling: OFF, input: hdmi2\n"
                         "[scene one]\nset wall = tiling: ON, input: hdmi1, tiling_h_monitors: 3, "
                         "tiling_v_monitors: 3\n";

    for (int i = 1; i <= 9; i++) {
        scenes = textf("%sset w-%d = tiling_position: %d\n", scenes, i, i);
    }
    const struct cast site = cast_start("w=samsung-mdc:1-9,mode_locks" QUICK_SIM, scenes);
    assert_contains(child_output(cast_run(&site, 0, "check")),
                    "; w-9 gets input: hdmi1, tiling: ON, tiling_h_monitors: 3, "
                    "tiling_v_monitors: 3, tiling_position: 9\n");

    cast_run(&site, 0, "set wall scene=one");
    for (int i = 1; i <= 9; i++) {
        ck_assert_int_eq(simulator_count(site.simulator, "get w-%d tiling_position", i), i);
        ck_assert_str_eq(simulator_ask(site.simulator, "get w-%d tiling", i), "ON");
    }
    cast_run(&site, 0, "set wall scene=nine");
    for (int i = 1; i <= 9; i++) {
        ck_assert_str_eq(simulator_ask(site.simulator, "get w-%d input", i), "hdmi2");
        ck_assert_str_eq(simulator_ask(site.simulator, "get w-%d tiling", i), "OFF");
    }
    assert_no_offences(site.simulator);
}
END_TEST

START_TEST(a_late_evening_ends_by_itself)
{
    set_noon_in(-3600);
    const struct cast site = cast_start(
        LOBBY ",power=OFF",
        "hours = h\nkeep_power = ON\n[scene late]\nset = power: ON\nhold = 2s\n" CLOSES_AT_NOON);
    const int64_t began_ms = clock_now_ms();

    client_publish(site.client, "displays/lobby/set", "{\"scene\":\"Late\",\"request_id\":7}");
    const struct received *result = client_next(site.client, "displays/lobby/result");
    assert_key(result, "property", "power");
    assert_key(result, "request_id", "scene");
    result = client_next(site.client, "displays/lobby/result");
    assert_key(result, "value", "late");
    assert_key(result, "status", "ACK");
    assert_key(result, "request_id", "7");
    ck_assert_str_eq(simulator_ask(site.simulator, "get lobby power"), "ON");
    assert_contains(message_key(client_newest(site.client, LOBBY_STATE), "scene_until"), "Z");

    client_await_key(site.client, LOBBY_STATE, "scene", "none");
    simulator_await(site.simulator, "lobby power", "OFF");
    ck_assert_int_ge(clock_now_ms() - began_ms, 2000);
}
END_TEST

START_TEST(a_scene_follows_the_power_on_beside_it_and_yields_to_other_settings)
{
    const struct cast site =
        cast_start(LOBBY ",power=OFF", "[scene talk]\nset = input: hdmi2, volume: 3\n");

    cast_run(&site, 0, "set lobby volume=9 scene=talk power=ON");
    await_display(&site, "lobby", "ON", "hdmi2", "9");
}
END_TEST

START_TEST(a_closed_day_opens_for_one_evening_and_dims_later)
{
    char today[16];
    struct tm local;

    set_noon_in(3);
    tzset();
    strftime(today, sizeof(today), "%Y-%m-%d", localtime_r(&(time_t){time(NULL)}, &local));
    const struct cast site =
        cast_start(LOBBY ",power=OFF",
                   textf("hours = h\n[scene dim]\nset = brightness: 30\n[hours h]\nclosed = %s\n"
                         "open = daily 08:00-10:00, %s 11:50-23:00\nat_open = volume: 9\n"
                         "at = 12:00 dim\n",
                         today, today));

    client_await_key(site.client, LOBBY_STATE, "scene", "dim");
    simulator_await(site.simulator, "lobby brightness", "30");
    await_display(&site, "lobby", "ON", "hdmi1", "9");
}
END_TEST

START_TEST(scene_is_a_property_of_the_displays_that_it_concerns)
{
    const struct cast site = cast_start(LOBBY_AND_BAR " hall=nec" QUICK_SIM,
                                        ALL "[scene a]\nset lobby = volume: 3\n[scene b]\nset "
                                            "lobby = volume: 4\nset bar = volume: 4\n");

    client_await_key(site.client, "displays/lobby/info", "properties.scene.options",
                     "[\"a\",\"b\",\"none\"]");
    assert_result(site.client, "displays/bar/set/scene", "a", "NACK", "bad_value");
    assert_result(site.client, "displays/hall/set/scene", "a", "NAV", "unsupported");
    assert_result(site.client, "displays/bar/set", "{\"scene\":\"b\",\"Scene\":\"b\"}", "NACK",
                  "bad_json");
    ck_assert_ptr_null(message_key(client_newest(site.client, "displays/hall/state"), "scene"));

    ck_assert_str_eq(child_output(cast_run(&site, 0, "set all scene=a")), "lobby scene=a ACK\n");
    assert_contains(child_output(cast_run(&site, 0, "get lobby scene")), "a\n");
    assert_lacks(child_output(cast_run(&site, 0, "save lobby")), "scene");
    assert_contains(child_log(cast_run(&site, 2, "set lobby scene=c")), "a, b, none");
    const char *checked = child_output(cast_run(&site, 0, "check"));
    assert_contains(checked, "[scene a]\nset lobby = volume: 3\nhold = false\n"
                             "; lobby gets volume: 3\n\n");
    ck_assert_int_eq(program_run("check -c %s", temp_write("checked.ini", checked))->status, 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("scenes");
    TCase *tests = e2e_case(suite, "scenes");

    tcase_add_test(tests, a_fire_alarm_holds_through_everything_and_gives_back_what_each_had);
    tcase_add_test(tests, a_display_that_replaces_another_during_a_hold_gets_the_scene);
    tcase_add_test(tests, a_wall_changes_between_one_picture_and_nine);
    tcase_add_test(tests, a_late_evening_ends_by_itself);
    tcase_add_test(tests, a_scene_follows_the_power_on_beside_it_and_yields_to_other_settings);
    tcase_add_test(tests, a_closed_day_opens_for_one_evening_and_dims_later);
    tcase_add_test(tests, scene_is_a_property_of_the_displays_that_it_concerns);
    return suite;
}
