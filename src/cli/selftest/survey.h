/* The reads of a self-test. */
#ifndef CLI_SELFTEST_SURVEY_H
#define CLI_SELFTEST_SURVEY_H

#include "cli/selftest/unit.h"

/* Gives the row the verdict of this read, and saves its value. */
void survey_judge(struct unit *unit, size_t row, const struct result *read);

/* Reads and judges these rows, until the display is gone. It prints the verdicts if asked to. */
void survey_rows(struct unit *unit, const struct property_set *rows, bool prints);

#endif
