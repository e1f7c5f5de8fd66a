/* How profile files write bytes, messages and repetitions. */
#ifndef CONFIG_PROFILE_NOTATION_H
#define CONFIG_PROFILE_NOTATION_H

#include "codecs/profile.h"
#include "config/ini.h"

enum notation {
    NOTATION_HEX,   /* C2 03, C203 or 0xC2 03h */
    NOTATION_TEXT,  /* sv<02>, with <CR>, <LF>, <STX> and <ETX> */
    NOTATION_WORDS, /* the same, but braces and what options mean are left to the codec */
};

/* Reads one or two bytes of hex as a number. */
bool notation_is_code(const char *text, uint16_t *code);

/* Each of these reports a mistake at the entry, and then returns false. text is its value or a
 * part. */
bool notation_bytes(const struct entry *entry, enum notation notation, const char *text,
                    struct record *bytes);

bool notation_code(const struct entry *entry, const char *text, uint16_t *code);

/* Gives an option that has its name a word of the codec text, and that word's number as its code.
 */
bool notation_word(const struct entry *entry, const char *text, struct option_code *option);

/* Refuses "00 11" for a value of two bytes: it would send 00, and only read 11. */
bool notation_check_twins(const struct entry *entry, const char *codes);

/* "AC {value} 00" is a code and a tail. In "00 1E {00 01}" the value is fixed, and is the tail. */
bool notation_message(const struct entry *entry, enum notation notation, struct message *message);

/* "C3 12 {result}": how a reply begins, and where its result code stands. */
bool notation_reply(const struct entry *entry, struct message *message);

/* "-55..125", or one number for both ends. */
bool notation_range(const struct entry *entry, int32_t min, int32_t max, int32_t ends[2]);

/* How many texts one with {1..7} or {a..z} stands for; 0 if it has no such counter. */
size_t notation_repeats(const char *text);

/* The text with each counter at this place, from 0. The caller frees it. */
char *notation_repeat(const char *text, size_t place);

/* Refuses a \r or a [CR] in a text, which would be sent letter by letter. */
bool notation_check_bytes(const struct entry *entry, const char *text);

#endif
