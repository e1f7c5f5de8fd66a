/* The display keys that name properties. A default skips what a display's profile lacks. */
#include "config/draft.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    INPUT_LABEL_MAX = 255 /* Home Assistant's limit for a state */
};

void offer_properties(const struct profile *profile, struct nearest *nearest)
{
    for (size_t i = 0; profiles[i] != NULL; i++) {
        for (size_t k = 0; k < profiles[i]->property_count; k++) {
            if (profile == NULL || profile == profiles[i]) {
                nearest_offer(nearest, profiles[i]->properties[k].name);
            }
        }
    }
}

static const struct option_code *inputs_of(const struct profile *profile)
{
    static const struct option_code none[] = {{0}};
    const struct property *input = profile_property(profile, "input");

    return input != NULL ? input->options : none;
}

/* Looks in the profile, or in all for NULL. */
static const struct option_code *find_input(const struct profile *profile, struct nearest *name)
{
    for (size_t i = 0; profiles[i] != NULL; i++) {
        if (profile != NULL && profile != profiles[i]) {
            continue;
        }
        const struct option_code *inputs = inputs_of(profiles[i]);
        const struct option_code *found = option_find(inputs, name->word);
        if (found != NULL) {
            return found;
        }
        for (; inputs->name != NULL; inputs++) {
            if (!inputs->read_only) {
                nearest_offer(name, inputs->name);
            }
        }
    }
    return NULL;
}

static bool label_is_free(const struct draft *draft, const struct option_code *input,
                          const char *label)
{
    const struct origin origin = draft->keys[KEY_INPUT_LABELS]->origin;
    const struct option_code *namesake = option_find(inputs_of(draft->settings.profile), label);

    for (size_t i = 0; i < draft->display.input_label_count; i++) {
        if (draft->display.input_labels[i].input == input->name) {
            say_error(origin, "input_labels names %s twice", input->name);
            return false;
        }
    }
    if (config_input_of_label(&draft->display, label) != NULL) {
        say_error(origin, "two inputs have the label '%.60s'", label);
        return false;
    }
    if (namesake != NULL && namesake != input) {
        say_error(origin, "the label '%.60s' of %s is the name of the input %s", label, input->name,
                  namesake->name);
        return false;
    }
    return true;
}

static void read_input_label(struct draft *draft, const struct entry *entry, char *item)
{
    const struct profile *profile = draft->settings.profile;
    struct display_config *display = &draft->display;
    struct nearest name = {.word = document_trim(strsep(&item, ":="))};
    const char *label = item != NULL ? document_trim(item) : "";

    if (label[0] == '"') {
        say_error(entry->origin,
                  "double quotes go around the whole of input_labels, not one label");
        return;
    }
    if (label[0] == '\0' || strlen(label) > INPUT_LABEL_MAX) {
        say_error(entry->origin,
                  "'%.60s' needs a label of 1 to 255 bytes without a comma, as in "
                  "hdmi1: Apple TV, hdmi2: Laptop",
                  name.word);
        return;
    }
    const struct option_code *input = find_input(profile, &name);
    if (input == NULL && (profile == NULL || !entry->inherited)) {
        say_error(entry->origin, "%s has %s input '%.60s'%s",
                  profile != NULL ? profile->name : "no profile", profile != NULL ? "no" : "an",
                  name.word, name.hint);
    }
    if (input != NULL && profile != NULL && label_is_free(draft, input, label)) {
        display->input_labels = memory_grow(display->input_labels, display->input_label_count,
                                            sizeof(*display->input_labels));
        display->input_labels[display->input_label_count++] =
            (struct input_label){.input = input->name, .label = memory_copy_text(label)};
    }
}

static bool is_readable(const struct display_settings *settings, const struct property *property)
{
    return property != NULL && (property_access(property, settings->broadcast) & ACCESS_READ) != 0;
}

static void read_watched(struct draft *draft, const struct entry *entry, char *name)
{
    struct display_settings *settings = &draft->settings;
    const struct profile *profile = settings->profile;
    const struct property *property = profile != NULL ? profile_property(profile, name) : NULL;

    if (is_readable(settings, property)) {
        property_set_add(&settings->watch, property_index(profile, property));
    } else if (entry->inherited && profile != NULL) {
        return; /* its spelling was checked with [defaults] */
    } else if (!property_is_known(name)) {
        struct nearest nearest = {.word = name};
        offer_properties(profile, &nearest);
        say_error(entry->origin, "unknown property '%.60s' in watch%s", name, nearest.hint);
    } else if (profile != NULL) {
        say_warning(entry->origin, "%s is not watched: %s cannot report it", name,
                    settings->broadcast ? "a broadcast" : profile->name);
    }
}

static void read_list(struct draft *draft, const struct entry *entry,
                      void (*read_item)(struct draft *draft, const struct entry *entry, char *item))
{
    char *list = NULL;

    if (entry == NULL || !entry_text(entry, &list)) {
        return;
    }
    char *rest = list;
    for (char *item = list_next(&rest); item != NULL; item = list_next(&rest)) {
        read_item(draft, entry, item);
    }
    free(list);
}

static const char *why_not_kept(const struct display_settings *settings,
                                const struct property *property)
{
    struct intent intent;

    if (settings->broadcast) {
        return "a broadcast reads nothing";
    }
    if (property == NULL) {
        return "the profile has no such property";
    }
    if (property_access(property, false) != ACCESS_READ_WRITE) {
        return "it cannot be both read and written";
    }
    if (property->destructive) {
        return "it is destructive";
    }
    if (property->type == TYPE_SCHEDULE) {
        return "it is a schedule";
    }
    if (value_parse(property, "now", &intent) == VALUE_OK && intent.kind == INTENT_NOW) {
        return "it is a clock";
    }
    return NULL;
}

static void read_keep(struct draft *draft, const struct entry *entry)
{
    struct display_settings *settings = &draft->settings;
    const struct profile *profile = settings->profile;
    const char *name = entry->key + strlen(KEEP_PREFIX);
    const struct property *property = profile_property(profile, name);
    const char *obstacle = why_not_kept(settings, property);
    struct kept_setting kept = {0};

    if (obstacle != NULL) {
        if (!entry->inherited) {
            say_error(entry->origin, "%s cannot be kept on %s: %s", name, profile->name, obstacle);
        }
        return;
    }
    const char *input =
        strcmp(name, "input") == 0 ? config_input_of_label(&draft->display, entry->value) : NULL;
    if (value_parse(property, input != NULL ? input : entry->value, &kept.intent) != VALUE_OK) {
        char help[VALUE_HELP_SIZE];
        struct property unread = *property; /* so that up, down and toggle are not offered */

        unread.get = NULL;
        value_help(&unread, NULL, help);
        say_error(entry->origin, "'%.60s' cannot be kept on %s: %s takes %s", entry->value,
                  profile->name, name, help);
        return;
    }
    if (kept.intent.kind != INTENT_VALUE && kept.intent.kind != INTENT_SHARE) {
        say_error(entry->origin, "%s takes a fixed value, not '%.60s'", entry->key, entry->value);
        return;
    }
    if (settings->poll_interval_ms == 0) {
        say_warning(entry->origin, "with poll_interval = 0, %s cannot notice a change", entry->key);
    }
    kept.property = (uint8_t)property_index(profile, property);
    property_set_add(&settings->watch, kept.property);
    settings->kept = memory_grow(settings->kept, settings->kept_count, sizeof(kept));
    settings->kept[settings->kept_count++] = kept;
}

/* In the profile's order, power first, so that moving lines in the file changes nothing. */
static int by_property(const void *a, const void *b)
{
    return ((const struct kept_setting *)a)->property - ((const struct kept_setting *)b)->property;
}

void draft_read_properties(struct draft *draft)
{
    struct display_settings *settings = &draft->settings;

    read_list(draft, draft->keys[KEY_INPUT_LABELS], read_input_label);
    entry_check_uncut(draft->keys[KEY_INPUT_LABELS]);

    if (draft->keys[KEY_WATCH] != NULL || settings->broadcast) {
        settings->watch = (struct property_set){0};
    }
    read_list(draft, draft->keys[KEY_WATCH], read_watched);

    for (size_t i = 0; settings->profile != NULL && i < draft->keep_count; i++) {
        if (entry_is_set(draft->keeps[i])) {
            read_keep(draft, draft->keeps[i]);
        }
    }
    if (settings->kept_count > 0) {
        qsort(settings->kept, settings->kept_count, sizeof(*settings->kept), by_property);
    }
}
