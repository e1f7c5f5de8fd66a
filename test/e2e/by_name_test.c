/* get, set and status with a NAME: the real programs beside a running bridge. */
#include "support/cast.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MIXED LOBBY_AND_BAR " wall=agneovo-vw" QUICK_SIM

START_TEST(a_display_is_read_now_and_written)
{
    const struct cast cast = cast_start(LOBBY ",one_client", "input_labels = vga: Old PC");

    cast_run(&cast, 0, "get lobby");
    simulator_ask(cast.simulator, "set lobby brightness 77"); /* which is not polled */
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "get lobby POWER brightness")),
                     "power=ON\nbrightness=77\n");
    simulator_ask(cast.simulator, "set lobby brightness 78");
    const char *all = child_output(cast_run(&cast, 0, "get lobby --json"));
    assert_contains(all, "{\"power\":\"ON\",");
    assert_contains(all, "\"brightness\":78");
    assert_lacks(all, "last_result");

    ck_assert_str_eq(
        child_output(cast_run(&cast, 0, "set lobby power=OFF volume=1 volume=50%% 'input=old pc'")),
        "volume=1 ACK\nvolume=16 ACK\ninput=vga ACK\npower=OFF ACK\n");
    const struct child *set = cast_run(&cast, 1, "set lobby volume=2 --json");
    assert_contains(child_output(set), "[{\"name\":\"lobby\",\"property\":\"volume\",");
    assert_contains(child_log(set), "volume: NAV standby");
    assert_contains(child_output(cast_run(&cast, 0, "get lobby")), "\nbrightness=null\n");

    assert_contains(
        child_output(cast_run(&cast, 0, "set lobby 'schedule_1={\"on\":\"06:30\"}' power=ON")),
        "power=ON ACK\nschedule_1={");
    ck_assert_int_eq(simulator_connections(cast.simulator, "lobby", "total"), 1);
}
END_TEST

START_TEST(a_direct_attempt_beside_the_bridge_points_to_the_name)
{
    const struct cast cast = cast_start(LOBBY ",one_client bar=agneovo-ifp,pty" QUICK_SIM, "");

    assert_contains(child_log(cast_run(&cast, 1, "get --display lobby power")),
                    "'display2mqtt get lobby'");
    assert_contains(child_log(cast_run(&cast, 1, "get --display bar power")),
                    "'display2mqtt get bar'");
}
END_TEST

START_TEST(a_group_spans_bridges_and_skips_those_that_lack_a_property)
{
    const struct cast cast = cast_start(MIXED, "groups = all");
    struct simulator *far = simulator_start("far=agneovo-va" QUICK_SIM);

    bridge_process_start(cast.broker, QUICK_DEFAULTS "groups = all\n[bridge]\nid = two\n%s",
                         far->sections);
    client_await(cast.client, "displays/_bridge/two/availability", "online");
    const struct child *set = cast_run(&cast, 0, "set all volume=7");

    ck_assert_str_eq(child_output(set), "bar volume=7 ACK\nfar volume=7 ACK\nlobby volume=7 ACK\n");
    assert_contains(child_log(set), "3 ok, 0 failed, 1 skipped");
    assert_contains(child_log(set), "wall volume: skipped");
    client_sync(cast.client);
    ck_assert_uint_eq(client_count(cast.client, "displays/+/set"), 1);
    ck_assert_uint_eq(client_count(cast.client, "displays/all/set"), 1);

    ck_assert_str_eq(child_output(cast_run(&cast, 0, "get all volume --json")),
                     "{\"bar\":{\"volume\":7},\"far\":{\"volume\":7},\"lobby\":{\"volume\":7}}\n");
    assert_contains(child_output(cast_run(&cast, 0, "get all")), "\nwall power=ON\n");

    set = cast_run(&cast, 1, "set all volume=90");
    ck_assert_str_eq(child_output(set), "bar volume=90 ACK\n");
    assert_contains(child_log(set), "lobby volume: NACK out_of_range");

    simulator_ask(cast.simulator, "unplug bar");
    client_await(cast.client, "displays/bar/availability", "offline");
    assert_contains(child_log(cast_run(&cast, 1, "get all power")), "of which 1 not reached");
}
END_TEST

START_TEST(what_no_member_takes_is_not_sent)
{
    const struct cast cast = cast_start(MIXED, "groups = all\nmax_contrast = 40");

    assert_contains(child_log(cast_run(&cast, 2, "set all mute=ON volume=101")), "out_of_range");
    assert_contains(child_log(cast_run(&cast, 2, "set all contrast=41")), "0 to 40");
    assert_contains(child_log(cast_run(&cast, 2, "set wall volume=1")), "has no volume");
    assert_contains(child_log(cast_run(&cast, 2, "set lobby raw=19")), "allow_raw");
    assert_contains(child_log(cast_run(&cast, 2, "set all power=OFF power=ON")), "different");
    assert_contains(child_log(cast_run(&cast, 2, "get lobby volme")), "'volume'");
    assert_contains(child_log(cast_run(&cast, 2, "set loby volume=1")), "did you mean 'lobby'");
    assert_contains(child_log(cast_run(&cast, 2, "status alll")), "did you mean 'all'");
    assert_contains(child_log(cast_run(&cast, 2, "status alll --watch")), "did you mean 'all'");
    assert_contains(child_log(cast_run(&cast, 2, "set volume=1")), "name a display");
    client_sync(cast.client);
    ck_assert_uint_eq(client_count(cast.client, "displays/+/result"), 0);
}
END_TEST

START_TEST(a_maximum_that_the_display_has_not_told_yet_refuses_nothing)
{
    const struct cast cast = cast_start("tv=nec,power=OFF" QUICK_SIM, "");

    client_await_key(cast.client, "displays/tv/info", "properties.red_gain.max", "100");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "set tv power=ON red_gain=200")),
                     "power=ON ACK\nred_gain=200 ACK\n");
}
END_TEST

START_TEST(added_inputs_and_raw_messages_pass)
{
    const struct cast cast = cast_start(LOBBY, "inputs = hdmi1, laptop: 7E\nallow_raw = true");

    assert_contains(child_log(cast_run(&cast, 2, "set lobby input=vga")), "hdmi1, laptop");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "set lobby raw=19")), "raw=02 ACK\n");
}
END_TEST

START_TEST(another_senders_result_is_not_taken_for_its_own)
{
    const struct cast cast = cast_start(LOBBY, "");

    child_signal(cast.bridge->child, SIGSTOP);
    struct child *get =
        child_start("get", PROGRAM " get lobby volume -c %s", cast.bridge->config_path);

    client_next(cast.client, "displays/lobby/get/volume");
    client_publish(cast.client, "displays/lobby/result",
                   "{\"property\":\"volume\",\"value\":1000,\"ok\":true,\"request_id\":null,"
                   "\"group\":null}");
    child_signal(cast.bridge->child, SIGCONT);
    ck_assert_int_eq(child_wait(get), 0);
    ck_assert_str_eq(child_output(get),
                     textf("volume=%s\n", simulator_ask(cast.simulator, "get lobby volume")));
}
END_TEST

START_TEST(a_command_names_its_sender_and_where_its_frames_are)
{
    const struct cast cast = cast_start(LOBBY, "");
    char host[256] = "";

    gethostname(host, sizeof(host) - 1);
    assert_contains(child_log(cast_run(&cast, 0, "set lobby volume=3 --trace")),
                    "log_level = debug");
    assert_contains(message_key(client_next(cast.client, "displays/lobby/result"), "request_id"),
                    textf("@%s ", host));
}
END_TEST

/* The test plays a bridge whose result arrives, and whose new state does not. */
START_TEST(a_state_from_before_the_request_is_no_reading)
{
    const struct cast cast = cast_start(LOBBY, "");

    cast_run(&cast, 0, "get lobby");
    child_signal(cast.bridge->child, SIGSTOP);
    client_sync(cast.client);
    client_skip(cast.client);
    struct child *get =
        child_start("get", PROGRAM " get lobby --timeout 3s -c %s", cast.bridge->config_path);
    const char *id = message_key(client_next(cast.client, "displays/lobby/get"), "request_id");

    client_publish(
        cast.client, "displays/lobby/result",
        textf("{\"ok\":true,\"request_id\":\"%s\",\"time\":\"2999-01-01T00:00:00.000Z\"}", id));
    ck_assert_int_eq(child_wait(get), 1);
    ck_assert_str_eq(child_output(get), "");
    assert_contains(child_log(get), "its new state has not reached the broker");
    child_signal(cast.bridge->child, SIGCONT);
}
END_TEST

static bool screen_shows(int terminal, const char *text)
{
    char screen[256] = "";

    return read(terminal, screen, sizeof(screen) - 1) > 0 && strstr(screen, text) != NULL;
}

START_TEST(a_member_that_is_announced_late_is_waited_for)
{
    const struct cast cast = cast_start(LOBBY_AND_BAR, "groups = all");
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

    cast_run(&cast, 0, "get all");
    client_sync(cast.client);
    const char *info = textf("%s", client_newest(cast.client, "displays/bar/info")->payload);

    client_publish_bytes(cast.client, "displays/bar/info", "", 0, true);
    client_sync(cast.client);
    ck_assert(terminal >= 0 && unlockpt(terminal) == 0);
    struct child *set = child_start("set", "env TERM=xterm " PROGRAM " set all volume=2 -c %s 2>%s",
                                    cast.bridge->config_path, ptsname(terminal));
    AWAIT(screen_shows(terminal, "to announce bar, 3 s"));
    client_publish_bytes(cast.client, "displays/bar/info", info, strlen(info), true);
    ck_assert_int_eq(child_wait(set), 0);
    ck_assert_str_eq(child_output(set), "bar volume=2 ACK\nlobby volume=2 ACK\n");
    close(terminal);
}
END_TEST

START_TEST(a_bridge_that_hangs_or_dies_ends_the_wait)
{
    const struct cast cast = cast_start(LOBBY, "");
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

    child_signal(cast.bridge->child, SIGSTOP);
    assert_contains(child_log(cast_run(&cast, 1, "set lobby volume=1 --timeout 200ms")),
                    "lobby: no result came within 0.2 s");

    ck_assert(terminal >= 0 && unlockpt(terminal) == 0);
    struct child *set =
        child_start("set", "env TERM=xterm " PROGRAM " set lobby volume=2 -c %s 2>%s",
                    cast.bridge->config_path, ptsname(terminal));
    AWAIT(screen_shows(terminal, "0 of 1 results"));
    child_kill(cast.bridge->child);
    ck_assert_int_eq(child_wait(set), 1);
    close(terminal);

    client_sync(cast.client);
    client_skip(cast.client);
    assert_contains(child_log(cast_run(&cast, 1, "set lobby volume=3")),
                    "lobby: its bridge test is offline");
    client_sync(cast.client);
    ck_assert_uint_eq(client_count(cast.client, "displays/lobby/set"), 2);
}
END_TEST

static struct child *run_as(const char *user, const struct bridge_process *bridge,
                            const char *command)
{
    struct child *run = child_start(user, "env DISPLAY2MQTT_MQTT_USERNAME=%s " PROGRAM " %s -c %s",
                                    user, command, bridge->config_path);

    child_wait(run);
    return run;
}

START_TEST(the_shipped_acl_lets_an_operator_write_and_tells_a_viewer_why_not)
{
    const char *acl = temp_write("acl", harness_defer(free, file_read("conf/mosquitto/acl")));
    const struct broker *broker = broker_start(textf("acl_file %s", acl));
    const struct simulator *simulator = simulator_start(LOBBY);
    const struct bridge_process *bridge = bridge_process_start(
        broker, "username = floor1\n[bridge]\nid = floor1\n" QUICK_DEFAULTS "groups = all\n%s",
        simulator->sections);

    AWAIT(strstr(child_output(run_as("viewer", bridge, "status")), "1 of 1 displays") != NULL);
    ck_assert_int_eq(run_as("operator", bridge, "set all volume=1")->status, 0);
    ck_assert_int_eq(run_as("operator", bridge, "save lobby")->status, 0);
    ck_assert_str_eq(child_log(run_as("viewer", bridge, "set lobby volume=2")),
                     "display2mqtt set: the broker does not let this user send commands on "
                     "displays/lobby/set: Not authorized\n");
}
END_TEST

START_TEST(a_wildcard_base_reaches_every_site_and_names_it)
{
    const struct cast cast = cast_start(LOBBY, "");
    const struct simulator *far = simulator_start(LOBBY);

    bridge_process_start(cast.broker, "base_topic = annex\n" QUICK_DEFAULTS "%s", far->sections);
    client_await(cast.client, "annex/lobby/availability", "online");
    client_await(cast.client, "annex/_bridge/test/availability", "online");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "set lobby volume=3 --base +")),
                     "annex/lobby volume=3 ACK\ndisplays/lobby volume=3 ACK\n");
    cast_run(&cast, 0, "set annex/lobby volume=4 --base +");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "get annex/lobby volume")), "volume=4\n");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "get lobby volume")), "volume=3\n");
}
END_TEST

START_TEST(a_large_group_loses_no_result_on_a_default_broker)
{
    struct simulator *simulator = simulator_start("--quiet tv=agneovo-vw:1-20,copies=60" QUICK_SIM);
    struct cast cast = {.broker = broker_start(NULL)};

    cast.client = client_connect(cast.broker, BRIDGE_AVAILABILITY);
    cast.bridge = bridge_process_start(cast.broker,
                                       "[homeassistant]\nenabled = no\n[defaults]\ngroups = all\n"
                                       "poll_interval = 0\ncommand_gap = 0\ntimeout = 30s\n%s",
                                       simulator->sections);
    client_await(cast.client, BRIDGE_AVAILABILITY, "online");
    ck_assert_uint_eq(
        count_text(child_output(cast_run(&cast, 0, "set all contrast=7 sharpness=3")), " ACK\n"),
        2400);
}
END_TEST

START_TEST(one_display_is_shown_with_what_matters_first)
{
    const struct cast cast =
        cast_start(LOBBY " bar=iiyama-basic" QUICK_SIM, "area = Hall\ngroups = all");

    cast_run(&cast, 0, "get all");
    const char *text = child_output(cast_run(&cast, 0, "status lobby"));

    assert_contains(text, "lobby is online since 20");
    assert_contains(text, "Z\n\nphase                      on\npower                      "
                          "ON\ninput                      hdmi1\n");
    assert_contains(text, "\narea                       Hall\n");
    assert_lacks(text, "remembered");

    simulator_ask(cast.simulator, "unplug lobby");
    client_await(cast.client, "displays/lobby/availability", "offline");
    client_await_key(cast.client, "displays/lobby/state", "online", "false");
    text = child_output(cast_run(&cast, 0, "status lobby"));
    assert_contains(text, "lobby is offline since 20");
    assert_contains(text, " hdmi1 (remembered)\n");
    text = child_output(cast_run(&cast, 0, "status lobby --json"));
    assert_contains(
        text, "\"online\":false,\"attention\":[\"offline\"],\"label\":\"lobby\",\"area\":\"Hall\"");
    assert_contains(text, "\"remembered\":[\"power\",");

    text = child_output(cast_run(&cast, 0, "status all"));
    assert_contains(text, "\nlobby  test    offline  ON ");
    assert_contains(text, "1 of 2 displays");
}
END_TEST

START_TEST(a_black_screen_is_explained_at_the_top)
{
    const struct cast cast = cast_start("room7=samsung-mdc" QUICK_SIM, "");

    simulator_ask(cast.simulator, "set room7 signal OFF");
    simulator_ask(cast.simulator, "set room7 fan_status error");
    cast_run(&cast, 0, "get room7");
    const char *text = child_output(cast_run(&cast, 0, "status room7"));
    const char *top = textf("%.*s", (int)(strstr(text, "\nbridge ") - text), text);

    assert_contains(top, "\nsignal                     OFF\n");
    assert_contains(top, "\nbacklight  ");
    assert_contains(top, "\nproblems                   fan_status\n");

    child_stop(cast.bridge->child);
    assert_contains(child_output(cast_run(&cast, 0, "status room7")), " fan_status (remembered)");
}
END_TEST

START_TEST(a_value_that_cannot_be_read_is_marked_as_last_sent)
{
    const struct cast cast = cast_start(LOBBY, "");

    cast_reload(&cast, "%s[display chain]\nprofile = agneovo-qm\nid = broadcast\nlink = %s\n",
                cast.simulator->sections, simulator_link(cast.simulator, "lobby"));
    client_await_key(cast.client, "displays/chain/info", "id", "broadcast");
    ck_assert_str_eq(child_output(cast_run(&cast, 0, "set chain power=ON")), "power=ON SENT\n");
    assert_contains(child_output(cast_run(&cast, 0, "status chain")), " ON (last sent)\n");
    assert_contains(child_log(cast_run(&cast, 2, "get chain")), "write_only");
}
END_TEST

START_TEST(the_asset_list_keeps_formulas_text)
{
    const struct cast cast = cast_start(LOBBY, "label = =SUM(1,\"2\")\narea = -1st floor");

    cast_run(&cast, 0, "get lobby");
    assert_contains(
        child_output(cast_run(&cast, 0, "status --csv")),
        textf("name,label,area,bridge,profile,link,id,online,power,model,serial,firmware,"
              "operating_hours,temperature,lamp_hours,problems,attention,version\n"
              "lobby,\"'=SUM(1,\"\"2\"\")\",'-1st floor,test,agneovo-qm,%s,1,true,ON,QM-4302,"
              "SIM-QM-0001,",
              simulator_link(cast.simulator, "lobby")));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("by name");
    TCase *tests = e2e_case(suite, "by name");

    tcase_add_test(tests, a_display_is_read_now_and_written);
    tcase_add_test(tests, a_direct_attempt_beside_the_bridge_points_to_the_name);
    tcase_add_test(tests, a_group_spans_bridges_and_skips_those_that_lack_a_property);
    tcase_add_test(tests, what_no_member_takes_is_not_sent);
    tcase_add_test(tests, a_maximum_that_the_display_has_not_told_yet_refuses_nothing);
    tcase_add_test(tests, added_inputs_and_raw_messages_pass);
    tcase_add_test(tests, another_senders_result_is_not_taken_for_its_own);
    tcase_add_test(tests, a_command_names_its_sender_and_where_its_frames_are);
    tcase_add_test(tests, a_state_from_before_the_request_is_no_reading);
    tcase_add_test(tests, a_member_that_is_announced_late_is_waited_for);
    tcase_add_test(tests, a_bridge_that_hangs_or_dies_ends_the_wait);
    tcase_add_test(tests, the_shipped_acl_lets_an_operator_write_and_tells_a_viewer_why_not);
    tcase_add_test(tests, a_wildcard_base_reaches_every_site_and_names_it);
    tcase_add_test(tests, a_large_group_loses_no_result_on_a_default_broker);
    tcase_add_test(tests, one_display_is_shown_with_what_matters_first);
    tcase_add_test(tests, a_black_screen_is_explained_at_the_top);
    tcase_add_test(tests, a_value_that_cannot_be_read_is_marked_as_last_sent);
    tcase_add_test(tests, the_asset_list_keeps_formulas_text);
    return suite;
}
