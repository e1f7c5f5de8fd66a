#include "config/load.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "config/sections/hours_section.h"
#include "config/textfile.h"

#include <stdlib.h>
#include <string.h>

enum section_kind {
    SECTION_DISPLAY,
    SECTION_DEFAULTS,
    SECTION_MQTT,
    SECTION_BRIDGE,
    SECTION_HOMEASSISTANT,
    SECTION_HOURS,
    SECTION_SCENE,
    SECTION_KINDS,
};

static const char *const section_words[SECTION_KINDS] = {
    "display", "defaults", "mqtt", "bridge", "homeassistant", "hours", "scene"};

static const struct section_keys *const keys_of[SECTION_KINDS + 1] = {
    &display_section_keys,       &display_section_keys, &mqtt_section_keys, &bridge_section_keys,
    &homeassistant_section_keys, &hours_section_keys,   &scene_section_keys};

/* The file's sections by their kind. */
struct outline {
    const struct section *single[SECTION_KINDS];
    const struct section **named[SECTION_KINDS];
    size_t counts[SECTION_KINDS]; /* of the named */
};

static void place_named(struct outline *outline, size_t kind, const struct section *section)
{
    outline->named[kind] =
        memory_grow(outline->named[kind], outline->counts[kind], sizeof(const struct section *));
    outline->named[kind][outline->counts[kind]++] = section;
}

static void place_single(struct outline *outline, size_t kind, struct section *section)
{
    if (section->name[0] != '\0') {
        report_error(section->where, "[%s] takes no name", section->word);
    }
    if (outline->single[kind] != NULL) {
        report_error(section->where, "[%s] is repeated; it is also on line %u", section->word,
                     outline->single[kind]->where.line);
        return;
    }
    if (section->entry_count == 0) {
        report_warning(section->where, "[%s] is empty", section->word);
    }
    for (size_t i = 0; i < section->entry_count; i++) {
        section->entries[i].inherited = kind == SECTION_DEFAULTS;
    }
    outline->single[kind] = section;
}

static void place_section(struct outline *outline, struct section *section)
{
    struct nearest nearest = {.word = section->word};
    size_t kind = 0;

    while (kind < SECTION_KINDS && strcmp(section->word, section_words[kind]) != 0) {
        nearest_offer(&nearest, section_words[kind++]);
    }
    if (kind == SECTION_KINDS) {
        report_error(
            section->where, "unknown section '%.60s'%s", section->word,
            nearest.best != NULL
                ? nearest.hint
                : "; there are [mqtt], [bridge], [homeassistant], [defaults], [hours NAME], "
                  "[scene NAME] and [display NAME]");
        return;
    }
    keys_report_unknown(section, keys_of[kind], keys_of);
    if (kind == SECTION_DISPLAY && outline->counts[kind] == CONFIG_DISPLAYS_MAX) {
        report_error((struct location){.diagnostics = section->where.diagnostics},
                     "a bridge takes at most %d displays; spread them over several bridges",
                     CONFIG_DISPLAYS_MAX);
    } else if (kind == SECTION_DISPLAY || kind == SECTION_HOURS || kind == SECTION_SCENE) {
        place_named(outline, kind, section);
    } else {
        place_single(outline, kind, section);
    }
}

static void read_outline(struct loader *loader, const struct outline *outline)
{
    bridge_section_read(loader, outline->single[SECTION_BRIDGE]);
    mqtt_section_read(loader, outline->single[SECTION_MQTT]);
    homeassistant_section_read(loader, outline->single[SECTION_HOMEASSISTANT]);
    hours_sections_read(loader, outline->named[SECTION_HOURS], outline->counts[SECTION_HOURS]);
    display_sections_read(loader, outline->single[SECTION_DEFAULTS],
                          outline->named[SECTION_DISPLAY], outline->counts[SECTION_DISPLAY]);
    scene_sections_read(loader, outline->named[SECTION_SCENE], outline->counts[SECTION_SCENE]);
    hours_sections_finish(loader, outline->named[SECTION_HOURS]);
}

static void read_text(struct loader *loader, char *text)
{
    const struct location file = {.diagnostics = &loader->diagnostics};
    struct ini ini = ini_read(text, &loader->diagnostics);
    struct outline outline = {0};

    for (size_t i = 0; i < ini.section_count; i++) {
        place_section(&outline, &ini.sections[i]);
    }
    read_outline(loader, &outline);
    if (loader->diagnostics.error_count == 0 && ini.section_count == 0) {
        report_error(file,
                     "the file holds no settings; it needs at least [mqtt] or a [display NAME]");
    } else if (loader->diagnostics.error_count == 0 && outline.counts[SECTION_DISPLAY] == 0) {
        report_warning(file,
                       "no display is configured; 'display2mqtt probe' writes a section for one");
    }
    for (size_t kind = 0; kind < SECTION_KINDS; kind++) {
        free(outline.named[kind]);
    }
    ini_free(&ini);
}

static struct loader start(const char *path, bool uses_machine)
{
    struct loader loader = {
        .config = memory_new(1, sizeof(struct config)),
        .diagnostics = {.path = path},
        .uses_machine = uses_machine,
    };

    loader.config->path = uses_machine ? textfile_absolute(path) : memory_copy_text(path);
    return loader;
}

static struct config *finish(struct loader *loader, diagnostic_handler *handler, void *context)
{
    const bool is_sound = loader->diagnostics.error_count == 0;

    diagnostics_deliver(&loader->diagnostics, handler, context);
    if (!is_sound) {
        config_free(loader->config);
        return NULL;
    }
    return loader->config;
}

/* Frees text. If it is NULL, problem says why. */
static struct config *load(struct loader loader, char *text, const char *problem,
                           diagnostic_handler *handler, void *context)
{
    if (text != NULL) {
        read_text(&loader, text);
    } else {
        report_error((struct location){.diagnostics = &loader.diagnostics},
                     "cannot read the config: %s", problem);
    }
    free(text);
    return finish(&loader, handler, context);
}

struct config *config_load(const char *path, diagnostic_handler *handler, void *context)
{
    const char *problem = NULL;
    char *text = textfile_read(path, &problem);

    return load(start(path, true), text, problem, handler, context);
}

struct config *config_load_to_run(const char *path, diagnostic_handler *handler, void *context)
{
    const char *problem = NULL;
    char *text = textfile_read(path, &problem);
    struct loader loader = start(path, true);

    loader.needs_zone = true;
    return load(loader, text, problem, handler, context);
}

struct config *config_parse(const char *path, const void *bytes, size_t size,
                            diagnostic_handler *handler, void *context)
{
    const char *problem = NULL;
    char *text = textfile_decode(bytes, size, &problem);

    return load(start(path, false), text, problem, handler, context);
}

struct config *config_without_file(diagnostic_handler *handler, void *context)
{
    struct loader loader = start(CONFIG_DEFAULT_PATH, true);

    read_outline(&loader, &(struct outline){0});
    return finish(&loader, handler, context);
}
