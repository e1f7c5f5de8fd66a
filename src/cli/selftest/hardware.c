#include "cli/selftest/hardware.h"

#include <errno.h>
#include <linux/magic.h>
#include <netdb.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/vfs.h>
#include <unistd.h>

#define SIMULATOR_SERIAL "SIM"

/* Only an address of this machine can be bound. Nothing is sent. */
static bool is_foreign(const struct addrinfo *address)
{
    const int fd = socket(address->ai_family, SOCK_DGRAM | SOCK_CLOEXEC, 0);

    if (fd < 0) {
        return false;
    }
    const bool foreign =
        bind(fd, address->ai_addr, address->ai_addrlen) != 0 && errno == EADDRNOTAVAIL;

    close(fd);
    return foreign;
}

static bool is_other_host(const char *host)
{
    struct addrinfo *addresses = NULL;
    bool is_other = true;

    if (getaddrinfo(host, NULL, &(struct addrinfo){.ai_socktype = SOCK_DGRAM}, &addresses) != 0) {
        return false;
    }
    for (const struct addrinfo *each = addresses; each != NULL; each = each->ai_next) {
        is_other = is_other && is_foreign(each);
    }
    freeaddrinfo(addresses);
    return is_other;
}

static bool is_real_port(const char *path)
{
    struct statfs system;

    return statfs(path, &system) == 0 && system.f_type != DEVPTS_SUPER_MAGIC;
}

bool hardware_is_behind(const struct link_settings *link, const char *serial)
{
    if (serial != NULL && strncmp(serial, SIMULATOR_SERIAL, strlen(SIMULATOR_SERIAL)) == 0) {
        return false;
    }
    return link->kind == LINK_TCP ? is_other_host(link->host) : is_real_port(link->address);
}
