#include "config/draft.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdio.h>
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
    [KEY_PERSISTENT] = "persistent",
    [KEY_START_BYTE] = "start_byte",
    [KEY_MAC] = "mac",
    [KEY_WAKE_ADDRESS] = "wake_address",
};
const struct key_names display_keys = {names, DISPLAY_KEY_COUNT};

static void add_keep(struct draft *draft, const struct entry *entry)
{
    for (size_t i = 0; i < draft->keep_count; i++) {
        if (strcmp(draft->keeps[i]->key, entry->key) == 0) {
            return;
        }
    }
    draft->keeps = memory_grow(draft->keeps, draft->keep_count, sizeof(const struct entry *));
    draft->keeps[draft->keep_count++] = entry;
}

static void sort_keep(struct draft *draft, const struct entry *entry)
{
    struct nearest nearest = {.word = entry->key + strlen(KEEP_PREFIX)};

    if (property_is_known(nearest.word)) {
        add_keep(draft, entry);
    } else {
        offer_properties(NULL, &nearest);
        say_error(entry->origin, "unknown property '%.60s' in %.60s%s", nearest.word, entry->key,
                  nearest.hint);
    }
}

static void sort_entries(struct draft *draft, const struct draft *defaults)
{
    for (size_t i = 0; i < draft->section->entry_count; i++) {
        const struct entry *entry = &draft->section->entries[i];
        struct nearest nearest = {.word = entry->key};

        if (complaints_are_full(entry->origin.complaints)) {
            break;
        }
        if (strncmp(entry->key, KEEP_PREFIX, strlen(KEEP_PREFIX)) == 0) {
            sort_keep(draft, entry);
            continue;
        }
        const size_t key = key_find(display_keys, &nearest);
        if (key < DISPLAY_KEY_COUNT) {
            draft->keys[key] = entry;
        } else {
            nearest_offer(&nearest, KEEP_PREFIX "input");
            nearest_offer(&nearest, KEEP_PREFIX "power");
            key_report_unknown(draft->section, entry, display_keys, &nearest);
        }
    }
    for (size_t key = 0; defaults != NULL && key < DISPLAY_KEY_COUNT; key++) {
        if (draft->keys[key] == NULL) {
            draft->keys[key] = defaults->keys[key];
        }
    }
    for (size_t i = 0; defaults != NULL && i < defaults->keep_count; i++) {
        add_keep(draft, defaults->keeps[i]);
    }
}

const struct profile *config_parse_profile(const char *text, char problem[PROFILE_PROBLEM_SIZE])
{
    const struct profile *profile = profile_find(text);
    struct nearest nearest = {.word = text};

    if (profile != NULL) {
        return profile;
    }
    for (size_t i = 0; profiles[i] != NULL; i++) {
        nearest_offer(&nearest, profiles[i]->name);
    }
    snprintf(problem, PROFILE_PROBLEM_SIZE, "unknown profile '%.60s'%s", text,
             nearest.best != NULL ? nearest.hint : "; 'display2mqtt profiles' lists them");
    return NULL;
}

static const struct profile *read_profile(const struct entry *entry)
{
    char problem[PROFILE_PROBLEM_SIZE];

    if (entry == NULL || entry->value == NULL) {
        return NULL;
    }
    const struct profile *profile = config_parse_profile(entry->value, problem);
    if (profile == NULL) {
        say_error(entry->origin, "%s", problem);
    }
    return profile;
}

/* For a wait that holds the profile's own figure so far. */
static void read_wait(const struct draft *draft, enum display_key key, int64_t min_ms,
                      int64_t max_ms, int64_t *ms)
{
    const int64_t usual_ms = *ms;
    char usual[DURATION_TEXT_SIZE];

    if (entry_duration(draft->keys[key], min_ms, max_ms, ms) && *ms < usual_ms) {
        say_warning(draft->keys[key]->origin, "%s is below the %s of %s; commands may get lost",
                    names[key], config_format_duration(usual_ms, usual),
                    draft->settings.profile->name);
    }
}

static void read_timing(struct draft *draft)
{
    const struct entry *const *keys = draft->keys;
    struct display_settings *settings = &draft->settings;
    uint32_t retries = settings->retries;

    entry_duration(keys[KEY_POLL_INTERVAL], 0, WEEK_MS, &settings->poll_interval_ms);
    entry_duration(keys[KEY_FULL_POLL_INTERVAL], 0, WEEK_MS, &settings->full_poll_interval_ms);
    entry_duration(keys[KEY_COMMAND_TTL], 1, WEEK_MS, &settings->command_ttl_ms);
    read_wait(draft, KEY_COMMAND_GAP, 0, MINUTE_MS, &settings->command_gap_ms);
    read_wait(draft, KEY_TIMEOUT, 1, 2 * MINUTE_MS, &settings->timeout_ms);
    read_wait(draft, KEY_POWER_SETTLE, 0, 10 * MINUTE_MS, &settings->power_settle_ms);
    entry_number(keys[KEY_RETRIES], 0, RETRIES_MAX, &retries);
    settings->retries = (uint8_t)retries;
}

static void add_group(struct display_config *display, const char *name)
{
    display->groups = memory_grow(display->groups, display->group_count, sizeof(char *));
    display->groups[display->group_count++] = memory_copy_text(name);
}

static void read_groups(const struct entry *entry, struct display_config *display)
{
    struct index named = {0};
    char *list = NULL;

    entry_text(entry, &list);
    char *rest = list;
    for (const char *name = list_next(&rest); name != NULL; name = list_next(&rest)) {
        if (!config_name_is_valid(name)) {
            say_error(
                entry->origin,
                "'%.60s' is not a group name; separate the names with commas, each " NAME_RULE,
                name);
        } else if (index_add(&named, name, display->group_count) < display->group_count) {
            continue;
        } else if (display->group_count < GROUPS_MAX) {
            add_group(display, name);
        } else {
            say_error(entry->origin, "a display can be in at most %d groups", GROUPS_MAX);
        }
    }
    index_free(&named);
    free(list);
}

static void read_names(struct draft *draft, const struct draft *defaults)
{
    struct display_config *display = &draft->display;

    text_copy(draft->settings.name, NAME_SIZE, draft->section->name);
    display->label = memory_copy_text(draft->settings.name);
    entry_text(draft->keys[KEY_LABEL], &display->label);
    entry_check_uncut(draft->keys[KEY_LABEL]);
    entry_text(draft->keys[KEY_AREA], &display->area);
    entry_check_uncut(draft->keys[KEY_AREA]);
    if (defaults == NULL || draft->keys[KEY_GROUPS] != defaults->keys[KEY_GROUPS]) {
        read_groups(draft->keys[KEY_GROUPS], display);
        return;
    }
    for (size_t i = 0; i < defaults->display.group_count; i++) {
        add_group(display, defaults->display.groups[i]);
    }
}

struct draft draft_read(const struct loader *loader, const struct section *section,
                        const struct draft *defaults)
{
    struct draft draft = {.section = section};

    sort_entries(&draft, defaults);
    const struct profile *profile = read_profile(draft.keys[KEY_PROFILE]);
    if (profile != NULL && defaults != NULL) {
        draft.settings = display_settings_default(profile);
    }
    read_names(&draft, defaults);
    draft_read_reach(loader, &draft);
    read_timing(&draft);
    entry_boolean(draft.keys[KEY_ALLOW_DESTRUCTIVE], &draft.settings.allow_destructive);
    draft_read_properties(&draft);
    return draft;
}

struct origin draft_origin(const struct draft *draft, enum display_key key)
{
    const struct entry *entry = draft->keys[key];

    return entry != NULL && !entry->inherited ? entry->origin : draft->section->origin;
}

void display_config_free(struct display_config *display)
{
    for (size_t i = 0; i < display->group_count; i++) {
        free(display->groups[i]);
    }
    for (size_t i = 0; i < display->input_label_count; i++) {
        free(display->input_labels[i].label);
    }
    free(display->groups);
    free(display->input_labels);
    free(display->label);
    free(display->area);
}

void draft_free(struct draft *draft)
{
    display_config_free(&draft->display);
    link_settings_free(&draft->link);
    free(draft->settings.kept);
    free(draft->settings.wake.host);
    free(draft->keeps);
}
