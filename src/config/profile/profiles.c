#include "config/profile/profiles.h"

#include "base/memory.h"
#include "base/text.h"
#include "config/profile/build.h"
#include "config/profile/pool.h"
#include "config/textfile.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* In the order of shipped_files; NULL until it is built. */
static const struct profile **built;

static const struct profile *build_shipped(const struct shipped_file *file)
{
    size_t count = 0;

    while (shipped_files[count].name != NULL) {
        count++;
    }
    built = built != NULL ? built : memory_new(count + 1, sizeof(const struct profile *));
    const struct profile **profile = &built[file - shipped_files];

    if (*profile == NULL) {
        struct diagnostics diagnostics = {0};
        struct stack stack = {.diagnostics = &diagnostics};

        *profile =
            stack_read_shipped(&stack, file) ? profile_build(&stack, file->name, NULL) : NULL;
        stack_free(&stack);
        diagnostics_assert_none(&diagnostics);
    }
    return *profile;
}

const struct profile *profile_find(const char *name)
{
    const struct shipped_file *file = stack_find_shipped(name);

    return file != NULL ? build_shipped(file) : NULL;
}

const struct profile *const *profiles_shipped(void)
{
    for (const struct shipped_file *file = shipped_files; file->name != NULL; file++) {
        build_shipped(file);
    }
    return built;
}

static const struct profile *load_file(const char *path, struct location named_at)
{
    const size_t faults = named_at.diagnostics->fault_count;
    char *absolute = textfile_absolute(path);
    const char *slash = strrchr(path, '/');
    struct stack stack = {.diagnostics = named_at.diagnostics};
    const struct profile *profile = NULL;

    if (stack_read_file(&stack, path, named_at)) {
        profile = profile_build(&stack, slash != NULL ? slash + 1 : path, absolute);
    }
    stack_free(&stack);
    free(absolute);
    return named_at.diagnostics->fault_count == faults ? profile : NULL;
}

const struct profile *profile_load(const char *name, struct location named_at)
{
    if (stack_names_a_file(name)) {
        return load_file(name, named_at);
    }
    const struct profile *profile = profile_find(name);

    if (profile == NULL) {
        stack_report_unknown(named_at, name);
    }
    return profile;
}

static void note_first(void *context, bool is_error, const char *text)
{
    char *problem = context;

    if (is_error && problem[0] == '\0') {
        text_copy(problem, PROFILE_PROBLEM_SIZE, text);
    }
}

const struct profile *parse_profile(const char *name, char problem[PROFILE_PROBLEM_SIZE])
{
    struct diagnostics diagnostics = {0};
    const struct profile *profile =
        profile_load(name, (struct location){.diagnostics = &diagnostics});

    problem[0] = '\0';
    diagnostics_deliver(&diagnostics, note_first, problem);
    return profile;
}

void offer_properties(const struct profile *profile, struct nearest *nearest)
{
    for (size_t i = 0; profile != NULL && i < profile->property_count; i++) {
        nearest_offer(nearest, profile->properties[i].name);
    }
    for (const struct catalogue_entry *const *entry = catalogue_entries();
         profile == NULL && *entry != NULL; entry++) {
        nearest_offer(nearest, (*entry)->name);
    }
}

void profiles_free(void)
{
    free(built);
    built = NULL;
    catalogue_forget();
    pool_free();
}
