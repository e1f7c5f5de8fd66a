#include "support/broker.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct broker *broker_new(const char *extra_config)
{
    struct broker *broker = harness_defer(free, memory_new(1, sizeof(*broker)));

    broker->port = port_reserve();
    broker->extra_config = extra_config;
    return broker;
}

void broker_up(struct broker *broker)
{
    const char *extra = broker->extra_config ? broker->extra_config : "";
    /* As another user it could not read the test's files, and would not die with the test. */
    const char *user = geteuid() == 0 ? "user root\n" : "";
    const char *anonymous = strstr(extra, "allow_anonymous") ? "" : "allow_anonymous true\n";
    const char *path =
        temp_write(textf("mosquitto-%u.conf", broker->port),
                   textf("%slistener %u 127.0.0.1\n%s%s\n", user, broker->port, anonymous, extra));

    broker->child = child_start("mosquitto", "mosquitto -c '%s'", path);
    child_await_log(broker->child, " running");

    /* It misses a SIGTERM that comes before its loop has begun. */
    if (!port_accepts(broker->port)) {
        harness_fail("mosquitto runs, but does not listen on port %u", broker->port);
    }
    child_await_log(broker->child, "onnection from");
}

void broker_down(struct broker *broker)
{
    child_stop(broker->child);
}

struct broker *broker_start(const char *extra_config)
{
    struct broker *broker = broker_new(extra_config);

    broker_up(broker);
    return broker;
}
