/* Logins, TLS and the shipped ACL, against a real mosquitto. */
#include "base/array.h"
#include "support/cast.h"

#include <mosquitto.h>
#include <stdlib.h>

#define SECRET "s3cret;#pass"

static void run(const char *command)
{
    ck_assert_int_eq(
        child_wait(child_start("tool", "sh -c \"cd '%s' && %s\"", temp_path(""), command)), 0);
}

static struct broker *broker_with_logins(const char *more)
{
    temp_write("passwords", "floor1:" SECRET "\nautomation:a\nviewer:v\n");
    run("mosquitto_passwd -U passwords");
    return broker_start(
        textf("allow_anonymous false\npassword_file %s\n%s", temp_path("passwords"), more));
}

static void as_automation(struct mosquitto *session)
{
    mosquitto_username_pw_set(session, "automation", "a");
}

static void as_viewer(struct mosquitto *session)
{
    mosquitto_username_pw_set(session, "viewer", "v");
}

static const char *const protocols[] = {"5", "3.1.1"};

START_TEST(a_refused_login_is_logged_and_tried_again)
{
    struct broker *broker = broker_with_logins("");
    struct bridge_process *bridge = bridge_process_start(
        broker, "protocol = %s\nusername = floor1\npassword = later", protocols[_i]);

    child_await_log(bridge->child, "it refused the login");
    AWAIT(count_text(child_log(broker->child), "not authorised") >= 3);
    ck_assert_uint_eq(count_text(child_log(bridge->child), "refused the login"), 1);

    run("mosquitto_passwd -b passwords floor1 later");
    broker_down(broker);
    broker_up(broker);
    client_await(client_connect_with(broker->port, "#", as_viewer), BRIDGE_AVAILABILITY, "online");
    assert_lacks(child_log(bridge->child), "later");
}
END_TEST

START_TEST(a_refusal_names_a_line_end_in_the_password)
{
    const struct broker *broker = broker_with_logins("");

    setenv("DISPLAY2MQTT_MQTT_PASSWORD", SECRET "\n", true);
    struct bridge_process *bridge = bridge_process_start(broker, "username = floor1");
    child_await_log(bridge->child, "the password ends in a line feed");
    assert_lacks(child_log(bridge->child), "s3cret");
}
END_TEST

START_TEST(a_password_file_is_read_again_on_reload_and_shows_nowhere)
{
    const struct broker *broker = broker_with_logins("");
    const struct simulator *simulator = simulator_start(LOBBY);
    struct client *client = client_connect_with(broker->port, "#", as_viewer);
    const char *config = textf("username = floor1\npassword_file = %s\n[bridge]\nid = test\n"
                               "log_level = debug\ntelemetry_interval = 1s\n%s",
                               temp_write("secret", "s3cret-old\n"), simulator->sections);
    struct bridge_process *bridge = bridge_process_start(broker, "%s", config);

    child_await_log(bridge->child, "it refused the login");
    temp_write("secret", SECRET "\n");
    bridge_process_reload(bridge, "%s", config);
    client_next(client, "displays/lobby/telemetry");
    child_stop(bridge->child);
    assert_lacks(child_log(bridge->child), "s3cret");
    ck_assert_str_eq(child_output(bridge->child), "");
    for (size_t i = 0; client_message(client, i) != NULL; i++) {
        assert_lacks(client_message(client, i)->payload, "s3cret");
    }
}
END_TEST

#define FLOOR1                                                      \
    "username = floor1\npassword = \"" SECRET "\"\n" QUICK_DEFAULTS \
    "[bridge]\nid = floor1\ntelemetry_interval = 1s\n"

START_TEST(the_shipped_acl_is_enough_and_no_more)
{
    const struct broker *broker = broker_with_logins("acl_file conf/mosquitto/acl");
    struct simulator *simulator = simulator_start(LOBBY_AND_BAR);
    struct client *client = client_connect_with(broker->port, "#", as_automation);
    struct bridge_process *bridge = bridge_process_start(broker, FLOOR1 "%s", simulator->sections);

    client_await(client, "displays/bar/availability", "online");
    client_next(client, "displays/lobby/telemetry");
    client_next(client, "displays/_bridge/floor1/telemetry");
    client_publish(client_connect_with(broker->port, NULL, as_viewer), "displays/lobby/set/input",
                   "vga");
    client_publish(client, "displays/lobby/state", "forged");
    assert_result(client, "displays/lobby/set", "{\"volume\":2}", "ACK", "null");
    assert_key(client_next(client, "displays/lobby/event"), "new", "2");
    assert_result(client, "displays/lobby/get", "", "ACK", "null");
    ck_assert_int_eq(simulator_count(simulator, "writes lobby input"), 0);
    client_skip(client);
    client_publish(client, "homeassistant/status", "online");
    client_next(client, LOBBY_DISCOVERY);

    child_stop(bridge->child);
    assert_lacks(child_log(bridge->child), "error");
    bridge_process_configure(bridge, FLOOR1 "%s", simulator_section(simulator, "bar"));
    simulator_ask(simulator, "unplug bar");
    bridge_process_up(bridge);
    client_await(client, LOBBY_DISCOVERY, "");
    client_await(client, "displays/lobby/info", "");
    assert_key(client_await_key(client, "displays/bar/state", "silent", "true"), "power", "ON");
    for (size_t i = 0; client_message(client, i) != NULL; i++) {
        ck_assert_str_ne(client_message(client, i)->payload, "forged");
    }
}
END_TEST

START_TEST(a_message_that_the_acl_denies_is_logged)
{
    const struct broker *broker = broker_with_logins("acl_file conf/mosquitto/acl");

    child_await_log(bridge_process_start(broker, "username = viewer\npassword = v")->child,
                    "the broker does not take some messages: Not authorized");
}
END_TEST

START_TEST(a_brokers_own_limits_are_kept)
{
    struct cast cast = {.simulator = simulator_start(LOBBY),
                        .broker = broker_start("max_packet_size 4000\nmax_inflight_messages 2")};

    cast.client = client_connect(cast.broker, "#");
    cast.bridge = bridge_process_start(cast.broker, QUICK_DEFAULTS "%s", cast.simulator->sections);
    child_await_log(cast.bridge->child, "larger than the broker's max_packet_size");
    client_await(cast.client, BRIDGE_AVAILABILITY, "online");
    for (int i = 0; i < 25; i++) {
        client_publish(cast.client, "homeassistant/status", "online");
        cast_assert_serving(&cast, textf("%d", i));
    }
    assert_lacks(child_log(cast.bridge->child), "lost the broker");
}
END_TEST

/* issuer is NULL for a CA. */
static void make_certificate(const char *name, const char *issuer, const char *subject)
{
    run(textf("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 "
              "-keyout %s.key -out %s.crt -subj /CN=%s %s",
              name, name, name,
              issuer != NULL ? textf("-CA %s.crt -CAkey %s.key -addext subjectAltName=%s "
                                     "-addext basicConstraints=CA:FALSE",
                                     issuer, issuer, subject)
                             : ""));
}

/* A broker with a TLS listener for the bridge, beside the plain one for the test's client. */
struct tls_site {
    struct broker *broker;
    struct broker listener;
};

static struct tls_site start_tls(const char *subject, const char *more)
{
    struct tls_site site = {.listener.port = port_reserve()};

    make_certificate("ca", NULL, NULL);
    make_certificate("stranger", NULL, NULL);
    make_certificate("server", "ca", subject);
    site.broker = broker_start(
        textf("listener %u 127.0.0.1\ncafile %s\ncertfile %s\nkeyfile %s\n%s", site.listener.port,
              temp_path("ca.crt"), temp_path("server.crt"), temp_path("server.key"), more));
    return site;
}

static const struct {
    const char *keys;
    const char *variable;
    const char *path;
    const char *listener;
} trusts[] = {
    {"ca_file = ca.crt", NULL, NULL, ""},
    {"tls = true", "SSL_CERT_FILE", "ca.crt", ""},
    {"tls = true", "SSL_CERT_DIR", "trusted", ""},
    {"ca_file = ca.crt\ncert_file = client.crt\nkey_file = client.key", NULL, NULL,
     "require_certificate true"},
    {"cert_file = client.crt\nkey_file = client.key", "SSL_CERT_FILE", "ca.crt",
     "require_certificate true"},
};

START_TEST(tls_works_across_a_restart)
{
    const struct tls_site site = start_tls("IP:127.0.0.1", trusts[_i].listener);
    struct cast cast = {.simulator = simulator_start(LOBBY)};

    make_certificate("client", "ca", "DNS:floor1.example");
    run("mkdir trusted && cp ca.crt trusted && openssl rehash trusted");
    if (trusts[_i].variable != NULL) {
        setenv(trusts[_i].variable, temp_path(trusts[_i].path), 1);
    }
    cast.bridge = bridge_process_start(&site.listener, "%s\n" QUICK_DEFAULTS "%s", trusts[_i].keys,
                                       cast.simulator->sections);
    for (int round = 1; round <= 2; round++) {
        child_await_log(cast.bridge->child, "over TLS");
        cast.client = client_connect(site.broker, "#");
        client_await(cast.client, BRIDGE_AVAILABILITY, "online");

        /* A burst shares TLS records, and none of it may stay behind in OpenSSL's buffer. */
        for (int i = 0; i < 50; i++) {
            client_send(cast.client, "displays/lobby/set/volume", "x");
        }
        for (int i = 0; i < 50; i++) {
            client_next(cast.client, "displays/lobby/result");
        }
        cast_assert_serving(&cast, textf("%d", round));
        if (round == 1) {
            broker_down(site.broker);
            broker_up(site.broker);
        }
    }
}
END_TEST

static const struct {
    const char *subject;
    const char *listener;
    const char *keys;
    const char *cause;
} mistrusts[] = {
    {"IP:127.0.0.1", "", "ca_file = stranger.crt", "certificate verify failed"},
    {"IP:127.0.0.1", "", "tls = true", "certificate verify failed"},
    {"DNS:other.example", "", "ca_file = ca.crt", "host name verification failed"},
    {"IP:127.0.0.1", "require_certificate true", "ca_file = ca.crt",
     "cannot connect to the broker"},
    {"IP:127.0.0.1", "", "ca_file = ca.key", "Unable to load CA certificates"},
    {"IP:127.0.0.1", "", "", "check port and tls"},
};

START_TEST(what_cannot_be_trusted_is_refused)
{
    const struct tls_site site = start_tls(mistrusts[_i].subject, mistrusts[_i].listener);
    struct child *bridge = bridge_process_start(&site.listener, "%s", mistrusts[_i].keys)->child;

    child_await_log(bridge, mistrusts[_i].cause);
    child_stop(bridge);
    assert_lacks(child_log(site.broker->child), "New client connected");
}
END_TEST

START_TEST(tls_never_falls_back_to_plain_text)
{
    const struct broker *broker = broker_start(NULL);
    struct child *bridge = bridge_process_start(broker, "tls = true")->child;

    child_await_log(bridge, "cannot connect to the broker");
    AWAIT(count_text(child_log(broker->child), "New connection") >= 4);
    assert_lacks(child_log(broker->child), "New client connected");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("broker");
    TCase *tests = e2e_case(suite, "broker");

    tcase_add_loop_test(tests, a_refused_login_is_logged_and_tried_again, 0,
                        (int)ARRAY_SIZE(protocols));
    tcase_add_test(tests, a_refusal_names_a_line_end_in_the_password);
    tcase_add_test(tests, a_password_file_is_read_again_on_reload_and_shows_nowhere);
    tcase_add_test(tests, the_shipped_acl_is_enough_and_no_more);
    tcase_add_test(tests, a_message_that_the_acl_denies_is_logged);
    tcase_add_test(tests, a_brokers_own_limits_are_kept);
    tcase_add_loop_test(tests, tls_works_across_a_restart, 0, (int)ARRAY_SIZE(trusts));
    tcase_add_loop_test(tests, what_cannot_be_trusted_is_refused, 0, (int)ARRAY_SIZE(mistrusts));
    tcase_add_test(tests, tls_never_falls_back_to_plain_text);
    return suite;
}
