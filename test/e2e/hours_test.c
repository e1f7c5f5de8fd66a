/* Opening hours with the real programs. plan_hours_test.c has those on a fake clock. */
#include "base/clock.h"
#include "support/scene.h"

#include <stdlib.h>
#include <string.h>

#define DARK_LOBBY "lobby=agneovo-qm,power=OFF" QUICK_SIM
#define OPENS_AT_NOON "\n[hours day]\nopen = daily 12:00-18:00\n"
#define CLOSES_AT_NOON "\n[hours morning]\nopen = daily 06:00-12:00\n"
#define LOBBY_STATE "displays/lobby/state"

/* Gives the programs that start from now on a zone in which noon is that many seconds away. */
static void set_noon_in(int seconds)
{
    const int ahead_s = (int)(12 * 3600 - seconds - clock_wall_ms() / 1000 % 86400);
    const int size_s = abs(ahead_s);

    setenv("TZ",
           textf("LOC%s%d:%02d:%02d", ahead_s > 0 ? "-" : "", size_s / 3600, size_s / 60 % 60,
                 size_s % 60),
           true);
}

static void await_setting(struct simulator *simulator, const char *setting, const char *value)
{
    AWAIT(count_text(simulator_ask(simulator, "get %s", setting), value) == 1);
}

static void assert_next_result(const struct scene *scene, const char *property, const char *status,
                               const char *request_id)
{
    const struct received *result = client_next(scene->client, "displays/lobby/result");

    assert_key(result, "property", property);
    assert_key(result, "status", status);
    assert_key(result, "request_id", request_id);
}

static void await_polls(const struct scene *scene)
{
    const long before = simulator_count(scene->simulator, "reads lobby power");

    AWAIT(simulator_count(scene->simulator, "reads lobby power") >= before + 3);
}

START_TEST(edges_are_carried_out_without_a_broker)
{
    struct simulator *simulator = simulator_start(DARK_LOBBY " wall=agneovo-vw,power=OFF" QUICK_SIM
                                                             " bar=agneovo-ifp" QUICK_SIM);
    const struct broker nowhere = {.port = port_reserve()};

    set_noon_in(2);
    bridge_process_start(&nowhere,
                         QUICK_DEFAULTS
                         "hours = day\n%s%s%shours = morning" CLOSES_AT_NOON OPENS_AT_NOON
                         "at_open = volume: 100%%, input: hdmi2\n",
                         simulator_section(simulator, "lobby"),
                         simulator_section(simulator, "wall"), simulator_section(simulator, "bar"));
    await_setting(simulator, "bar power", "OFF");
    await_setting(simulator, "wall input", "hdmi2");
    await_setting(simulator, "lobby input", "hdmi2");
    ck_assert_str_eq(simulator_ask(simulator, "get lobby volume"), "31");
    ck_assert_int_eq(simulator_count(simulator, "writes * power"), 3);
    assert_no_offences(simulator);
}
END_TEST

START_TEST(an_edge_comes_once_whatever_people_and_reloads_do)
{
    static const char hours[] =
        "hours = day\n[bridge]\nid = test\ntelemetry_interval = 100ms" OPENS_AT_NOON
        "at_open = volume: 7\n";

    set_noon_in(-600);
    const struct scene scene = scene_start(DARK_LOBBY, hours);
    assert_next_result(&scene, "power", "ACK", "hours");
    assert_next_result(&scene, "volume", "ACK", "hours");
    client_await_key(scene.client, LOBBY_STATE, "expected_power", "ON");
    client_await_key(scene.client, "displays/lobby/telemetry", "expected_power", "1");

    assert_result(scene.client, "displays/lobby/set/power", "OFF", "ACK", "null");
    scene_reload(&scene, "retries = 1\nmax_volume = 30\n%s%s", hours, scene.simulator->sections);
    await_polls(&scene);
    ck_assert_int_eq(simulator_count(scene.simulator, "writes lobby power"), 2);

    scene_reload(&scene, "%s", scene.simulator->sections);
    client_await_key(scene.client, LOBBY_STATE, "expected_power", "null");
    await_polls(&scene);
    scene_reload(&scene, "%s%s", hours, scene.simulator->sections);
    await_setting(scene.simulator, "lobby power", "ON");
    child_await_log(scene.bridge->child, "lobby: power changed from OFF to ON by hours");
}
END_TEST

START_TEST(a_display_that_is_away_gets_its_opening_unless_someone_commands_power)
{
    const bool is_commanded = _i;

    set_noon_in(-600);
    const struct scene scene = scene_start(textf(DARK_LOBBY ",tcp=%u", port_reserve()), "");
    simulator_ask(scene.simulator, "unplug lobby");
    for (int retries = 0; retries < 2; retries++) {
        scene_reload(&scene,
                     "retries = %d\ncommand_ttl = 200ms\nhours = day" OPENS_AT_NOON
                     "at_open = volume: 7\n%s",
                     retries, scene.simulator->sections);
    }
    /* A try that the second reload has cut short is repeated at once. */
    const struct received *result = NULL;
    do {
        result = client_next(scene.client, "displays/lobby/result");
        assert_key(result, "request_id", "hours");
    } while (strcmp(message_key(result, "reason"), "stopping") == 0);
    if (is_commanded) {
        assert_result(scene.client, "displays/lobby/set/power", "OFF", "NAV", "offline");
    }
    simulator_ask(scene.simulator, "plug lobby");
    await_polls(&scene);
    if (!is_commanded) {
        await_setting(scene.simulator, "lobby volume", "7");
    }
    ck_assert_int_eq(simulator_count(scene.simulator, "writes lobby power"), !is_commanded);
}
END_TEST

START_TEST(a_failed_closing_is_owed_unless_the_display_was_last_seen_off)
{
    const bool was_on = _i;

    set_noon_in(-600);
    const struct scene scene =
        scene_start(textf("%s,tcp=%u", was_on ? LOBBY : DARK_LOBBY, port_reserve()), "");
    client_await_key(scene.client, LOBBY_STATE, "power", was_on ? "ON" : "OFF");
    simulator_ask(scene.simulator, "unplug lobby");
    client_await(scene.client, "displays/lobby/availability", "offline");
    scene_reload(&scene, "hours = morning" CLOSES_AT_NOON "%s", scene.simulator->sections);
    assert_next_result(&scene, "power", "NAV", "hours");

    simulator_ask(scene.simulator, "set lobby power ON");
    simulator_ask(scene.simulator, "plug lobby");
    await_polls(&scene);
    await_setting(scene.simulator, "lobby power", was_on ? "OFF" : "ON");
}
END_TEST

START_TEST(keep_power_rests_while_closed_and_keeps_while_open)
{
    static const char kept[] = "keep_power = ON\nkeep_volume = 5\nhours = ";

    set_noon_in(3600);
    const struct scene scene = scene_start(DARK_LOBBY, textf("%sday" OPENS_AT_NOON, kept));
    client_await_key(scene.client, LOBBY_STATE, "expected_power", "OFF");
    await_polls(&scene);
    ck_assert_int_eq(simulator_count(scene.simulator, "writes lobby power"), 0);

    simulator_ask(scene.simulator, "set lobby power ON");
    assert_next_result(&scene, "volume", "ACK", "keep");
    simulator_ask(scene.simulator, "set lobby power OFF");

    scene_reload(&scene, "%smorning" CLOSES_AT_NOON "%s", kept, scene.simulator->sections);
    assert_next_result(&scene, "power", "ACK", "hours");
    client_await_key(scene.client, LOBBY_STATE, "expected_power", "ON");
    simulator_ask(scene.simulator, "set lobby power OFF");
    assert_next_result(&scene, "power", "ACK", "keep");
}
END_TEST

START_TEST(check_prints_the_zone_and_the_next_edges)
{
    const char *path =
        temp_write("site.ini", "[hours shop]\nopen = Sa 9 - 13\nat_open = Volume: 5\n");

    setenv("TZ", "IST-5:30", true);
    const char *checked = child_output(program_run("check -c %s", path));
    assert_contains(checked, "; time zone: IST-5:30\n");
    assert_contains(
        checked, "[hours shop]\nopen = sat 09:00-13:00\nat_open = volume: 5\n; catch_up = 30m\n");
    assert_contains(checked, "; next opening: Sat 20");
    assert_contains(checked, "; next closing: Sat 20");
    assert_contains(checked, " 13:00 IST (UTC+0530)\n");
    ck_assert_int_eq(program_run("check -c %s", temp_write("checked.ini", checked))->status, 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("hours");
    TCase *tests = e2e_case(suite, "hours");

    tcase_add_test(tests, edges_are_carried_out_without_a_broker);
    tcase_add_test(tests, an_edge_comes_once_whatever_people_and_reloads_do);
    tcase_add_loop_test(
        tests, a_display_that_is_away_gets_its_opening_unless_someone_commands_power, 0, 2);
    tcase_add_loop_test(tests, a_failed_closing_is_owed_unless_the_display_was_last_seen_off, 0, 2);
    tcase_add_test(tests, keep_power_rests_while_closed_and_keeps_while_open);
    tcase_add_test(tests, check_prints_the_zone_and_the_next_edges);
    return suite;
}
