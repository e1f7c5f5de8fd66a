/* Every [hours NAME], and what it asks of the displays that follow it. */
#include "config/sections/hours.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/text_stream.h"
#include "calendar/dates.h"
#include "calendar/intervals.h"
#include "codecs/profiles/catalogue.h"
#include "codecs/words.h"
#include "config/sections/display_inputs.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum key {
    OPEN,
    CLOSED,
    AT_OPEN,
    CATCH_UP,
    KEY_COUNT,
};

static const char *const names[KEY_COUNT] = {"open", "closed", "at_open", "catch_up"};
const struct section_keys hours_section_keys = {"[hours NAME]", names, KEY_COUNT, false};

typedef const char *calendar_parser(const char **text, struct calendar *calendar);

static bool parses(calendar_parser *parse, const char *text)
{
    struct calendar calendar = {0};
    const bool is_sound = parse(&text, &calendar) == NULL;

    calendar_free(&calendar);
    return is_sound;
}

static bool is_interval(char *item)
{
    return parses(intervals_parse, item);
}

static bool is_date(char *item)
{
    return parses(dates_parse, item);
}

static bool is_setting(char *item)
{
    return strpbrk(item, ":=") != NULL && catalogue_find(ini_trim(strsep(&item, ":="))) != NULL;
}

static void read_calendar(const struct entry *entry, calendar_parser *parse,
                          struct calendar *calendar)
{
    if (entry == NULL || entry->value == NULL) {
        return;
    }
    const char *rest = entry->value;
    const char *problem = parse(&rest, calendar);
    char item[60];

    if (problem != NULL) {
        text_copy(item, sizeof(item), rest);
        item[strcspn(item, ",")] = '\0';
        report_error(entry->where, "'%s' in %s: %s", item, entry->key, problem);
    }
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
    struct nearest name = {.word = ini_trim(strsep(&item, ":="))};
    const char *value = item != NULL ? ini_trim(item) : "";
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

static void read_at_open(const struct entry *entry, struct hours_config *hours)
{
    char *list = NULL;

    entry_text(entry, &list);
    char *rest = list;
    for (char *item = list_next(&rest); item != NULL; item = list_next(&rest)) {
        read_setting(entry, item, hours);
    }
    free(list);
}

static uint64_t hash_of(const struct hours_config *hours)
{
    struct text_stream stream;
    FILE *text = text_stream_open(&stream);

    intervals_print(text, &hours->calendar);
    dates_print(text, &hours->calendar);
    for (size_t i = 0; i < hours->at_open_count; i++) {
        fprintf(text, "\n%s\n%s", hours->at_open[i].property, hours->at_open[i].value);
    }
    fprintf(text, "\n%" PRId64, hours->catch_up_ms);
    char *all = text_stream_close(&stream);
    const uint64_t hash = text_hash(TEXT_HASH_START, all);
    free(all);
    return hash;
}

static void read_section(const struct section *section, struct hours_config *hours)
{
    const struct entry *keys[KEY_COUNT] = {0};

    keys_sort(section, &hours_section_keys, keys);
    text_copy(hours->name, sizeof(hours->name), section->name);
    if (keys[OPEN] == NULL) {
        report_error(section->where, "[hours %.60s] lacks open, as in open = mon-fri 07:30-18:00",
                     section->name);
    }
    read_calendar(keys[OPEN], intervals_parse, &hours->calendar);
    read_calendar(keys[CLOSED], dates_parse, &hours->calendar);
    read_at_open(keys[AT_OPEN], hours);
    entry_check_list_uncut(keys[OPEN], is_interval);
    entry_check_list_uncut(keys[CLOSED], is_date);
    entry_check_list_uncut(keys[AT_OPEN], is_setting);

    hours->catch_up_ms = 30 * MINUTE_MS;
    if (entry_duration(keys[CATCH_UP], 0, WEEK_MS, &hours->catch_up_ms) &&
        hours->catch_up_ms < 2 * MINUTE_MS) {
        entry_check_unit(keys[CATCH_UP], 1, "m");
    }
    hours->hash = hash_of(hours);
}

void hours_sections_read(struct loader *loader, const struct section *const sections[],
                         size_t count)
{
    struct config *config = loader->config;

    config->hours = memory_new(count, sizeof(*config->hours));
    config->hours_count = count;
    for (size_t i = 0; i < count; i++) {
        const struct section *section = sections[i];
        const size_t first = index_add(&config->hours_names, section->name, i);

        if (!name_is_valid(section->name)) {
            report_error(section->where, "hours need a name, as in [hours school]: " NAME_RULE);
        } else if (first != i) {
            report_error(section->where, "[hours %s] is repeated; it is also on line %u",
                         section->name, sections[first]->where.line);
        }
        read_section(section, &config->hours[i]);
    }
}

const struct hours_config *hours_sections_find(const struct config *config,
                                               const struct entry *entry)
{
    size_t number = 0;

    if (!entry_is_set(entry)) {
        return NULL;
    }
    if (index_find(&config->hours_names, entry->value, &number)) {
        return &config->hours[number];
    }
    struct nearest name = {.word = entry->value};
    for (size_t i = 0; i < config->hours_count && !diagnostics_are_full(entry->where.diagnostics);
         i++) {
        nearest_offer(&name, config->hours[i].name);
    }
    report_error(entry->where, "there is no [hours %.60s]%s", entry->value,
                 name.best != NULL ? name.hint
                                   : "; hours names such a section, which has the times");
    return NULL;
}

/* Whether some display could take it, so that it is no slip of the pen. */
static bool is_taken_anywhere(const struct config *config, const struct opening_setting *setting,
                              struct nearest *value)
{
    const bool is_input = strcmp(setting->property, "input") == 0;
    struct intent intent;

    for (size_t i = 0; profiles[i] != NULL; i++) {
        const struct property *row = profile_property(profiles[i], setting->property);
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
    } else if (value_parse(row, config_opening_value(display, setting), &intent) == VALUE_OK) {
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

static struct location at_open_location(const struct section *section)
{
    const struct entry *keys[KEY_COUNT] = {0};

    keys_sort(section, &hours_section_keys, keys);
    return keys[AT_OPEN] != NULL ? keys[AT_OPEN]->where : section->where;
}

/* Drops a setting that nothing takes, so that it is not reported again for each display. */
static void check_values(const struct config *config, struct location where,
                         struct hours_config *hours)
{
    size_t count = 0;

    for (size_t i = 0; i < hours->at_open_count; i++) {
        const struct opening_setting setting = hours->at_open[i];
        struct nearest value = {.word = setting.value};

        if (is_taken_anywhere(config, &setting, &value)) {
            hours->at_open[count++] = setting;
        } else {
            report_error(where, "'%.60s' in at_open is not a fixed value that %s can be set to%s",
                         setting.value, setting.property, value.hint);
            free(setting.value);
        }
    }
    hours->at_open_count = count;
}

void hours_sections_check(struct loader *loader, const struct section *const sections[])
{
    struct config *config = loader->config;
    bool *is_used = memory_new(config->hours_count, sizeof(bool));

    for (size_t i = 0; i < config->hours_count; i++) {
        check_values(config, at_open_location(sections[i]), &config->hours[i]);
    }
    for (size_t i = 0; i < config->display_count; i++) {
        const struct display_config *display = &config->displays[i];
        if (display->hours == NULL) {
            continue;
        }
        const size_t number = (size_t)(display->hours - config->hours);
        is_used[number] = true;
        for (size_t k = 0; k < display->hours->at_open_count; k++) {
            check_setting(at_open_location(sections[number]), display, &display->hours->at_open[k]);
        }
    }
    for (size_t i = 0; i < config->hours_count && loader->diagnostics.error_count == 0; i++) {
        if (!is_used[i]) {
            report_warning(sections[i]->where, "no display has hours = %s", config->hours[i].name);
        }
    }
    free(is_used);
}
