#include "support/manager.h"

#include <check.h>
#include <poll.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum {
    WAIT_LIMIT_MS = 60000
};

void manager_open(struct manager *manager, enum manager_address kind)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};

    *manager = (struct manager){.folder = "/tmp/display2mqtt-notify-XXXXXX"};
    ck_assert_ptr_nonnull(mkdtemp(manager->folder));
    const size_t size = (size_t)snprintf(manager->name, sizeof(manager->name), "%s%s/socket",
                                         kind == MANAGER_ABSTRACT ? "@" : "", manager->folder);
    memcpy(address.sun_path, manager->name, size);
    if (kind == MANAGER_ABSTRACT) {
        address.sun_path[0] = '\0';
    }
    manager->fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    ck_assert_int_eq(bind(manager->fd, (const struct sockaddr *)&address,
                          (socklen_t)(offsetof(struct sockaddr_un, sun_path) + size)),
                     0);
    setenv("NOTIFY_SOCKET", manager->name, 1);
}

void manager_close(struct manager *manager)
{
    unsetenv("NOTIFY_SOCKET");
    close(manager->fd);
    if (manager->name[0] == '/') {
        unlink(manager->name);
    }
    rmdir(manager->folder);
}

const char *manager_receive(struct manager *manager)
{
    struct pollfd readable = {.fd = manager->fd, .events = POLLIN};

    ck_assert_msg(poll(&readable, 1, WAIT_LIMIT_MS) == 1, "no notification arrived");
    const ssize_t size = recv(manager->fd, manager->message, sizeof(manager->message) - 1, 0);
    ck_assert_int_ge(size, 0);
    manager->message[size] = '\0';
    return manager->message;
}
