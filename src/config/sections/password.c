#include "config/sections/password.h"

#include "config/textfile.h"

static void read_text(const struct entry *entry, char **password)
{
    if (entry != NULL && entry->comment != NULL) {
        report_error(entry->where,
                     "a comment would cut the password at its ; or #; put the password "
                     "in double quotes");
    } else if (entry != NULL && entry->quote == '\'') {
        report_error(entry->where, "single quotes may or may not be part of the password; put the "
                                   "password in double quotes");
    } else {
        entry_text(entry, password);
    }
}

void password_read(const struct loader *loader, const struct entry *text, const struct entry *file,
                   char **password, char **path)
{
    const char *problem = NULL;

    read_text(text, password);
    if (!entry_is_set(file)) {
        return;
    }
    *path = textfile_beside(loader->config->path, file->value);
    if (entry_is_set(text)) {
        report_error(file->where, "give password or password_file, not both");
    } else if (loader->uses_machine &&
               (*password = textfile_read_password(*path, &problem)) == NULL) {
        report_error(file->where, "cannot use password_file %s: %s", *path, problem);
    }
}
