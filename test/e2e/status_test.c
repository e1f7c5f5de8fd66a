/* display2mqtt status, on a real broker with default settings. */
#include "base/memory.h"
#include "config/config.h"
#include "support/e2e.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    BIG_FLEET = 5000,
    SCREEN_SIZE = 4096,
};

struct site {
    struct broker *broker;
    struct client *client;
    const char *status; /* the arguments that point status at this broker */
};

static struct site site_on(struct broker *broker)
{
    const char *config =
        temp_write("status.ini", textf("[mqtt]\nhost = 127.0.0.1\nport = %u\n", broker->port));

    return (struct site){.broker = broker, .status = textf("status -c %s", config)};
}

static struct site site_start(void)
{
    struct site site = site_on(broker_start(NULL));

    site.client = client_connect(site.broker, NULL);
    return site;
}

static void retain(const struct site *site, const char *topic, const char *payload)
{
    client_publish_bytes(site->client, topic, payload, strlen(payload), true);
}

static void add_bridge(const struct site *site, const char *base, const char *id, const char *names)
{
    retain(site, textf("%s/_bridge/%s/info", base, id), textf("{\"displays\":[%s]}", names));
    retain(site, textf("%s/_bridge/%s/availability", base, id), "online");
}

static void add_display(const struct site *site, const char *path, const char *state)
{
    retain(site, textf("%s/state", path), state);
    retain(site, textf("%s/availability", path), "online");
}

/* One bridge is dead, and one of its displays has moved to the other. */
static struct site site_with_fleet(void)
{
    const struct site site = site_start();

    add_bridge(&site, "displays", "east", "\"tv10\",\"tv9\",\"new\"");
    add_bridge(&site, "displays", "west", "\"hall\",\"tv9\"");
    retain(&site, "displays/_bridge/west/availability", "offline");
    add_display(&site, "displays/tv10",
                "{\"bridge\":\"east\",\"power\":\"ON\",\"input\":\"hdmi1\",\"temperature\":35,"
                "\"last_result\":{\"property\":\"volume\",\"status\":\"NAV\",\"ok\":false,"
                "\"reason\":\"standby\",\"time\":\"2026-03-01T08:00:00.120Z\"}}");
    add_display(&site, "displays/tv9", "{\"bridge\":\"east\",\"power\":\"OFF\",\"input\":null}");
    add_display(&site, "displays/hall", "{\"bridge\":\"west\",\"online\":true,\"power\":\"ON\"}");
    return site;
}

static const char *shown(const struct site *site, const char *options)
{
    const struct child *run = program_run("%s %s", site->status, options);

    ck_assert_msg(run->status == 0, "%s", child_log(run));
    return child_output(run);
}

START_TEST(the_table_shows_a_dead_bridges_displays_as_offline)
{
    const struct site site = site_with_fleet();

    ck_assert_str_eq(shown(&site, ""),
                     "NAME  BRIDGE  ONLINE   POWER  INPUT  TEMP  ATTENTION  LAST RESULT\n"
                     "hall  west    offline  ON     -      -     offline    -\n"
                     "new   east    unknown  -      -      -     -          -\n"
                     "tv9   east    online   OFF    -      -     -          -\n"
                     "tv10  east    online   ON     hdmi1  35    -          volume NAV standby\n"
                     "\nOnline: 2 of 4 displays, 1 of 2 bridges\n");
}
END_TEST

START_TEST(a_real_bridge_is_shown_alive_and_dead)
{
    const struct site site = site_start();
    const struct simulator *simulator = simulator_start("lobby=agneovo-qm,input=vga" QUICK_SIM);

    client_subscribe(site.client, "displays/#");
    const struct bridge_process *bridge =
        bridge_process_start(site.broker, QUICK_DEFAULTS "%s", simulator->sections);
    client_await(site.client, "displays/lobby/availability", "online");
    client_await_key(site.client, "displays/lobby/state", "input", "vga");
    assert_key(client_command(site.client, "displays/lobby/set/volume", "20"), "status", "ACK");
    const char *table = shown(&site, "");
    assert_contains(table, "\nlobby  test    online  ON     vga ");
    assert_contains(table, " volume ACK\n");

    child_kill(bridge->child);
    client_await(site.client, "displays/_bridge/test/availability", "offline");
    assert_contains(shown(&site, ""), "\nlobby  test    offline  ON ");
}
END_TEST

START_TEST(json_has_null_for_what_is_unknown)
{
    const struct site site = site_with_fleet();
    const char *json = shown(&site, "--json");

    assert_contains(json, "[{\"name\":\"hall\",\"base\":\"displays\",\"bridge\":\"west\","
                          "\"bridge_online\":false,\"online\":false,\"attention\":[\"offline\"],"
                          "\"power\":\"ON\",\"input\":null,\"temperature\":null,\"problems\":null,"
                          "\"expected_power\":null,\"last_result\":null},");
    assert_contains(
        json, ",\"last_result\":{\"property\":\"volume\",\"status\":\"NAV\","
              "\"ok\":false,\"reason\":\"standby\",\"time\":\"2026-03-01T08:00:00.120Z\"}}]\n");
}
END_TEST

START_TEST(a_wildcard_base_spans_sites)
{
    const struct site site = site_start();

    add_bridge(&site, "displays/shop2", "pi", "\"door\"");
    add_bridge(&site, "displays/shop1", "pi", "\"door\"");
    add_display(&site, "displays/shop2/door", "{\"bridge\":\"pi\"}");
    const char *table = shown(&site, "--base displays/+");

    assert_contains(table, "\ndisplays/shop1  door  pi      unknown");
    assert_contains(table, "\ndisplays/shop2  door  pi      online");
    assert_contains(shown(&site, "--base displays/shop2"), "1 of 1 displays");
    assert_contains(shown(&site, "displays/shop2/door"), "door is online");

    const struct child *run = program_run("%s --json", site.status);
    ck_assert_str_eq(child_output(run), "[]\n");
    assert_contains(child_log(run), "no bridge is known under displays");
}
END_TEST

START_TEST(text_from_the_broker_stays_text)
{
    const struct site site = site_start();

    add_bridge(&site, "displays", "pi", "\"a\",\"b\",\"#\",\"x/+\",7,\"\\u001b[2J\"");
    retain(&site, "displays/_bridge/junk/info", "[[[[[[[[\xFF");
    add_display(&site, "displays/a",
                "{\"bridge\":\"#\",\"power\":\"\\u001b[2J\\n\\u009b\",\"last_result\":3}");
    add_display(&site, "displays/b", "\xFF\xFE");
    const char *table = shown(&site, "");

    assert_lacks(table, "\033");
    assert_contains(table, "a     pi      online  ?[2J??");
    assert_contains(table, "2 of 2 displays, 1 of 1 bridges");
}
END_TEST

START_TEST(five_thousand_displays_are_all_shown)
{
    const struct site site = site_start();
    char *names = NULL;
    size_t size = 0;
    FILE *list = memory_check(open_memstream(&names, &size));

    for (int i = 0; i < BIG_FLEET; i++) {
        fprintf(list, "%s\"d%d\"", i > 0 ? "," : "", i);
        add_display(&site, textf("displays/d%d", i), "{\"bridge\":\"big\",\"input\":\"hdmi2\"}");
    }
    fclose(list);
    add_bridge(&site, "displays", "big", harness_defer(free, names));
    const char *table = shown(&site, "");

    ck_assert_uint_eq(count_text(table, " hdmi2 "), BIG_FLEET);
    ck_assert_uint_eq(count_text(table, " online "), BIG_FLEET);
}
END_TEST

START_TEST(watch_follows_changes_and_outlasts_the_broker)
{
    struct site site = site_with_fleet();
    struct child *watch = child_start("watch", PROGRAM " %s --watch", site.status);

    AWAIT(strstr(child_output(watch), "2 of 4 displays") != NULL);
    retain(&site, "displays/tv9/state", "{\"bridge\":\"east\",\"input\":\"vga\"}");
    AWAIT(strstr(child_output(watch), " vga ") != NULL);
    retain(&site, "displays/_bridge/west/info", "");
    AWAIT(strstr(child_output(watch), "2 of 3 displays, 1 of 1 bridges") != NULL);

    broker_down(site.broker);
    child_await_log(watch, "lost the broker");
    broker_up(site.broker);
    site.client = client_connect(site.broker, NULL);
    add_bridge(&site, "displays", "north", "\"door\"");
    add_display(&site, "displays/door", "{}");
    AWAIT(strstr(child_output(watch), "1 of 1 displays, 1 of 1 bridges") != NULL);
    child_stop(watch);
    assert_lacks(child_output(watch), "\033");
}
END_TEST

static bool has_totals(int terminal, char screen[SCREEN_SIZE])
{
    const size_t size = strlen(screen);
    const ssize_t got = read(terminal, screen + size, SCREEN_SIZE - 1 - size);
    const char *totals = strstr(screen, "Online:");

    return got > 0 && totals != NULL && strchr(totals, '\n') != NULL;
}

/* What status writes to a terminal of six lines, up to its totals. */
static const char *on_terminal(const struct site *site, const char *variables, const char *options)
{
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    char screen[SCREEN_SIZE] = "";

    ck_assert(terminal >= 0 && unlockpt(terminal) == 0);
    ck_assert_int_eq(ioctl(terminal, TIOCSWINSZ, &(struct winsize){.ws_row = 6}), 0);
    struct child *child = child_start("status", "env %s " PROGRAM " %s %s >%s", variables,
                                      site->status, options, ptsname(terminal));
    AWAIT(has_totals(terminal, screen));
    if (options[0] != '\0') {
        child_stop(child);
    } else {
        ck_assert_int_eq(child_wait(child), 0);
    }
    close(terminal);
    return textf("%s", screen);
}

START_TEST(a_terminal_gets_colour_unless_it_is_declined)
{
    const struct site site = site_with_fleet();

    assert_contains(on_terminal(&site, "TERM=xterm NO_COLOR=", ""), "\033[32monline\033[0m");
    assert_lacks(on_terminal(&site, "TERM=xterm NO_COLOR=1", ""), "\033");
    assert_lacks(on_terminal(&site, "TERM=dumb NO_COLOR=", ""), "\033");
}
END_TEST

START_TEST(a_watch_that_does_not_fit_shows_the_offline_first)
{
    const struct site site = site_with_fleet();

    retain(&site, "displays/new/availability", "online");
    retain(&site, "displays/tv10/availability", "offline");
    const char *screen = on_terminal(&site, "TERM=xterm NO_COLOR=1", "--watch");

    assert_contains(screen, "\ntv10 ");
    assert_lacks(screen, "\nnew ");
    assert_contains(screen, "(2 rows do not fit)");
}
END_TEST

START_TEST(an_absent_or_refusing_broker_exits_1)
{
    const struct site site = site_on(broker_new("allow_anonymous false\n"));
    const struct child *run = program_run("%s --watch", site.status);

    ck_assert_int_eq(run->status, 1);
    assert_contains(child_log(run),
                    textf("cannot read from the broker at 127.0.0.1:%u", site.broker->port));

    broker_up(site.broker);
    run = program_run("%s", site.status);
    ck_assert_int_eq(run->status, 1);
    assert_contains(child_log(run), "refused the login");
    ck_assert_str_eq(child_output(run), "");
}
END_TEST

START_TEST(a_full_disk_is_named)
{
    const struct site site = site_with_fleet();
    const struct child *run = program_run("%s --csv >/dev/full", site.status);

    ck_assert_int_eq(run->status, 1);
    assert_contains(child_log(run), "cannot write the output: No space left on device");
}
END_TEST

START_TEST(no_config_file_is_needed)
{
    const struct site site = site_with_fleet();
    struct child *run = child_start(
        "status",
        "env DISPLAY2MQTT_MQTT_HOST=127.0.0.1 DISPLAY2MQTT_MQTT_PORT=%u " PROGRAM " status",
        site.broker->port);

    ck_assert_int_eq(child_wait(run), 0);
    assert_contains(child_output(run), "2 of 4 displays");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("status");
    TCase *tests = e2e_case(suite, "status");

    tcase_add_test(tests, the_table_shows_a_dead_bridges_displays_as_offline);
    tcase_add_test(tests, a_real_bridge_is_shown_alive_and_dead);
    tcase_add_test(tests, json_has_null_for_what_is_unknown);
    tcase_add_test(tests, a_wildcard_base_spans_sites);
    tcase_add_test(tests, text_from_the_broker_stays_text);
    tcase_add_test(tests, five_thousand_displays_are_all_shown);
    tcase_add_test(tests, watch_follows_changes_and_outlasts_the_broker);
    tcase_add_test(tests, a_terminal_gets_colour_unless_it_is_declined);
    tcase_add_test(tests, a_watch_that_does_not_fit_shows_the_offline_first);
    tcase_add_test(tests, an_absent_or_refusing_broker_exits_1);
    tcase_add_test(tests, a_full_disk_is_named);
    /* Where the package is installed, status would read its file instead. */
    if (access(CONFIG_DEFAULT_PATH, F_OK) != 0 && errno == ENOENT) {
        tcase_add_test(tests, no_config_file_is_needed);
    }
    return suite;
}
