/* A magic packet is six bytes FF and then the MAC address 16 times, in a UDP datagram. */
#include "link/io/wake.h"

#include "link/io/tcp.h"

#include <errno.h>
#include <netdb.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    MAC_REPEATS = 16,
    PACKET_SIZE = (1 + MAC_REPEATS) * MAC_SIZE,
};

/* Returns 0 or an errno. */
static int send_to(const struct addrinfo *address, const uint8_t packet[PACKET_SIZE])
{
    const int descriptor = socket(address->ai_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (descriptor < 0) {
        return errno;
    }
    const int on = 1;
    setsockopt(descriptor, SOL_SOCKET, SO_BROADCAST, &on, sizeof(on));
    const ssize_t sent =
        sendto(descriptor, packet, PACKET_SIZE, 0, address->ai_addr, address->ai_addrlen);
    const int error = sent < 0 ? errno : 0;

    close(descriptor);
    return error;
}

bool wake_send(const struct wake_settings *wake, struct link_failure *failure)
{
    uint8_t packet[PACKET_SIZE];

    memset(packet, 0xFF, MAC_SIZE);
    for (size_t i = 1; i <= MAC_REPEATS; i++) {
        memcpy(packet + i * MAC_SIZE, wake->mac, MAC_SIZE);
    }
    struct addrinfo *addresses = host_look_up(wake->host, wake->port, SOCK_DGRAM, failure);
    if (!addresses) {
        return false;
    }
    /* Nothing tells which address is listened to, so each gets the packet. */
    bool sent = false;
    for (const struct addrinfo *address = addresses; address; address = address->ai_next) {
        const int error = send_to(address, packet);
        if (error == 0) {
            sent = true;
        } else {
            link_fail(failure, error, strerror(error), "check wake_address");
        }
    }
    freeaddrinfo(addresses);
    return sent;
}
