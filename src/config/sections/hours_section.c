/* Every [hours NAME]. */
#include "config/sections/hours_section.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/text_stream.h"
#include "calendar/dates.h"
#include "calendar/intervals.h"
#include "config/sections/at_open.h"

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

    keys_assign(section, &hours_section_keys, keys);
    text_copy(hours->name, sizeof(hours->name), section->name);
    if (keys[OPEN] == NULL) {
        report_error(section->where, "[hours %.60s] lacks open, as in open = mon-fri 07:30-18:00",
                     section->name);
    }
    read_calendar(keys[OPEN], intervals_parse, &hours->calendar);
    read_calendar(keys[CLOSED], dates_parse, &hours->calendar);
    at_open_read(keys[AT_OPEN], hours);
    entry_check_list_uncut(keys[OPEN], is_interval);
    entry_check_list_uncut(keys[CLOSED], is_date);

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

static struct location at_open_location(const struct section *section)
{
    const struct entry *keys[KEY_COUNT] = {0};

    keys_assign(section, &hours_section_keys, keys);
    return keys[AT_OPEN] != NULL ? keys[AT_OPEN]->where : section->where;
}

void hours_sections_check(struct loader *loader, const struct section *const sections[])
{
    struct config *config = loader->config;
    bool *is_used = memory_new(config->hours_count, sizeof(bool));

    for (size_t i = 0; i < config->hours_count; i++) {
        at_open_check_values(config, at_open_location(sections[i]), &config->hours[i]);
    }
    for (size_t i = 0; i < config->display_count; i++) {
        const struct display_config *display = &config->displays[i];
        if (display->hours == NULL) {
            continue;
        }
        const size_t number = (size_t)(display->hours - config->hours);
        is_used[number] = true;
        at_open_check_display(at_open_location(sections[number]), display);
    }
    for (size_t i = 0; i < config->hours_count && loader->diagnostics.error_count == 0; i++) {
        if (!is_used[i]) {
            report_warning(sections[i]->where, "no display has hours = %s", config->hours[i].name);
        }
    }
    free(is_used);
}
