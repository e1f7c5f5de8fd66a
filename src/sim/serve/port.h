/* A port puts one bus on a pseudo-terminal or a loopback TCP port. */
#ifndef SIM_SERVE_PORT_H
#define SIM_SERVE_PORT_H

#include "sim/serve/loop.h"
#include "sim/sim.h"

enum {
    SIM_NAME_SIZE = 41, /* the bridge's limit */
    SIM_MAC_SIZE = 6,
    SIM_READ_SIZE = 1024,
};

struct sim_port;

struct sim_transport {
    /* Sets errno on failure. */
    bool (*connect)(struct sim_port *port);
    void (*disconnect)(struct sim_port *port);

    /* `last`: no further reply is on its way. */
    void (*send)(struct sim_port *port, const uint8_t *bytes, size_t size, bool last);

    /* As the bridge's `link` key takes it. */
    void (*describe)(const struct sim_port *port, char *link, size_t capacity);
    void (*release)(struct sim_port *port);
};

extern const struct sim_transport sim_pty_transport;
extern const struct sim_transport sim_tcp_transport;

struct sim_named_display {
    char name[SIM_NAME_SIZE];
    struct sim_display *display;
};

struct sim_pty {
    char *symlink; /* may be NULL */
    char device[32];
    struct sim_watch master;
    int slave;
};

struct sim_tcp {
    bool ipv6;
    int port; /* 0 until the system has picked one */
    struct sim_watch listener;
    bool reserved; /* while shut, `reservation` keeps others off the port */
    int reservation;
    struct sim_client *clients;
    struct sim_client *last_sender; /* who sent last, and gets the replies */

    bool close_after_reply;

    unsigned long accepted;
    unsigned long open;
    unsigned long most_open; /* those that `one_client` resets included */
};

struct sim_wake {
    int delay_ms; /* not 0: the port is shut in standby, and opens so long after a magic packet */
    int port;
    uint8_t mac[SIM_MAC_SIZE];
    struct sim_watch socket;
    struct sim_timer timer;
    bool woken;
    unsigned long packets;
};

struct sim_port {
    struct sim_port *next;
    char name[SIM_NAME_SIZE];
    struct sim_bus *bus;
    struct sim_named_display *displays;
    size_t display_count;

    const struct sim_transport *transport;
    bool unplugged;
    bool connected;
    struct sim_timer reply_timer;
    unsigned long offences_logged;

    struct sim_pty pty;
    struct sim_tcp tcp;
    struct sim_wake wake;
};

/* It has no display yet. */
struct sim_port *sim_port_new(const struct sim_transport *transport);
void sim_port_free(struct sim_port *port);

/* Logs why it failed. */
bool sim_port_start(struct sim_port *port);

/* Connects or disconnects, as plug and power have it. Logs why it failed. */
bool sim_port_refresh(struct sim_port *port);

/* After a change at a display, which it may announce. */
void sim_port_expect_output(struct sim_port *port);

/* For the transports. Both may send, and may disconnect. */
void sim_port_greet(struct sim_port *port);
void sim_port_receive(struct sim_port *port, const uint8_t *bytes, size_t size);

/* Listens for the port's magic packet. Logs why it failed. */
bool sim_wake_open(struct sim_port *port);

#endif
