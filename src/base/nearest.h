/* Finds the valid word that a misspelt one most likely stands for. */
#ifndef BASE_NEAREST_H
#define BASE_NEAREST_H

#include <stddef.h>

#define NEAREST_HINT "; did you mean '%s'?"

enum {
    NEAREST_HINT_SIZE = 96
};

/* Start with only word set, then offer each candidate. The strings stay the caller's. */
struct nearest {
    const char *word;
    const char *best; /* NULL while none is close */
    size_t distance;
    char hint[NEAREST_HINT_SIZE]; /* NEAREST_HINT with best, or empty: for the end of a message */
};

void nearest_offer(struct nearest *nearest, const char *candidate);

#endif
