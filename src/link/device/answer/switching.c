/* What becomes of a display's other values when its power changes. */
#include "link/device/inside.h"

#include "codecs/profiles/catalogue.h"

/* What a display is doing or measuring, unlike its settings and counters, ends with standby. */
static void forget_activity(struct device *device)
{
    static const struct value unknown;

    for (size_t i = 0; i < device->profile->property_count; i++) {
        const struct property *row = &device->profile->properties[i];
        const struct catalogue_entry *entry = row->meaning;

        if (row->get != NULL && !row->get->in_standby &&
            (entry->use == USE_STATUS || entry->use == USE_FAULT ||
             (entry->use == USE_MEASUREMENT && !entry->counts_up))) {
            reporter_store(&device->reporter, i, &unknown);
            property_set_remove(&device->suspected, i);
            if (!property_set_has(&device->polls.ignored, i)) {
                polls_recheck(&device->polls, i);
            }
        }
    }
}

/* Until it is read, power_state has the word that goes with power, or else null. */
static void derive_power_state(struct device *device, bool on, bool is_changing)
{
    static const char *const words[2][3] = {{"cooling", "off", "standby"}, {"warming", "on"}};
    const struct property *row = profile_property(device->profile, "power_state");
    const struct option_code *option = NULL;

    if (row == NULL || row->type != TYPE_ENUM) {
        return;
    }
    for (size_t i = is_changing ? 0 : 1; i < 3 && words[on][i] != NULL && option == NULL; i++) {
        option = option_named(row->options, words[on][i]);
    }
    const struct value value = {.known = option != NULL, .number = option ? option->code : 0};

    reporter_assume(&device->reporter, property_index(device->profile, row), &value);
    polls_follow_up(&device->polls, property_index(device->profile, row));
}

void switching_follow(struct device *device, bool was_known, bool assumed)
{
    const bool on = power_is_awake(&device->power);

    if (on) {
        polls_retry_failed(&device->polls);
    } else {
        forget_activity(device);
    }
    if (was_known) {
        polls_check_health(&device->polls);
    }
    derive_power_state(device, on, assumed);
}
