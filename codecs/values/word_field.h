/* Numbers and options that travel as text, as they do in the codec text. */
#ifndef CODECS_VALUES_WORD_FIELD_H
#define CODECS_VALUES_WORD_FIELD_H

#include "codecs/values/value.h"

/* The part of a report that is this row's. Empty if the report lacks it. */
struct bytes word_field_part(const struct field *field, const struct record *report);

/* The wire's number, or an option's code. False if the report holds none. */
bool word_field_read(const struct property *property, const struct record *report, int32_t *code);

/* number is a value's: the user's number, or the code of a listed option. */
void word_field_write(const struct property *property, int32_t number, struct record *data);

#endif
