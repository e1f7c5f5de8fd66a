/*
 * The keys of a section as a table: each says where in a struct its value goes, and how it is read.
 * Layers are applied in turn, so a later one wins. An empty value takes the key back.
 */
#ifndef CONFIG_PROFILE_KEY_H
#define CONFIG_PROFILE_KEY_H

#include "config/profile/dialect.h"
#include "config/profile/stack.h"

/* One entry on its way into the struct. */
struct given {
    const struct key *key;
    const struct entry *entry;
    const struct dialect *dialect;
    void *object;
    void *member;
};

/* A table ends with a NULL name. */
struct key {
    const char *name;
    void (*read)(const struct given *given); /* NULL for a key that its section's reader looks up */
    size_t offset;
    size_t size; /* 0 if read() also takes the empty value */
    int64_t min;
    int64_t max;
    const char *const *words; /* ends with NULL */
    unsigned turn;            /* keys of a later turn depend on those of an earlier one */
};

/* A table's file defines KEY_OBJECT as the type that it fills. */
#define KEY_MEMBER(member) \
    .offset = offsetof(KEY_OBJECT, member), .size = sizeof(((KEY_OBJECT *)NULL)->member)

#define KEY_FLAG(member) key_read_flag, KEY_MEMBER(member)
#define KEY_TEXT(member) key_read_text, KEY_MEMBER(member)
#define KEY_TEXTS(member) key_read_texts, KEY_MEMBER(member)
#define KEY_BYTES(member) key_read_bytes, KEY_MEMBER(member)
#define KEY_HEX(member) key_read_hex, KEY_MEMBER(member)
#define KEY_NUMBER(member, min_, max_) \
    key_read_number, KEY_MEMBER(member), .min = (min_), .max = (max_)
#define KEY_PLACE(member, max_) key_read_place, KEY_MEMBER(member), .min = 1, .max = (max_)
#define KEY_DURATION(member, min_, max_) \
    key_read_duration, KEY_MEMBER(member), .min = (min_), .max = (max_)
#define KEY_CHOICE(member, words_, first) \
    key_read_choice, KEY_MEMBER(member), .words = (words_), .min = (first)
#define KEY_CHOICES(member, words_) key_read_choices, KEY_MEMBER(member), .words = (words_)

void key_read_flag(const struct given *given);
void key_read_text(const struct given *given);
void key_read_texts(const struct given *given); /* a list, which ends with NULL */
void key_read_bytes(const struct given *given); /* a struct bytes, written as messages are */
void key_read_hex(const struct given *given);   /* one byte */
void key_read_number(const struct given *given);
void key_read_place(const struct given *given); /* a file counts bytes from 1, the member from 0 */
void key_read_duration(const struct given *given); /* in ms */
void key_read_choice(const struct given *given);   /* an enum, whose first value is min */
void key_read_choices(const struct given *given);  /* a list, as a bit for each word */

bool keys_are_known(const struct section *section, const struct key keys[]);

/* Reports the section's keys that the table lacks. */
void keys_check(const struct section *section, const struct key keys[]);

void keys_apply(const struct layer *layer, const struct key keys[], unsigned turn,
                const struct dialect *dialect, void *object);

/* Applies each file's [word] in turn. Returns the last of them, or NULL. */
const struct layer *sections_apply(const struct stack *stack, const char *word,
                                   const struct key keys[], const struct dialect *dialect,
                                   void *object);

#endif
