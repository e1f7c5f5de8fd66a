/* A magic packet is six bytes FF and then the MAC address 16 times, in a UDP datagram. */
#include "link/io/wake.h"

#include "base/log.h"
#include "base/memory.h"
#include "base/thread.h"
#include "link/io/lookup.h"

#include <arpa/inet.h>
#include <errno.h>
#include <ifaddrs.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MAC_REPEATS = 16,
    PACKET_SIZE = (1 + MAC_REPEATS) * MAC_SIZE,
};

/* A copy of all that one packet needs, since its thread may outlive the link. */
struct wake_call {
    char name[NAME_SIZE];
    char *host;
    uint16_t port;
    char *display_host; /* NULL unless the packet is a broadcast for a display on the LAN */
    uint8_t packet[PACKET_SIZE];
};

static in_addr_t ipv4_of(const struct sockaddr *address)
{
    struct sockaddr_in ipv4;

    memcpy(&ipv4, address, sizeof(ipv4));
    return ipv4.sin_addr.s_addr;
}

/* The broadcast address of the narrowest of this machine's subnets that holds the address, or 0. */
static in_addr_t broadcast_for(in_addr_t address)
{
    struct ifaddrs *interfaces;
    in_addr_t narrowest = 0;

    if (getifaddrs(&interfaces) != 0) {
        return 0;
    }
    for (const struct ifaddrs *own = interfaces; own; own = own->ifa_next) {
        if (own->ifa_addr && own->ifa_netmask && own->ifa_addr->sa_family == AF_INET) {
            const in_addr_t mask = ipv4_of(own->ifa_netmask);
            const bool holds = ((ipv4_of(own->ifa_addr) ^ address) & mask) == 0;
            const bool has_broadcast = ntohl(~mask) > 1; /* a /31 and a /32 have none */

            narrowest |= holds && has_broadcast ? mask : 0;
        }
    }
    freeifaddrs(interfaces);
    return narrowest != 0 ? address | ~narrowest : 0;
}

/* 255.255.255.255 leaves by the default route, but the display may be on another interface. */
static bool find_subnet(const char *display_host, char broadcast[INET_ADDRSTRLEN])
{
    struct link_failure ignored; /* the link reports a name that does not resolve */
    struct addrinfo *addresses = host_look_up(display_host, 0, SOCK_DGRAM, &ignored);
    in_addr_t found = 0;

    if (!addresses) {
        return false;
    }
    for (const struct addrinfo *at = addresses; at && found == 0; at = at->ai_next) {
        found = at->ai_family == AF_INET ? broadcast_for(ipv4_of(at->ai_addr)) : 0;
    }
    freeaddrinfo(addresses);
    return found != 0 && inet_ntop(AF_INET, &found, broadcast, INET_ADDRSTRLEN);
}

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

/* Nothing tells which of a host's addresses is listened to, so each gets the packet. */
static bool send_to_all(const struct wake_call *call, const char *host,
                        struct link_failure *failure)
{
    struct addrinfo *addresses = host_look_up(host, call->port, SOCK_DGRAM, failure);
    bool sent = false;

    if (!addresses) {
        return false;
    }
    for (const struct addrinfo *address = addresses; address; address = address->ai_next) {
        const int error = send_to(address, call->packet);
        if (error == 0) {
            sent = true;
        } else {
            link_fail(failure, error, strerror(error), "check wake_address");
        }
    }
    freeaddrinfo(addresses);
    return sent;
}

static void *send_and_free(void *context)
{
    struct wake_call *call = context;
    struct link_failure failure;
    char subnet[INET_ADDRSTRLEN];
    const char *host =
        call->display_host && find_subnet(call->display_host, subnet) ? subnet : call->host;

    if (send_to_all(call, host, &failure)) {
        log_debug("%s: Wake-on-LAN to %s port %u", call->name, host, call->port);
    } else {
        log_warning("%s: cannot send Wake-on-LAN: %s", call->name, failure.cause);
    }
    free(call->host);
    free(call->display_host);
    free(call);
    return NULL;
}

void wake_send(const struct link_settings *link, const struct display_settings *display)
{
    struct wake_call *call = memory_new(1, sizeof(*call));

    memcpy(call->name, display->name, NAME_SIZE);
    call->host = memory_copy_text(display->wake.host);
    call->port = display->wake.port;
    if (link->kind == LINK_TCP && strcmp(call->host, "255.255.255.255") == 0) {
        call->display_host = memory_copy_text(link->host);
    }
    memset(call->packet, 0xFF, MAC_SIZE);
    for (size_t i = 1; i <= MAC_REPEATS; i++) {
        memcpy(call->packet + i * MAC_SIZE, display->wake.mac, MAC_SIZE);
    }
    if (host_is_numeric(call->display_host ? call->display_host : call->host) ||
        thread_start(NULL, send_and_free, call) != 0) {
        send_and_free(call);
    }
}
