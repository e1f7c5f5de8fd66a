/* Brokers that mosquitto cannot play: the test itself is the far end. */
#include "base/array.h"
#include "base/clock.h"
#include "support/cast.h"
#include "support/wire.h"

#include <netinet/in.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum {
    CONNECT = 0x10,
    SUBSCRIBE = 0x80,
    VERSION_AT = 6,
    LEVEL_311 = 4,
    LEVEL_5 = 5,
};

struct packet {
    uint8_t type;
    size_t size;
    uint8_t body[1024];
};

struct stand_in {
    struct broker broker; /* only its port */
    struct sockaddr_in address;
    int listener;
};

static struct stand_in stand_in_open(int backlog)
{
    struct stand_in stand_in = {.broker.port = port_reserve()};

    stand_in.address = loopback_address(stand_in.broker.port);
    stand_in.listener = listener_open(stand_in.broker.port, backlog);
    return stand_in;
}

static void await_readable(int descriptor)
{
    struct pollfd watch = {.fd = descriptor, .events = POLLIN};

    ck_assert_int_eq(poll(&watch, 1, clock_poll_timeout(harness_deadline())), 1);
}

static void receive(int peer, uint8_t *bytes, size_t size)
{
    await_readable(peer);
    ck_assert_int_eq(recv(peer, bytes, size, MSG_WAITALL), (ssize_t)size);
}

static struct packet next_packet(int peer, uint8_t type)
{
    struct packet packet = {0};

    while ((packet.type & 0xF0) != type) {
        uint8_t digit = 0x80;

        receive(peer, &packet.type, 1);
        packet.size = 0;
        for (unsigned shift = 0; digit & 0x80; shift += 7) {
            receive(peer, &digit, 1);
            packet.size |= (size_t)(digit & 0x7F) << shift;
        }
        ck_assert_uint_le(packet.size, sizeof(packet.body));
        receive(peer, packet.body, packet.size);
    }
    return packet;
}

static int accept_connect(const struct stand_in *stand_in, uint8_t level)
{
    await_readable(stand_in->listener);
    const int peer = accept4(stand_in->listener, NULL, NULL, SOCK_CLOEXEC);

    ck_assert_uint_eq(next_packet(peer, CONNECT).body[VERSION_AT], level);
    return peer;
}

static void reply(int peer, const void *bytes, size_t size)
{
    ck_assert_int_eq(write(peer, bytes, size), (ssize_t)size);
}

static const struct {
    const char *bytes;
    size_t size;
} rebuffs[] = {
    {"\x20\x02\x00\x01", 4},     /* as 3.1.1 says it */
    {"\x20\x03\x00\x84\x00", 5}, /* as 5 says it */
    {"", 0},                     /* a bare hang-up */
};

START_TEST(a_broker_without_mqtt_5_gets_3_1_1)
{
    const struct stand_in stand_in = stand_in_open(8);
    struct child *bridge = bridge_process_start(&stand_in.broker, "\n")->child;
    int peer = accept_connect(&stand_in, LEVEL_5);

    reply(peer, rebuffs[_i].bytes, rebuffs[_i].size);
    close(peer);
    peer = accept_connect(&stand_in, LEVEL_311);
    reply(peer, "\x20\x02\x00\x00", 4);
    child_await_log(bridge, "with MQTT 3.1.1");
    assert_lacks(child_log(bridge), "error");
    close(peer);

    /* The next broker at this address may know better. */
    close(accept_connect(&stand_in, LEVEL_5));
}
END_TEST

START_TEST(a_chosen_version_is_kept)
{
    const struct stand_in stand_in = stand_in_open(8);
    struct child *bridge = bridge_process_start(&stand_in.broker, "protocol = 5")->child;

    reply(accept_connect(&stand_in, LEVEL_5), rebuffs[1].bytes, rebuffs[1].size);
    child_await_log(bridge, "Unsupported Protocol Version");
    accept_connect(&stand_in, LEVEL_5);
}
END_TEST

START_TEST(a_refused_subscription_is_logged_and_tried_again)
{
    const struct stand_in stand_in = stand_in_open(8);
    struct child *bridge =
        bridge_process_start(&stand_in.broker, "protocol = 3.1.1\n[homeassistant]\nenabled = no")
            ->child;
    const int peer = accept_connect(&stand_in, LEVEL_311);

    reply(peer, "\x20\x02\x00\x00", 4);
    for (int refused = 0; refused < 2;) {
        const struct packet packet = next_packet(peer, SUBSCRIBE);
        const bool refuse = memchr(packet.body + 2, '+', packet.size - 2) != NULL;
        const uint8_t answer[] = {0x90, 3, packet.body[0], packet.body[1], refuse ? 0x80 : 0};

        reply(peer, answer, sizeof(answer));
        refused += refuse;
    }
    ck_assert_uint_eq(
        count_text(child_log(bridge), "refused the subscription to displays/_bridge/+/info/#"), 1);
    close(peer);
}
END_TEST

START_TEST(a_broker_that_is_silent_at_mqtt_5_gets_3_1_1)
{
    const struct stand_in stand_in = stand_in_open(8);
    struct child *bridge = bridge_process_start(&stand_in.broker, "\n")->child;

    accept_connect(&stand_in, LEVEL_5);
    reply(accept_connect(&stand_in, LEVEL_311), "\x20\x02\x00\x00", 4);
    child_await_log(bridge, "with MQTT 3.1.1");
}
END_TEST

/* libmosquitto from 2.0.18 wants to write all the while. */
START_TEST(a_stalled_tls_handshake_leaves_the_bridge_idle)
{
    const struct stand_in stand_in = stand_in_open(8);
    struct child *bridge =
        bridge_process_start(&stand_in.broker, "tls = true\nprotocol = 5")->child;
    struct timespec used;
    clockid_t clock = 0;

    child_await_log(bridge, "it does not answer");
    ck_assert_int_eq(clock_getcpuclockid(bridge->pid, &clock), 0);
    ck_assert_int_eq(clock_gettime(clock, &used), 0);
    ck_assert_int_lt(used.tv_sec, 1);
}
END_TEST

START_TEST(a_broker_that_drops_syns_blocks_nothing)
{
    /* With its one place taken, the kernel ignores further connects. */
    const struct stand_in stand_in = stand_in_open(0);
    const int filler = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

    ck_assert_int_eq(
        connect(filler, (const struct sockaddr *)&stand_in.address, sizeof(stand_in.address)), 0);
    struct bridge_process *bridge = bridge_process_start(&stand_in.broker, "\n");
    child_await_log(bridge->child, "timed out");

    const struct broker *broker = broker_start(NULL);
    bridge->broker_port = broker->port;
    bridge_process_reload(bridge, "\n");
    client_await(client_connect(broker, "#"), BRIDGE_AVAILABILITY, "online");
    close(filler);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("protocol");
    TCase *tests = e2e_case(suite, "protocol");

    tcase_add_loop_test(tests, a_broker_without_mqtt_5_gets_3_1_1, 0, (int)ARRAY_SIZE(rebuffs));
    tcase_add_test(tests, a_chosen_version_is_kept);
    tcase_add_test(tests, a_refused_subscription_is_logged_and_tried_again);
    tcase_add_test(tests, a_broker_that_is_silent_at_mqtt_5_gets_3_1_1);
    tcase_add_test(tests, a_stalled_tls_handshake_leaves_the_bridge_idle);
    tcase_add_test(tests, a_broker_that_drops_syns_blocks_nothing);
    return suite;
}
