/* The codecs that a file can name, and how it writes the codes of each. */
#ifndef CONFIG_PROFILE_DIALECT_H
#define CONFIG_PROFILE_DIALECT_H

#include "config/profile/notation.h"

struct dialect {
    const char *name;
    const struct codec *codec;
    enum notation messages;
    enum notation options;
    uint8_t code_min; /* the bytes of a message's code that its framing cannot do without */
};

/* Ends with a NULL name. */
extern const struct dialect dialects[];

const struct dialect *dialect_of(const struct codec *codec);

#endif
