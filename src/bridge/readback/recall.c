#include "bridge/readback/recall.h"

#include "base/clock.h"
#include "mqtt/state_reader.h"

enum {
    WAIT_MAX_MS = 2000, /* for the retained states */
    STATE_SIZE_MAX = 64 * 1024,
};

void recall_restart(struct recall *recall, const struct fleet *fleet)
{
    *recall = (struct recall){0};
    for (size_t i = 0; i < fleet->count; i++) {
        recall->pending = recall->pending || fleet->displays[i]->awaits_recall;
    }
}

void recall_read(struct served_display *served, const struct mqtt_message *message)
{
    struct value values[PROPERTY_MAX] = {0};
    struct display_state state = {.values = values};

    if (served != NULL && served->awaits_recall && message->size <= STATE_SIZE_MAX &&
        state_read(served->config->settings, message->payload, message->size, &state)) {
        snapshot_remember(served->snapshot, &state);
    }
}

/* The bridge's list, which tells of a changed profile, may have come after the state. */
static void finish(struct served_display *served)
{
    static struct value unknown[PROPERTY_MAX];

    if (served->awaits_recall && served->profile_changed) {
        snapshot_remember(served->snapshot, &(struct display_state){.values = unknown});
    }
    served->awaits_recall = false;
}

bool recall_advance(struct recall *recall, const struct fleet *fleet,
                    const struct connection *connection, int64_t now_ms)
{
    if (!recall->pending) {
        return false;
    }
    if (recall->give_up_ms == 0) {
        recall->give_up_ms = now_ms + WAIT_MAX_MS;
    }
    if (now_ms < recall->give_up_ms && !connection_has_retained(connection)) {
        return false;
    }
    for (size_t i = 0; i < fleet->count; i++) {
        finish(fleet->displays[i]);
    }
    *recall = (struct recall){0};
    return true;
}

int64_t recall_due_ms(const struct recall *recall)
{
    return recall->give_up_ms != 0 ? recall->give_up_ms : CLOCK_NEVER;
}
