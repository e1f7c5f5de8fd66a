/* Gateways, ports and neighbours that misbehave: each message names what was observed. */
#include "base/array.h"
#include "support/e2e.h"
#include "support/gateway.h"
#include "support/wire.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#define GET_VA "get --profile agneovo-va --link tcp://127.0.0.1:%u power"
#define LOBBY_AT "[display lobby]\nprofile = agneovo-va\nlink = tcp://127.0.0.1:%u\nmac = none\n"

START_TEST(a_gateway_in_telnet_mode_is_named_and_still_used)
{
    const uint16_t port = port_reserve();
    struct simulator *simulator = simulator_start("lobby=agneovo-va,pty" QUICK_SIM);

    gateway_start_telnet("127.0.0.1", port, simulator_link(simulator, "lobby"));
    const struct child *get = program_run(GET_VA, port);
    ck_assert_str_eq(child_output(get), "power=ON\n");
    ck_assert_uint_eq(count_text(child_log(get), "the gateway is in Telnet mode"), 1);
}
END_TEST

START_TEST(a_gateway_that_is_taken_is_quoted)
{
    const uint16_t port = port_reserve();
    struct simulator *simulator = simulator_start("lobby=agneovo-va,pty" QUICK_SIM);

    gateway_start("127.0.0.1", port, simulator_link(simulator, "lobby"));
    struct bridge_process *holder =
        bridge_process_start(broker_new(NULL), QUICK_DEFAULTS LOBBY_AT, port);
    AWAIT(simulator_count(simulator, "requests lobby") > 0);

    struct bridge_process *second =
        bridge_process_start(broker_new(NULL), QUICK_DEFAULTS LOBBY_AT, port);
    child_await_log(second->child,
                    "lobby: offline: the peer sends \"Port already in use\" and hangs up");
    assert_lacks(child_log(second->child), "cable");
    assert_lacks(child_log(holder->child), "lobby: offline");

    const struct child *get = program_run(GET_VA, port);
    ck_assert_int_eq(get->status, 1);
    assert_contains(child_log(get), "the peer sends \"Port already in use\" and hangs up");
}
END_TEST

static const struct {
    const char *sent; /* NULL for an echo */
    bool hangs_up;
    const char *logged;
} peers[] = {
    {"", true, "offline: the peer hangs up without an answer"},
    {"", false, "offline: no answer from ID 1"},
    {NULL, false, "offline: each request comes back as it was sent"},
    {"\x80\xF8\x1B[2J", false, "offline: bytes come that are no answer in time (80 F8 1B 5B 32 4A"},
    {"\r\nSSH-2.0-dropbear\r\n", false, "the peer sends \"SSH-2.0-dropbear\", but no answer"},
    {"\xFF\xFB\x03\xFF\xFD\x01"
     "Busy\r\n",
     true, "the peer sends \"Busy\" and hangs up"},
    {"\x1B[31mPort occup\xC3\xA9\a\r\n", true,
     "the peer sends \"?[31mPort occup???\" and hangs up"},
    {"\xFF\xFB\x03", false, "offline: no answer, and the gateway is in Telnet mode"},
    {"PJLINK 0\r", false, "that is the greeting of the profile pjlink"},
    {"MDCSTART<<TLS>>", false, "that is the Secured Protocol of samsung-mdc"},
};

START_TEST(the_log_says_what_came_in_place_of_an_answer)
{
    const uint16_t port = port_reserve();
    const int listener = listener_open(port, 4);
    struct bridge_process *bridge =
        bridge_process_start(broker_new(NULL), LOBBY_AT "retries = 0\ntimeout = 700ms\n", port);
    const int peer = accept(listener, NULL, NULL);
    char request[FRAME_MAX];
    const ssize_t size = read(peer, request, sizeof(request));
    const char *sent = peers[_i].sent;

    ck_assert_int_gt(size, 0);
    ck_assert_int_ge(sent ? write(peer, sent, strlen(sent)) : write(peer, request, (size_t)size),
                     0);
    if (peers[_i].hangs_up) {
        close(peer);
    }
    child_await_log(bridge->child, peers[_i].logged);
}
END_TEST

START_TEST(noise_on_a_serial_port_is_not_taken_for_telnet)
{
    const struct pty pty = pty_open();
    struct bridge_process *bridge = bridge_process_start(
        broker_new(NULL),
        "[display lobby]\nprofile = agneovo-va\nlink = %s\nretries = 0\ntimeout = 700ms\n",
        pty.path);
    char request[FRAME_MAX];

    AWAIT(read(pty.master, request, sizeof(request)) > 0);
    ck_assert_int_eq(write(pty.master, "\xFF\xFE\x00", 3), 3);
    child_await_log(bridge->child, "(FF FE 00); check the baud rate");
    assert_lacks(child_log(bridge->child), "Telnet");
}
END_TEST

START_TEST(a_serial_port_that_another_program_changes_is_set_up_again)
{
    struct simulator *simulator = simulator_start("lobby=agneovo-qm,baud=9600,pty" QUICK_SIM);
    struct broker *broker = broker_start(NULL);
    struct client *client = client_connect(broker, "displays/#");
    struct bridge_process *bridge =
        bridge_process_start(broker, QUICK_DEFAULTS "%s", simulator->sections);
    struct termios settings;

    client_await(client, "displays/lobby/availability", "online");
    const int intruder = open(simulator_link(simulator, "lobby"), O_RDWR | O_NOCTTY);
    ck_assert_int_eq(tcgetattr(intruder, &settings), 0);
    cfsetspeed(&settings, B115200);
    settings.c_lflag |= ICANON;
    settings.c_iflag |= IXON | ICRNL;
    ck_assert_int_eq(tcsetattr(intruder, TCSANOW, &settings), 0);

    child_await_log(bridge->child, "another program changed the port's settings");
    assert_key(client_command(client, "displays/lobby/set/volume", "19"), "status", "ACK");
    ck_assert_int_eq(tcgetattr(intruder, &settings), 0);
    ck_assert_uint_eq(cfgetospeed(&settings), B9600);
    close(intruder);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("far end");
    TCase *tcase = e2e_case(suite, "far end");

    tcase_add_test(tcase, a_gateway_in_telnet_mode_is_named_and_still_used);
    tcase_add_test(tcase, a_gateway_that_is_taken_is_quoted);
    tcase_add_loop_test(tcase, the_log_says_what_came_in_place_of_an_answer, 0, ARRAY_SIZE(peers));
    tcase_add_test(tcase, noise_on_a_serial_port_is_not_taken_for_telnet);
    tcase_add_test(tcase, a_serial_port_that_another_program_changes_is_set_up_again);
    return suite;
}
