#include "codecs/words.h"

#include <string.h>

static int lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static bool equal_but_for(const char *ignored, const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, ignored);
        b += strspn(b, ignored);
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
    return equal_but_for("", a, b);
}

bool words_alike(const char *a, const char *b)
{
    return equal_but_for(" -_", a, b);
}

bool words_boolean(const char *text, bool *on)
{
    *on = words_equal(text, "on") || words_equal(text, "true") || words_equal(text, "1");
    return *on || words_equal(text, "off") || words_equal(text, "false") || words_equal(text, "0");
}
