#include "calendar/tokens.h"

#include "base/array.h"

#include <ctype.h>
#include <string.h>

enum {
    DIGITS_MAX = 4
};

static bool take_prefix(const char **text, const char *prefix)
{
    const bool found = strncasecmp(*text, prefix, strlen(prefix)) == 0;

    *text += found ? strlen(prefix) : 0;
    return found;
}

/* Word processors and web pages set times with no-break and thin spaces. */
static void take_spaces(const char **text)
{
    while (take_prefix(text, " ") || take_prefix(text, "\u00A0") || take_prefix(text, "\u2009") ||
           take_prefix(text, "\u202F")) {
    }
}

bool take_word(const char **text, const char *word)
{
    const char *rest = *text;

    take_spaces(&rest);
    if (!take_prefix(&rest, word) ||
        (isalpha((unsigned char)word[0]) && isalpha((unsigned char)*rest))) {
        return false;
    }
    *text = rest;
    return true;
}

bool take_dash(const char **text)
{
    static const char *const dashes[] = {"-",      "\u2010", "\u2011", "\u2013", "\u2014",
                                         "\u2212", "...",    "..",     "\u2026", "to"};

    for (size_t i = 0; i < ARRAY_SIZE(dashes); i++) {
        if (take_word(text, dashes[i])) {
            take_spaces(text);
            return true;
        }
    }
    return false;
}

size_t take_digits(const char **text, int *number)
{
    size_t count = 0;

    for (*number = 0; count < DIGITS_MAX && isdigit((unsigned char)**text); count++) {
        *number = *number * 10 + (*(*text)++ - '0');
    }
    return count;
}

bool take_name(const char **text, const char *const names[], size_t count, size_t shortest,
               size_t *which)
{
    const char *start = *text;
    size_t size = 0;

    take_spaces(&start);
    while (isalpha((unsigned char)start[size])) {
        size++;
    }
    for (size_t i = 0; size >= shortest && i < count; i++) {
        if (strncasecmp(start, names[i], size) == 0) {
            *which = i;
            *text = start + size + (start[size] == '.' && start[size + 1] != '.');
            return true;
        }
    }
    return false;
}

bool take_separators(const char **text)
{
    while (take_word(text, ",") || take_word(text, ";") || take_word(text, "&") ||
           take_word(text, "and")) {
    }
    take_spaces(text);
    return **text != '\0';
}
