#include "support/scene.h"

#include <string.h>

struct scene scene_start(const char *links, const char *more)
{
    struct scene scene = {simulator_start("%s", links), broker_start(NULL), NULL, NULL};

    scene.client = client_connect(scene.broker, "#");
    scene.bridge = bridge_process_start(scene.broker, QUICK_DEFAULTS "%s\n%s", more,
                                        scene.simulator->sections);
    client_await(scene.client, BRIDGE_AVAILABILITY, "online");
    for (const char *at = scene.simulator->sections; (at = strstr(at, "[display ")) != NULL;) {
        at += strlen("[display ");
        const char *name = textf("%.*s", (int)strcspn(at, "]"), at);
        client_await(scene.client, textf("displays/%s/availability", name), "online");
    }
    return scene;
}

void scene_reload_all(const struct scene *scene, const char *format, ...)
{
    FORMATTED(text, format);

    bridge_process_reload(scene->bridge, "%s", text);
    child_await_log(scene->bridge->child, "reloaded: ");
}

void scene_reload(const struct scene *scene, const char *format, ...)
{
    FORMATTED(text, format);

    scene_reload_all(scene, QUICK_DEFAULTS "%s", text);
}

void scene_assert_serving(const struct scene *scene, const char *volume)
{
    assert_result(scene->client, "displays/lobby/set/volume", volume, "ACK", "null");
    ck_assert_str_eq(simulator_ask(scene->simulator, "get lobby volume"), volume);
}

const struct child *scene_run(const struct scene *scene, int status, const char *format, ...)
{
    FORMATTED(arguments, format);
    const struct child *run = program_run("%s -c %s", arguments, scene->bridge->config_path);

    ck_assert_msg(run->status == status, "%s ended with %d: %.2000s", arguments, run->status,
                  child_log(run));
    return run;
}
