#include "codecs/words.h"

#include <ctype.h>
#include <string.h>

static const char *skip_separators(const char *text)
{
    while (*text == ' ' || *text == '-' || *text == '_') {
        text++;
    }
    return text;
}

bool words_equal(const char *a, const char *b)
{
    return strcasecmp(a, b) == 0;
}

bool words_alike(const char *a, const char *b)
{
    for (;; a++, b++) {
        a = skip_separators(a);
        b = skip_separators(b);
        if (*a == '\0' || tolower((unsigned char)*a) != tolower((unsigned char)*b)) {
            return *a == *b;
        }
    }
}

bool words_boolean(const char *text, bool *on)
{
    *on = words_equal(text, "on") || words_equal(text, "true") || words_equal(text, "1");
    return *on || words_equal(text, "off") || words_equal(text, "false") || words_equal(text, "0");
}
