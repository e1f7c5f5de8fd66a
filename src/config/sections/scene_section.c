/* Every [scene NAME], and what each does to the displays that it concerns. */
#include "base/memory.h"
#include "base/table.h"
#include "base/text.h"
#include "codecs/words.h"
#include "config/sections/sections.h"
#include "config/sections/setting_list.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum key {
    SET,
    SET_NAME,
    HOLD,
    KEY_COUNT,
};

enum {
    HINT_DISPLAYS_MAX = 500 /* a search among more, for each of many lines, would take minutes */
};

static const char *const names[KEY_COUNT] = {"set", "set NAME", "hold"};
const struct section_keys scene_section_keys = {"[scene NAME]", names, KEY_COUNT, false};

/* The displays that a name stands for. */
struct members {
    struct display_config **at;
    size_t count;
};

struct scene_reader {
    struct config *config;
    struct members everyone;
    struct table members_by_name;
};

static void members_free(void *value)
{
    struct members *members = value;

    free(members->at);
    free(members);
}

static void add_member(struct members *members, struct display_config *display)
{
    members->at = memory_grow(members->at, members->count, sizeof(struct display_config *));
    members->at[members->count++] = display;
}

static struct members *members_of(struct scene_reader *reader, const char *name)
{
    struct members *members = table_find(&reader->members_by_name, name);

    if (members == NULL) {
        members = memory_new(1, sizeof(*members));
        table_add(&reader->members_by_name, name, members);
    }
    return members;
}

static bool reaches_neighbours(const struct config *config, const struct display_config *display)
{
    return display->settings->broadcast && config->links[display->link].display_count > 1;
}

/* A broadcast would overwrite its neighbours' own values, so it is meant only where it is named. */
static void enrol(struct scene_reader *reader, struct display_config *display)
{
    add_member(members_of(reader, display->settings->name), display);
    if (reaches_neighbours(reader->config, display)) {
        return;
    }
    add_member(&reader->everyone, display);
    for (size_t i = 0; i < display->group_count; i++) {
        add_member(members_of(reader, display->groups[i]), display);
    }
}

static void warn_of_target(const struct scene_reader *reader, struct location where,
                           const char *target)
{
    const struct config *config = reader->config;
    struct nearest name = {.word = target};

    if (config->lacks_displays) {
        return;
    }
    for (size_t i = 0; i < config->display_count && config->display_count <= HINT_DISPLAYS_MAX;
         i++) {
        nearest_offer(&name, config->displays[i].settings->name);
        for (size_t k = 0; k < config->displays[i].group_count; k++) {
            nearest_offer(&name, config->displays[i].groups[k]);
        }
    }
    report_warning(where, "there is no display or group %s here%s", target, name.hint);
}

static bool is_newest_scene(const struct display_config *display, const struct scene_config *scene)
{
    return display->scene_count > 0 && display->scenes[display->scene_count - 1].scene == scene;
}

static struct goals *goals_in(struct display_config *display, const struct scene_config *scene)
{
    if (!is_newest_scene(display, scene)) {
        display->scenes =
            memory_grow(display->scenes, display->scene_count, sizeof(*display->scenes));
        display->scenes[display->scene_count++] = (struct display_scene){.scene = scene};
    }
    return &display->scenes[display->scene_count - 1].goals;
}

static bool is_among(const struct goal goals[], size_t count, const char *property)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(goals[i].property->name, property) == 0) {
            return true;
        }
    }
    return false;
}

/* The goals so far are those of later lines, which win, and stay behind this line's. */
static void give_line(const struct entry *entry, const struct setting_list *list,
                      struct display_config *display, struct goals *goals)
{
    struct goals all = {0};

    for (size_t i = 0; i < list->count; i++) {
        struct goal goal;

        if (!is_among(goals->at, goals->count, list->at[i].property) &&
            setting_suits(entry, &list->at[i], display, &goal)) {
            goals_add(&all, goal);
        }
    }
    for (size_t i = 0; i < goals->count; i++) {
        goals_add(&all, goals->at[i]);
    }
    free(goals->at);
    *goals = all;
}

/* Where a write of the volume ends mute, a hold names that too, and so puts it back. */
static void name_unmuting(const struct profile *profile, struct goals *goals)
{
    const struct property *volume = profile_property(profile, "volume");
    const struct property *mute = profile_property(profile, "mute");

    if (!is_among(goals->at, goals->count, "volume") || is_among(goals->at, goals->count, "mute")) {
        return;
    }
    for (const char *const *name = volume->affects; name != NULL && *name != NULL; name++) {
        if (strcmp(*name, "mute") == 0 && mute->set != NULL) {
            goals_add(goals, (struct goal){mute, "OFF"});
        }
    }
}

static void read_line(const struct scene_reader *reader, const struct entry *entry,
                      const struct scene_config *scene, struct scene_line *line)
{
    const char *target = key_argument(entry->key);
    const struct members *members =
        target != NULL ? table_find(&reader->members_by_name, target) : &reader->everyone;

    line->target = memory_copy_optional(target);
    line->settings = setting_list_read(reader->config, entry);
    if (entry_is_readable(entry) && !entry_is_set(entry)) {
        report_error(entry->where, "%.60s needs settings, as in input: hdmi1, volume: 20%%",
                     entry->key);
    } else if (target != NULL && !name_is_valid(target)) {
        report_error(entry->where,
                     "set takes the name of one display or group, not '%.60s'; write a line "
                     "for each, as in set wall = input: hdmi1",
                     target);
    } else if (members == NULL) {
        warn_of_target(reader, entry->where, target);
    } else if (scene->hold_ms != 0 && members->count == 1 &&
               reaches_neighbours(reader->config, members->at[0])) {
        report_error(entry->where,
                     "%s is a broadcast, so hold could neither keep its neighbours' settings nor "
                     "put them back; name a group of them instead",
                     target);
    }
    for (size_t i = 0; members != NULL && i < members->count; i++) {
        give_line(entry, &line->settings, members->at[i], goals_in(members->at[i], scene));
    }
}

static int64_t read_hold(const struct entry *entry)
{
    int64_t hold_ms = 0;
    bool holds = false;

    if (!entry_is_set(entry)) {
        return 0;
    }
    if (isdigit((unsigned char)entry->value[0])) {
        entry_duration(entry, 0, WEEK_MS, &hold_ms);
        entry_check_unit(entry, 1, "h");
        return hold_ms;
    }
    if (words_equal(entry->value, "yes") || words_equal(entry->value, "no")) {
        holds = words_equal(entry->value, "yes");
    } else if (!words_boolean(entry->value, &holds)) {
        report_error(entry->where, "hold takes true, false or a time such as 2h, not '%.60s'",
                     entry->value);
    }
    return holds ? HOLD_UNTIL_ENDED : 0;
}

static bool is_line(const struct entry *entry)
{
    return strcspn(entry->key, " \t") == strlen(names[SET]) &&
           strncmp(entry->key, names[SET], strlen(names[SET])) == 0;
}

static void read_section(const struct scene_reader *reader, const struct section *section,
                         struct scene_config *scene)
{
    const struct entry *keys[KEY_COUNT] = {0};

    keys_assign(section, &scene_section_keys, keys);
    text_copy(scene->name, sizeof(scene->name), section->name);
    scene->hold_ms = read_hold(keys[HOLD]);
    for (size_t i = 0; i < section->entry_count; i++) {
        scene->line_count += is_line(&section->entries[i]);
    }
    if (section->entry_count == (keys[HOLD] != NULL)) {
        report_error(section->where, "[scene %.60s] lacks set, as in set = input: hdmi1",
                     section->name);
    }
    scene->lines = memory_new(scene->line_count, sizeof(*scene->lines));
    for (size_t i = section->entry_count, line = scene->line_count; i > 0; i--) {
        if (is_line(&section->entries[i - 1])) {
            read_line(reader, &section->entries[i - 1], scene, &scene->lines[--line]);
        }
    }
    for (size_t i = 0; scene->hold_ms != 0 && i < reader->everyone.count; i++) {
        struct display_config *display = reader->everyone.at[i];

        if (is_newest_scene(display, scene)) {
            name_unmuting(display->settings->profile, goals_in(display, scene));
        }
    }
}

static void check_name(const struct config *config, const struct section *const sections[],
                       const struct section *section)
{
    const struct scene_config *first = config_find_scene(config, section->name);

    if (!name_is_valid(section->name)) {
        report_error(section->where, "a scene needs a name, as in [scene alarm]: " NAME_RULE);
    } else if (words_alike(section->name, NO_SCENE)) {
        report_error(section->where, NO_SCENE " ends a scene, so it cannot name one");
    } else if (first != NULL) {
        report_error(section->where, "[scene %s] is repeated; it is also on line %u", section->name,
                     sections[first - config->scenes]->where.line);
    }
}

void scene_sections_read(struct loader *loader, const struct section *const sections[],
                         size_t count)
{
    struct config *config = loader->config;
    struct scene_reader reader = {.config = config};

    if (count > SCENES_MAX) {
        report_error(sections[SCENES_MAX]->where, "a bridge takes at most %d scenes", SCENES_MAX);
        count = SCENES_MAX;
    }
    for (size_t i = 0; count > 0 && i < config->display_count; i++) {
        enrol(&reader, &config->displays[i]);
    }
    config->scenes = memory_new(count, sizeof(*config->scenes));
    for (size_t i = 0; i < count; i++) {
        check_name(config, sections, sections[i]);
        read_section(&reader, sections[i], &config->scenes[config->scene_count++]);
    }
    free(reader.everyone.at);
    table_clear(&reader.members_by_name, members_free);
}
