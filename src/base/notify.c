#include "base/notify.h"

#include "base/clock.h"
#include "base/log.h"

#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* A leading '@' stands for the NUL of an abstract address. Returns 0 or an errno value. */
static int send_datagram(const char *name, const char *message)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const size_t name_size = strlen(name);

    if (name[0] != '/' && name[0] != '@') {
        return EAFNOSUPPORT;
    }
    if (name_size >= sizeof(address.sun_path)) {
        return ENAMETOOLONG;
    }
    memcpy(address.sun_path, name, name_size);
    if (name[0] == '@') {
        address.sun_path[0] = '\0';
    }

    const int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd < 0) {
        return errno;
    }
    const socklen_t address_size = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + name_size);
    const ssize_t sent = sendto(fd, message, strlen(message), MSG_NOSIGNAL,
                                (const struct sockaddr *)&address, address_size);
    const int error = sent < 0 ? errno : 0;
    close(fd);
    return error;
}

static void notify(const char *message)
{
    const char *name = getenv("NOTIFY_SOCKET");

    if (name == NULL || name[0] == '\0') {
        return;
    }
    const int error = send_datagram(name, message);
    if (error != 0) {
        log_warning("cannot notify the service manager at %s: %s", name, strerror(error));
    }
}

void notify_ready(void)
{
    notify("READY=1");
}

void notify_reloading(void)
{
    char message[64];

    snprintf(message, sizeof(message), "RELOADING=1\nMONOTONIC_USEC=%" PRId64, clock_now_us());
    notify(message);
}

void notify_stopping(void)
{
    notify("STOPPING=1");
}

void notify_alive(void)
{
    notify("WATCHDOG=1");
}

static bool read_positive(const char *text, int64_t *number)
{
    char *end;

    errno = 0;
    *number = strtoll(text, &end, 10);
    return errno == 0 && *end == '\0' && *number > 0;
}

int64_t notify_watchdog_interval_ms(void)
{
    const char *limit = getenv("WATCHDOG_USEC");
    const char *owner = getenv("WATCHDOG_PID");
    int64_t limit_us;
    int64_t pid;

    if (limit == NULL || !read_positive(limit, &limit_us)) {
        return 0;
    }
    if (owner != NULL && (!read_positive(owner, &pid) || pid != getpid())) {
        return 0;
    }
    /* A third of the limit, so that one lost message is not fatal. */
    const int64_t interval_ms = limit_us / 3000;
    return interval_ms > 0 ? interval_ms : 1;
}
