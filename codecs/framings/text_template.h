/*
 * The notation of a profile's [text] and [login] sections:
 *
 *   <STX>{id:02}{code}:{value}<ETX> | ERR{any}
 *
 * A bar parts alternatives. <CR> or <0D> is a byte, and a word in braces is a placeholder. Behind
 * a colon stands its width: 03 has zeros in front, >3 spaces in front, <3 spaces behind, and
 * <3<NUL> that byte behind. {id:02X} is in hex.
 */
#ifndef CODECS_FRAMINGS_TEXT_TEMPLATE_H
#define CODECS_FRAMINGS_TEXT_TEMPLATE_H

#include "codecs/framings/wire.h"

enum {
    TEMPLATE_PROBLEM_SIZE = 160
};

enum placeholder {
    PLACEHOLDER_ID = 1 << 0,
    PLACEHOLDER_CODE = 1 << 1,
    PLACEHOLDER_VALUE = 1 << 2,
    PLACEHOLDER_ANY = 1 << 3,
    PLACEHOLDER_USERNAME = 1 << 4,
    PLACEHOLDER_PASSWORD = 1 << 5,
};

/* What goes into the placeholders. */
struct template_words {
    uint8_t id;
    struct bytes code;
    struct bytes value;
    const char *username; /* these two may be NULL */
    const char *password;
};

struct template_match {
    size_t start;
    size_t end;
    struct bytes code; /* as it stands in the text; or empty */
    struct bytes value;
    int id;       /* -1 if the template names none */
    bool is_bare; /* it begins with no fixed text, so it fits almost any line */
};

/* Reads a <CR> or <1B> at the start of a text. Returns what follows, or NULL if there is none. */
const char *template_read_byte(const char *at, uint8_t *byte);

/* Writes bytes as a template would have them, as far as they fit. */
void template_spell(struct bytes bytes, char *text, size_t capacity);

/* False, with the cause, unless it is sound and has only the allowed placeholders. */
bool template_check(const char *template, unsigned allowed, char problem[TEMPLATE_PROBLEM_SIZE]);

/* Whether any alternative has that placeholder. */
bool template_has(const char *template, enum placeholder placeholder);

/* Writes the first alternative that needs no missing username or password, or else the last.
 * False if a word is wider than its place. */
bool template_write(const char *template, const struct template_words *words, struct wire *wire);

/* The control characters with which the first alternative begins, and those with which it ends. */
void template_envelope(const char *template, struct record *head, struct record *tail);

/*
 * Whether an alternative, tried in order, is the whole text in any letter case. Noise in front is
 * passed over where a byte that is no text ends it. Without code.at, any code fits. A NULL
 * template fits nothing.
 */
bool template_match(const char *template, struct bytes code, struct bytes text,
                    struct template_match *match);

/* The first place at which an alternative stands in the text. */
bool template_find(const char *template, struct bytes text, struct template_match *match);

#endif
