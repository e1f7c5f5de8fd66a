/* Collects errors and warnings as they are found, and hands them over in the file's order. */
#ifndef CONFIG_COMPLAINTS_H
#define CONFIG_COMPLAINTS_H

#include "config/config.h"

/* Start with only path set. */
struct complaints {
    const char *path;
    struct complaint *list;
    size_t count;
    size_t error_count;
    struct index seen;  /* a wrong default is found once for each display, and said once */
    struct index kinds; /* a warning's format, to its first use in the list */
};

/* What a complaint is about: a variable of the environment, a line, or else the whole file. */
struct origin {
    struct complaints *complaints;
    const char *variable;
    unsigned line;
};

void say_error(struct origin origin, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Warnings of one format are counted rather than listed after the first few. */
void say_warning(struct origin origin, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* No more will be listed, so the search for nearest words can be spared. */
bool complaints_are_full(const struct complaints *complaints);

/* Also frees them. */
void complaints_deliver(struct complaints *complaints, config_complaint *to, void *context);

#endif
