#include "config/profile/dialect.h"

const struct dialect dialects[] = {
    {"a6", &codec_a6, NOTATION_HEX, NOTATION_HEX, 1},
    {"ea", &codec_ea, NOTATION_HEX, NOTATION_HEX, 0},
    {"iya", &codec_iya, NOTATION_HEX, NOTATION_HEX, 1},
    {"iya_basic", &codec_iya_basic, NOTATION_TEXT, NOTATION_TEXT, 0},
    {"lg", &codec_lg, NOTATION_TEXT, NOTATION_HEX, 2},
    {"mdc", &codec_mdc, NOTATION_HEX, NOTATION_HEX, 1},
    {"nec", &codec_nec, NOTATION_HEX, NOTATION_HEX, 1},
    {"pjlink", &codec_pjlink, NOTATION_TEXT, NOTATION_TEXT, 2},
    {"sicp", &codec_sicp, NOTATION_HEX, NOTATION_HEX, 1},
    {"text", &codec_text, NOTATION_WORDS, NOTATION_WORDS, 0},
    {0},
};

const struct dialect *dialect_of(const struct codec *codec)
{
    const struct dialect *dialect = dialects;

    while (dialect->codec->decode != codec->decode) {
        dialect++;
    }
    return dialect;
}
