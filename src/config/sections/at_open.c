#include "config/sections/at_open.h"

#include "base/memory.h"
#include "codecs/profiles/catalogue.h"
#include "config/sections/display_inputs.h"

#include <stdlib.h>
#include <string.h>

static bool is_setting(char *item)
{
    const struct list_pair pair = list_split(item);

    return pair.value != NULL && catalogue_find(pair.name) != NULL;
}

static bool has_setting(const struct hours_config *hours, const char *property)
{
    for (size_t i = 0; i < hours->at_open_count; i++) {
        if (strcmp(hours->at_open[i].property, property) == 0) {
            return true;
        }
    }
    return false;
}

static void read_setting(const struct entry *entry, char *item, struct hours_config *hours)
{
    const struct list_pair pair = list_split(item);
    struct nearest name = {.word = pair.name};
    const char *value = pair.value != NULL ? pair.value : "";
    const struct catalogue_entry *known = catalogue_find(name.word);

    if (value[0] == '\0') {
        report_error(entry->where, "'%.60s' needs a value, as in input: hdmi1, volume: 20%%",
                     name.word);
    } else if (known == NULL) {
        offer_properties(NULL, &name);
        report_error(entry->where, "unknown property '%.60s' in at_open%s", name.word, name.hint);
    } else if (strcmp(known->name, "power") == 0) {
        report_error(entry->where, "each opening switches power on; remove it from at_open");
    } else if (known->type != TYPE_ACTION && has_setting(hours, known->name)) {
        report_error(entry->where, "at_open names %s twice", known->name);
    } else if (hours->at_open_count == AT_OPEN_MAX) {
        report_error(entry->where, "at_open takes at most %d settings", AT_OPEN_MAX);
    } else {
        hours->at_open = memory_grow(hours->at_open, hours->at_open_count, sizeof(*hours->at_open));
        hours->at_open[hours->at_open_count++] =
            (struct opening_setting){.property = known->name, .value = memory_copy_text(value)};
    }
}

void at_open_read(const struct entry *entry, struct hours_config *hours)
{
    char *list = NULL;

    entry_text(entry, &list);
    char *rest = list;
    for (char *item = list_next(&rest); item != NULL; item = list_next(&rest)) {
        read_setting(entry, item, hours);
    }
    free(list);
    entry_check_list_uncut(entry, is_setting);
}

/* Whether some profile or display accepts the value. If none does, it is a typing error. */
static bool is_accepted_anywhere(const struct config *config, const struct opening_setting *setting,
                                 struct nearest *value)
{
    const bool is_input = strcmp(setting->property, "input") == 0;
    struct intent intent;

    for (size_t i = 0; profiles_shipped()[i] != NULL; i++) {
        const struct property *row = profile_property(profiles_shipped()[i], setting->property);
        if (row != NULL && row->set != NULL &&
            value_parse(row, setting->value, &intent) != VALUE_BAD) {
            return !intent_is_relative(&intent);
        }
    }
    for (size_t i = 0; is_input && i < config->display_count; i++) {
        if (config_input_of_label(&config->displays[i], setting->value) != NULL) {
            return true;
        }
    }
    return is_input && display_inputs_know(config, value);
}

static void check_not_kept(struct location where, const struct display_settings *display,
                           const struct property *row, const struct intent *intent)
{
    for (size_t i = 0; i < display->kept_count; i++) {
        if (display->kept[i].property == property_index(display->profile, row) &&
            !intent_equal(row, intent, &display->kept[i].intent)) {
            report_error(where, "at_open and keep_%s give %s different values; remove one of them",
                         row->name, display->name);
        }
    }
}

static void check_setting(struct location where, const struct display_config *display,
                          const struct opening_setting *setting)
{
    const struct display_settings *settings = display->settings;
    const struct property *row = profile_property(settings->profile, setting->property);
    struct intent intent;
    char help[VALUE_HELP_SIZE];

    if (row == NULL || !(property_access(row, settings->broadcast) & ACCESS_WRITE)) {
        return;
    }
    if (row->destructive && !settings->allow_destructive) {
        report_error(where, "%s is destructive, and needs allow_destructive = true", row->name);
    } else if (value_parse(row, config_resolve_label(display, setting->property, setting->value),
                           &intent) == VALUE_OK) {
        check_not_kept(where, settings, row, &intent);
    } else if (row->options != NULL) {
        report_warning(where, "at_open skips %s on %s, which has no '%.60s'", row->name,
                       settings->name, setting->value);
    } else {
        help_with_fixed_value(row, help);
        report_error(where, "'%.60s' in at_open does not suit %s: %s takes %s", setting->value,
                     settings->profile->name, row->name, help);
    }
}

void at_open_check_display(struct location where, const struct display_config *display)
{
    for (size_t i = 0; i < display->hours->at_open_count; i++) {
        check_setting(where, display, &display->hours->at_open[i]);
    }
}

void at_open_check_values(const struct config *config, struct location where,
                          struct hours_config *hours)
{
    size_t count = 0;

    for (size_t i = 0; i < hours->at_open_count; i++) {
        const struct opening_setting setting = hours->at_open[i];
        struct nearest value = {.word = setting.value};

        if (is_accepted_anywhere(config, &setting, &value)) {
            hours->at_open[count++] = setting;
        } else {
            report_error(where, "'%.60s' in at_open is not a fixed value that %s can be set to%s",
                         setting.value, setting.property, value.hint);
            free(setting.value);
        }
    }
    hours->at_open_count = count;
}
