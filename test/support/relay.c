#include "support/relay.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/table.h"
#include "base/thread.h"
#include "support/packet.h"
#include "support/wire.h"

#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <unistd.h>

enum {
    SLOW_BUFFER = 16 * 1024
};

struct server {
    struct relay relay;
    struct relay_faults faults;
    uint16_t broker_port;
    int listener;
};

struct pair {
    struct server *server;
    int client;
    int broker;
    bool version_5;
    struct table exact_filters;
    STAILQ_HEAD(, packet) delayed;
    int64_t free_at_us; /* when the slow line has carried all so far */
};

/* Takes over the packet. */
static void pass_on(struct pair *pair, int peer, struct packet *packet)
{
    const int bytes_per_ms = pair->server->faults.bytes_per_ms;

    if (bytes_per_ms > 0) {
        const int64_t now_us = clock_now_us();

        pair->free_at_us =
            later(pair->free_at_us, now_us) + (int64_t)packet->size * 1000 / bytes_per_ms;
        poll(NULL, 0, (int)((pair->free_at_us - now_us) / 1000));
    }
    send(peer, packet->bytes, packet->size, MSG_NOSIGNAL);
    free(packet);
}

/* The caller frees it. */
static char *take_text(const struct packet *packet, size_t *at)
{
    const int size = packet->bytes[*at] << 8 | packet->bytes[*at + 1];
    char *text = memory_format("%.*s", size, (const char *)packet->bytes + *at + 2);

    *at += 2 + (size_t)size;
    return text;
}

/* Returns how many the SUBSCRIBE has. */
static size_t note_filters(struct pair *pair, const struct packet *packet)
{
    size_t count = 0;

    /* The packet's ID comes first, and under MQTT 5 an empty list of properties. */
    for (size_t at = packet->body_at + 2 + pair->version_5; at < packet->size; at++, count++) {
        char *filter = take_text(packet, &at);

        free(table_remove(&pair->exact_filters, filter));
        table_add(&pair->exact_filters, filter, filter);
    }
    return count;
}

/* These two are false if the session is over. */
static bool serve_client(struct pair *pair)
{
    const struct relay_faults *faults = &pair->server->faults;
    struct packet *packet = packet_read(pair->client);

    if (packet == NULL) {
        return false;
    }
    const int type = packet->type;
    const size_t filters = type == PACKET_SUBSCRIBE ? note_filters(pair, packet) : 0;

    if (type == PACKET_CONNECT) {
        pair->version_5 = packet->bytes[packet->body_at + PACKET_VERSION_AT] == 5;
    }
    if ((faults->filters_max > 0 && filters > faults->filters_max) ||
        (faults->fatal_qos_1 && type == PACKET_PUBLISH && (packet->bytes[0] & PACKET_QOS_1)) ||
        (faults->fatal_text != NULL &&
         memmem(packet->bytes, packet->size, faults->fatal_text, strlen(faults->fatal_text)))) {
        free(packet);
        return false;
    }
    pass_on(pair, pair->broker, packet);
    return true;
}

static bool loses_one(atomic_int *to_lose)
{
    return *to_lose > 0 && atomic_fetch_sub(to_lose, 1) > 0;
}

static bool was_asked_by_name(const struct pair *pair, const struct packet *packet)
{
    size_t at = packet->body_at;
    char *topic = take_text(packet, &at);
    const bool asked = table_find(&pair->exact_filters, topic) != NULL;

    free(topic);
    return asked;
}

static bool serve_broker(struct pair *pair)
{
    const struct relay_faults *faults = &pair->server->faults;
    struct relay *relay = &pair->server->relay;
    struct packet *packet = packet_read(pair->broker);

    if (packet == NULL) {
        return false;
    }
    const int type = packet->type;
    const bool is_replay = type == PACKET_PUBLISH && (packet->bytes[0] & PACKET_RETAIN);

    if (is_replay && faults->unflagged_replays) {
        packet->bytes[0] ^= PACKET_RETAIN;
    }
    if ((type == PACKET_PUBACK && loses_one(&relay->pubacks_to_lose)) ||
        (type == PACKET_SUBACK && loses_one(&relay->subacks_to_lose)) ||
        (is_replay && faults->exact_replays && !was_asked_by_name(pair, packet))) {
        free(packet);
    } else if (is_replay && faults->replay_delay_ms > 0) {
        packet->due_ms = clock_now_ms() + faults->replay_delay_ms;
        STAILQ_INSERT_TAIL(&pair->delayed, packet, order);
    } else {
        pass_on(pair, pair->client, packet);
    }
    return true;
}

static void pass_on_delayed(struct pair *pair, int64_t until_ms)
{
    for (struct packet *packet;
         (packet = STAILQ_FIRST(&pair->delayed)) != NULL && packet->due_ms <= until_ms;) {
        STAILQ_REMOVE_HEAD(&pair->delayed, order);
        pass_on(pair, pair->client, packet);
    }
}

static void *serve_pair(void *context)
{
    struct pair *pair = context;
    struct pollfd watches[] = {{pair->client, POLLIN, 0}, {pair->broker, POLLIN, 0}};
    const int64_t began_ms = clock_now_ms();

    for (bool open = true; open;) {
        const int session_ms = pair->server->relay.session_ms;

        poll(watches, 2, 10);
        pass_on_delayed(pair, clock_now_ms());
        open = (session_ms == 0 || clock_now_ms() < began_ms + session_ms) &&
               (watches[0].revents == 0 || serve_client(pair)) &&
               (watches[1].revents == 0 || serve_broker(pair));
    }
    shutdown(pair->client, SHUT_RDWR);
    pass_on_delayed(pair, CLOCK_NEVER);
    close(pair->client);
    close(pair->broker);
    table_clear(&pair->exact_filters, free);
    free(pair);
    return NULL;
}

static int connect_to_broker(const struct server *server)
{
    const struct sockaddr_in address = loopback_address(server->broker_port);
    const int peer = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

    if (server->faults.bytes_per_ms > 0) {
        setsockopt(peer, SOL_SOCKET, SO_RCVBUF, &(int){SLOW_BUFFER}, sizeof(int));
    }
    setsockopt(peer, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    if (connect(peer, (const struct sockaddr *)&address, sizeof(address)) != 0) {
        shutdown(peer, SHUT_RDWR);
    }
    return peer;
}

static void *accept_clients(void *context)
{
    struct server *server = context;

    for (int client; (client = accept4(server->listener, NULL, NULL, SOCK_CLOEXEC)) >= 0;) {
        struct pair *pair = memory_new(1, sizeof(*pair));

        *pair =
            (struct pair){.server = server, .client = client, .broker = connect_to_broker(server)};
        STAILQ_INIT(&pair->delayed);
        server->relay.sessions++;
        thread_start(NULL, serve_pair, pair);
    }
    return NULL;
}

struct relay *relay_start(const struct broker *broker, struct relay_faults faults)
{
    struct server *server = memory_new(1, sizeof(*server));

    server->faults = faults;
    server->broker_port = broker->port;
    server->relay.broker.port = port_reserve();
    server->listener = listener_open(server->relay.broker.port, SOMAXCONN);
    setsockopt(server->listener, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    ck_assert_int_eq(thread_start(NULL, accept_clients, server), 0);
    return &server->relay;
}
