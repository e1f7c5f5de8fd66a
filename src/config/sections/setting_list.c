#include "config/sections/setting_list.h"

#include "base/memory.h"
#include "codecs/words.h"
#include "config/list.h"
#include "config/profile/catalogue.h"
#include "config/profile/profiles.h"
#include "config/sections/display_inputs.h"

#include <string.h>

/* What the config's displays and the shipped profiles make of a setting. */
struct search {
    const char *name;
    const char *value;
    const struct property *row; /* any of that name */
    bool is_accepted;
};

static void try_profile(struct search *search, const struct profile *profile)
{
    const struct property *row = profile_property(profile, search->name);
    struct intent intent;

    if (row != NULL) {
        search->row = row;
        search->is_accepted = row->set != NULL &&
                              value_parse(row, search->value, &intent) != VALUE_BAD &&
                              !intent_is_relative(&intent);
    }
}

/* One file may serve many sites, so only what no model accepts is a typing error. */
static struct search search_for(const struct config *config, const char *name, const char *value)
{
    struct search search = {.name = name, .value = value};

    for (size_t i = 0; i < config->display_count && !search.is_accepted; i++) {
        const struct display_config *display = &config->displays[i];

        try_profile(&search, display->settings->profile);
        search.is_accepted |=
            words_equal(name, "input") && config_input_of_label(display, value) != NULL;
    }
    for (size_t i = 0; !search.is_accepted && profiles_shipped()[i] != NULL; i++) {
        try_profile(&search, profiles_shipped()[i]);
    }
    return search;
}

static void refuse_name(const struct config *config, const struct entry *entry, const char *word)
{
    struct nearest name = {.word = word};

    if (words_equal(word, SCENE_PROPERTY)) {
        report_error(entry->where, "%.60s cannot name a scene; the key at of [hours NAME] can",
                     entry->key);
        return;
    }
    offer_properties(NULL, &name);
    for (size_t i = 0; i < config->display_count && name.best == NULL; i++) {
        const struct profile *profile = config->displays[i].settings->profile;

        if (i == 0 || profile != config->displays[i - 1].settings->profile) {
            offer_properties(profile, &name);
        }
    }
    report_error(entry->where, "unknown property '%.60s' in %.60s%s", word, entry->key, name.hint);
}

static void refuse_value(const struct config *config, const struct entry *entry,
                         const struct search *search)
{
    struct nearest value = {.word = search->value};

    if (strcmp(search->row->name, "input") == 0) {
        display_inputs_know(config, &value);
    }
    report_error(entry->where, "'%.60s' in %.60s is not a fixed value that %s can be set to%s",
                 search->value, entry->key, search->row->name, value.hint);
}

bool setting_list_names(const struct setting_list *list, const char *property)
{
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->at[i].property, property) == 0) {
            return true;
        }
    }
    return false;
}

static void read_setting(const struct config *config, const struct entry *entry, char *item,
                         struct setting_list *list)
{
    const struct list_pair pair = list_split(item);

    if (pair.value == NULL || pair.value[0] == '\0') {
        report_error(entry->where, "'%.60s' needs a value, as in input: hdmi1, volume: 20%%",
                     pair.name);
        return;
    }
    const struct search search = search_for(config, pair.name, pair.value);

    if (config->lacks_displays && !search.is_accepted) {
        /* The profile of a display that was left out may well take it. */
    } else if (search.row == NULL) {
        refuse_name(config, entry, pair.name);
    } else if (!search.is_accepted) {
        refuse_value(config, entry, &search);
    } else if (search.row->type != TYPE_ACTION && setting_list_names(list, search.row->name)) {
        report_error(entry->where, "%.60s names %s twice", entry->key, search.row->name);
    } else if (list->count == SETTING_LIST_MAX) {
        report_error(entry->where, "%.60s takes at most %d settings", entry->key, SETTING_LIST_MAX);
    } else {
        list->at = memory_grow(list->at, list->count, sizeof(*list->at));
        list->at[list->count++] =
            (struct setting){memory_copy_text(search.row->name), memory_copy_text(pair.value)};
    }
}

static bool is_setting(char *item)
{
    const struct list_pair pair = list_split(item);

    return pair.value != NULL && catalogue_find(pair.name) != NULL;
}

struct setting_list setting_list_read(const struct config *config, const struct entry *entry)
{
    struct setting_list list = {0};

    for (struct list items = list_of(entry); list_next(&items);) {
        if (!diagnostics_are_full(entry->where.diagnostics)) {
            read_setting(config, entry, items.item, &list);
        }
    }
    entry_check_list_uncut(entry, is_setting);
    return list;
}

bool setting_suits(const struct entry *entry, const struct setting *setting,
                   const struct display_config *display, struct goal *goal)
{
    const struct display_settings *settings = display->settings;
    const struct property *row = profile_property(settings->profile, setting->property);
    struct intent intent;
    char help[VALUE_HELP_SIZE];

    if (row == NULL || !(property_access(row, settings->broadcast) & ACCESS_WRITE)) {
        return false;
    }
    *goal = (struct goal){row, config_resolve_label(display, row->name, setting->value)};
    if (row->destructive && !settings->allow_destructive) {
        report_error(entry->where, "%s is destructive, and needs allow_destructive = true",
                     row->name);
    } else if (value_parse(row, goal->value, &intent) == VALUE_OK && !intent_is_relative(&intent)) {
        return true;
    } else if (row->options != NULL) {
        report_warning(entry->where, "%.60s skips %s on %s, which has no '%.60s'", entry->key,
                       row->name, settings->name, setting->value);
    } else {
        help_with_fixed_value(row, help);
        report_error(entry->where, "'%.60s' in %.60s does not suit %s: %s takes %s", setting->value,
                     entry->key, settings->profile->name, row->name, help);
    }
    return false;
}

void goals_add(struct goals *goals, struct goal goal)
{
    goals->at = memory_grow(goals->at, goals->count, sizeof(goal));
    goals->at[goals->count++] = goal;
}
