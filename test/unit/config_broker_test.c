/* [mqtt], [bridge], [homeassistant] and the environment. */
#include "base/array.h"
#include "config/parse.h"
#include "support/loaded.h"

#include <stdlib.h>
#include <string.h>

#define LOGIN "[mqtt]\nusername = u\n"

START_TEST(a_file_without_displays_is_valid_and_gets_the_defaults)
{
    const struct loaded loaded =
        load_text("[bridge]\nid = floor1\n[mqtt]\nbase_topic = d/shop017\n");
    const struct config *config = loaded.config;

    assert_contains(loaded.warnings, "no display is configured");
    ck_assert_str_eq(config->path, temp_path("site.ini"));
    ck_assert_str_eq(config->mqtt.host, "localhost");
    ck_assert_int_eq(config->mqtt.port, 1883);
    ck_assert_int_eq(config->mqtt.keepalive_s, 60);
    ck_assert_int_eq(config->mqtt.protocol, BROKER_PROTOCOL_AUTO);
    ck_assert(!config->mqtt.tls);
    ck_assert_ptr_null(config->mqtt.username);
    ck_assert_str_eq(config->mqtt.client_id, "display2mqtt.d.shop017.floor1");
    ck_assert_int_eq(config->log_level, LOG_LEVEL_INFO);
    ck_assert_int_eq(config->telemetry_interval_ms, 60000);
    ck_assert(config->discovery_enabled);
    ck_assert_str_eq(config->discovery_prefix, "homeassistant");
}
END_TEST

START_TEST(every_key_is_read)
{
    const struct config *config = load_valid(
        LOGIN
        "password = \"a ;b #c\"\nhost = [::1]\nport = 1884\nkeepalive = 2m\nprotocol = 3.1.1\n"
        "tls = Yes\nclient_id = me\n[bridge]\nlog_level = DEBUG\ntelemetry_interval = 0\n"
        "[homeassistant]\nenabled = FALSE\nprefix = ha/two\n");

    ck_assert_str_eq(config->mqtt.username, "u");
    ck_assert_str_eq(config->mqtt.password, "a ;b #c");
    ck_assert_str_eq(config->mqtt.host, "::1");
    ck_assert_int_eq(config->mqtt.port, 1884);
    ck_assert_int_eq(config->mqtt.keepalive_s, 120);
    ck_assert_int_eq(config->mqtt.protocol, BROKER_PROTOCOL_311);
    ck_assert(config->mqtt.tls);
    ck_assert_str_eq(config->mqtt.client_id, "me");
    ck_assert_int_eq(config->log_level, LOG_LEVEL_DEBUG);
    ck_assert_int_eq(config->telemetry_interval_ms, 0);
    ck_assert(!config->discovery_enabled);
    ck_assert_str_eq(config->discovery_prefix, "ha/two");
}
END_TEST

START_TEST(a_host_name_becomes_a_valid_id)
{
    const char *long_name = "display2mqtt-deployment-of-the-second-floor-";
    const char *one = harness_defer(free, name_from(textf("%s1", long_name)));
    const char *two = harness_defer(free, name_from(textf("%s2", long_name)));

    ck_assert_str_eq(harness_defer(free, name_from("pi.shop.example")), "pi_shop_example");
    ck_assert(name_is_valid(harness_defer(free, name_from("(none)"))));
    ck_assert(name_is_valid(one));
    ck_assert_str_ne(one, two);
}
END_TEST

static const struct {
    const char *content;
    const char *password;
} password_files[] = {
    {"s3 ;cret", "s3 ;cret"}, {" s3 \n", " s3 "},           {"s3\r\n", "s3"},
    {"s3\n\n", "s3\n"},       {"\xEF\xBB\xBFs3\r\n", "s3"},
};

START_TEST(a_password_file_beside_the_config_loses_one_line_end)
{
    temp_write("secret", password_files[_i].content);
    ck_assert_str_eq(load_valid(LOGIN "password_file = secret\n")->mqtt.password,
                     password_files[_i].password);
}
END_TEST

START_TEST(a_certificate_turns_tls_on)
{
    const char *path = temp_write("ca.pem", "");
    const struct config *config = load_valid("[mqtt]\nca_file = ./ca.pem\n");

    ck_assert(config->mqtt.tls);
    ck_assert_int_eq(config->mqtt.port, 8883);
    ck_assert_str_eq(config->mqtt.ca_file, path);
    assert_contains(load_text("[mqtt]\nport = 8883\n").warnings,
                    ":2: port 8883 is usually for TLS");
}
END_TEST

static const struct diagnostic_case wrong[] = {
    {LOGIN "password = hunter2 ;x\n", ":3: a comment would cut the password"},
    {LOGIN "password = #hunter2\n", ":3: a comment would cut the password"},
    {LOGIN "password = 'hunter2'\n", ":3: single quotes"},
    {LOGIN "password = \"hunter2\n", ":3: the value of password has an opening quote"},
    {LOGIN "password = hunter2\xE9\n", ":3: the value of password is not UTF-8"},
    {LOGIN "password hunter2=x\n", ":3: expected key = value"},
    {LOGIN "password =\n  hunter2==\n", ":4: unknown key; a password stands on the line"},
    {LOGIN "pasword = hunter2\n", "did you mean 'password'?"},
    {LOGIN "password = hunter2\npassword_file = empty\n", ":4: give password or password_file"},
    {LOGIN "password_file = empty\n", "it is empty"},
    {LOGIN "password_file = absent\n", "No such file"},
    {"[mqtt]\npassword = hunter2\n", ":2: password needs a username"},
    {"[mqtt]\nhost = mqtt://u:hunter2@broker.example\n", ":2: host takes a name or an IP address"},
    {"[mqtt]\nhost = broker.example:1883\n", ":2: host takes a name or an IP address"},
    {"[mqtt]\nhost =\n", ":2: host takes a name or an IP address"},
    {"[mqtt]\nport = 65536\n", ":2: port takes"},
    {"[mqtt]\nkeepalive = 4\n", ":2: keepalive takes a duration from 5s"},
    {"[mqtt]\nkeepalive = 5.5\n", ":2: keepalive takes whole seconds"},
    {"[mqtt]\nprotocol = 3.1\n", ":2: protocol takes auto, 5 or 3.1.1"},
    {"[mqtt]\ntls = ture\n", "did you mean 'true'?"},
    {"[mqtt]\ntls = false\nca_file = empty\n", ":3: ca_file is set, but tls is false"},
    {"[mqtt]\nca_file = absent\n", ":2: cannot read ca_file"},
    {"[mqtt]\nca_file = .\n", "is not a regular file"},
    {"[mqtt]\nkey_file = empty\n", ":2: a client certificate needs both"},
    {"[mqtt]\nbase_topic = a/+\n", ":2: base_topic cannot hold the wildcards"},
    {"[mqtt]\nbase_topic = a/\n", ":2: base_topic cannot begin or end with /"},
    {"[mqtt]\nbase_topic = $SYS\n", ":2: base_topic cannot begin with $"},
    {"[mqtt]\nbase_topic = a\xEF\xBF\xBF\n", ":2: the value of base_topic holds"},
    {"[mqtt]\nbase_topic =\n", ":2: base_topic must be 1 to 200 bytes"},
    {"[homeassistant]\nprefix = ha/#\n", ":2: prefix cannot hold the wildcards"},
    {"[bridge]\nid = a/b\n", ":2: the bridge's id takes 1 to 40"},
};

START_TEST(a_wrong_value_is_refused_without_showing_a_secret)
{
    temp_write("empty", "\n");
    assert_refused(wrong[_i]);
    assert_lacks(load_text(wrong[_i].text).errors, "hunter2");
}
END_TEST

START_TEST(the_environment_wins_over_the_file)
{
    setenv("DISPLAY2MQTT_MQTT_HOST", "broker.example", 1);
    setenv("DISPLAY2MQTT_MQTT_PASSWORD", "\"as it ;is\"", 1);
    setenv("DISPLAY2MQTT_MQTT_PORT", "", 1);
    setenv("DISPLAY2MQTT_MQTT_USER", "x", 1);
    const struct loaded loaded = load_text(LOGIN "host = a\nport = 99\npassword_file = absent\n");

    ck_assert_str_eq(loaded.errors, "");
    ck_assert_str_eq(loaded.config->mqtt.host, "broker.example");
    ck_assert_str_eq(loaded.config->mqtt.password, "\"as it ;is\"");
    ck_assert_int_eq(loaded.config->mqtt.port, 99);
    assert_contains(loaded.warnings, "DISPLAY2MQTT_MQTT_USER: this variable sets no key");

    setenv("DISPLAY2MQTT_MQTT_PORT", "x", 1);
    assert_refused((struct diagnostic_case){LOGIN, "DISPLAY2MQTT_MQTT_PORT: port takes"});
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("config broker");
    TCase *tests = e2e_case(suite, "broker");

    tcase_add_test(tests, a_file_without_displays_is_valid_and_gets_the_defaults);
    tcase_add_test(tests, every_key_is_read);
    tcase_add_test(tests, a_host_name_becomes_a_valid_id);
    tcase_add_loop_test(tests, a_password_file_beside_the_config_loses_one_line_end, 0,
                        ARRAY_SIZE(password_files));
    tcase_add_test(tests, a_certificate_turns_tls_on);
    tcase_add_loop_test(tests, a_wrong_value_is_refused_without_showing_a_secret, 0,
                        ARRAY_SIZE(wrong));
    tcase_add_test(tests, the_environment_wins_over_the_file);
    return suite;
}
