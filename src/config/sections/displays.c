/* [defaults] and every [display NAME]: what holds between the sections. */
#include "config/sections/links.h"

#include "config/sections/profile_files.h"

#include <string.h>

static void add_name(struct index *names, const struct section *section)
{
    const size_t first = index_add(names, section->name, section->where.line);

    if (section->name[0] == '\0') {
        report_error(section->where, "the display needs a name, as in [display lobby]");
    } else if (!name_is_valid(section->name)) {
        report_error(section->where,
                     "a display's name takes " NAME_RULE ", not '%.60s'; label takes any text",
                     section->name);
    } else if (first != section->where.line) {
        report_error(section->where, "the name %s is repeated; it is also on line %zu",
                     section->name, first);
    }
}

static void check_required(const struct display_section *section)
{
    const struct section *ini = section->ini;

    if (section->keys[KEY_PROFILE] != NULL && section->keys[KEY_LINK] != NULL) {
        return;
    }
    report_error(ini->where, "[display %.60s] %s %s", ini->name,
                 ini->entry_count == 0 ? "is empty; it needs" : "lacks",
                 section->keys[KEY_PROFILE] != NULL ? "a link"
                 : section->keys[KEY_LINK] != NULL  ? "a profile"
                                                    : "a profile and a link");
}

static void check_groups(const struct display_section *section, const struct index *names)
{
    for (size_t i = 0; i < section->config.group_count; i++) {
        size_t line = 0;
        if (index_find(names, section->config.groups[i], &line)) {
            report_error(
                section->keys[KEY_GROUPS]->where,
                "the group %s has the name of the display on line %zu; they would share topics",
                section->config.groups[i], line);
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

static bool has_property_anywhere(const struct config *config, const char *name)
{
    for (size_t i = 0; i < config->display_count; i++) {
        if (profile_property(config->displays[i].settings->profile, name) != NULL) {
            return true;
        }
    }
    return false;
}

static void check_defaults_apply(const struct config *config,
                                 const struct display_section *defaults)
{
    for (size_t i = 0; i < defaults->property_key_count; i++) {
        const struct entry *entry = defaults->property_keys[i];
        const char *name = key_property(entry->key);

        if (entry_is_set(entry) &&
            !(key_is_maximum(entry->key) ? has_property_anywhere(config, name)
                                         : is_kept_anywhere(config, name))) {
            report_warning(entry->where, "%s applies to none of the displays", entry->key);
        }
    }
}

void display_sections_read(struct loader *loader, const struct section *defaults,
                           const struct section *const sections[], size_t count)
{
    static const struct section no_defaults = {.word = "defaults", .name = ""};
    struct table profile_files = {0};

    loader->profile_files = &profile_files;
    struct display_section shared =
        display_section_read(loader, defaults != NULL ? defaults : &no_defaults, NULL);
    struct link_builder builder = {.loader = loader};
    struct index names = {0};

    for (size_t i = 0; i < count; i++) {
        add_name(&names, sections[i]);
    }
    for (size_t i = 0; i < count; i++) {
        struct display_section section = display_section_read(loader, sections[i], &shared);
        check_required(&section);
        check_groups(&section, &names);
        if (section.has_address) {
            links_add(&builder, &section);
        }
        display_section_free(&section);
    }
    links_finish(&builder);
    loader->config->lacks_displays = loader->config->display_count < count;
    /* Last, since the defaults may name inputs that only a display adds. */
    display_properties_read(loader->config, &shared);
    if (count > 0 && loader->diagnostics.error_count == 0) {
        check_defaults_apply(loader->config, &shared);
    }
    index_free(&names);
    display_section_free(&shared);
    profile_files_forget(loader);
}
