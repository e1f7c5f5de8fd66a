#include "cli/output_file.h"

#include "base/memory.h"
#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* old is the file that it is to replace, or NULL. Its mode and owner carry over. */
static bool write_draft(const char *draft, const char *text, const struct stat *old)
{
    FILE *file = fopen(draft, "wxe");

    if (file == NULL) {
        return false;
    }
    const int fd = fileno(file);
    const bool inherits =
        old == NULL || ((fchown(fd, old->st_uid, old->st_gid) == 0 || errno == EPERM) &&
                        fchmod(fd, old->st_mode & ALLPERMS) == 0);
    const bool written = inherits && fputs(text, file) >= 0 && fflush(file) == 0 && fsync(fd) == 0;

    return fclose(file) == 0 && written;
}

static bool is_plain_or_absent(const char *path)
{
    struct stat old;

    if (stat(path, &old) == 0 && !S_ISREG(old.st_mode)) {
        output_error("cannot write %s: it is not a plain file", path);
        return false;
    }
    return true;
}

bool output_file_check(const char *path)
{
    if (!is_plain_or_absent(path)) {
        return false;
    }
    char *folder = memory_copy_text(path);
    const bool is_writable = access(dirname(folder), W_OK) == 0;

    if (!is_writable) {
        output_error("cannot write %s: %s", path, strerror(errno));
    }
    free(folder);
    return is_writable;
}

bool output_file_replace(const char *path, const char *text)
{
    struct stat old;
    const bool exists = stat(path, &old) == 0;

    if (!is_plain_or_absent(path)) {
        return false;
    }
    /* A symbolic link stays one. */
    char *resolved = exists ? realpath(path, NULL) : NULL;
    const char *target = resolved != NULL ? resolved : path;
    char *draft = memory_format("%s.%d.tmp", target, (int)getpid());
    const bool replaced =
        write_draft(draft, text, exists ? &old : NULL) && rename(draft, target) == 0;

    if (!replaced) {
        output_error("cannot write %s: %s", path, strerror(errno));
        unlink(draft);
    }
    free(draft);
    free(resolved);
    return replaced;
}
