/* The display keys that name properties. A default skips what a display's profile lacks. */
#include "config/sections/display_section.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "codecs/profiles/catalogue.h"
#include "config/list.h"
#include "config/profile/row_rules.h"
#include "config/sections/display_inputs.h"

#include <inttypes.h>
#include <stdlib.h>

/* The meaning of a name to this display; for [defaults], to any. NULL for a typing error. */
static const struct catalogue_entry *find_meaning(const struct config *config,
                                                  const struct profile *profile, const char *name)
{
    const struct property *row = profile != NULL ? profile_property(profile, name) : NULL;
    const struct catalogue_entry *meaning = row != NULL ? row->meaning : catalogue_find(name);

    /* By the links, since config->displays get their settings only after the last section. */
    for (size_t i = 0; profile == NULL && i < config->link_count; i++) {
        for (size_t k = 0; meaning == NULL && k < config->links[i].display_count; k++) {
            row = profile_property(config->links[i].displays[k].profile, name);
            meaning = row != NULL ? row->meaning : NULL;
        }
    }
    return meaning;
}

/* A file that could not be read may well have the name. */
static void report_unknown(const struct display_section *section, const struct entry *entry,
                           const char *name)
{
    const struct profile *profile = section->settings.profile;
    const struct entry *profile_key = section->keys[KEY_PROFILE];
    struct nearest nearest = {.word = name};

    if (diagnostics_are_full(entry->where.diagnostics) ||
        (profile == NULL && entry_is_set(profile_key) && stack_names_a_file(profile_key->value) &&
         entry->where.diagnostics->error_count > 0)) {
        return;
    }
    offer_properties(profile, &nearest);
    if (nearest.best == NULL) {
        offer_properties(NULL, &nearest);
    }
    report_error(entry->where, "unknown property '%.60s' in %.60s%s", name, entry->key,
                 nearest.hint);
}

/* Drops keep_<property> and max_<property> with an unknown name. [defaults] reports its own. */
static void check_keys(const struct config *config, struct display_section *section)
{
    size_t count = 0;

    for (size_t i = 0; i < section->property_key_count; i++) {
        const struct entry *entry = section->property_keys[i];

        if (find_meaning(config, section->settings.profile, key_property(entry->key)) != NULL) {
            section->property_keys[count++] = entry;
        } else if (!entry->inherited || section->is_defaults) {
            report_unknown(section, entry, key_property(entry->key));
        }
    }
    section->property_key_count = count;
}

static bool is_readable(const struct display_settings *settings, const struct property *property)
{
    return property != NULL && (property_access(property, settings->broadcast) & ACCESS_READ) != 0;
}

static void read_watched(const struct config *config, struct display_section *section,
                         const struct entry *entry, const char *name)
{
    struct display_settings *settings = &section->settings;
    const struct profile *profile = settings->profile;
    const struct property *property = profile != NULL ? profile_property(profile, name) : NULL;

    if (is_readable(settings, property)) {
        property_set_add(&settings->watch, property_index(profile, property));
    } else if (entry->inherited && !section->is_defaults) {
        return; /* its spelling is checked with [defaults] */
    } else if (find_meaning(config, profile, name) == NULL) {
        report_unknown(section, entry, name);
    } else if (profile != NULL) {
        report_warning(entry->where, "%s is not watched: %s cannot report it", name,
                       settings->broadcast ? "a broadcast" : profile->name);
    }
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
    const char *value = config_resolve_label(&section->config, name, entry->value);
    if (value_parse(property, value, &kept.intent) != VALUE_OK) {
        char help[VALUE_HELP_SIZE];

        help_with_fixed_value(property, help);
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
    if (section->config.hours != NULL && property == profile_power(profile) &&
        !value_is_on(property, &kept.intent.value)) {
        report_warning(entry->where, "keep_power = OFF undoes each opening of the hours");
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

static bool names_a_property(char *item)
{
    return catalogue_find(item) != NULL;
}

static void read_watch(const struct config *config, struct display_section *section)
{
    const struct entry *entry = section->keys[KEY_WATCH];

    if (entry != NULL || section->settings.broadcast) {
        section->settings.watch = (struct property_set){0};
    }
    if (entry == NULL) {
        return;
    }
    entry_check_list_uncut(entry, names_a_property);
    for (struct list list = list_of(entry); list_next(&list);) {
        read_watched(config, section, entry, list.item);
    }
}

static void read_maximum(const struct config *config, struct adaptation *adaptation,
                         const struct entry *entry)
{
    const struct profile *profile = adaptation->stock;
    const char *name = key_property(entry->key);
    const struct property *row = profile != NULL ? profile_property(profile, name) : NULL;
    uint32_t maximum = 0;

    if (find_meaning(config, profile, name)->type != TYPE_NUMBER) {
        report_error(entry->where, "%s is not a number, so it has no maximum", name);
        return;
    }
    if (row == NULL) {
        if (entry_number(entry, 0, INT32_MAX, &maximum) && profile != NULL && !entry->inherited) {
            report_error(entry->where, "%s has no %s; remove %s", profile->name, name, entry->key);
        }
        return;
    }
    const int32_t lowest = row->hole_end > 0 ? row->hole_end : row->min + property_scale(row);
    if (!entry_number(entry, lowest > 0 ? (uint32_t)lowest : 0,
                      (uint32_t)row_rules_highest_number(row), &maximum)) {
        return;
    }
    if (((int64_t)maximum - row->offset) % property_grain(row) != 0) {
        report_error(entry->where,
                     "%s goes in steps of %" PRId32 " on %s, so it cannot be %" PRIu32, name,
                     property_grain(row), profile->name, maximum);
        return;
    }
    property_set_add(&adaptation->has_maximum, property_index(profile, row));
    adaptation->maxima[property_index(profile, row)] = (int32_t)maximum;
}

static void adapt_profile(const struct config *config, struct display_section *section)
{
    struct adaptation adaptation = {.stock = section->settings.profile};

    display_inputs_read(config, section->keys[KEY_INPUTS], &adaptation);
    for (size_t i = 0; i < section->property_key_count; i++) {
        if (entry_is_set(section->property_keys[i]) &&
            key_is_maximum(section->property_keys[i]->key)) {
            read_maximum(config, &adaptation, section->property_keys[i]);
        }
    }
    section->settings.profile = adapted_profile(&adaptation);
    section->settings.inputs_given = adaptation.input_count > 0;
}

void display_properties_read(const struct config *config, struct display_section *section)
{
    struct display_settings *settings = &section->settings;

    check_keys(config, section);
    adapt_profile(config, section);
    display_inputs_read_labels(config, section);
    read_watch(config, section);
    for (size_t i = 0; settings->profile != NULL && i < section->property_key_count; i++) {
        if (entry_is_set(section->property_keys[i]) &&
            !key_is_maximum(section->property_keys[i]->key)) {
            read_keep(section, section->property_keys[i]);
        }
    }
    if (settings->kept_count > 0) {
        qsort(settings->kept, settings->kept_count, sizeof(*settings->kept), by_property);
    }
}
