/* PJLink's reports that are words of text, not bytes at fixed places. */
#ifndef CODECS_VALUES_PJLINK_REPORTS_H
#define CODECS_VALUES_PJLINK_REPORTS_H

#include "codecs/values/text_format.h"

/* An input's two characters read as hex, "3A" as 0x3A. From G on they stay two characters. */
#define PJLINK_LETTER_CODE(family, letter) \
    ((letter) <= 'F' ? (family)*0x10 + ((letter) - 'A' + 10) : ('0' + (family)) * 0x100 + (letter))

/* Each is a field's read(). */
bool pjlink_read_input(const struct record *report, int32_t *code);
bool pjlink_read_class(const struct record *report, int32_t *code);
bool pjlink_read_signal(const struct record *report, int32_t *code);

/* "1200 1 250 0" is the hours of each lamp, and whether it is lit. */
bool pjlink_read_hours(const struct record *report, int32_t *code);
bool pjlink_read_lit(const struct record *report, int32_t *code);
bool pjlink_read_hours_2(const struct record *report, int32_t *code);
bool pjlink_read_hours_3(const struct record *report, int32_t *code);
bool pjlink_read_hours_4(const struct record *report, int32_t *code);

/* The code of the input at this place in a list such as "11 31 32". False behind the last. */
bool pjlink_read_listed_input(const struct record *report, size_t place, int32_t *code);

/* UTF-8, with ? for what is malformed or a control. */
extern const struct text_format pjlink_text;

/* 1920x1080, none or unknown. */
extern const struct text_format pjlink_resolution;

#endif
