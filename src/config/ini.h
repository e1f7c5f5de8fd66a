/* The INI syntax: text to sections and their entries, with no meaning given to them yet. */
#ifndef CONFIG_INI_H
#define CONFIG_INI_H

#include "config/diagnostics.h"

#include <stdio.h>

struct entry {
    struct location where;
    const char *key;     /* its first word in lower case */
    const char *value;   /* valid UTF-8; NULL if it was malformed, which has been reported */
    char quote;          /* the mark that enclosed the value, or 0 */
    const char *comment; /* what followed the value, from its ; or # on, or NULL */
    bool inherited;      /* it stands in [defaults] */
};

struct section {
    struct location where;
    const char *word;      /* as in [word name]; in lower case */
    const char *name;      /* may be empty */
    struct entry *entries; /* no key stands twice */
    size_t entry_count;
};

struct ini {
    struct section *sections;
    size_t section_count;
};

/* Cuts text into the strings of the result, so text must outlive it. */
struct ini ini_read(char *text, struct diagnostics *diagnostics);

/* The same for a profile's file, where a value that ends in a comma goes on in the next line. */
struct ini ini_read_profile(char *text, struct location file);

void ini_free(struct ini *ini);

/* Cuts white space off both ends, in place. */
char *ini_trim(char *text);

/* Whether a value would be read differently without double quotes around it. */
bool ini_needs_quotes(const char *value);

/* Prints the line "key = value", so that it is read back the same. Nothing for NULL. */
void ini_print_key(FILE *out, const char *key, const char *value);

#endif
