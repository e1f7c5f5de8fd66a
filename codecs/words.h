/* Comparing words as people type them. Only ASCII letters have a case. */
#ifndef CODECS_WORDS_H
#define CODECS_WORDS_H

#include <stdbool.h>

/* Ignores letter case. */
bool words_equal(const char *a, const char *b);

/* Also ignores spaces, - and _. */
bool words_alike(const char *a, const char *b);

/* Reads ON, OFF, true, false, 1 or 0. */
bool words_boolean(const char *text, bool *on);

#endif
