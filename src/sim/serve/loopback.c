#include "sim/serve/loopback.h"

#include <errno.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

void sim_close_keeping_errno(int fd)
{
    const int cause = errno;

    close(fd);
    errno = cause;
}

int sim_loopback_socket(int type, bool ipv6, int *port)
{
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    } address;
    socklen_t size = ipv6 ? sizeof address.v6 : sizeof address.v4;
    const int reuse = type == SOCK_STREAM;

    if (ipv6) {
        address.v6 = (struct sockaddr_in6){.sin6_family = AF_INET6,
                                           .sin6_port = htons((uint16_t)*port),
                                           .sin6_addr = in6addr_loopback};
    } else {
        address.v4 = (struct sockaddr_in){.sin_family = AF_INET,
                                          .sin_port = htons((uint16_t)*port),
                                          .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    }
    const int fd = socket(address.any.sa_family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0) {
        return -1;
    }
    if (setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &reuse, sizeof reuse) != 0 ||
        bind(fd, &address.any, size) != 0 || getsockname(fd, &address.any, &size) != 0) {
        sim_close_keeping_errno(fd);
        return -1;
    }
    *port = ntohs(ipv6 ? address.v6.sin6_port : address.v4.sin_port);
    return fd;
}
