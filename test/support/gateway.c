#include "support/gateway.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

/* A trial connection would take the port's one place, so ask the kernel. */
static bool listens(const char *host, uint16_t port)
{
    char *sockets = file_read("/proc/net/tcp");
    const bool found = strstr(sockets, textf("%08X:%04X 00000000:0000 0A", inet_addr(host), port));

    free(sockets);
    return found;
}

/* Its exit status after SIGTERM is not this project's concern. */
static void end(void *gateway)
{
    if (child_is_running(gateway)) {
        child_kill(gateway);
    }
}

static struct child *start(const char *mode, const char *host, uint16_t port,
                           const char *serial_path)
{
    const char *config =
        temp_write("ser2net.yaml", textf("connection: &display\n"
                                         "  accepter: %stcp,ipv4,%s,%u\n"
                                         "  connector: serialdev(nouucplock),%s,9600n81,local\n",
                                         mode, host, port, serial_path));
    struct child *gateway =
        child_start("ser2net", "ser2net -d -u -c '%s' -P '%s'", config, temp_path("ser2net.pid"));

    AWAIT(listens(host, port));
    return harness_defer(end, gateway);
}

struct child *gateway_start(const char *host, uint16_t port, const char *serial_path)
{
    return start("", host, port, serial_path);
}

struct child *gateway_start_telnet(const char *host, uint16_t port, const char *serial_path)
{
    return start("telnet(rfc2217),", host, port, serial_path);
}
