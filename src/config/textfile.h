/* Text files as editors save them. The caller frees every string that is returned. */
#ifndef CONFIG_TEXTFILE_H
#define CONFIG_TEXTFILE_H

#include <stddef.h>

enum {
    TEXTFILE_SIZE_MAX = 4 << 20
};

/*
 * Drops a byte order mark, and turns what it marks as UTF-16 into UTF-8. Other bytes stay.
 * On failure, returns NULL and sets problem to a constant phrase.
 */
char *textfile_decode(const void *bytes, size_t size, const char **problem);

/* The same for a regular file of at most TEXTFILE_SIZE_MAX bytes. */
char *textfile_read(const char *path, const char **problem);

/* The same, without one final line end. An empty file is a failure. */
char *textfile_read_password(const char *path, const char **problem);

/* The path from the root, without following a link at its end. */
char *textfile_absolute(const char *path);

/* Where a name that stands in the file at path points. */
char *textfile_beside(const char *path, const char *name);

#endif
