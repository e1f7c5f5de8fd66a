/* Any bytes as the retained state of a display of every profile. */
#include "fuzz/fuzz.h"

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
    return 0;
}
