#include "codecs/words.h"

static int lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static const char *skip_separators(const char *text)
{
    while (*text == ' ' || *text == '-' || *text == '_') {
        text++;
    }
    return text;
}

static bool match(const char *a, const char *b, bool skips_separators)
{
    for (;; a++, b++) {
        if (skips_separators) {
            a = skip_separators(a);
            b = skip_separators(b);
        }
        if (lower(*a) != lower(*b)) {
            return false;
        }
        if (*a == '\0') {
            return true;
        }
    }
}

bool words_equal(const char *a, const char *b)
{
    return match(a, b, false);
}

bool words_alike(const char *a, const char *b)
{
    return match(a, b, true);
}

bool words_boolean(const char *text, bool *on)
{
    *on = words_equal(text, "on") || words_equal(text, "true") || words_equal(text, "1");
    return *on || words_equal(text, "off") || words_equal(text, "false") || words_equal(text, "0");
}
