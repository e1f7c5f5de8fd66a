#include "support/cast.h"

#include <string.h>

struct cast cast_start(const char *links, const char *more)
{
    struct cast cast = {simulator_start("%s", links), broker_start(NULL), NULL, NULL};

    cast.client = client_connect(cast.broker, "#");
    cast.bridge =
        bridge_process_start(cast.broker, QUICK_DEFAULTS "%s\n%s", more, cast.simulator->sections);
    client_await(cast.client, BRIDGE_AVAILABILITY, "online");
    for (const char *at = cast.simulator->sections; (at = strstr(at, "[display ")) != NULL;) {
        at += strlen("[display ");
        const char *name = textf("%.*s", (int)strcspn(at, "]"), at);
        client_await(cast.client, textf("displays/%s/availability", name), "online");
    }
    return cast;
}

void cast_reload_all(const struct cast *cast, const char *format, ...)
{
    FORMATTED(text, format);

    bridge_process_reload(cast->bridge, "%s", text);
    child_await_log(cast->bridge->child, "reloaded: ");
}

void cast_reload(const struct cast *cast, const char *format, ...)
{
    FORMATTED(text, format);

    cast_reload_all(cast, QUICK_DEFAULTS "%s", text);
}

void cast_assert_serving(const struct cast *cast, const char *volume)
{
    assert_result(cast->client, "displays/lobby/set/volume", volume, "ACK", "null");
    ck_assert_str_eq(simulator_ask(cast->simulator, "get lobby volume"), volume);
}

const struct child *cast_run(const struct cast *cast, int status, const char *format, ...)
{
    FORMATTED(arguments, format);
    const struct child *run = program_run("%s -c %s", arguments, cast->bridge->config_path);

    ck_assert_msg(run->status == status, "%s ended with %d: %.2000s", arguments, run->status,
                  child_log(run));
    return run;
}
