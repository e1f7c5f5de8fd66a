/* Opening hours with the real programs. plan_hours_test.c has those on a fake clock. */
#include "base/array.h"
#include "support/calendars.h"
#include "support/cast.h"

#include <stdlib.h>
#include <string.h>

#define DARK_LOBBY "lobby=agneovo-qm,power=OFF" QUICK_SIM
#define OPENS_AT_NOON "\n[hours day]\nopen = daily 12:00-18:00\n"
#define CLOSES_AT_NOON "\n[hours morning]\nopen = daily 06:00-12:00\n"
#define LOBBY_STATE "displays/lobby/state"

static void assert_next_result(const struct cast *cast, const char *property, const char *status,
                               const char *request_id)
{
    const struct received *result = client_next(cast->client, "displays/lobby/result");

    assert_key(result, "property", property);
    assert_key(result, "status", status);
    assert_key(result, "request_id", request_id);
}

static void await_polls(const struct cast *cast)
{
    const long before = simulator_count(cast->simulator, "reads lobby power");

    AWAIT(simulator_count(cast->simulator, "reads lobby power") >= before + 3);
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
    simulator_await(simulator, "bar power", "OFF");
    simulator_await(simulator, "wall input", "hdmi2");
    simulator_await(simulator, "lobby input", "hdmi2");
    simulator_await(simulator, "lobby volume", "31");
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
    const struct cast cast = cast_start(DARK_LOBBY, hours);
    assert_next_result(&cast, "power", "ACK", "hours");
    assert_next_result(&cast, "volume", "ACK", "hours");
    client_await_key(cast.client, LOBBY_STATE, "expected_power", "ON");
    client_await_key(cast.client, "displays/lobby/telemetry", "expected_power", "1");

    assert_result(cast.client, "displays/lobby/set/power", "OFF", "ACK", "null");
    cast_reload(&cast, "retries = 1\nmax_volume = 30\n%s%s", hours, cast.simulator->sections);
    await_polls(&cast);
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby power"), 2);

    cast_reload(&cast, "%s", cast.simulator->sections);
    client_await_key(cast.client, LOBBY_STATE, "expected_power", "null");
    await_polls(&cast);
    cast_reload(&cast, "%s%s", hours, cast.simulator->sections);
    simulator_await(cast.simulator, "lobby power", "ON");
    child_await_log(cast.bridge->child, "lobby: power changed from OFF to ON by hours");
}
END_TEST

START_TEST(a_display_that_is_away_gets_its_opening_unless_someone_commands_power)
{
    const bool is_commanded = _i;

    set_noon_in(-600);
    const struct cast cast = cast_start(textf(DARK_LOBBY ",tcp=%u", port_reserve()), "");
    simulator_ask(cast.simulator, "unplug lobby");
    for (int retries = 0; retries < 2; retries++) {
        cast_reload(&cast,
                    "retries = %d\ncommand_ttl = 200ms\nhours = day" OPENS_AT_NOON
                    "at_open = volume: 7\n%s",
                    retries, cast.simulator->sections);
    }
    /* A try that the second reload has cut short is repeated at once. */
    const struct received *result = NULL;
    do {
        result = client_next(cast.client, "displays/lobby/result");
        assert_key(result, "request_id", "hours");
    } while (strcmp(message_key(result, "reason"), "stopping") == 0);
    if (is_commanded) {
        assert_result(cast.client, "displays/lobby/set/power", "OFF", "NAV", "offline");
    }
    simulator_ask(cast.simulator, "plug lobby");
    await_polls(&cast);
    if (!is_commanded) {
        simulator_await(cast.simulator, "lobby volume", "7");
    }
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby power"), !is_commanded);
}
END_TEST

START_TEST(a_failed_closing_is_owed_unless_the_display_was_last_seen_off)
{
    const bool was_on = _i;

    set_noon_in(-600);
    const struct cast cast =
        cast_start(textf("%s,tcp=%u", was_on ? LOBBY : DARK_LOBBY, port_reserve()), "");
    client_await_key(cast.client, LOBBY_STATE, "power", was_on ? "ON" : "OFF");
    simulator_ask(cast.simulator, "unplug lobby");
    client_await(cast.client, "displays/lobby/availability", "offline");
    cast_reload(&cast, "hours = morning" CLOSES_AT_NOON "%s", cast.simulator->sections);
    assert_next_result(&cast, "power", "NAV", "hours");

    simulator_ask(cast.simulator, "set lobby power ON");
    simulator_ask(cast.simulator, "plug lobby");
    await_polls(&cast);
    simulator_await(cast.simulator, "lobby power", was_on ? "OFF" : "ON");
}
END_TEST

START_TEST(keep_power_rests_while_closed_and_keeps_while_open)
{
    static const char kept[] = "retries = 0\nkeep_power = ON\nkeep_volume = 5\nhours = ";

    set_noon_in(3600);
    const struct cast cast = cast_start(DARK_LOBBY, textf("%sday" OPENS_AT_NOON, kept));
    client_await_key(cast.client, LOBBY_STATE, "expected_power", "OFF");
    await_polls(&cast);
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby power"), 0);

    simulator_ask(cast.simulator, "set lobby power ON");
    assert_next_result(&cast, "volume", "ACK", "keep");
    simulator_ask(cast.simulator, "set lobby power OFF");

    cast_reload(&cast, "%smorning" CLOSES_AT_NOON "%s", kept, cast.simulator->sections);
    assert_next_result(&cast, "power", "ACK", "hours");
    client_await_key(cast.client, LOBBY_STATE, "expected_power", "ON");
    simulator_ask(cast.simulator, "set lobby power OFF");
    assert_next_result(&cast, "power", "ACK", "keep");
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

/* Noon is three hours away, which a restart in another zone turns into time that has passed. */
START_TEST(a_restart_makes_up_a_missed_opening_and_repeats_none)
{
    set_noon_in(3 * 3600);
    const struct cast cast = cast_start(DARK_LOBBY, "hours = day" OPENS_AT_NOON);
    client_await_key(cast.client, LOBBY_STATE, "plan.open", "false");
    assert_contains(message_key(client_newest(cast.client, LOBBY_STATE), "next_change"), "Z");

    child_stop(cast.bridge->child);
    set_noon_in(-3600);
    bridge_process_up(cast.bridge);
    assert_next_result(&cast, "power", "ACK", "hours");
    client_await_key(cast.client, LOBBY_STATE, "plan.open", "true");

    simulator_ask(cast.simulator, "set lobby power OFF");
    child_kill(cast.bridge->child);
    client_await(cast.client, BRIDGE_AVAILABILITY, "offline");
    bridge_process_up(cast.bridge);
    client_await_key(cast.client, LOBBY_STATE, "power", "OFF");
    await_polls(&cast);
    ck_assert_int_eq(simulator_count(cast.simulator, "writes lobby power"), 1);
}
END_TEST

static const struct {
    const char *zone;
    int status;
} zones[] = {
    {"Europe/Berln", 2}, {"Europe", 2},       {":/nowhere", 2}, {"CEST", 2},
    {"UTC", 0},          {"<+0530>-5:30", 0}, {"CET-1CEST", 0}, {"", 0},
};

START_TEST(an_unknown_time_zone_is_an_error_if_a_display_has_hours)
{
    static const char site[] =
        "[mqtt]\nhost = 127.0.0.1\n[display a]\nprofile = nec\nlink = /dev/null\n%s" OPENS_AT_NOON;
    const char *path = temp_write("site.ini", textf(site, "hours = day"));

    setenv("TZ", zones[_i].zone, true);
    ck_assert_int_eq(program_run("check -c %s", temp_write("b.ini", textf(site, "")))->status, 0);
    ck_assert_int_eq(program_run("check -c %s", path)->status, zones[_i].status);
    if (zones[_i].status != 0) {
        const struct child *run = program_run("run -c %s", path);

        ck_assert_int_eq(run->status, 2);
        assert_contains(child_log(run), textf("site.ini:7: the time zone '%s'", zones[_i].zone));
    }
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
    tcase_add_test(tests, a_restart_makes_up_a_missed_opening_and_repeats_none);
    tcase_add_loop_test(tests, an_unknown_time_zone_is_an_error_if_a_display_has_hours, 0,
                        ARRAY_SIZE(zones));
    return suite;
}
