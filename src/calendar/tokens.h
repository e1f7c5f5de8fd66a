/* Takes tokens off the start of a text. Each function leaves *text alone if it finds none. */
#ifndef CALENDAR_TOKENS_H
#define CALENDAR_TOKENS_H

#include <stdbool.h>
#include <stddef.h>

/* A sign, or a whole word in any letter case, after any spaces. */
bool take_word(const char **text, const char *word);

/* What stands between the ends of a range: a hyphen, a dash, ".." or "to". */
bool take_dash(const char **text);

/* Up to four digits, and returns how many. */
size_t take_digits(const char **text, int *number);

/* One of the names, which may be cut to its first `shortest` letters or more. */
bool take_name(const char **text, const char *const names[], size_t count, size_t shortest,
               size_t *which);

/* What stands between the items of a list. Returns whether any text is left. */
bool take_separators(const char **text);

#endif
