/* Collects errors and warnings as they are found, and hands them over in the file's order. */
#ifndef CONFIG_DIAGNOSTICS_H
#define CONFIG_DIAGNOSTICS_H

#include "base/index.h"

/* Gets each error or warning as "FILE:LINE: cause". */
typedef void diagnostic_handler(void *context, bool is_error, const char *text);

/* Start with only path set. Without it, what concerns no file is said without a place. */
struct diagnostics {
    const char *path;
    struct diagnostic *list;
    size_t count;
    size_t error_count;
    size_t fault_count; /* like error_count, but it counts one that is found again too */
    struct index seen;  /* a wrong default is found once for each display, and said once */
    struct index kinds; /* a warning's format, to its first use in the list */
};

/* What a diagnostic is about: a variable of the environment, a line, or else the whole file. */
struct location {
    struct diagnostics *diagnostics;
    const char *file; /* another than that of path, such as a profile; it outlives them */
    const char *variable;
    unsigned line;
};

void report_error(struct location where, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Warnings of one format are counted rather than listed after the first few. */
void report_warning(struct location where, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* No more will be listed, so the search for nearest words can be spared. */
bool diagnostics_are_full(const struct diagnostics *diagnostics);

/* Also frees them. */
void diagnostics_deliver(struct diagnostics *diagnostics, diagnostic_handler *handler,
                         void *context);

/* For a file that is part of the program: a mistake there is printed, and aborts. */
void diagnostics_assert_none(struct diagnostics *diagnostics);

#endif
