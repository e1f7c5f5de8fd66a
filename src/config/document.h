/* The INI syntax: text to sections and their entries, with no meaning given to them yet. */
#ifndef CONFIG_DOCUMENT_H
#define CONFIG_DOCUMENT_H

#include "config/complaints.h"

struct entry {
    struct origin origin;
    const char *key;     /* in lower case */
    const char *value;   /* valid UTF-8; NULL if it was malformed, which has been reported */
    char quote;          /* the mark that enclosed the value, or 0 */
    const char *comment; /* what followed the value, from its ; or # on, or NULL */
    bool inherited;      /* it stands in [defaults] */
};

struct section {
    struct origin origin;
    const char *word;      /* as in [word name]; in lower case */
    const char *name;      /* may be empty */
    struct entry *entries; /* no key stands twice */
    size_t entry_count;
};

struct document {
    struct section *sections;
    size_t section_count;
};

/* Cuts text into the document's strings, so it must outlive the document. */
struct document document_parse(char *text, struct complaints *complaints);
void document_free(struct document *document);

/* Cuts white space off both ends, in place. */
char *document_trim(char *text);

#endif
