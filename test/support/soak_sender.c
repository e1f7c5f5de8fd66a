/* The random commands, and the pauses between them. */
#include "base/array.h"
#include "support/soak.h"

#include <stdio.h>
#include <string.h>

enum {
    UNANSWERED_MAX = 10
};

static void choose_value(struct soak *soak, const struct property *property, char text[TEXT_SIZE])
{
    size_t options = 0;

    while (property->options != NULL && property->options[options].name != NULL) {
        options++;
    }
    if (property->type == TYPE_NUMBER) {
        const int percent = soak_pick(soak, 130);
        snprintf(text, TEXT_SIZE, percent <= 100 ? "%d%%" : percent % 2 ? "up" : "down", percent);
    } else if (property->type == TYPE_SCHEDULE) {
        snprintf(text, TEXT_SIZE, "on=%d:%d0 days=mon", soak_pick(soak, 24), soak_pick(soak, 6));
    } else if (property->type == TYPE_TEXT) {
        snprintf(text, TEXT_SIZE, "20%d-06-15T12:00", 10 + soak_pick(soak, 80));
    } else if (property->type == TYPE_SWITCH) {
        static const char *const words[] = {"ON", "ON", "ON", "OFF", "toggle"};
        snprintf(text, TEXT_SIZE, "%s", words[soak_pick(soak, ARRAY_SIZE(words))]);
    } else {
        snprintf(text, TEXT_SIZE, "%s",
                 options > 0 ? property->options[soak_pick(soak, options)].name : "1");
    }
}

/* A NULL value is chosen at random. */
static void send_set(struct soak *soak, size_t display, const struct property *property,
                     const char *value)
{
    char text[TEXT_SIZE];

    soak->sent[soak->rig->last_ticket + 1] = (struct sent){display, property, true, false};
    soak->pending[display][soak_index_of(soak, display, property)]++;
    choose_value(soak, property, text);
    rig_set(soak->rig, display, property->name, value != NULL ? value : text);
}

/* Set at random, it would leave the display in standby for most of a run. */
static bool bars_waking(const struct property *property)
{
    return strcmp(property->name, "remote_wake") == 0;
}

void soak_send_command(struct soak *soak, size_t display)
{
    const struct profile *profile = soak->rig->displays[display].profile;

    /* Half of them go to the first few properties, so that they meet in the queue. */
    const size_t index = (size_t)soak_pick(soak, soak_pick(soak, 2) ? 4 : profile->property_count);
    const struct property *property =
        soak_pick(soak, 100) == 0 ? NULL : &profile->properties[index];

    if (soak->seems_off[display] && soak_pick(soak, 2)) {
        soak->seems_off[display] = false;
        send_set(soak, display, profile_power(profile), "ON");
    } else if (property != NULL && property->set != NULL && !bars_waking(property) &&
               soak_pick(soak, 10) > 0) {
        send_set(soak, display, property, NULL);
    } else {
        soak->sent[soak->rig->last_ticket + 1] = (struct sent){display, property, false, false};
        rig_get(soak->rig, display, property != NULL ? property->name : NULL);
    }
}

void soak_send_broadcast(struct soak *soak)
{
    const struct profile *profile = soak->rig->displays[0].profile;

    send_set(soak, soak->length, profile_property(profile, soak_pick(soak, 2) ? "power" : "input"),
             NULL);
}

/* A sender that never waited for results would only fill the queue of a slow display. */
void soak_pause_sender(struct soak *soak)
{
    struct rig *rig = soak->rig;

    rig_run(rig, soak_pick(soak, 3) == 0
                     ? 0
                     : soak_pick(soak, (size_t)rig->displays[0].command_gap_ms * 30));
    for (int s = 0; s < 120 && rig->last_ticket - soak->ended > UNANSWERED_MAX; s++) {
        rig_run(rig, 1000);
    }
}
