/* [defaults] and every [display NAME]: what holds between the sections. */
#include "config/links.h"

#include <string.h>

static void add_name(struct index *names, const struct section *section)
{
    const size_t first = index_add(names, section->name, section->origin.line);

    if (section->name[0] == '\0') {
        say_error(section->origin, "the display needs a name, as in [display lobby]");
    } else if (!config_name_is_valid(section->name)) {
        say_error(section->origin,
                  "a display's name takes " NAME_RULE ", not '%.60s'; label takes any text",
                  section->name);
    } else if (first != section->origin.line) {
        say_error(section->origin, "the name %s is repeated; it is also on line %zu", section->name,
                  first);
    }
}

static void check_required(const struct draft *draft)
{
    const struct section *section = draft->section;

    if (draft->keys[KEY_PROFILE] != NULL && draft->keys[KEY_LINK] != NULL) {
        return;
    }
    say_error(section->origin, "[display %.60s] %s %s", section->name,
              section->entry_count == 0 ? "is empty; it needs" : "lacks",
              draft->keys[KEY_PROFILE] != NULL ? "a link"
              : draft->keys[KEY_LINK] != NULL  ? "a profile"
                                               : "a profile and a link");
}

static void check_groups(const struct draft *draft, const struct index *names)
{
    for (size_t i = 0; i < draft->display.group_count; i++) {
        size_t line = 0;
        if (index_find(names, draft->display.groups[i], &line)) {
            say_error(
                draft->keys[KEY_GROUPS]->origin,
                "the group %s has the name of the display on line %zu; they would share topics",
                draft->display.groups[i], line);
        }
    }
}

static bool is_kept_anywhere(const struct config *config, const char *name)
{
    for (size_t i = 0; i < config->display_count; i++) {
        const struct display_settings *display = config->displays[i].settings;
        for (size_t k = 0; k < display->kept_count; k++) {
            if (strcmp(display->profile->properties[display->kept[k].property].name, name) == 0) {
                return true;
            }
        }
    }
    return false;
}

static void check_default_keeps(const struct config *config, const struct draft *defaults)
{
    for (size_t i = 0; i < defaults->keep_count; i++) {
        const struct entry *entry = defaults->keeps[i];
        if (entry_is_set(entry) && !is_kept_anywhere(config, entry->key + strlen(KEEP_PREFIX))) {
            say_warning(entry->origin, "%s applies to none of the displays", entry->key);
        }
    }
}

void displays_read(struct loader *loader, const struct section *defaults,
                   const struct section *const sections[], size_t count)
{
    static const struct section no_defaults = {.word = "defaults", .name = ""};
    struct draft shared = draft_read(loader, defaults != NULL ? defaults : &no_defaults, NULL);
    struct link_builder builder = {.loader = loader};
    struct index names = {0};

    for (size_t i = 0; i < count; i++) {
        add_name(&names, sections[i]);
    }
    for (size_t i = 0; i < count; i++) {
        struct draft draft = draft_read(loader, sections[i], &shared);
        check_required(&draft);
        check_groups(&draft, &names);
        if (draft.has_address) {
            links_add(&builder, &draft);
        }
        draft_free(&draft);
    }
    links_finish(&builder);
    if (count > 0 && loader->complaints.error_count == 0) {
        check_default_keeps(loader->config, &shared);
    }
    index_free(&names);
    draft_free(&shared);
}
