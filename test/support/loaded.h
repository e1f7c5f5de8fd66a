/* A config made from text, with all that was said about it. Needs the harness, which frees it. */
#ifndef SUPPORT_LOADED_H
#define SUPPORT_LOADED_H

#include "config/config.h"
#include "support/harness.h"

struct loaded {
    struct config *config; /* NULL if it was refused */
    const char *errors;    /* one a line, each from the colon behind the file's name on */
    const char *warnings;
};

struct loaded load_path(const char *path);

/* These write the file site.ini in the test's folder. */
struct loaded load_bytes(const void *bytes, size_t size);
struct loaded load_text(const char *text);

/* Fails the test on any error. */
const struct config *load_valid(const char *text);

/* A file, and a part of what must be said about it. */
struct diagnostic_case {
    const char *text;
    const char *said;
};

/* It is refused, with that one error. */
void assert_refused(struct diagnostic_case wrong);

/* It is taken, and said is all its warnings. */
void assert_warned(struct diagnostic_case doubtful);

#endif
