#include "support/bridge.h"

#include "base/memory.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

struct bridge_process *bridge_process_new(const struct broker *broker)
{
    static unsigned serial;
    struct bridge_process *bridge = harness_defer(free, memory_new(1, sizeof(*bridge)));

    bridge->broker_port = broker->port;
    bridge->config_path = temp_path(textf("bridge-%u.ini", ++serial));
    return bridge;
}

struct bridge_process *bridge_process_start(const struct broker *broker, const char *format, ...)
{
    FORMATTED(text, format);
    struct bridge_process *bridge = bridge_process_new(broker);

    bridge_process_configure(bridge, "%s", text);
    bridge_process_up(bridge);
    return bridge;
}

void bridge_process_configure(struct bridge_process *bridge, const char *format, ...)
{
    FORMATTED(text, format);

    temp_write(strrchr(bridge->config_path, '/') + 1,
               textf("[mqtt]\nhost = 127.0.0.1\nport = %u\n%s\n%s", bridge->broker_port, text,
                     strstr(text, "[bridge]") ? "" : "[bridge]\nid = test\n"));
}

void bridge_process_reload(struct bridge_process *bridge, const char *format, ...)
{
    FORMATTED(text, format);

    bridge_process_configure(bridge, "%s", text);
    child_signal(bridge->child, SIGHUP);
}

void bridge_process_up(struct bridge_process *bridge)
{
    bridge->child = child_start("bridge", PROGRAM " run -c '%s'", bridge->config_path);
}
