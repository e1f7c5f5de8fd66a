/* A display's LAN port, on loopback only. */
#include "sim/serve/port.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "sim/bus.h"
#include "sim/serve/loopback.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

struct sim_client {
    struct sim_client *next;
    struct sim_port *port;
    struct sim_watch watch;
    struct sim_timer idle_timer;
    struct sim_session session; /* while the bus has that of another client */
    bool has_asked;             /* it has sent more than its part of the opening */
    bool superseded;            /* by a newer client */
};

static void reset_on_close(int fd)
{
    setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = 1}, sizeof(struct linger));
}

static void drop_client(void *context)
{
    struct sim_client *client = context;
    struct sim_tcp *tcp = &client->port->tcp;
    struct sim_client **place = &tcp->clients;

    while (*place != client) {
        place = &(*place)->next;
    }
    *place = client->next;
    tcp->open--;
    if (tcp->last_sender == client) {
        tcp->last_sender = NULL;
        sim_bus_hang_up(client->port->bus);
    } else {
        sim_session_end(&client->session);
    }
    sim_timer_set(&client->idle_timer, SIM_NEVER);
    sim_watch_close(&client->watch);
    free(client);
}

static void restart_idle_timer(struct sim_client *client)
{
    const int64_t idle_us = sim_bus_line(client->port->bus)->close_idle_ms * INT64_C(1000);

    sim_timer_set(&client->idle_timer, idle_us == 0 ? SIM_NEVER : clock_now_us() + idle_us);
}

/* Replies go to this client from here on, even those that another has asked for. */
static void turn_to(struct sim_client *client)
{
    struct sim_tcp *tcp = &client->port->tcp;
    struct sim_session *session = sim_bus_session(client->port->bus);

    if (session != NULL) {
        if (tcp->last_sender != NULL) {
            tcp->last_sender->session = *session;
        }
        *session = client->session;
    }
    tcp->last_sender = client;
}

static void on_input(void *context)
{
    struct sim_client *client = context;
    uint8_t bytes[SIM_READ_SIZE];
    const ssize_t size = recv(client->watch.fd, bytes, sizeof bytes, 0);

    if (size > 0 && !client->superseded) {
        turn_to(client);
        client->has_asked = !sim_bus_is_opening(client->port->bus);
        restart_idle_timer(client);
        sim_port_receive(client->port, bytes, (size_t)size);
    } else if (size == 0 || (size < 0 && errno != EAGAIN)) {
        drop_client(client);
    }
}

/* Counts those that have not left: the loop may hear of a new client before an old one's close. */
static unsigned long count_present(const struct sim_tcp *tcp)
{
    unsigned long count = 0;

    for (const struct sim_client *client = tcp->clients; client != NULL; client = client->next) {
        struct tcp_info info;
        socklen_t size = sizeof info;

        if (getsockopt(client->watch.fd, IPPROTO_TCP, TCP_INFO, &info, &size) == 0 &&
            info.tcpi_state == TCP_ESTABLISHED) {
            count++;
        }
    }
    return count;
}

static void add_client(struct sim_port *port, int fd)
{
    struct sim_client *client = memory_new(1, sizeof *client);

    if (!sim_watch_open(&client->watch, fd, on_input, client)) {
        log_error("%s: cannot take a client: %s", port->name, strerror(errno));
        close(fd);
        free(client);
        return;
    }
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    client->port = port;
    client->idle_timer = (struct sim_timer){.handler = drop_client, .context = client};
    client->next = port->tcp.clients;
    port->tcp.clients = client;
    port->tcp.open++;
    restart_idle_timer(client);
    if (client->next != NULL && sim_bus_line(port->bus)->newest_client) {
        client->next->superseded = true;
    }
    if (sim_bus_session(port->bus) != NULL) {
        turn_to(client);
        sim_port_greet(port);
    }
}

static void on_connection(void *context)
{
    struct sim_port *port = context;
    struct sim_tcp *tcp = &port->tcp;
    const int fd = accept4(tcp->listener.fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

    if (fd < 0) {
        if (errno == EMFILE || errno == ENFILE) {
            log_error("%s: cannot take a client: %s; raise ulimit -n", port->name, strerror(errno));
            sim_loop_stop(EXIT_FAILURE);
        }
        return;
    }
    const unsigned long others = count_present(tcp);
    tcp->accepted++;
    tcp->most_open = others + 1 > tcp->most_open ? others + 1 : tcp->most_open;
    if (sim_bus_line(port->bus)->one_client && others > 0) {
        reset_on_close(fd);
        close(fd);
    } else {
        add_client(port, fd);
    }
}

static void tcp_release(struct sim_port *port)
{
    if (port->tcp.reserved) {
        close(port->tcp.reservation);
        port->tcp.reserved = false;
    }
}

static bool tcp_connect(struct sim_port *port)
{
    struct sim_tcp *tcp = &port->tcp;
    const int fd = sim_loopback_socket(SOCK_STREAM, tcp->ipv6, &tcp->port);

    if (fd < 0) {
        return false;
    }
    if (listen(fd, SOMAXCONN) != 0 || !sim_watch_open(&tcp->listener, fd, on_connection, port)) {
        sim_close_keeping_errno(fd);
        return false;
    }
    tcp_release(port);
    return true;
}

static void tcp_disconnect(struct sim_port *port)
{
    struct sim_tcp *tcp = &port->tcp;

    sim_watch_close(&tcp->listener);
    tcp->reservation = sim_loopback_socket(SOCK_STREAM, tcp->ipv6, &tcp->port);
    tcp->reserved = tcp->reservation >= 0;
    for (struct sim_client *client = tcp->clients, *next = NULL; client != NULL; client = next) {
        next = client->next;
        /* Thousands of ports left in TIME_WAIT would slow the next start by seconds. */
        if (port->unplugged) {
            reset_on_close(client->watch.fd);
        }
        drop_client(client);
    }
}

static void tcp_send(struct sim_port *port, const uint8_t *bytes, size_t size, bool last)
{
    struct sim_client *client = port->tcp.last_sender;

    if (client == NULL) {
        return;
    }
    const bool is_greeting = !client->has_asked;
    const bool sent = send(client->watch.fd, bytes, size, MSG_NOSIGNAL) == (ssize_t)size;
    if (!sent || sim_bus_hangs_up(port->bus) ||
        (last && !is_greeting && port->tcp.close_after_reply)) {
        drop_client(client);
    } else {
        restart_idle_timer(client);
    }
}

static void tcp_describe(const struct sim_port *port, char *link, size_t capacity)
{
    snprintf(link, capacity, "tcp://%s:%d", port->tcp.ipv6 ? "[::1]" : "127.0.0.1", port->tcp.port);
}

const struct sim_transport sim_tcp_transport = {
    .connect = tcp_connect,
    .disconnect = tcp_disconnect,
    .send = tcp_send,
    .describe = tcp_describe,
    .release = tcp_release,
};
