/* Every [hours NAME]. */
#include "config/sections/hours_section.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/zone.h"
#include "calendar/dates.h"
#include "calendar/intervals.h"
#include "calendar/tokens.h"
#include "config/list.h"
#include "config/sections/setting_list.h"

#include <stdlib.h>
#include <string.h>

enum key {
    OPEN,
    CLOSED,
    AT_OPEN,
    AT,
    CATCH_UP,
    KEY_COUNT,
};

static const char *const names[KEY_COUNT] = {"open", "closed", "at_open", "at", "catch_up"};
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

static void read_section(const struct section *section, struct hours_config *hours)
{
    const struct entry *keys[KEY_COUNT] = {0};

    keys_assign(section, &hours_section_keys, keys);
    text_copy(hours->name, sizeof(hours->name), section->name);
    if (keys[OPEN] == NULL) {
        report_error(section->where, "[hours %.60s] lacks open, as in open = mon-fri 07:30-18:00",
                     section->name);
    }
    read_calendar(keys[OPEN], intervals_parse, &hours->calendar);
    read_calendar(keys[CLOSED], dates_parse, &hours->calendar);
    entry_check_list_uncut(keys[OPEN], is_interval);
    entry_check_list_uncut(keys[CLOSED], is_date);

    hours->catch_up_ms = 30 * MINUTE_MS;
    hours->has_catch_up = entry_duration(keys[CATCH_UP], 0, WEEK_MS, &hours->catch_up_ms);
    if (hours->has_catch_up && hours->catch_up_ms < 2 * MINUTE_MS) {
        entry_check_unit(keys[CATCH_UP], 1, "m");
    }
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

static void add_cue(struct hours_config *hours, uint16_t minutes, const struct scene_config *scene)
{
    struct calendar *calendar = &hours->calendar;

    calendar->cues = memory_grow(calendar->cues, calendar->cue_count, sizeof(minutes));
    hours->cue_scenes =
        memory_grow(hours->cue_scenes, calendar->cue_count, sizeof(const struct scene_config *));
    calendar->cues[calendar->cue_count] = minutes;
    hours->cue_scenes[calendar->cue_count++] = scene;
}

static bool has_cue(const struct calendar *calendar, uint16_t minutes)
{
    for (size_t i = 0; i < calendar->cue_count; i++) {
        if (calendar->cues[i] == minutes) {
            return true;
        }
    }
    return false;
}

/* The scene's name in an item such as "17:00 dim", or NULL. */
static const char *split_cue(const char *item, uint16_t *minutes)
{
    if (!time_of_day_take(&item, minutes)) {
        return NULL;
    }
    take_word(&item, ":");
    take_word(&item, "=");
    return take_separators(&item) ? item : NULL;
}

static bool is_cue(char *item)
{
    uint16_t minutes = 0;
    const char *name = split_cue(item, &minutes);

    return name != NULL && name_is_valid(name);
}

static void read_cue(const struct config *config, struct location where, const char *item,
                     struct hours_config *hours)
{
    uint16_t minutes = 0;
    struct nearest name = {.word = split_cue(item, &minutes)};
    const struct scene_config *scene =
        name.word != NULL ? config_find_scene(config, name.word) : NULL;

    if (name.word == NULL) {
        report_error(where, "'%.60s' in at: expected a time and a scene, as in 17:00 dim", item);
    } else if (scene == NULL) {
        for (size_t i = 0; i < config->scene_count; i++) {
            nearest_offer(&name, config->scenes[i].name);
        }
        report_error(where, "there is no [scene %.60s]%s", name.word, name.hint);
    } else if (has_cue(&hours->calendar, minutes)) {
        report_error(where, "at names %02d:%02d twice", minutes / 60, minutes % 60);
    } else {
        if (scene->hold_ms == HOLD_UNTIL_ENDED) {
            report_warning(where, "%s has hold = true, so the hours rest until someone ends it",
                           scene->name);
        }
        add_cue(hours, minutes, scene);
    }
}

static void read_cues(const struct config *config, const struct entry *entry,
                      struct hours_config *hours)
{
    for (struct list list = list_of(entry); list_next(&list);) {
        read_cue(config, entry->where, list.item, hours);
    }
    entry_check_list_uncut(entry, is_cue);
}

static void check_not_kept(struct location where, const struct display_settings *display,
                           const struct goal *goal)
{
    const struct property *row = goal->property;
    struct intent intent;

    value_parse(row, goal->value, &intent);
    for (size_t i = 0; i < display->kept_count; i++) {
        if (display->kept[i].property == property_index(display->profile, row) &&
            !intent_equal(row, &intent, &display->kept[i].intent)) {
            report_error(where, "at_open and keep_%s give %s different values; remove one of them",
                         row->name, display->name);
        }
    }
}

static void give_at_open(const struct entry *entry, struct display_config *display)
{
    const struct setting_list *list = &display->hours->at_open;

    for (size_t i = 0; i < list->count; i++) {
        struct goal goal;

        if (setting_suits(entry, &list->at[i], display, &goal)) {
            check_not_kept(entry->where, display->settings, &goal);
            goals_add(&display->at_open, goal);
        }
    }
}

/* Returns the entry of at_open, or NULL. */
static const struct entry *finish_section(const struct config *config,
                                          const struct section *section, struct hours_config *hours)
{
    const struct entry *keys[KEY_COUNT] = {0};

    keys_assign(section, &hours_section_keys, keys);
    read_cues(config, keys[AT], hours);
    hours->at_open = setting_list_read(config, keys[AT_OPEN]);
    if (setting_list_names(&hours->at_open, "power")) {
        report_error(keys[AT_OPEN]->where,
                     "each opening switches power on; remove it from at_open");
    }
    return keys[AT_OPEN];
}

static void check_zone(struct location where)
{
    char *problem = zone_problem();

    if (problem != NULL) {
        report_error(where, "%s", problem);
    }
    free(problem);
}

void hours_sections_finish(struct loader *loader, const struct section *const sections[])
{
    struct config *config = loader->config;
    bool *is_used = memory_new(config->hours_count, sizeof(bool));
    const struct entry **at_open = memory_new(config->hours_count, sizeof(const struct entry *));

    for (size_t i = 0; i < config->hours_count; i++) {
        at_open[i] = finish_section(config, sections[i], &config->hours[i]);
    }
    for (size_t i = 0; i < config->display_count; i++) {
        struct display_config *display = &config->displays[i];

        if (display->hours != NULL) {
            is_used[display->hours - config->hours] = true;
            give_at_open(at_open[display->hours - config->hours], display);
        }
    }
    for (size_t i = 0; i < config->hours_count && loader->diagnostics.error_count == 0; i++) {
        if (!is_used[i]) {
            report_warning(sections[i]->where, "no display has hours = %s", config->hours[i].name);
        } else if (loader->needs_zone) {
            check_zone(sections[i]->where);
        }
    }
    free(at_open);
    free(is_used);
}
