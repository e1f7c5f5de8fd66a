/* The section [text], and what the codec text asks of a row. */
#ifndef CONFIG_PROFILE_TEXT_KEYS_H
#define CONFIG_PROFILE_TEXT_KEYS_H

#include "codecs/framings/text_template.h"
#include "config/profile/row_keys.h"

extern const struct key text_keys[];

/* The key's min holds the placeholders that it may have. */
void text_keys_read_template(const struct given *given);

#define KEY_TEMPLATE(member, placeholders) \
    text_keys_read_template, KEY_MEMBER(member), .min = (placeholders)

enum {
    IN_REQUESTS = PLACEHOLDER_ID | PLACEHOLDER_CODE,
    IN_ANSWERS = PLACEHOLDER_ID | PLACEHOLDER_CODE | PLACEHOLDER_VALUE | PLACEHOLDER_ANY,
};

/* Fills draft->text. False if the codec is text, and no row can be built. */
bool text_keys_read(struct draft *draft);

/* Gives the row's messages their forms, if the codec is text. */
void text_keys_finish_row(struct row *row);

#endif
