/* Wake-on-LAN. The packet opens the port; switching on is still up to the controller. */
#include "sim/serve/port.h"

#include "base/clock.h"
#include "base/log.h"
#include "sim/serve/loopback.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

enum {
    MAC_REPEATS = 16,
    PACKET_SIZE = SIM_MAC_SIZE * (1 + MAC_REPEATS),
};

static void on_woken(void *context)
{
    struct sim_port *port = context;

    port->wake.woken = true;
    sim_port_refresh(port);
}

static void on_packet(void *context)
{
    struct sim_wake *wake = &((struct sim_port *)context)->wake;
    uint8_t magic[PACKET_SIZE];
    uint8_t packet[SIM_READ_SIZE];
    const ssize_t size = recv(wake->socket.fd, packet, sizeof packet, 0);

    memset(magic, 0xFF, SIM_MAC_SIZE);
    for (size_t i = 1; i <= MAC_REPEATS; i++) {
        memcpy(magic + i * SIM_MAC_SIZE, wake->mac, SIM_MAC_SIZE);
    }
    if (size <= 0 || memmem(packet, (size_t)size, magic, sizeof magic) == NULL) {
        return;
    }
    wake->packets++;
    if (wake->timer.place == 0) {
        sim_timer_set(&wake->timer, clock_now_us() + wake->delay_ms * INT64_C(1000));
    }
}

bool sim_wake_open(struct sim_port *port)
{
    struct sim_wake *wake = &port->wake;
    const int fd = sim_loopback_socket(SOCK_DGRAM, false, &wake->port);

    /* 02 marks an address as locally made up, and the UDP port makes it unique. */
    wake->mac[0] = 0x02;
    wake->mac[4] = (uint8_t)(wake->port >> 8);
    wake->mac[5] = (uint8_t)wake->port;
    wake->timer = (struct sim_timer){.handler = on_woken, .context = port};
    if (!sim_watch_open(&wake->socket, fd, on_packet, port)) {
        log_error("%s: cannot listen for Wake-on-LAN: %s", port->name, strerror(errno));
        return false;
    }
    return true;
}
