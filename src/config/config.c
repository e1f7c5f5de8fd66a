#include "config/config.h"

#include "base/memory.h"
#include "config/draft.h"
#include "config/source.h"

#include <stdlib.h>
#include <string.h>

enum section_kind {
    SECTION_MQTT,
    SECTION_BRIDGE,
    SECTION_DISCOVERY,
    SECTION_DEFAULTS,
    SECTION_DISPLAY,
    SECTION_KINDS,
};

static const char *const section_words[SECTION_KINDS] = {"mqtt", "bridge", "homeassistant",
                                                         "defaults", "display"};

struct outline {
    const struct section *single[SECTION_DISPLAY];
    const struct section **displays;
    size_t display_count;
};

static void place_single(struct outline *outline, size_t kind, struct section *section)
{
    if (section->name[0] != '\0') {
        say_error(section->origin, "[%s] takes no name", section->word);
    }
    if (outline->single[kind] != NULL) {
        say_error(section->origin, "[%s] is repeated; it is also on line %u", section->word,
                  outline->single[kind]->origin.line);
        return;
    }
    if (section->entry_count == 0) {
        say_warning(section->origin, "[%s] is empty", section->word);
    }
    for (size_t i = 0; i < section->entry_count; i++) {
        section->entries[i].inherited = kind == SECTION_DEFAULTS;
    }
    outline->single[kind] = section;
}

static void place_section(struct outline *outline, struct section *section)
{
    struct nearest nearest = {.word = section->word};
    const size_t kind = key_find((struct key_names){section_words, SECTION_KINDS}, &nearest);

    if (kind == SECTION_KINDS) {
        say_error(section->origin, "unknown section '%.60s'%s", section->word,
                  nearest.best != NULL
                      ? nearest.hint
                      : "; there are [mqtt], [bridge], [homeassistant], [defaults] "
                        "and [display NAME]");
    } else if (kind != SECTION_DISPLAY) {
        place_single(outline, kind, section);
    } else if (outline->display_count < CONFIG_DISPLAYS_MAX) {
        outline->displays[outline->display_count++] = section;
    } else {
        say_error((struct origin){.complaints = section->origin.complaints},
                  "a bridge takes at most %d displays; spread them over several bridges",
                  CONFIG_DISPLAYS_MAX);
    }
}

static void read_outline(struct loader *loader, const struct outline *outline)
{
    bridge_read(loader, outline->single[SECTION_BRIDGE]);
    broker_read(loader, outline->single[SECTION_MQTT]);
    discovery_read(loader, outline->single[SECTION_DISCOVERY]);
    displays_read(loader, outline->single[SECTION_DEFAULTS], outline->displays,
                  outline->display_count);
}

static void read_text(struct loader *loader, char *text)
{
    const struct origin file = {.complaints = &loader->complaints};
    struct document document = document_parse(text, &loader->complaints);
    struct outline outline = {
        .displays = memory_new(document.section_count, sizeof(const struct section *))};

    for (size_t i = 0; i < document.section_count; i++) {
        place_section(&outline, &document.sections[i]);
    }
    read_outline(loader, &outline);
    if (loader->complaints.error_count == 0 && document.section_count == 0) {
        say_error(file, "the file holds no settings; it needs at least [mqtt] or a [display NAME]");
    } else if (loader->complaints.error_count == 0 && outline.display_count == 0) {
        say_warning(file,
                    "no display is configured; 'display2mqtt probe' writes a section for one");
    }
    free(outline.displays);
    document_free(&document);
}

static struct loader start(const char *path, bool uses_machine)
{
    struct loader loader = {
        .config = memory_new(1, sizeof(struct config)),
        .complaints = {.path = path},
        .uses_machine = uses_machine,
    };

    loader.config->path = uses_machine ? source_absolute(path) : memory_copy_text(path);
    return loader;
}

static struct config *finish(struct loader *loader, config_complaint *to, void *context)
{
    const bool is_sound = loader->complaints.error_count == 0;

    complaints_deliver(&loader->complaints, to, context);
    if (!is_sound) {
        config_free(loader->config);
        return NULL;
    }
    return loader->config;
}

/* Frees text. If it is NULL, problem says why. */
static void read_or_report(struct loader *loader, char *text, const char *problem)
{
    if (text != NULL) {
        read_text(loader, text);
    } else {
        say_error((struct origin){.complaints = &loader->complaints}, "cannot read the config: %s",
                  problem);
    }
    free(text);
}

struct config *config_load(const char *path, config_complaint *complain, void *context)
{
    struct loader loader = start(path, true);
    const char *problem = NULL;
    char *text = source_read(path, &problem);

    read_or_report(&loader, text, problem);
    return finish(&loader, complain, context);
}

struct config *config_parse(const char *path, const void *bytes, size_t size,
                            config_complaint *complain, void *context)
{
    struct loader loader = start(path, false);
    const char *problem = NULL;
    char *text = source_decode(bytes, size, &problem);

    read_or_report(&loader, text, problem);
    return finish(&loader, complain, context);
}

struct config *config_without_file(config_complaint *complain, void *context)
{
    struct loader loader = start(CONFIG_DEFAULT_PATH, true);

    read_outline(&loader, &(struct outline){0});
    return finish(&loader, complain, context);
}

static void mqtt_config_free(struct mqtt_config *mqtt)
{
    free(mqtt->host);
    free(mqtt->username);
    free(mqtt->password);
    free(mqtt->password_file);
    free(mqtt->ca_file);
    free(mqtt->cert_file);
    free(mqtt->key_file);
    free(mqtt->client_id);
    free(mqtt->base_topic);
}

void config_free(struct config *config)
{
    if (config == NULL) {
        return;
    }
    for (size_t i = 0; i < config->display_count; i++) {
        display_config_free(&config->displays[i]);
    }
    for (size_t i = 0; i < config->link_count; i++) {
        link_settings_free(&config->links[i]);
    }
    mqtt_config_free(&config->mqtt);
    index_free(&config->display_names);
    free(config->displays);
    free(config->links);
    free(config->bridge_id);
    free(config->discovery_prefix);
    free(config->path);
    free(config);
}

const struct display_config *config_find_display(const struct config *config, const char *name)
{
    size_t number = 0;

    return index_find(&config->display_names, name, &number) ? &config->displays[number] : NULL;
}

const char *config_input_of_label(const struct display_config *display, const char *label)
{
    for (size_t i = 0; i < display->input_label_count; i++) {
        if (strcasecmp(display->input_labels[i].label, label) == 0) {
            return display->input_labels[i].input;
        }
    }
    return NULL;
}
