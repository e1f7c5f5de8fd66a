/* A profile's file and those that it extends, as one list of sections. */
#ifndef CONFIG_PROFILE_STACK_H
#define CONFIG_PROFILE_STACK_H

#include "config/ini.h"
#include "config/profile/shipped.h"

enum {
    STACK_FILES_MAX = 8,
    STACK_FILE_SIZE_MAX = 256 << 10,
    STACK_SECTIONS_MAX = 1024,
};

/* A section, or one of those that a header such as [property schedule_{1..7}] stands for. */
struct layer {
    const struct section *section;
    char *name;  /* in lower case */
    size_t file; /* its place in the stack: 0 is the one that was asked for */
    bool repeats;
    size_t place;
};

struct stack_file {
    const char *path;
    char *text;
    struct ini ini;
};

/* Start with only diagnostics set. */
struct stack {
    struct diagnostics *diagnostics;
    struct stack_file files[STACK_FILES_MAX];
    size_t file_count;
    struct layer *layers; /* those of a file come after those of the one that it extends */
    size_t layer_count;
};

/* Whether the name of a profile is that of a file. */
bool stack_names_a_file(const char *name);

/* NULL if none has this name, in any letter case. */
const struct shipped_file *stack_find_shipped(const char *name);

/* Says that no profile has this name, and which one is near. */
void stack_report_unknown(struct location where, const char *name);

/* Each returns false if a file is missing, which it has reported. */
bool stack_read_shipped(struct stack *stack, const struct shipped_file *file);
bool stack_read_file(struct stack *stack, const char *path, struct location named_at);

void stack_free(struct stack *stack);

/* For a fault of a whole file, by its place in the stack. */
struct location stack_location(const struct stack *stack, size_t file);

/* NULL if the section lacks the key. */
const struct entry *layer_entry(const struct layer *layer, const char *key);
bool layer_is(const struct layer *layer, const char *word, const char *name);
bool layer_removes(const struct layer *layer);

#endif
