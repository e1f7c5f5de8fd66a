/* The ways in which displays hold text in a record. */
#ifndef CODECS_VALUES_TEXT_FORMAT_H
#define CODECS_VALUES_TEXT_FORMAT_H

#include "codecs/values/value.h"

enum {
    TAG_SIZE = 32
};

struct text_format {
    /* False if the record holds no such text. */
    bool (*read)(const struct record *record, char text[VALUE_TEXT_SIZE]);

    /* The rest is for text that can be written. */
    const char *help;

    /* Checks what a user gave, and writes it as read() would. */
    bool (*parse)(const char *given, char text[VALUE_TEXT_SIZE]);

    /* Changes the record just read. False if that has no form that can be written. */
    bool (*write)(const char *text, struct record *record);

    /* For a clock: the text for a local time, in seconds since 1970. False if it has none. */
    bool (*from_time)(int64_t local_s, char text[VALUE_TEXT_SIZE]);
};

extern const struct text_format text_ascii;
extern const struct text_format text_hex_pairs;
extern const struct text_format text_ascii_or_hex_pairs;

/* TAG_SIZE characters, padded with spaces, in either of those forms. */
extern const struct text_format text_tag;

/* The record's last two bytes, as 1.02. */
extern const struct text_format text_version;

/* Year from 2000, month, day, weekday from Sunday, hour, minute, summer time. */
extern const struct text_format text_clock;

/* Whether the record is wholly hex pairs that spell printable text. */
bool text_is_hex_pairs(const struct record *record);

#endif
