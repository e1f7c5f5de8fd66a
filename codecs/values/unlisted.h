/*
 * An option that a display reports and its profile lacks, named so that the user can add it:
 * unknown_0x1f for a byte, unknown_dp2 for a word. A word is held as a negative code.
 */
#ifndef CODECS_VALUES_UNLISTED_H
#define CODECS_VALUES_UNLISTED_H

#include "codecs/codec.h"

/* Keeps nine digits, or the first five characters of any other word. */
int32_t unlisted_code(struct bytes word);

void unlisted_format(int32_t code, char *text, size_t size);

/* The reverse. False for any other text. */
bool unlisted_parse(const char *text, int32_t *code);

#endif
