#include "config/sections/profile_files.h"

#include "base/memory.h"
#include "config/profile/stack.h"
#include "config/textfile.h"

#include <stdlib.h>

struct profile_file {
    char *name; /* as the config writes it */
    const struct profile *profile;
};

const struct profile *profile_files_find(const struct loader *loader, const struct entry *entry)
{
    if (!entry_is_readable(entry)) {
        return NULL;
    }
    if (!stack_names_a_file(entry->value)) {
        return profile_load(entry->value, entry->where);
    }
    if (!loader->uses_machine) {
        report_error(entry->where, "a config that is no file cannot name a profile's file");
        return NULL;
    }
    struct profile_file *file = table_find(loader->profile_files, entry->value);

    if (file == NULL) {
        char *path = textfile_beside(loader->config->path, entry->value);

        file = memory_new(1, sizeof(*file));
        file->name = memory_copy_text(entry->value);
        file->profile = profile_load(path, entry->where);
        table_add(loader->profile_files, file->name, file);
        free(path);
    }
    return file->profile;
}

static void free_file(void *value)
{
    struct profile_file *file = value;

    free(file->name);
    free(file);
}

void profile_files_forget(struct loader *loader)
{
    table_clear(loader->profile_files, free_file);
    loader->profile_files = NULL;
}
