#include "config/sections/display_section.h"

#include "base/memory.h"
#include "base/text.h"
#include "config/list.h"
#include "config/sections/hours_section.h"
#include "config/sections/profile_files.h"

#include <stdlib.h>
#include <string.h>

enum {
    RETRIES_MAX = 10,
    GROUPS_MAX = 256,
};

static const char *const names[DISPLAY_KEY_COUNT] = {
    [KEY_PROFILE] = "profile",
    [KEY_LINK] = "link",
    [KEY_ID] = "id",
    [KEY_GROUPS] = "groups",
    [KEY_LABEL] = "label",
    [KEY_AREA] = "area",
    [KEY_HOURS] = "hours",
    [KEY_STAGGER] = "stagger",
    [KEY_INPUTS] = "inputs",
    [KEY_INPUT_LABELS] = "input_labels",
    [KEY_BAUD] = "baud",
    [KEY_POLL_INTERVAL] = "poll_interval",
    [KEY_WATCH] = "watch",
    [KEY_FULL_POLL_INTERVAL] = "full_poll_interval",
    [KEY_COMMAND_GAP] = "command_gap",
    [KEY_TIMEOUT] = "timeout",
    [KEY_RETRIES] = "retries",
    [KEY_POWER_SETTLE] = "power_settle",
    [KEY_COMMAND_TTL] = "command_ttl",
    [KEY_ALLOW_DESTRUCTIVE] = "allow_destructive",
    [KEY_ALLOW_RAW] = "allow_raw",
    [KEY_PERSISTENT] = "persistent",
    [KEY_START_BYTE] = "start_byte",
    [KEY_MAC] = "mac",
    [KEY_WAKE_ADDRESS] = "wake_address",
    [KEY_USERNAME] = "username",
    [KEY_PASSWORD] = "password",
    [KEY_PASSWORD_FILE] = "password_file",
    [KEY_DIGEST] = "digest",
};
const struct section_keys display_section_keys = {"[display NAME] or [defaults]", names,
                                                  DISPLAY_KEY_COUNT, true};

static void add_property_key(struct display_section *section, const struct entry *entry)
{
    for (size_t i = 0; i < section->property_key_count; i++) {
        if (strcmp(section->property_keys[i]->key, entry->key) == 0) {
            return;
        }
    }
    section->property_keys = memory_grow(section->property_keys, section->property_key_count,
                                         sizeof(const struct entry *));
    section->property_keys[section->property_key_count++] = entry;
}

static void assign_entries(struct display_section *section, const struct display_section *defaults)
{
    if (defaults != NULL) {
        memcpy(section->keys, defaults->keys, sizeof(section->keys));
    }
    keys_assign(section->ini, &display_section_keys, section->keys);
    for (size_t i = 0; i < section->ini->entry_count; i++) {
        const struct entry *entry = &section->ini->entries[i];
        if (key_property(entry->key) != NULL) {
            add_property_key(section, entry);
        }
    }
    for (size_t i = 0; defaults != NULL && i < defaults->property_key_count; i++) {
        add_property_key(section, defaults->property_keys[i]);
    }
}

/* For a wait that holds the profile's own figure so far. */
static void read_wait(const struct display_section *section, enum display_key key, int64_t min_ms,
                      int64_t max_ms, int64_t *ms)
{
    const int64_t usual_ms = *ms;
    char usual[DURATION_TEXT_SIZE];

    if (entry_duration(section->keys[key], min_ms, max_ms, ms) && *ms < usual_ms) {
        report_warning(section->keys[key]->where, "%s is below the %s of %s; commands may get lost",
                       names[key], format_duration(usual_ms, usual),
                       section->settings.profile->name);
    }
}

static void read_timing(struct display_section *section)
{
    const struct entry *const *keys = section->keys;
    struct display_settings *settings = &section->settings;
    uint32_t retries = settings->retries;

    entry_duration(keys[KEY_POLL_INTERVAL], 0, WEEK_MS, &settings->poll_interval_ms);
    entry_duration(keys[KEY_FULL_POLL_INTERVAL], 0, WEEK_MS, &settings->full_poll_interval_ms);
    entry_duration(keys[KEY_COMMAND_TTL], 1, WEEK_MS, &settings->command_ttl_ms);
    entry_duration(keys[KEY_STAGGER], 0, MINUTE_MS, &section->config.stagger_ms);
    read_wait(section, KEY_COMMAND_GAP, 0, MINUTE_MS, &settings->command_gap_ms);
    read_wait(section, KEY_TIMEOUT, 1, 2 * MINUTE_MS, &settings->timeout_ms);
    read_wait(section, KEY_POWER_SETTLE, 0, 10 * MINUTE_MS, &settings->power_settle_ms);
    entry_number(keys[KEY_RETRIES], 0, RETRIES_MAX, &retries);
    settings->retries = (uint8_t)retries;

    entry_check_unit(keys[KEY_COMMAND_GAP], 5, "ms");
    entry_check_unit(keys[KEY_TIMEOUT], 50, "ms");
    entry_check_unit(keys[KEY_POWER_SETTLE], 100, "ms");
    entry_check_unit(keys[KEY_POLL_INTERVAL], 500, "ms");
    entry_check_unit(keys[KEY_COMMAND_TTL], 1000, "ms");
}

static void add_group(struct display_config *display, const char *name)
{
    display->groups = memory_grow(display->groups, display->group_count, sizeof(char *));
    display->groups[display->group_count++] = memory_copy_text(name);
}

static bool is_group(char *item)
{
    return name_is_valid(item);
}

static void read_groups(const struct entry *entry, struct display_config *display)
{
    struct index named = {0};

    entry_check_list_uncut(entry, is_group);
    for (struct list list = list_of(entry); list_next(&list);) {
        const char *name = list.item;

        if (!name_is_valid(name)) {
            report_error(
                entry->where,
                "'%.60s' is not a group name; separate the names with commas, each " NAME_RULE,
                name);
        } else if (index_add(&named, name, display->group_count) < display->group_count) {
            continue;
        } else if (display->group_count < GROUPS_MAX) {
            add_group(display, name);
        } else {
            report_error(entry->where, "a display can be in at most %d groups", GROUPS_MAX);
        }
    }
    index_free(&named);
}

static void read_names(struct display_section *section, const struct display_section *defaults)
{
    struct display_config *display = &section->config;

    text_copy(section->settings.name, NAME_SIZE, section->ini->name);
    display->label = memory_copy_text(section->settings.name);
    entry_text(section->keys[KEY_LABEL], &display->label);
    entry_check_uncut(section->keys[KEY_LABEL]);
    entry_text(section->keys[KEY_AREA], &display->area);
    entry_check_uncut(section->keys[KEY_AREA]);
    if (defaults == NULL || section->keys[KEY_GROUPS] != defaults->keys[KEY_GROUPS]) {
        read_groups(section->keys[KEY_GROUPS], display);
        return;
    }
    for (size_t i = 0; i < defaults->config.group_count; i++) {
        add_group(display, defaults->config.groups[i]);
    }
}

struct display_section display_section_read(const struct loader *loader, const struct section *ini,
                                            const struct display_section *defaults)
{
    struct display_section section = {.ini = ini, .is_defaults = defaults == NULL};

    assign_entries(&section, defaults);
    const struct profile *profile = profile_files_find(loader, section.keys[KEY_PROFILE]);
    if (profile != NULL && defaults != NULL) {
        section.settings = display_settings_default(profile);
    }
    read_names(&section, defaults);
    display_connection_read(loader, &section);
    read_timing(&section);
    entry_boolean(section.keys[KEY_ALLOW_DESTRUCTIVE], &section.settings.allow_destructive);
    entry_boolean(section.keys[KEY_ALLOW_RAW], &section.settings.allow_raw);
    section.config.hours = hours_sections_find(loader->config, section.keys[KEY_HOURS]);
    if (defaults != NULL) {
        display_properties_read(loader->config, &section);
    }
    return section;
}

struct location display_section_location(const struct display_section *section,
                                         enum display_key key)
{
    const struct entry *entry = section->keys[key];

    return entry != NULL && !entry->inherited ? entry->where : section->ini->where;
}

void display_section_free(struct display_section *section)
{
    display_config_free(&section->config);
    link_settings_free(&section->link);
    display_settings_free(&section->settings);
    free(section->property_keys);
}
