/* The property raw: a message of the user's own, which no profile has a row for. */
#ifndef LINK_RAW_H
#define LINK_RAW_H

#include "codecs/values/value.h"

enum {
    RAW_TEXT_SIZE = 3 * RECORD_MAX
};

/* An action, so it is never merged, kept or stored. It has no index in any profile. */
extern const struct property raw_property;

const struct message *raw_message_of(const struct profile *profile);

/* False unless the profile's codec can put the message into a frame. */
bool raw_parse(const struct profile *profile, const char *text, struct value *value);

/* "AC 0A", or the text with a ? for each control character. */
void raw_format(const struct raw_message *message, char text[RAW_TEXT_SIZE]);

#endif
