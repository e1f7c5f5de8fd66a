#include "bridge/emptied.h"

#include "base/clock.h"
#include "base/memory.h"
#include "mqtt/discovery.h"

#include <stdlib.h>

static const int64_t delays_ms[EMPTIED_ROUNDS] = {10000, 60000};

struct emptied_device {
    STAILQ_ENTRY(emptied_device) order;
    char *name;
    int64_t due_ms;
};

void emptied_init(struct emptied *emptied)
{
    for (size_t round = 0; round < EMPTIED_ROUNDS; round++) {
        STAILQ_INIT(&emptied->rounds[round]);
    }
}

void emptied_free(struct emptied *emptied)
{
    for (char *name; (name = emptied_take(emptied, CLOCK_NEVER)) != NULL;) {
        free(name);
    }
}

void emptied_note(struct emptied *emptied, const char *topic, int64_t now_ms)
{
    char *name = discovery_name_in(topic);

    for (size_t round = 0; name != NULL && round < EMPTIED_ROUNDS; round++) {
        struct emptied_device *device = memory_new(1, sizeof(*device));

        device->name = memory_copy_text(name);
        device->due_ms = now_ms + delays_ms[round];
        STAILQ_INSERT_TAIL(&emptied->rounds[round], device, order);
    }
    free(name);
}

char *emptied_take(struct emptied *emptied, int64_t now_ms)
{
    for (size_t round = 0; round < EMPTIED_ROUNDS; round++) {
        struct emptied_device *device = STAILQ_FIRST(&emptied->rounds[round]);

        if (device != NULL && device->due_ms <= now_ms) {
            char *name = device->name;

            STAILQ_REMOVE_HEAD(&emptied->rounds[round], order);
            free(device);
            return name;
        }
    }
    return NULL;
}

int64_t emptied_due_ms(const struct emptied *emptied)
{
    int64_t due_ms = CLOCK_NEVER;

    for (size_t round = 0; round < EMPTIED_ROUNDS; round++) {
        const struct emptied_device *device = STAILQ_FIRST(&emptied->rounds[round]);

        due_ms = device != NULL ? earlier(due_ms, device->due_ms) : due_ms;
    }
    return due_ms;
}
