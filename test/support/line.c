#include "support/line.h"

#include "base/clock.h"
#include "base/memory.h"
#include "support/packet.h"
#include "support/wire.h"

#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    PAIRS_MAX = 64
};

/* One connection of the bridge, and the one to the broker that carries it on. */
struct pair {
    int bridge; /* -1 once it is over */
    int broker;
    size_t bytes_up;
    size_t bytes_down;
    int pings; /* the bridge's own that await their answer */
};

struct inside {
    struct line line;
    uint16_t far_port;
    int listener;
    int clock;
    struct pair pairs[PAIRS_MAX];
    size_t pair_count;
};

static bool is_readable(int descriptor, int timeout_ms)
{
    return poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, timeout_ms) == 1;
}

static void hang_up(struct pair *pair, bool deceives_broker)
{
    close(pair->bridge);
    pair->bridge = -1;
    if (!deceives_broker) {
        close(pair->broker);
    }
}

static void break_pair(struct line *line, struct pair *pair)
{
    hang_up(pair, line->faults.deceives_broker);
    if (line->faults.breaks > 0 && --line->faults.breaks == 0) {
        line->faults = (struct line_faults){0};
    }
}

/* Takes over the packet. False if the line breaks within it. */
static bool carry(struct packet *packet, int peer, size_t *carried, size_t limit)
{
    *carried += packet->size;
    const bool passes = limit == 0 || *carried <= limit;

    if (passes) {
        send(peer, packet->bytes, packet->size, MSG_NOSIGNAL);
    }
    free(packet);
    return passes;
}

/* The broker answers a ping only behind all else that it has to say. True if there was any. */
static bool carry_down(struct line *line, struct pair *pair)
{
    send(pair->broker, (const uint8_t[]){PACKET_PINGREQ, 0}, 2, MSG_NOSIGNAL);
    for (bool any = false;; any = true) {
        struct packet *packet = packet_read(pair->broker);

        setsockopt(pair->broker, IPPROTO_TCP, TCP_QUICKACK, &(int){1}, sizeof(int));
        if (packet == NULL) {
            hang_up(pair, false);
            return true;
        }
        if (packet->type == PACKET_PINGRESP && pair->pings == 0) {
            free(packet);
            return any;
        }
        pair->pings -= packet->type == PACKET_PINGRESP;
        if (!carry(packet, pair->bridge, &pair->bytes_down, line->faults.bytes_down)) {
            break_pair(line, pair);
            return true;
        }
    }
}

static void note_packet(struct line *line, struct pair *pair, const struct packet *packet)
{
    const uint8_t *body = packet->bytes + packet->body_at;

    pair->pings += packet->type == PACKET_PINGREQ;
    if (packet->type == PACKET_CONNECT) {
        line->sessions++;
        line->has_mqtt_5 = body[PACKET_VERSION_AT] == 5;
        line->has_qos_1 = body[PACKET_FLAGS_AT] & PACKET_WILL_QOS_1;
    }
}

static bool is_fatal(const struct line_faults *faults, const struct packet *packet)
{
    const char *text = faults->fatal_text;

    return (faults->packet_max > 0 && packet->size > faults->packet_max) ||
           (text != NULL && memmem(packet->bytes, packet->size, text, strlen(text)) != NULL);
}

static void break_on_the_way_up(struct line *line, struct pair *pair, bool has_logged_in)
{
    if (has_logged_in && !line->faults.loses_answers) {
        pair->pings = 0;
        carry_down(line, pair);
    }
    if (pair->bridge >= 0) {
        break_pair(line, pair);
    }
}

/* True if anything happened. */
static bool serve_pair(struct line *line, struct pair *pair)
{
    bool any = false;

    for (; is_readable(pair->bridge, 0); any = true) {
        struct packet *packet = packet_read(pair->bridge);
        const bool has_logged_in = pair->bytes_up > 0;

        if (packet == NULL) {
            hang_up(pair, false);
            return true;
        }
        note_packet(line, pair, packet);
        if (!carry(packet, pair->broker, &pair->bytes_up,
                   is_fatal(&line->faults, packet) ? 1 : line->faults.bytes_up)) {
            break_on_the_way_up(line, pair, has_logged_in);
            return true;
        }
    }
    return (pair->bytes_up > 0 && carry_down(line, pair)) || any;
}

static void accept_pairs(struct inside *inside)
{
    const struct sockaddr_in address = loopback_address(inside->far_port);

    while (inside->pair_count < PAIRS_MAX && is_readable(inside->listener, 0)) {
        struct pair *pair = &inside->pairs[inside->pair_count++];

        *pair = (struct pair){.bridge = accept4(inside->listener, NULL, NULL, SOCK_CLOEXEC),
                              .broker = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
        setsockopt(pair->bridge, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
        setsockopt(pair->broker, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
        if (connect(pair->broker, (const struct sockaddr *)&address, sizeof(address)) != 0) {
            shutdown(pair->broker, SHUT_RDWR);
        }
    }
}

static bool serve_pairs(struct inside *inside)
{
    bool any = false;
    size_t kept = 0;

    accept_pairs(inside);
    for (size_t i = 0; i < inside->pair_count; i++) {
        struct pair *pair = &inside->pairs[i];

        any = (pair->bridge >= 0 && serve_pair(&inside->line, pair)) || any;
        if (pair->bridge >= 0) {
            inside->pairs[kept++] = *pair;
        }
    }
    inside->pair_count = kept;
    return any;
}

/* Returns when the bridge wants to wake, once it has done all that is due. */
static int64_t tell_time(struct inside *inside)
{
    int64_t answer[2] = {0};

    send(inside->clock, &inside->line.now_ms, sizeof(int64_t), MSG_NOSIGNAL);
    if (!is_readable(inside->clock, clock_poll_timeout(harness_deadline())) ||
        recv(inside->clock, answer, sizeof(answer), 0) <= 0) {
        harness_fail("the bridge has ended, or does not come to rest");
    }
    inside->line.now_ms = answer[0];
    return answer[1];
}

void line_run(struct line *line, int64_t duration_ms)
{
    struct inside *inside = (struct inside *)line;
    const int64_t until_ms = line->now_ms + duration_ms;

    for (;;) {
        const int64_t due_ms = tell_time(inside);

        if (!line->faults.stalls && serve_pairs(inside)) {
            continue;
        }
        if (line->now_ms == until_ms) {
            return;
        }
        line->now_ms = earlier(due_ms, until_ms);
    }
}

void line_break(struct line *line)
{
    struct inside *inside = (struct inside *)line;

    accept_pairs(inside);
    while (inside->pair_count > 0) {
        hang_up(&inside->pairs[--inside->pair_count], line->faults.deceives_broker);
    }
}

void line_forget(struct line *line)
{
    const struct inside *inside = (struct inside *)line;

    for (size_t i = 0; i < inside->pair_count; i++) {
        ck_assert_int_eq(
            setsockopt(inside->pairs[i].bridge, IPPROTO_TCP, TCP_REPAIR, &(int){1}, sizeof(int)),
            0);
    }
    line_break(line);
}

/* Before the bridge is stopped, which would otherwise wait for the broker. */
static void shut(void *thing)
{
    struct inside *inside = thing;

    line_break(&inside->line);
    close(inside->clock);
}

struct line *line_open(const struct broker *broker)
{
    struct inside *inside = harness_defer(free, memory_new(1, sizeof(*inside)));

    inside->far_port = broker->port;
    inside->line.near.port = port_reserve();
    inside->listener = listener_open(inside->line.near.port, SOMAXCONN);
    return &inside->line;
}

void line_start_bridge(struct line *line, struct bridge_process *bridge)
{
    struct inside *inside = (struct inside *)line;
    const char *program = getenv("DISPLAY2MQTT");
    int ends[2];

    ck_assert_int_eq(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends), 0);
    fcntl(ends[1], F_SETFD, 0);
    bridge->child = child_start("bridge",
                                "env STEPPED_CLOCK=%d LD_PRELOAD=" BUILD_DIR "/stepped_clock.so "
                                "ASAN_OPTIONS=\"$ASAN_OPTIONS:verify_asan_link_order=0\" "
                                "'%s' run -c '%s'",
                                ends[1], program != NULL ? program : PROGRAM, bridge->config_path);
    close(ends[1]);
    inside->clock = ends[0];
    harness_defer(shut, inside);
}
