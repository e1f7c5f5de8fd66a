/* The display keys that name properties. A default skips what a display's profile lacks. */
#include "config/sections/display_section.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "codecs/profiles/catalogue.h"

#include <stdlib.h>
#include <string.h>

enum {
    INPUT_LABEL_MAX = 255 /* Home Assistant's limit for a state */
};

/* Those of the profile, or of all profiles for NULL. */
static void offer_properties(const struct profile *profile, struct nearest *nearest)
{
    for (size_t i = 0; profiles[i] != NULL; i++) {
        for (size_t k = 0; k < profiles[i]->property_count; k++) {
            if (profile == NULL || profile == profiles[i]) {
                nearest_offer(nearest, profiles[i]->properties[k].name);
            }
        }
    }
}

bool display_properties_check_key(const struct entry *entry)
{
    struct nearest name = {.word = key_property(entry->key)};

    if (catalogue_find(name.word) != NULL) {
        return true;
    }
    if (!diagnostics_are_full(entry->where.diagnostics)) {
        offer_properties(NULL, &name);
    }
    report_error(entry->where, "unknown property '%.60s' in %.60s%s", name.word, entry->key,
                 name.hint);
    return false;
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

static bool label_is_free(const struct display_section *section, const struct option_code *input,
                          const char *label)
{
    const struct location where = section->keys[KEY_INPUT_LABELS]->where;
    const struct option_code *namesake = option_find(inputs_of(section->settings.profile), label);

    for (size_t i = 0; i < section->config.input_label_count; i++) {
        if (section->config.input_labels[i].input == input->name) {
            report_error(where, "input_labels names %s twice", input->name);
            return false;
        }
    }
    if (config_input_of_label(&section->config, label) != NULL) {
        report_error(where, "two inputs have the label '%.60s'", label);
        return false;
    }
    if (namesake != NULL && namesake != input) {
        report_error(where, "the label '%.60s' of %s is the name of the input %s", label,
                     input->name, namesake->name);
        return false;
    }
    return true;
}

static void read_input_label(struct display_section *section, const struct entry *entry, char *item)
{
    const struct profile *profile = section->settings.profile;
    struct display_config *display = &section->config;
    struct nearest name = {.word = ini_trim(strsep(&item, ":="))};
    const char *label = item != NULL ? ini_trim(item) : "";

    if (label[0] == '"') {
        report_error(entry->where,
                     "double quotes go around the whole of input_labels, not one label");
        return;
    }
    if (label[0] == '\0' || strlen(label) > INPUT_LABEL_MAX) {
        report_error(entry->where,
                     "'%.60s' needs a label of 1 to 255 bytes without a comma, as in "
                     "hdmi1: Apple TV, hdmi2: Laptop",
                     name.word);
        return;
    }
    const struct option_code *input = find_input(profile, &name);
    if (input == NULL && (profile == NULL || !entry->inherited)) {
        report_error(entry->where, "%s has %s input '%.60s'%s",
                     profile != NULL ? profile->name : "no profile", profile != NULL ? "no" : "an",
                     name.word, name.hint);
    }
    if (input != NULL && profile != NULL && label_is_free(section, input, label)) {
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

static void read_watched(struct display_section *section, const struct entry *entry, char *name)
{
    struct display_settings *settings = &section->settings;
    const struct profile *profile = settings->profile;
    const struct property *property = profile != NULL ? profile_property(profile, name) : NULL;

    if (is_readable(settings, property)) {
        property_set_add(&settings->watch, property_index(profile, property));
    } else if (entry->inherited && profile != NULL) {
        return; /* its spelling was checked with [defaults] */
    } else if (catalogue_find(name) == NULL) {
        struct nearest nearest = {.word = name};
        offer_properties(profile, &nearest);
        report_error(entry->where, "unknown property '%.60s' in watch%s", name, nearest.hint);
    } else if (profile != NULL) {
        report_warning(entry->where, "%s is not watched: %s cannot report it", name,
                       settings->broadcast ? "a broadcast" : profile->name);
    }
}

static void read_list(struct display_section *section, const struct entry *entry,
                      void (*read_item)(struct display_section *section, const struct entry *entry,
                                        char *item))
{
    char *list = NULL;

    if (entry == NULL || !entry_text(entry, &list)) {
        return;
    }
    char *rest = list;
    for (char *item = list_next(&rest); item != NULL; item = list_next(&rest)) {
        read_item(section, entry, item);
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

static void read_keep(struct display_section *section, const struct entry *entry)
{
    struct display_settings *settings = &section->settings;
    const struct profile *profile = settings->profile;
    const char *name = key_property(entry->key);
    const struct property *property = profile_property(profile, name);
    const char *obstacle = why_not_kept(settings, property);
    struct kept_setting kept = {0};

    if (obstacle != NULL) {
        if (!entry->inherited) {
            report_error(entry->where, "%s cannot be kept on %s: %s", name, profile->name,
                         obstacle);
        }
        return;
    }
    const char *input =
        strcmp(name, "input") == 0 ? config_input_of_label(&section->config, entry->value) : NULL;
    if (value_parse(property, input != NULL ? input : entry->value, &kept.intent) != VALUE_OK) {
        char help[VALUE_HELP_SIZE];
        struct property unread = *property; /* so that up, down and toggle are not offered */

        unread.get = NULL;
        value_help(&unread, NULL, help);
        report_error(entry->where, "'%.60s' cannot be kept on %s: %s takes %s", entry->value,
                     profile->name, name, help);
        return;
    }
    if (kept.intent.kind != INTENT_VALUE && kept.intent.kind != INTENT_SHARE) {
        report_error(entry->where, "%s takes a fixed value, not '%.60s'", entry->key, entry->value);
        return;
    }
    if (settings->poll_interval_ms == 0) {
        report_warning(entry->where, "with poll_interval = 0, %s cannot notice a change",
                       entry->key);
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

void display_properties_read(struct display_section *section)
{
    struct display_settings *settings = &section->settings;

    read_list(section, section->keys[KEY_INPUT_LABELS], read_input_label);
    entry_check_uncut(section->keys[KEY_INPUT_LABELS]);

    if (section->keys[KEY_WATCH] != NULL || settings->broadcast) {
        settings->watch = (struct property_set){0};
    }
    read_list(section, section->keys[KEY_WATCH], read_watched);

    for (size_t i = 0; settings->profile != NULL && i < section->keep_count; i++) {
        if (entry_is_set(section->keeps[i])) {
            read_keep(section, section->keeps[i]);
        }
    }
    if (settings->kept_count > 0) {
        qsort(settings->kept, settings->kept_count, sizeof(*settings->kept), by_property);
    }
}
