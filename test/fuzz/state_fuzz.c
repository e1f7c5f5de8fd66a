/* Any bytes as the retained state of a display of every profile. */
#include "fuzz/fuzz.h"

#include "bridge/plan/record.h"
#include "mqtt/json.h"
#include "mqtt/render.h"
#include "mqtt/state_reader.h"

#include <stdlib.h>
#include <string.h>

/* The state that a bridge publishes after it has read this one; NULL if it takes nothing. */
static char *republish(const struct profile *profile, const char *payload, size_t size)
{
    const struct display_settings display = {.name = "lobby", .profile = profile};
    struct value values[PROPERTY_MAX] = {0};
    struct display_state state = {.values = values};

    return state_read(&display, payload, size, &state)
               ? json_finish(render_state(&display, "b", &state, 0, NULL))
               : NULL;
}

/* The same for the plan's part of it. */
static char *republish_plan(const char *payload)
{
    static const struct scene_config alarm = {.name = "alarm", .hold_ms = HOLD_UNTIL_ENDED};
    const struct display_settings settings = {.profile = profiles_shipped()[0]};
    const struct display_config display = {.settings = &settings,
                                           .scenes = &(struct display_scene){.scene = &alarm},
                                           .scene_count = 1};
    struct plan plan = {0};
    cJSON *state = cJSON_CreateObject();

    record_recall(&plan, &display, payload);
    record_add(state, &plan, &display);
    plan_free(&plan);
    return json_finish(state);
}

static void check_plan(const uint8_t *data, size_t size)
{
    char *payload = fuzz_text(data, size);
    char *once = republish_plan(payload);
    char *twice = republish_plan(once);

    REQUIRE(strcmp(once, twice) == 0);
    free(twice);
    free(once);
    free(payload);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (const struct profile *const *profile = profiles_shipped(); *profile != NULL; profile++) {
        char *once = republish(*profile, (const char *)data, size);
        char *twice = once != NULL ? republish(*profile, once, strlen(once)) : NULL;

        /* A second restart changes nothing. */
        REQUIRE(once == NULL || (twice != NULL && strcmp(once, twice) == 0));
        free(once);
        free(twice);
    }
    check_plan(data, size);
    return 0;
}
