/* The real programs and a simulated PJLink device: passwords, and its own list of inputs. */
#include "base/array.h"
#include "base/text.h"
#include "support/cast.h"

#include <string.h>

#define PASSWORD "Opensesame42"
#define LOCKED "hall=pjlink,password=" PASSWORD QUICK_SIM

static const char *hall_with(const struct simulator *simulator, const char *keys)
{
    return textf("[display hall]\nprofile = pjlink\nlink = %s\nmac = none\n%s\n",
                 simulator_link(simulator, "hall"), keys);
}

/* In a trace, a digest would be a run of the codes of hex digits. */
static void assert_keeps_the_secret(const char *log, size_t digest_size)
{
    char hex[3 * sizeof(PASSWORD)];
    const char *hidden = "";

    text_hex(hex, sizeof(hex), (const uint8_t *)PASSWORD, strlen(PASSWORD));
    assert_lacks(log, PASSWORD);
    assert_lacks(log, hex);
    for (size_t i = 0; i < digest_size; i++) {
        hidden = textf("%s2A ", hidden);
    }
    ck_assert_uint_gt(count_text(log, textf("sent %s25 ", hidden)), 0);
    ck_assert_uint_eq(count_text(log, ": sent "),
                      count_text(log, textf("sent %s25 ", hidden)) + count_text(log, "sent 25 ") +
                          count_text(log, "sent 50 4A 4C 49 4E 4B 20 32 0D"));
}

START_TEST(neither_password_nor_digest_reaches_a_log_or_a_topic)
{
    struct simulator *simulator = simulator_start(LOCKED "%s", _i ? ",md5_only" : "");
    struct broker *broker = broker_start(NULL);
    struct client *client = client_connect(broker, "#");
    struct bridge_process *bridge =
        bridge_process_start(broker, "[bridge]\nid = test\nlog_level = debug\n" QUICK_DEFAULTS "%s",
                             hall_with(simulator, "password = " PASSWORD));

    client_await(client, "displays/hall/availability", "online");
    assert_result(client, "displays/hall/set/av_mute", "ON", "ACK", "null");
    assert_result(client, "displays/hall/get", "", "ACK", "null");
    child_stop(bridge->child);
    client_sync(client);

    assert_keeps_the_secret(child_log(bridge->child), _i ? 32 : 96);
    for (size_t i = 0; client_message(client, i); i++) {
        assert_lacks(client_message(client, i)->payload, PASSWORD);
    }
    const char *shown = child_output(program_run("check -c %s", bridge->config_path));
    assert_contains(shown, "password = (hidden)\ndigest = auto\n");
    assert_lacks(shown, PASSWORD);
    assert_no_offences(simulator);
}
END_TEST

START_TEST(a_wrong_password_is_mended_by_a_reload)
{
    struct simulator *simulator = simulator_start(LOCKED);
    struct broker *broker = broker_start(NULL);
    struct client *client = client_connect(broker, "displays/#");
    const char *section = hall_with(simulator, "password_file = secret");

    temp_write("secret", "wrong\n");
    struct bridge_process *bridge = bridge_process_start(broker, QUICK_DEFAULTS "%s", section);
    child_await_log(bridge->child, "hall: offline: it rejects the password");
    client_await(client, "displays/hall/availability", "offline");
    client_await(client, BRIDGE_AVAILABILITY, "online");
    assert_result(client, "displays/hall/set/power", "ON", "NAV", "unauthorized");
    ck_assert_int_eq(simulator_connections(simulator, "hall", "total"), 1);

    temp_write("secret", PASSWORD " \r\n\r\n");
    bridge_process_reload(bridge, QUICK_DEFAULTS "%s", section);
    client_await(client, "displays/hall/availability", "online");
}
END_TEST

START_TEST(get_takes_a_password_file)
{
    struct simulator *simulator = simulator_start(LOCKED);
    const char *get =
        textf("get --profile pjlink --link %s power", simulator_link(simulator, "hall"));
    const struct child *without = program_run("%s", get);
    const struct child *with =
        program_run("%s --trace --password-file %s", get, temp_write("secret", PASSWORD "\n\n"));

    ck_assert_int_eq(without->status, 1);
    assert_contains(child_log(without), "NAV unauthorized");
    ck_assert_str_eq(child_output(with), "power=ON\n");
    assert_keeps_the_secret(child_log(with), 96);
    ck_assert_int_eq(program_run("%s --password-file %s", get, temp_path("absent"))->status, 2);
    ck_assert_int_eq(program_run("get --profile pjlink --link /dev/null")->status, 2);
}
END_TEST

static const struct {
    const char *text;
    int status;
    const char *shown;
} configs[] = {
    {"link = /dev/null\n", 2, "pjlink has no serial form"},
    {"link = hall.example\ndigest = sha1\n", 2, "digest takes auto, sha256 or md5"},
    {"link = hall.example\npassword = a\npassword_file = b\n", 2, "not both"},
    {"link = hall.example\npassword = " PASSWORD " #1\n", 2, "double quotes"},
    {"link = hall.example\npassword_file = absent\n", 2, "cannot use password_file"},
    {"link = hall.example\npassword_file = secret\ndigest = MD5\n[defaults]\npassword = a\n", 0,
     "/secret\ndigest = md5\n"},
    {"link = hall.example\n[display b]\nprofile = agneovo-qm\nlink = b.example\npassword = a\n", 0,
     "password is ignored: it is only for a profile with a login"},
};

START_TEST(check_judges_the_login_keys)
{
    temp_write("secret", PASSWORD);
    const struct child *check = program_run(
        "check -c %s",
        temp_write("site.ini", textf("[display hall]\nprofile = pjlink\n%s", configs[_i].text)));
    const char *all = textf("%s%s", child_output(check), child_log(check));

    ck_assert_int_eq(check->status, configs[_i].status);
    assert_contains(all, configs[_i].shown);
    assert_lacks(all, PASSWORD);
}
END_TEST

static const char *name_of(struct client *client, const char *code)
{
    return message_key(client_command(client, "displays/hall/set/raw", textf("%%2INNM ?%s", code)),
                       "value");
}

START_TEST(only_its_own_inputs_are_offered_under_its_own_names)
{
    const struct cast cast = cast_start("hall=pjlink,'input_list=11 31 32'" QUICK_SIM,
                                        "allow_raw = true\ninput_labels = digital2: Laptop\n");
    struct client *client = cast.client;

    client_await_key(client, "displays/hall/info", "properties.input.options",
                     "[\"rgb1\",\"digital1\",\"digital2\"]");
    const char *first = name_of(client, "11");
    client_await_key(client, "homeassistant/device/displays/hall/config",
                     "components.input.options",
                     textf("[\"%s\",\"%s\",\"Laptop\"]", first, name_of(client, "31")));

    client_await_key(client, "homeassistant/device/displays/hall/config", "device.manufacturer",
                     simulator_ask(cast.simulator, "get hall maker"));

    assert_result(client, "displays/hall/set/input", "digital3", "NACK", "bad_value");
    assert_result(client, "displays/hall/set/input", first, "ACK", "null");
    ck_assert_str_eq(simulator_ask(cast.simulator, "get hall input"), "rgb1");
}
END_TEST

START_TEST(its_name_for_an_input_is_taken_like_any_name)
{
    const struct cast cast =
        cast_start("hall=pjlink,'input_list=11 32','input_names=PC/HDMI 2'" QUICK_SIM, "");

    client_await_key(cast.client, "displays/hall/info", "input_labels.digital2", "HDMI 2");
    assert_result(cast.client, "displays/hall/set/input", "hdmi2", "ACK", "null");
    ck_assert_str_eq(simulator_ask(cast.simulator, "get hall input"), "digital2");
    assert_key(client_command(cast.client, "displays/hall/set/input", "hdmi3"), "message",
               "input takes one of rgb1, digital2.");
}
END_TEST

START_TEST(a_restart_keeps_the_inputs_of_a_device_that_cannot_list_them)
{
    const struct cast cast =
        cast_start("hall=pjlink,'input_list=11 32',input_names=PC/Dock" QUICK_SIM, "");
    const char *discovery = "homeassistant/device/displays/hall/config";

    client_await_key(cast.client, discovery, "components.input.options", "[\"PC\",\"Dock\"]");
    child_stop(cast.bridge->child);
    simulator_ask(cast.simulator, "unplug hall");

    client_sync(cast.client);
    client_skip(cast.client);
    bridge_process_up(cast.bridge);
    assert_key(client_next(cast.client, discovery), "components.input.options",
               "[\"PC\",\"Dock\"]");
}
END_TEST

START_TEST(the_key_inputs_lets_it_follow_a_group)
{
    const struct cast cast = cast_start("hall=pjlink" QUICK_SIM, "inputs = hdmi1: 32\n");

    assert_result(cast.client, "displays/hall/set/input", "hdmi1", "ACK", "null");
    ck_assert_str_eq(simulator_ask(cast.simulator, "get hall input"), "digital2");
    client_await_key(cast.client, "displays/hall/info", "properties.input.options", "[\"hdmi1\"]");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("PJLink");
    TCase *tcase = e2e_case(suite, "PJLink");

    tcase_add_loop_test(tcase, neither_password_nor_digest_reaches_a_log_or_a_topic, 0, 2);
    tcase_add_test(tcase, a_wrong_password_is_mended_by_a_reload);
    tcase_add_test(tcase, get_takes_a_password_file);
    tcase_add_loop_test(tcase, check_judges_the_login_keys, 0, ARRAY_SIZE(configs));
    tcase_add_test(tcase, only_its_own_inputs_are_offered_under_its_own_names);
    tcase_add_test(tcase, its_name_for_an_input_is_taken_like_any_name);
    tcase_add_test(tcase, a_restart_keeps_the_inputs_of_a_device_that_cannot_list_them);
    tcase_add_test(tcase, the_key_inputs_lets_it_follow_a_group);
    return suite;
}
