/*
 * A user's own profile, from the file to every program. The simulated Samsung plays a relative
 * whose backlight has the code of brightness, and whose front LED has that of osd.
 */
#include "support/cast.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define DISPLAY "lobby=samsung-mdc" QUICK_SIM
#define HEADING "[profile]\nformat = 1\nextends = samsung-mdc\n"
#define BACKLIGHT "[property backlight]\ncode = 25\n"
#define LED                                                                      \
    "[property front_led]\ntype = switch\nlabel = LED at the front\ncode = 70\n" \
    "options = ON: 01, OFF: 00\n"
#define STATE "displays/lobby/state"

static void reload(const struct cast *cast, const char *file, const char *keys)
{
    temp_write("qb13r.ini", file);
    cast_reload(cast, "[display lobby]\nprofile = qb13r.ini\nlink = %s\nmac = none\n%s",
                simulator_link(cast->simulator, "lobby"), keys);
}

static struct cast start_with_file(const char *keys)
{
    const struct cast cast = cast_start(DISPLAY, "");

    simulator_ask(cast.simulator, "set lobby brightness 37");
    simulator_ask(cast.simulator, "set lobby osd ON");
    reload(&cast, HEADING BACKLIGHT LED, keys);
    client_await_key(cast.client, STATE, "front_led", "ON");
    return cast;
}

START_TEST(ten_lines_change_a_code_and_add_a_property)
{
    const struct cast cast = start_with_file("watch = power, front_led\n");
    const struct received *info =
        client_await_key(cast.client, "displays/lobby/info", "profile", "qb13r.ini");

    client_await_key(cast.client, STATE, "backlight", "37");
    assert_key(info, "properties.front_led.label", "LED at the front");
    assert_key(info, "properties.front_led.access", "rw");
    const struct received *discovery = client_await_key(
        cast.client, LOBBY_DISCOVERY, "components.front_led.name", "LED at the front");
    assert_key(discovery, "components.front_led.command_topic", "displays/lobby/set/front_led");
    ck_assert_ptr_null(message_key(discovery, "components.front_led.enabled_by_default"));

    assert_result(cast.client, "displays/lobby/set/backlight", "41", "ACK", "null");
    ck_assert_str_eq(simulator_ask(cast.simulator, "get lobby brightness"), "41");
    simulator_ask(cast.simulator, "set lobby osd OFF");
    client_await_key(cast.client, STATE, "front_led", "OFF");
}
END_TEST

START_TEST(commands_by_name_need_no_file)
{
    const struct cast cast = start_with_file("[scene dark]\nset = front_led: OFF\n");
    const char *shell = temp_write(
        "shell.ini", textf("[mqtt]\nhost = 127.0.0.1\nport = %u\n", cast.bridge->broker_port));

    ck_assert_int_eq(unlink(temp_path("qb13r.ini")), 0);
    const char *saved = child_output(program_run("save -c %s lobby", shell));

    assert_contains(saved, "\"front_led\": \"ON\"");
    ck_assert_int_eq(program_run("set -c %s lobby front_led=dim", shell)->status, 2);
    ck_assert_int_eq(program_run("set -c %s lobby scene=dark", shell)->status, 0);
    ck_assert_str_eq(simulator_ask(cast.simulator, "get lobby osd"), "OFF");
    ck_assert_int_eq(
        program_run("apply -c %s lobby %s", shell, temp_write("led.json", "{\"front_led\":\"ON\"}"))
            ->status,
        0);
    ck_assert_str_eq(simulator_ask(cast.simulator, "get lobby osd"), "ON");

    /* The display takes only even tints, which the info says. */
    simulator_ask(cast.simulator, "set lobby tint 42");
    ck_assert_int_eq(
        program_run("diff -c %s lobby %s", shell, temp_write("odd.json", "{\"tint\":41}"))->status,
        0);
}
END_TEST

START_TEST(a_reload_follows_only_a_sound_change)
{
    static const char keys[] = "keep_front_led = ON\n";
    const struct cast cast = start_with_file(keys);
    const long connections = simulator_connections(cast.simulator, "lobby", "total");

    reload(&cast, "; only a comment is new\n" HEADING BACKLIGHT LED, keys);
    temp_write("qb13r.ini", HEADING BACKLIGHT "rnage = 0..9\n" LED);
    child_signal(cast.bridge->child, SIGHUP);
    AWAIT(count_text(child_log(cast.bridge->child), "qb13r.ini:6: unknown key 'rnage'") > 0);
    simulator_ask(cast.simulator, "set lobby osd OFF");
    AWAIT(count_text(simulator_ask(cast.simulator, "get lobby osd"), "ON") > 0);
    ck_assert_int_eq(simulator_connections(cast.simulator, "lobby", "total"), connections);

    /* Home Assistant drops an entity only with the whole device. */
    client_skip(cast.client);
    reload(&cast, HEADING BACKLIGHT, "");
    while (client_next(cast.client, LOBBY_DISCOVERY)->size > 0) {
    }
    assert_lacks(client_next(cast.client, LOBBY_DISCOVERY)->payload, "front_led");
}
END_TEST

START_TEST(the_direct_commands_take_a_file)
{
    struct simulator *simulator = simulator_start(DISPLAY);
    const char *link = simulator_link(simulator, "lobby");
    const char *file = temp_write("qb13r.ini", HEADING BACKLIGHT LED);

    ck_assert_int_eq(program_run("set --profile %s --link %s front_led=OFF", file, link)->status,
                     0);
    ck_assert_str_eq(simulator_ask(simulator, "get lobby osd"), "OFF");
    assert_contains(child_output(program_run("profiles %s", file)), "\nfront_led ");

    const char *section = child_output(program_run("probe --profile %s --ids 1 %s", file, link));
    const char *checked = child_output(program_run("check -c %s", temp_write("site.ini", section)));

    assert_contains(checked, textf("profile = %s\n", file));
}
END_TEST

START_TEST(profiles_prints_a_source_and_every_mistake)
{
    const char *source = child_output(program_run("profiles lg-signage --source"));

    ck_assert_str_eq(source, harness_defer(free, file_read("codecs/profiles/lg-signage.ini")));
    const struct child *wrong =
        program_run("profiles %s", temp_write("a.ini", HEADING "modle = X\n[property tnit]\n"));

    ck_assert_int_eq(wrong->status, 2);
    assert_contains(child_log(wrong), "a.ini:4: unknown key 'modle'");
    assert_contains(child_log(wrong), "a.ini:5: tnit is a new name");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("a user's profile");
    TCase *tests = e2e_case(suite, "file");

    tcase_add_test(tests, ten_lines_change_a_code_and_add_a_property);
    tcase_add_test(tests, commands_by_name_need_no_file);
    tcase_add_test(tests, a_reload_follows_only_a_sound_change);
    tcase_add_test(tests, the_direct_commands_take_a_file);
    tcase_add_test(tests, profiles_prints_a_source_and_every_mistake);
    return suite;
}
