/* A property's value out of a report, and into the data of a write. */
#ifndef CODECS_VALUES_FIELD_H
#define CODECS_VALUES_FIELD_H

#include "codecs/values/value.h"

/* value becomes unknown if the report lacks the field. A maximum that it lacks stays. */
void field_read(const struct property *property, const struct record *report, struct value *value);

/* A field.read for a count that fills its report: two to four bytes, most significant first. */
bool field_read_counter(const struct record *report, int32_t *code);

/* Where the write takes a whole record, data comes in as the report just read. False if that
 * lacks the field. */
bool field_write(const struct property *property, const struct value *value, struct record *data);

/* Of the code in a report of power. */
enum power_phase field_phase(const struct property *power, const struct record *report);

#endif
