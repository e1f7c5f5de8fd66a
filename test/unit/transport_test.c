/* Transports against real ptys and loopback sockets. */
#include "base/clock.h"
#include "link/io/wake.h"
#include "support/wire.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

static struct wakeup wakeup = {.descriptor = -1};
static struct link_failure failure;

static struct transport opened(const struct link_settings *link)
{
    struct transport transport = {.descriptor = -1};

    ck_assert_msg(open_to_the_end(&transport, link, &failure), "%s", failure.cause);
    ck_assert(fcntl(transport.descriptor, F_GETFD) & FD_CLOEXEC);
    return transport;
}

static const char *cause_of_failure(const struct link_settings *link)
{
    struct transport transport = {.descriptor = -1};

    ck_assert(!open_to_the_end(&transport, link, &failure));
    return failure.cause;
}

static struct link_settings *at(const char *address)
{
    return link_of(address, "agneovo-qm");
}

static ssize_t receive(struct transport *transport, int64_t deadline_ms)
{
    uint8_t bytes[16];
    bool ending;

    return transport_receive(transport, &wakeup, deadline_ms, bytes, sizeof(bytes), &ending);
}

static speed_t speed_at(struct pty pty)
{
    struct termios settings;

    ck_assert_int_eq(tcgetattr(pty.master, &settings), 0);
    return cfgetospeed(&settings);
}

START_TEST(a_fresh_pty_passes_every_byte_at_the_set_speed)
{
    const struct pty pty = pty_open();
    struct link_settings *link = at(pty.path);

    link->baud = 19200;
    struct transport transport = opened(link);
    assert_passes_every_byte(&transport, pty.master);
    ck_assert_uint_eq(speed_at(pty), B19200);
    transport_close(&transport);
}
END_TEST

START_TEST(a_held_port_is_refused_and_left_as_it_is)
{
    const struct pty pty = pty_open();
    struct transport first = opened(at(pty.path));
    struct link_settings *second = at(pty.path);

    second->baud = 1200;
    assert_contains(cause_of_failure(second), "a running bridge or another program holds it");
    ck_assert_uint_eq(speed_at(pty), B9600);
    transport_close(&first);
    first = opened(second);
    transport_close(&first);
}
END_TEST

START_TEST(a_symlink_is_followed_anew_at_each_open)
{
    const struct link_settings *link = at(temp_path("by-id"));

    for (int plugged = 0; plugged < 2; plugged++) {
        const struct pty pty = pty_open();

        assert_contains(cause_of_failure(link), "no such port");
        ck_assert_int_eq(symlink(pty.path, link->address), 0);
        struct transport transport = opened(link);
        assert_passes_every_byte(&transport, pty.master);
        transport_close(&transport);
        unlink(link->address);
    }
}
END_TEST

START_TEST(a_vanished_port_is_lost_and_an_idle_one_is_not)
{
    const struct pty pty = pty_open();
    struct transport transport = opened(at(pty.path));

    ck_assert_int_eq(receive(&transport, clock_now_ms() + 10), 0);
    close(pty.master);
    ck_assert_int_eq(receive(&transport, harness_deadline()), TRANSPORT_LOST);
    ck_assert(!transport_send(&transport, (const uint8_t *)"x", 1));
    transport_close(&transport);
}
END_TEST

START_TEST(a_port_that_nobody_drains_is_not_lost)
{
    const struct pty pty = pty_open();
    struct transport transport = opened(at(pty.path));
    const uint8_t frame[FRAME_MAX] = {0};

    for (int i = 0; i < 5000; i++) {
        ck_assert(transport_send(&transport, frame, sizeof(frame)));
    }
    transport_close(&transport);
}
END_TEST

START_TEST(a_file_or_a_folder_is_no_port)
{
    assert_contains(cause_of_failure(at(temp_write("file", "text"))), "not a serial port");
    assert_contains(cause_of_failure(at(temp_path("."))), "not a serial port");
}
END_TEST

static int option_of(const struct transport *transport, int level, int name)
{
    int value = 0;
    socklen_t size = sizeof(value);

    ck_assert_int_eq(getsockopt(transport->descriptor, level, name, &value, &size), 0);
    return value;
}

START_TEST(a_connection_is_tuned_and_passes_every_byte)
{
    const uint16_t port = port_reserve();
    const int listener = listener_open(port, 1);
    struct transport transport = opened(at(textf("tcp://localhost:%u", port)));

    ck_assert_int_ne(option_of(&transport, IPPROTO_TCP, TCP_NODELAY), 0);
    ck_assert_int_ne(option_of(&transport, SOL_SOCKET, SO_KEEPALIVE), 0);
    ck_assert_int_eq(option_of(&transport, IPPROTO_TCP, TCP_KEEPIDLE), 15);
    ck_assert_int_eq(option_of(&transport, IPPROTO_TCP, TCP_USER_TIMEOUT), 25000);

    const int far_end = accept(listener, NULL, NULL);
    assert_passes_every_byte(&transport, far_end);

    ck_assert_int_eq(write(far_end, "last", 4), 4);
    close(far_end);
    ck_assert_int_eq(receive(&transport, harness_deadline()), 4);
    ck_assert_int_eq(receive(&transport, harness_deadline()), TRANSPORT_LOST);
}
END_TEST

START_TEST(every_address_of_a_host_is_tried)
{
    const uint16_t port = port_reserve();
    const struct sockaddr_in6 other = {
        .sin6_family = AF_INET6, .sin6_port = htons(port), .sin6_addr = IN6ADDR_LOOPBACK_INIT};
    /* No host at all stands for ::1 and then 127.0.0.1. The first is held, and refuses. */
    const struct link_settings link = {.kind = LINK_TCP, .port = port};
    const int holder = socket(AF_INET6, SOCK_STREAM, 0);

    ck_assert(bind(holder, (const struct sockaddr *)&other, sizeof(other)) == 0 ||
              errno != EADDRINUSE);
    const int listener = listener_open(port, 1);
    struct transport transport = opened(&link);

    assert_passes_every_byte(&transport, accept(listener, NULL, NULL));
}
END_TEST

START_TEST(a_shut_port_is_refused)
{
    assert_contains(cause_of_failure(at(textf("127.0.0.1:%u", port_reserve()))),
                    "connection refused");
}
END_TEST

START_TEST(a_connect_gives_up_after_3_s)
{
    const struct link_settings *link = at(textf("127.0.0.1:%u", port_that_hangs()));
    const int64_t start_ms = clock_now_ms();

    assert_contains(cause_of_failure(link), "does not answer");
    ck_assert_int_ge(clock_now_ms() - start_ms, 3000);
    ck_assert_int_lt(clock_now_ms() - start_ms, 60000); /* the kernel's own limit is 2 minutes */
}
END_TEST

START_TEST(a_connect_returns_at_its_callers_deadline_and_can_be_given_up)
{
    const struct link_settings *link = at(textf("127.0.0.1:%u", port_that_hangs()));
    struct transport transport = {.descriptor = -1};

    ck_assert(!transport_open(&transport, link, &wakeup, clock_now_ms(), &failure));
    ck_assert(!transport_is_open(&transport));
    transport_close(&transport);
    ck_assert_ptr_null(transport.attempt);
}
END_TEST

START_TEST(a_magic_packet_holds_the_mac_16_times)
{
    const int listener = socket(AF_INET, SOCK_DGRAM, 0);
    struct sockaddr_in address = loopback_address(0);
    socklen_t size = sizeof(address);
    uint8_t packet[200];

    ck_assert_int_eq(bind(listener, (struct sockaddr *)&address, size), 0);
    ck_assert_int_eq(getsockname(listener, (struct sockaddr *)&address, &size), 0);
    const struct wake_settings wake = {
        .host = textf("127.0.0.1"), .port = ntohs(address.sin_port), .mac = {2, 0, 0x5E, 1, 2, 3}};

    struct link_settings *link = at("127.0.0.1:1");

    link->displays->wake = wake;
    wake_send(link, link->displays);
    link->displays->wake.host = NULL;
    ck_assert_int_eq(recv(listener, packet, sizeof(packet), 0), 102);
    ck_assert_mem_eq(packet, "\xFF\xFF\xFF\xFF\xFF\xFF", 6);
    for (size_t i = 1; i <= 16; i++) {
        ck_assert_mem_eq(packet + 6 * i, wake.mac, 6);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("transport");
    TCase *serial = e2e_case(suite, "serial");
    TCase *network = e2e_case(suite, "network");

    tcase_add_test(serial, a_fresh_pty_passes_every_byte_at_the_set_speed);
    tcase_add_test(serial, a_held_port_is_refused_and_left_as_it_is);
    tcase_add_test(serial, a_symlink_is_followed_anew_at_each_open);
    tcase_add_test(serial, a_vanished_port_is_lost_and_an_idle_one_is_not);
    tcase_add_test(serial, a_port_that_nobody_drains_is_not_lost);
    tcase_add_test(serial, a_file_or_a_folder_is_no_port);
    tcase_add_test(network, a_connection_is_tuned_and_passes_every_byte);
    tcase_add_test(network, every_address_of_a_host_is_tried);
    tcase_add_test(network, a_shut_port_is_refused);
    tcase_add_test(network, a_connect_gives_up_after_3_s);
    tcase_add_test(network, a_connect_returns_at_its_callers_deadline_and_can_be_given_up);
    tcase_add_test(network, a_magic_packet_holds_the_mac_16_times);
    return suite;
}
