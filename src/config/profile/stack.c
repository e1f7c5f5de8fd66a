#include "config/profile/stack.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"
#include "config/entry.h"
#include "config/profile/notation.h"
#include "config/profile/pool.h"
#include "config/textfile.h"

#include <stdlib.h>
#include <string.h>

bool stack_names_a_file(const char *name)
{
    const char *suffix = strrchr(name, '.');

    return suffix != NULL && strcasecmp(suffix, ".ini") == 0;
}

const struct shipped_file *stack_find_shipped(const char *name)
{
    for (const struct shipped_file *file = shipped_files; file->name != NULL; file++) {
        if (strcasecmp(file->name, name) == 0) {
            return file;
        }
    }
    return NULL;
}

void stack_report_unknown(struct location where, const char *name)
{
    struct nearest nearest = {.word = name};

    for (const struct shipped_file *file = shipped_files; file->name != NULL; file++) {
        nearest_offer(&nearest, file->name);
    }
    report_error(where, "unknown profile '%.60s'%s", name,
                 strpbrk(name, "./") != NULL ? "; the name of a profile's file ends in .ini"
                 : nearest.best != NULL
                     ? nearest.hint
                     : "; 'display2mqtt profiles' lists them, and a file's name ends in .ini");
}

static const struct entry *section_entry(const struct section *section, const char *key)
{
    for (size_t i = 0; i < section->entry_count; i++) {
        if (strcmp(section->entries[i].key, key) == 0) {
            return &section->entries[i];
        }
    }
    return NULL;
}

const struct entry *layer_entry(const struct layer *layer, const char *key)
{
    return section_entry(layer->section, key);
}

bool layer_is(const struct layer *layer, const char *word, const char *name)
{
    return strcmp(layer->name, name) == 0 && strcmp(layer->section->word, word) == 0;
}

bool layer_removes(const struct layer *layer)
{
    bool removes = false;

    entry_boolean(layer_entry(layer, "remove"), &removes);
    return removes;
}

struct location stack_location(const struct stack *stack, size_t file)
{
    return (struct location){.diagnostics = stack->diagnostics, .file = stack->files[file].path};
}

/* Takes over text. */
static void push(struct stack *stack, const char *path, char *text)
{
    struct stack_file *file = &stack->files[stack->file_count++];

    file->path = pool_keep_text(path);
    file->text = text;
    file->ini = ini_read_profile(text, stack_location(stack, stack->file_count - 1));
}

static void push_shipped(struct stack *stack, const struct shipped_file *file)
{
    char *path = memory_format("%s.ini", file->name);

    push(stack, path, memory_copy_text(file->text));
    free(path);
}

static bool has_file(const struct stack *stack, const char *path)
{
    char *absolute = textfile_absolute(path);
    bool has = false;

    for (size_t i = 0; i < stack->file_count && !has; i++) {
        char *other = textfile_absolute(stack->files[i].path);

        has = strcmp(other, absolute) == 0;
        free(other);
    }
    free(absolute);
    return has;
}

static bool push_file(struct stack *stack, const char *path, struct location named_at)
{
    const char *problem = NULL;

    if (has_file(stack, path)) {
        report_error(named_at, "extends goes in a circle, back to %s", path);
        return false;
    }
    char *text = textfile_read(path, &problem);
    if (text == NULL || strlen(text) > STACK_FILE_SIZE_MAX) {
        report_error(named_at, "cannot read the profile %s: %s", path,
                     text == NULL ? problem : "it is larger than 256 KiB");
        free(text);
        return false;
    }
    push(stack, path, text);
    return true;
}

static const struct entry *find_extends(const struct stack_file *file)
{
    for (size_t i = 0; i < file->ini.section_count; i++) {
        if (strcmp(file->ini.sections[i].word, "profile") == 0) {
            return section_entry(&file->ini.sections[i], "extends");
        }
    }
    return NULL;
}

static bool push_extended(struct stack *stack, const struct entry *extends)
{
    if (stack->file_count == STACK_FILES_MAX) {
        report_error(extends->where, "extends joins at most %d files", STACK_FILES_MAX);
        return false;
    }
    if (stack_names_a_file(extends->value)) {
        char *path = textfile_beside(extends->where.file, extends->value);
        const bool is_read = push_file(stack, path, extends->where);

        free(path);
        return is_read;
    }
    const struct shipped_file *shipped = stack_find_shipped(extends->value);
    if (shipped == NULL) {
        stack_report_unknown(extends->where, extends->value);
        return false;
    }
    push_shipped(stack, shipped);
    return true;
}

/* Takes over the layer's name. seen has the headers of its file so far. */
static void add_layer(struct stack *stack, struct layer layer, struct index *seen)
{
    const struct section *section = layer.section;

    text_lower(layer.name);
    char *header =
        memory_format("[%s%s%s]", section->word, layer.name[0] != '\0' ? " " : "", layer.name);
    const size_t first = index_add(seen, header, section->where.line);

    if (first != section->where.line) {
        report_error(section->where, "%.80s is repeated; it is also on line %zu", header, first);
    }
    free(header);
    stack->layers = memory_grow(stack->layers, stack->layer_count, sizeof(layer));
    stack->layers[stack->layer_count++] = layer;
}

static bool add_layers(struct stack *stack, size_t file)
{
    const struct ini *ini = &stack->files[file].ini;
    struct index seen = {0};
    bool fits = true;

    for (size_t i = 0; i < ini->section_count && fits; i++) {
        const struct section *section = &ini->sections[i];
        const size_t repeats = notation_repeats(section->name);

        for (size_t place = 0; place == 0 || place < repeats; place++) {
            add_layer(stack,
                      (struct layer){section, notation_repeat(section->name, place), file,
                                     repeats > 0, place},
                      &seen);
        }
        fits = stack->layer_count <= STACK_SECTIONS_MAX;
        if (!fits) {
            report_error(section->where, "a profile has at most %d sections", STACK_SECTIONS_MAX);
        }
    }
    index_free(&seen);
    return fits;
}

static bool finish(struct stack *stack)
{
    for (size_t file = 0; file < stack->file_count; file++) {
        const struct entry *extends = find_extends(&stack->files[file]);

        if (entry_is_set(extends) && !push_extended(stack, extends)) {
            return false;
        }
    }
    for (size_t file = stack->file_count; file-- > 0;) {
        if (!add_layers(stack, file)) {
            return false;
        }
    }
    return true;
}

bool stack_read_shipped(struct stack *stack, const struct shipped_file *file)
{
    push_shipped(stack, file);
    return finish(stack);
}

bool stack_read_file(struct stack *stack, const char *path, struct location named_at)
{
    return push_file(stack, path, named_at) && finish(stack);
}

void stack_free(struct stack *stack)
{
    for (size_t i = 0; i < stack->layer_count; i++) {
        free(stack->layers[i].name);
    }
    for (size_t i = 0; i < stack->file_count; i++) {
        ini_free(&stack->files[i].ini);
        free(stack->files[i].text);
    }
    free(stack->layers);
}
