#include "sim/serve/port.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static void trace(const struct sim_port *port, const char *direction, const uint8_t *bytes,
                  size_t size)
{
    char hex[3 * SIM_READ_SIZE + 1];

    if (log_enabled(LOG_LEVEL_DEBUG)) {
        text_hex(hex, sizeof hex, bytes, size);
        log_debug("%s: %s %s", port->name, direction, hex);
    }
}

static void log_display_write(void *context, const struct sim_write *write)
{
    const struct sim_port *port = context;

    for (size_t i = 0; write->changed && i < port->display_count; i++) {
        if (port->displays[i].display == write->display) {
            log_info("%s: %s %s", port->displays[i].name, write->name, write->text);
        }
    }
}

static void send_due_replies(void *context)
{
    struct sim_port *port = context;
    uint8_t bytes[SIM_READ_SIZE];
    const size_t size = sim_bus_read_us(port->bus, bytes, sizeof bytes, clock_now_us());

    if (size > 0) {
        trace(port, "sends", bytes, size);
    }
    if (port->connected && (size > 0 || sim_bus_hangs_up(port->bus))) {
        port->transport->send(port, bytes, size, sim_bus_next_us(port->bus) == SIM_NEVER);
    }
    sim_timer_set(&port->reply_timer, sim_bus_next_us(port->bus));
    sim_port_refresh(port);
}

void sim_port_expect_output(struct sim_port *port)
{
    sim_timer_set(&port->reply_timer, sim_bus_next_us(port->bus));
}

void sim_port_greet(struct sim_port *port)
{
    sim_bus_connect(port->bus, clock_now_ms());
    send_due_replies(port);
}

void sim_port_receive(struct sim_port *port, const uint8_t *bytes, size_t size)
{
    trace(port, "receives", bytes, size);
    sim_bus_write_us(port->bus, bytes, size, clock_now_us());
    if (sim_bus_offences(port->bus) != port->offences_logged) {
        port->offences_logged = sim_bus_offences(port->bus);
        log_warning("%s: offence: %s", port->name, sim_bus_last_offence(port->bus));
    }
    send_due_replies(port);
}

/* The reply to "power OFF" still gets out. */
static bool is_asleep(struct sim_port *port)
{
    if (port->wake.delay_ms == 0) {
        return false;
    }
    for (size_t i = 0; i < port->display_count; i++) {
        if (strcmp(sim_get(port->displays[i].display, "power"), "ON") == 0) {
            port->wake.woken = false;
            sim_timer_set(&port->wake.timer, SIM_NEVER);
            return false;
        }
    }
    return !port->wake.woken && sim_bus_next_us(port->bus) == SIM_NEVER;
}

static bool connect_port(struct sim_port *port)
{
    char link[PATH_MAX];

    port->connected = port->transport->connect(port);
    if (!port->connected) {
        const char *cause = strerror(errno);

        port->transport->describe(port, link, sizeof link);
        log_error("%s: cannot open %s: %s", port->name, link, cause);
    }
    return port->connected;
}

bool sim_port_refresh(struct sim_port *port)
{
    const bool wanted = !port->unplugged && !is_asleep(port);

    if (wanted && !port->connected) {
        return connect_port(port);
    }
    if (!wanted && port->connected) {
        port->transport->disconnect(port);
        port->connected = false;
        sim_bus_hang_up(port->bus);
    }
    return true;
}

struct sim_port *sim_port_new(const struct sim_transport *transport)
{
    struct sim_port *port = memory_new(1, sizeof *port);

    port->bus = sim_bus_new();
    port->transport = transport;
    port->reply_timer = (struct sim_timer){.handler = send_due_replies, .context = port};
    return port;
}

bool sim_port_start(struct sim_port *port)
{
    if (log_enabled(LOG_LEVEL_INFO)) {
        sim_bus_observe(port->bus, log_display_write, port);
    }
    sim_bus_hang_up(port->bus); /* nobody was there to hear of the command line's settings */
    sim_port_expect_output(port);

    /* Even a port that starts shut needs its address. */
    return connect_port(port) && sim_port_refresh(port);
}

void sim_port_free(struct sim_port *port)
{
    port->unplugged = true;
    sim_port_refresh(port);
    port->transport->release(port);
    sim_timer_set(&port->reply_timer, SIM_NEVER);
    sim_timer_set(&port->wake.timer, SIM_NEVER);
    sim_watch_close(&port->wake.socket);
    sim_bus_free(port->bus);
    free(port->displays);
    free(port);
}
